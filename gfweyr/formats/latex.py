"""LaTeX matrices. An empty cell is zero, as is the custom."""

import re

from gfweyr.formats.entries import Entry, RawMatrix, ReadError, entry_at, square_matrix

BEGIN = re.compile(r"\\begin\s*\{(\w*matrix\*?|array)\}")

_OPTIONS = re.compile(r"\s*\[[a-z]\]")
_COLUMNS = re.compile(r"\s*\{(?:[^{}]|\{[^{}]*\})*\}")
_SPACE = r"\\[,;:! ]|~|\\q?quad|\\displaystyle"
_DECORATION = re.compile(
    rf"{_SPACE}|\\h(?:dash)?line|\\(?:cline|h?phantom)\s*\{{[^{{}}]*\}}|\\(?:mathbf|boldsymbol)|\$"
)
_FRACTION = re.compile(r"\\[dt]?frac\s*(?:\{([^{}]*)\}|(\d))\s*(?:\{([^{}]*)\}|(\d))")
_BLANKS = re.compile(r"\\multicolumn\s*\{(\d{1,3})\}\s*\{[^{}]*\}\s*\{\s*\}")
_FENCE = rf"(?:[ \t(){{}}]|\\left|\\right|\\[bB]igg?[lr]?|(?<!\\)[\[\]]|{_SPACE})*"
_OPERATOR = r"[-+*]|\\(?:cdot|times|otimes|oplus)\b"
_FACTOR = r"(?<![\w{])\d+|\\[dt]?frac[\d{} ]+|= *(?!\\(?:left|[bB]ig|q?quad|displaystyle))\\?\w+"
_BEFORE = re.compile(rf"(?:{_FACTOR}|{_OPERATOR}){_FENCE}\Z")
_AFTER = re.compile(rf"{_FENCE}(?:[\^'/]|{_OPERATOR}|{BEGIN.pattern})")
_NAME = re.compile(rf"([A-Za-z](?:_\{{?\w+\}}?)?)(?:\s|{_SPACE}|&)*=(?:\s|&|{_FENCE[:-1]})*\Z")


def _entry(cell: str, line: int) -> Entry:
    text = _FRACTION.sub(lambda m: f"{m[1] or m[2]}/{m[3] or m[4]}", cell)
    if text != cell and re.search(r"\d\s*\\[dt]?frac", cell):
        raise ReadError(line, f"{cell.strip()!r:.40} is a mixed number; write one fraction")
    text = re.sub(r"^([+-])\s+", r"\1", re.sub(r"[{}]", " ", text).strip())
    return entry_at(re.sub(r"\s*/\s*", "/", text) or "0", line)


def _matrix(name: str, body: str, line: int) -> RawMatrix:
    rows, lines = [], []
    for piece in re.split(r"\\\\(?:\[[^\]\n]*\])?|\\cr\b", body):
        text = _BLANKS.sub(lambda m: "&" * (int(m[1]) - 1), _DECORATION.sub(" ", piece))
        if text.strip():
            lines.append(line + text[: len(text) - len(text.lstrip())].count("\n"))
            rows.append([_entry(cell, lines[-1]) for cell in text.split("&")])
        line += piece.count("\n")
    if not rows:
        raise ReadError(line, "the matrix is empty")
    return square_matrix(name, rows, lines)


def read_latex(text: str) -> list[RawMatrix]:
    """Return every matrix environment. One that is part of a larger expression is refused."""
    text, matrices, position, line = re.sub(r"(?<!\\)%.*", "", text), [], 0, 1
    while begin := BEGIN.search(text, position):
        line += text.count("\n", position, begin.start())
        start = begin.end()
        for argument in (_OPTIONS, _COLUMNS) if begin[1] == "array" else (_OPTIONS,):
            start = match.end() if (match := argument.match(text, start)) else start
        end = re.compile(rf"\\end\s*\{{{re.escape(begin[1])}\}}").search(text, start)
        if not end:
            raise ReadError(line, f"{begin[0]} is never ended")
        before = text[max(position, begin.start() - 80) : begin.start()]
        if _BEFORE.search(before.rstrip()) or _AFTER.match(text, end.end()):
            raise ReadError(line, "this matrix has a factor, power or sum; write its entries out")
        name = match[1] if (match := _NAME.search(before)) else ""
        first = line + text.count("\n", begin.start(), start)
        matrices.append(_matrix(name, text[start : end.start()], first))
        line += text.count("\n", begin.start(), end.end())
        position = end.end()
    return matrices
