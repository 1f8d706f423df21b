"""Making the characters of a text plain, and taking out its comments."""

import re

from gfweyr.fields.spec import FIELD_COMMENT
from gfweyr.reading.contents import ReadError
from gfweyr.reading.text import dialects

_BLOCK_OPENERS = "|".join(map(re.escape, dialects.BLOCK_COMMENTS))
_COMMENT_START = re.compile(
    rf"(?=[%#/(\\\"-])(?:(?P<block>{_BLOCK_OPENERS})"
    rf"|(?:(?<=^\")|(?<![^\s;,$\[\]{{}}])|(?<=\))(?=[#%] ))(?:{dialects.LINE_COMMENT.pattern}))",
    re.MULTILINE,
)
_REMAINDER = re.compile(r"% *(\w+)[ \t;]*$", re.MULTILINE)
_OCTAVE_TYPE = re.compile(r"# type: (?!(?:u?int\d+ |bool |float )?(?:matrix|scalar)$).*")
_SUPERSCRIPTS = "\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079"


def line_of(match: re.Match[str]) -> int:
    return match.string.count("\n", 0, match.start()) + 1


def plain_characters(text: str) -> str:
    if text.isascii():
        return text.replace("\v", " ")
    if grouped := re.search(r"\d[\u00a0\u2009\u202f]\d{3}(?!\d)", text):
        raise ReadError(
            line_of(grouped), "a space may part two entries or thousands; use plain spaces"
        )
    digits = str.maketrans(f"{_SUPERSCRIPTS}\u207b", "0123456789-")
    text = re.sub(
        f"\u207b?[{_SUPERSCRIPTS}]+", lambda match: f"^{match[0].translate(digits)}", text
    )
    text = re.sub(r"\u221a(\d+|(?=\())", lambda m: f"sqrt({m[1]})" if m[1] else "sqrt", text)
    return text.translate(dialects.CHARACTERS)


def without_comments(text: str, remainders: bool = False) -> tuple[str, list[tuple[str, int]]]:
    """Return a text without its comments, and those with their lines. Every line keeps its number.

    With ``remainders``, the language is known to have no comment that starts with %.
    """
    kept, comments, position, line = [], [], 0, 1
    names = set(re.findall(r"^\s*(\w+) *= *\d", text, re.MULTILINE)) if ") %" in text else set()
    while match := _COMMENT_START.search(text, position):
        start, opener = match.start(), match["block"]
        line += text.count("\n", position, start)
        stop = (
            text.find("\n", start)
            if opener is None
            else text.find(dialects.BLOCK_COMMENTS[opener], match.end())
        )
        if opener and stop < 0 and opener[0] in "%#":
            opener, stop = None, text.find("\n", start)
        if stop < 0:
            raise ReadError(line, f"the comment that {opener} opens is never closed")
        stop += len(opener or "")
        comment, remainder = text[start:stop], _REMAINDER.match(text, start)
        before = text[max(0, start - 2) : start].strip()[-1:]
        if (
            remainders
            and comment.startswith("%")
            and text[text.rfind("\n", 0, start) + 1 : start].strip()
        ):
            replacement = comment.removeprefix("%" * comment.startswith("%%"))  # R doubles it
        elif remainder and before == ")" and (remainder[1].isdigit() or remainder[1] in names):
            replacement = comment  # numpy's remainder
        elif name := re.fullmatch(r"# name: (\w+)", comment):  # Octave's text files
            replacement = f"{name[1]} ="
        elif _OCTAVE_TYPE.fullmatch(comment) or comment.startswith("%%MatrixMarket"):
            raise ReadError(line, f"{comment!r:.40} means that the numbers are not plain rows")
        else:
            replacement = "\n" * comment.count("\n")
            if FIELD_COMMENT not in comment:
                comments.append((comment, line))
        kept += [
            text[position:start].removesuffix('"' if comment.rstrip(",;").endswith('"') else ""),
            replacement,
        ]
        position, line = stop, line + comment.count("\n")
    return "".join([*kept, text[position:]]), comments
