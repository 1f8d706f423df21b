"""Cutting the text of an ideal into statements, without its prompts, prose and typesetting."""

import re
from collections.abc import Iterator

from gfweyr.reading.contents import ReadError
from gfweyr.reading.text import dialects
from gfweyr.reading.text.cleaning import plain_characters, without_comments
from gfweyr.reading.text.prose import Prose
from gfweyr.reading.text.typesetting import IDLE, plain_fractions

Statement = tuple[str, int]  # with its line

_CHARACTERS = str.maketrans(
    dict.fromkeys("\u27e8\u2329\u3008\u2039", "<")
    | dict.fromkeys("\u27e9\u232a\u3009\u203a", ">")
    | dict.fromkeys("\u2282\u2286\u22b2\u25c1", " in ")
    | dict.fromkeys("\u2026\u22ef", "...")
    | dict.fromkeys("\u22c5\u00d7", "*")
    | {"\u211a": "QQ", "\u2124": "ZZ", "\u2102": "CC", "\u211d": "RR", "\U0001d53d": "F"}
    | {"\U0001d52a": "m", "\U0001d55c": "k", "\u27e6": "[[", "\u27e7": "]]"}
)
_TYPESETTING = [
    (r"\\(?:math(?:bb|bf)|Bbb) *(?:\{([QZRC])\}|([QZRC]))|\\([QZRC])\3?\b", r"\1\1\2\2\3\3"),
    (r"\\(?:math[a-z]+|Bbb|operatorname) *(?:\{(\w+)\}|(\w))", r"\1\2"),
    (r"\\Bbbk\b", "k"),
    (r"\\langle(?![a-z])", "<"),
    (r"\\rangle(?![a-z])", ">"),
    (r"\\([{}])", r"\1"),
    (r"\\(?:cdot|times)(?![a-z])", "*"),
    (r"\\[lc]?dots[bc]?(?![a-z])", "..."),
    (r"\\(?:subset(?:n?eq)?|lhd|triangleleft(?:eq)?|unlhd)(?![a-z])", " in "),
    (r"\\coloneqq", "="),
    (r"\\(?:text|mbox)\w*\{([^{}]*)\}", r" \1 "),
    (r"\\q?quad|&|\\\\|\\(?:begin|end)\{\w+\*?\}", " "),
]
_MATHEMATICS = re.compile(
    r"\$\$(.*?)\$\$|\$(.*?)\$|\\\[(.*?)\\\]|\\\((.*?)\\\)"
    r"|\\begin\{(?:equation|align|gather|multline)\*?\}(.*?)\\end\{(?:eq|align\*?\}|gather|mult)[\w*]*\}?",
    re.DOTALL,
)
_PRINTED = re.compile(r"(?:o\d+ = )?(?:monomial)?[Ii]deal ?\(|\w+\[\d+\]=")
_REWRITES = [
    (r"^o\d+ = ", ""),
    (r"^[\w]+\[\d+\]=", ""),  # as Singular prints
    (
        r"(?s)^Ideal (\(.*\)) of \w+ Polynomial Ring in (.*?) over (.*)",  # as Sage prints
        r"k[\2]/\1 over \3",
    ),
    (r"^(?:[Ll]et|[Pp]ut|[Ss]et|[Tt]ake|[Cc]onsider|and|where|with|use) +(?:the ideal +)?", ""),
    (r"(?<!\.)\.$|,? +(?:be|is) (?:an|the) ideal(?= in | of |$)", ""),
    (r",? +and +", ", "),
]
_OVER = re.compile(r",? *\b(?:[Oo]ver|[Ii]n characteristic) +(?![^()]*\[).*", re.DOTALL)
_OPENERS, _CLOSERS = "([{<", ")]}>"


def _joined_scripts(lines: list[str]) -> None:
    """Macaulay2 prints exponents on the line above, and subscripts on the line below."""
    for at, line in enumerate(lines):
        if not re.match(r"(?:o\d+ = )?(?:monomial)?[Ii]deal ?\(", line):
            continue
        marks: list[tuple[int, str, str]] = []
        for other, sign in (at + 1, "_"), (at - 1, "^"):
            if 0 <= other < len(lines) and re.fullmatch(r" +\d[ \d]*", lines[other]):
                marks += [(m.start(), sign, m[0]) for m in re.finditer(r"\d+", lines[other])]
                lines[other] = ""
        for column, sign, digits in sorted(marks, reverse=True, key=lambda m: (m[0], m[1] == "^")):
            line = f"{line[:column]}{sign}{digits}{line[column:]}"
        lines[at] = line


def _typed(lines: list[str], prose: Prose) -> None:
    """Keep of a transcript what was typed, or else the ideal that was printed."""
    prompts = [dialects.PROMPT.match(line) for line in lines]
    if not any(
        prompt and line[prompt.end() :].strip(" ,;.")
        for prompt, line in zip(prompts, lines, strict=True)
    ):
        return
    has_ideal = any(
        prompt and re.search(r"[Ii]deal|quo|/ ?[(I]", prompt.string) for prompt in prompts
    )
    depth, goes_on = 0, False
    for at, (prompt, line) in enumerate(zip(prompts, lines, strict=True)):
        if prompt or depth > 0 or goes_on:
            mark = prompt or dialects.CONTINUATION_PROMPT.match(line)
            lines[at] = line = line[mark.end() :] if mark else line
            depth += sum(map(line.count, "([{")) - sum(map(line.count, ")]}"))
            goes_on = line.rstrip().endswith((",", "+", "="))
        elif has_ideal or not _PRINTED.match(line):
            prose.remark(line, at + 1)
            lines[at] = ""


def _formulas(text: str, prose: Prose) -> str:
    """Keep the formulas of a paper, each as a statement, and listen to the words between them."""
    kept, position = [], 0
    for match in _MATHEMATICS.finditer(text):
        formula = next(each for each in match.groups() if each is not None)
        is_named = re.fullmatch(r"\s*(?:[A-Zkm]|\\[a-z]+ ?\{?\w\}?(?:_\{?[\d^]+\}?)?)\s*", formula)
        is_question = re.match(r"\s*\\(?:dim|deg|ell|operatorname\{(?:dim|char|length))", formula)
        breaks = "\n" * text.count("\n", position, match.start())
        if re.search(r"[a-z]\^|\^\d", text[position : match.start()]):
            raise ReadError(text.count("\n", 0, position) + 1, "a polynomial stands outside $...$")
        lines = "\n" * formula.count("\n")
        kept += [
            breaks,
            ";",
            "" if is_named or is_question else formula.replace("\n", " "),
            ";",
            lines,
        ]
        position = match.end()
    if not kept:
        return text
    if re.search(r"[a-z]\^|\^\d", text[position:]):
        raise ReadError(text.count("\n", 0, position) + 1, "a polynomial stands outside $...$")
    for line, each in enumerate(text.split("\n"), 1):
        prose.remark(each, line)
    return "".join(kept)


def _plain(text: str, prose: Prose) -> str:
    text = re.sub("[\u2080-\u2089]+", lambda m: f"_{m[0]}", text.translate(_CHARACTERS))
    text, comments = without_comments(plain_characters(text) + "\n")
    for comment, line in comments:
        prose.remark(comment, line)
    lines = text.split("\n")
    _joined_scripts(lines)
    _typed(lines, prose)
    text = _formulas("\n".join(lines), prose)
    if "\\" in text:
        text = re.sub(r"\\\n", " ", re.sub(r"\\\\(?=\s*[\w(])", ",", re.sub(r", *\\\\", ",", text)))
        for pattern, new in _TYPESETTING:
            text = re.sub(pattern, new, text)
        text = plain_fractions(IDLE.sub(" ", text))
    return text


def _pieces(text: str) -> Iterator[Statement]:
    """Split at semicolons and line ends, outside brackets, unless an operator carries on."""
    start = depth = 0
    line, following = 1, re.compile(r"\s*[-+*,]")
    for match in re.finditer(r"[-=]>|<-|[][(){}<>;\n]|\Z", text):
        mark = match[0]
        depth += (mark in tuple(_OPENERS)) - (mark in tuple(_CLOSERS))
        if mark and (depth > 0 or mark not in ";\n"):
            continue
        piece = text[start : match.start()]
        goes_on = piece.rstrip().endswith(tuple("+-*/^=,")) or following.match(text, match.end())
        if mark == "\n" and piece.strip() and goes_on:
            continue
        if statement := piece.strip():
            yield statement, line + piece[: len(piece) - len(piece.lstrip())].count("\n")
        start, line = match.end(), line + piece.count("\n") + (mark == "\n")


def statements(text: str, prose: Prose) -> Iterator[Statement]:
    for statement, line in _pieces(_plain(text, prose)):
        for pattern, new in _REWRITES:
            statement = re.sub(pattern, new, statement)
        if clause := _OVER.search(statement):
            words = re.sub(r"Rational Field", "Q", clause[0]).replace("Over", "over")
            if not prose.states_field(words, line):
                raise ReadError(line, f"{clause[0].strip(', ')!r:.40} names no field that is known")
            statement = statement[: clause.start()] + words.partition(":")[2]
        if statement.strip():
            yield statement.strip(), line
