"""LaTeX: finding the formulas that define matrices, and putting them in the grammar's notation."""

import re
from collections.abc import Iterator

from gfweyr.fields.spec import FIELD_COMMENT
from gfweyr.reading.contents import RawMatrix, ReadError
from gfweyr.reading.text import dialects
from gfweyr.reading.text.ledger import Ledger
from gfweyr.reading.text.rewriting import factors_of
from gfweyr.reading.text.typesetting import IDLE, as_environments, expression, filled_in, lifted

_SIGNS = re.compile(
    r"\\begin\s*\{|\\\[|\\\(|\$\$|(?<![^\s(])\$[\w\\][^$\n]*\$|\\(?:documentclass|[dt]?frac|q?quad|cdot)\b"
    r"|\\(?:p?matrix|oplus|otimes)(?![a-z])"
)
_MATHEMATICS = (
    r"(?:equation|align(?:at|ed)?|gather(?:ed)?|multline|eqnarray|split|(?:display)?math|flalign"
    r"|cases)\*?"
)
_TOKEN = re.compile(
    rf"(?P<open>\\\[|\\\(|\\begin\s*\{{{_MATHEMATICS}\}})|(?P<close>\\\]|\\\)|\\end\s*\{{{_MATHEMATICS}\}})"
    r"|(?P<dollar>\$\$?)|(?P<matrix>\x01\d+\x02)"
    r"|(?P<stop>\\\\(?:\[[^\]\n]*\])?|\\q?quad|\\[{}]|\\[lr]angle|\\item|\\(?:text|mbox|intertext)\w*\s*\{(?!diag)[^{}]*\}"
    r"|\\(?:begin|end)\s*\{[^{}]*\}|\\(?:in|subset(?:eq)?)\b|;|\.(?!\d))"
    r"|(?P<command>\\[a-zA-Z]+|\\.)|(?P<word>(?!diag)[A-Za-z]{2,})|(?P<comma>,)|(?P<end>\n)|(?P<other>diag|.)"
)
_NAME = re.compile(r"[A-Za-z](?:_\w+)?")
_LABEL = re.compile(
    r"\(?(?:[a-h]|[ivx]{1,4})\)\s*(?=\x01|\(\s*\x01|[A-Z]\w*[\s&]*:?=)|\(?\d+\)\s*(?=[A-Z]\w*[\s&]*:?=)"
)
_JORDAN = re.compile(r"\bJ_?\d+ ?\(")
_SAGE_PREAMBLE = r"\newcommand{\Bold}[1]{\mathbf{#1}}"
_DESCRIBED = re.compile(r"[$\s]*(?:\\\))?\s*(?:is|be|denotes?|stands|means|has)\b")
_HOLDS_MATRIX = re.compile(
    rf"\x01|{dialects.UNIT.pattern}|\d[Ee]\d\d|\bdiag\b|\d *& *-?\d"
    r"|(?<!\w)[\[{]\s*-?\d+[ ,]+-?\d.*[;\]}]\s*[-\d,]"
)


def is_latex(text: str) -> bool:
    return ("\\" in text or "$" in text) and _SIGNS.search(
        re.sub(r"(?<!\\)%.*|^\s*(?:#|\\\\ ).*", "", text, flags=re.MULTILINE)
    ) is not None


def _formulas(text: str) -> Iterator[tuple[str, int, int, bool]]:
    """Yield each piece between two separators: its text, line, end, and whether it is in math."""
    pieces: list[str] = []
    line = start = 1
    inside = depth = 0
    for token in _TOKEN.finditer(text + "\n\\]"):
        kind, word = token.lastgroup, token[0]
        if kind == "word" and word.isupper() and "=" in pieces:  # C = AB
            kind = "other"
        ends = kind in ("open", "close", "dollar") or (
            depth <= 0 and (kind in ("stop", "comma") or (not inside and kind in ("word", "end")))
        )
        if (
            ends
            and kind in ("stop", "end")
            and pieces
            and re.fullmatch(r"\\\\.*|\\q?quad|\n", word)
        ):
            # A sum may go on after a break.
            after = re.compile(r"(?:\s|&|\\q?quad|\{\})*[-+=]").match(text, token.end())
            ends = not (after or re.search(r"[-+=]\s*$", "".join(pieces[-8:])))
            word = "\n" * word.count("\n") or " "
        if ends:
            if formula := "".join(pieces).strip():
                yield formula, start, token.start(), bool(inside)
            pieces, depth = [], 0
            inside = {"open": inside + 1, "close": max(0, inside - 1), "dollar": +(not inside)}.get(
                kind or "", inside
            )
        elif pieces or word.strip():
            start = start if pieces else line
            pieces.append(word)
            depth += (
                (word in "([{") - (word in ")]}")
                if inside or word != "{" or pieces[-2:-1] == ["_"]
                else 0
            )
        line += token[0].count("\n") + (word == "\x03")


def _is_built(ledger: Ledger, formula: str) -> bool:
    """Whether a formula is made of Jordan blocks and of matrices that have names, and no more."""
    scope = ledger.evaluator.scope
    rest = re.sub(r"\^T|\bI(?:_\w+)?\b", "", _JORDAN.sub("(", formula))
    words = re.findall(r"\\?[^\W\d]\w*", rest)
    if not words and not _JORDAN.search(formula):
        return False
    return all(
        isinstance(scope.names.get(word), RawMatrix) or factors_of(scope, word) for word in words
    )


def _defines(ledger: Ledger, name: str, value: str) -> bool:
    """Whether ``name = value`` must be a matrix, though it writes none out."""
    if dialects.MATRIX_NAME.fullmatch(name):
        return bool(value) and not re.search(r"\\(?:math|F|GF)|GF", value)
    return bool(name) and _is_built(ledger, value)


def read_latex(text: str, ledger: Ledger) -> None:
    """Enter every matrix. A formula that may define one, and cannot be worked out, is refused."""
    for line, each in enumerate(text.split("\n"), 1):
        words = re.sub(r"\\begin.*\\end", "", each) if "&" in each else each
        if FIELD_COMMENT not in words and "&" not in words:
            ledger.prose.remark(words, line)
    text = re.sub(r"(?<!\\)%.*", "", text).replace(_SAGE_PREAMBLE, "")
    text, matrices = lifted(as_environments(text), ledger.contents)
    for line, each in enumerate(text.replace("\x03", "\n").split("\n"), 1):
        if re.fullmatch(r"\s*-?\d+(?:[ \t,;]+-?\d+)+[ \t,;]*", each):
            raise ReadError(line, "a bare row stands in LaTeX; put it in a matrix environment")
    text = IDLE.sub(lambda m: " " + "\n" * m[0].count("\n"), text)
    units, unnamed = False, []
    for formula, line, end, in_math in _formulas(text):
        formula = formula[label.end() :] if (label := _LABEL.match(formula)) else formula
        *others, last = sides = [
            expression(side, line).strip("& \n")
            for side in re.split(r":?=|\\coloneqq|\\equiv", formula)
        ]
        name = sides[0] if others and _NAME.fullmatch(sides[0]) else ""
        holding = [side for side in sides if _HOLDS_MATRIX.search(side)]
        if not others and (_DESCRIBED.match(text, end) and "\x01" not in last):
            continue
        among_units = units or re.match(r",[\s$]*[Ee]_?\{?\d", text[end : end + 12])
        if (not others and in_math and among_units and dialects.IDENTITY.fullmatch(last)) or (
            not holding and _defines(ledger, name, last)
        ):
            holding = [last]
        elif not holding and not others and _JORDAN.search(last) and _is_built(ledger, last):
            unnamed.append((last, line))
        elif len(others) == 1 and name in ("n", "m", "k") and re.fullmatch(r"[0-9]{1,9}", last):
            ledger.evaluator.bind(name, int(last))  # for I_n
        units = bool(holding) and not others and text[end : end + 1] == ","
        if holding and others and not name and "\x01" not in last:
            raise ReadError(line, "an equation between matrices is not read; give each by name")
        for side in holding:
            if "&" in side and re.search(r"\d *& *-?\d", side):
                raise ReadError(line, "these rows stand in no matrix environment that is known")
            if re.match(r"\(\d+\)\s*\(?\s*\x01", side):
                raise ReadError(line, f"{side.partition(')')[0]}) may be a label or a factor")
            before = formula[: max(0, formula.find("\x01"))] if "\x01" in side[:3] else ""
            code = filled_in(side.replace("&", " "), matrices)
            statement = f"{name} = {code}" if name else f"({code})"
            ledger.run(statement, line + before.count("\n"), strict=True)
    # Beside other matrices, a sum of Jordan blocks with no name is most often a remark on them.
    is_remark = bool(ledger.contents.matrices)
    for formula, line in unnamed:
        if is_remark:
            ledger.contents.warn(line, "Jordan blocks that are given no name are left out")
        else:
            ledger.run(f"({formula})", line, strict=True)
