"""Finding the matrices in a text: a table, a script, or a transcript.

Nothing is executed. Whatever could change a matrix, such as a factor or an assignment to an entry,
is refused with its line, since to pass over it would be to misread the file.
"""

import re

from gfweyr.formats import latex
from gfweyr.formats.entries import NUMBER, RawMatrix, ReadError
from gfweyr.formats.literals import parse_literal, starts_literal
from gfweyr.formats.tables import Table, is_title, split_cells

_PLAIN = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\ufe63\uff0d", "-")
    | dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u202f\u3000\v", " ")
    | dict.fromkeys("\u200b\u200e\u200f", "")
    | {"\u2044": "/"}
)
_COMMENT = re.compile(
    r"^[ \t]*[%#]\{[ \t]*$.*?^[ \t]*[%#]\}|\(\*.*?\*\)|/\*.*?\*/|\"\"\".*?\"\"\""
    r"|(?:^\"?|(?<=[\s;,\[\]{}]))(?:%|#(?![A-Z/0]+[!?]|N/A)"  # not a spreadsheet's #DIV/0!
    r"|//(?! *(?:Transpose|Inverse|\d)))[^\n]*",
    re.MULTILINE | re.DOTALL,
)
_NOT_ROWS = re.compile(
    r"^(?:%%MatrixMarket|# type: (?!(?:u?int\d+ |bool |float )?(?:matrix|scalar)$)).*", re.MULTILINE
)
_PROMPT = re.compile(r"[ \t]*(?:>>>?|gap>|sage:|octave(?::\d+)?>|In ?\[\d+\]:=?|>)[ \t]*")
_TARGET = r"\w+(?:\(:, ?:, ?\d+\)|\{\d+\})?|Out ?\[\d+\]|\[\d+,\d+\]|\"[^\"\n]*\""
_LABEL = re.compile(rf"[ \t]*(?:\{{\s*(?=\"))?(?:({_TARGET})[ \t]*(?::?=|:)|(\w[\w ]*):)[ \t]*")
# GAP and Mathematica break long lines with a backslash.
_BROKEN = re.compile(r"(?:\\\n[^\s,\\\]}]*)+")
_SCALAR = re.compile(rf"({NUMBER})[ \t]*(?:[;,]|$)", re.ASCII)
_WRAPPED = re.compile(r"\s*Columns? (\d{1,9})(?: (?:through|to|and) \d+)?:?\s*")
_LIST = re.compile(r"[\[{<(]\s*[\[{<(]\s*[-\w]|[\[{]\s*[-\w.]+[\s,;]+[-\w.]+[\s,;\]}]")
_SYMBOL = r"-?(?:[a-zA-Z]\d*|(?i:nan|inf))"
# One line of letters may head some columns, but two are a matrix that we cannot read.
_SYMBOLIC = re.compile(rf"^(?:[ \t]*{_SYMBOL}(?:[ \t,;]++{_SYMBOL})+[ \t,;]*\n){{2}}", re.MULTILINE)
_CHANGES = re.compile(r"(?:^|;)\s*\w+\s*(?:[(\[{][^=]*[)\]}]\s*[-+*/:]?|[-+*/@])=(?!=)")
_ASSIGNS = re.compile(r"(?:^|;)\s*\w+\s*:?=(?!=)(?!\s*(?:\w+\.)?(?:GF\([\d^*, ]+\)|\d+)\s*(?:;|$))")


class _Scanner:
    """Reads a text one statement at a time."""

    def __init__(self, text: str) -> None:
        self.text, self.position, self.line = text, 0, 1
        self.found: list[RawMatrix] = []
        self.table = Table()
        self.echo: list[RawMatrix] = []  # typed at a prompt, so perhaps about to be printed back

    def flush(self, name: str = "") -> None:
        self.keep(self.table.matrices())
        self.table = Table(name)

    def keep(self, matrices: list[RawMatrix]) -> None:
        if matrices and [each.rows for each in matrices] != [each.rows for each in self.echo]:
            for matrix in matrices:
                twin = next((m for m in self.found if m.name == matrix.name), None)
                if twin is None or matrix.name in ("", "ans"):
                    self.found.append(matrix)
                elif twin.rows != matrix.rows:
                    raise ReadError(matrix.places[0], f"{matrix.name} is given two values")
        if matrices:
            self.echo = []

    def advance(self, position: int) -> None:
        self.line += self.text.count("\n", self.position, position)
        self.position = position

    def statement(self) -> None:
        text, start = self.text, self.position
        end = text.index("\n", start)
        if prompt := _PROMPT.match(text, start):
            self.flush()
            start = prompt.end()
        label = _LABEL.match(text, start)
        name = (label[1] or "").strip('"') if label else ""
        if not re.fullmatch(r"(?!\d)\w+", name):
            name = ""
        rest = label.end() if label else start
        if starts_literal(text, rest):
            self.literal(name, rest, prompt is not None)
            return
        line, remainder = text[start:end], text[rest:end].strip(' \t;,"')
        if label and not remainder:
            self.flush(name)
        elif name and (scalar := _SCALAR.match(text, rest, end)):
            self.flush(name)
            self.table.add_text(scalar[1], self.line)
            self.flush()
            end = scalar.end() - 1
        else:
            self.plain_line(line, prompt is not None)
        self.advance(end + 1)

    def plain_line(self, line: str, prompted: bool) -> None:
        unread = _LIST.search(line)  # a list that is no literal of ours
        if _CHANGES.search(line) or (_ASSIGNS.search(line) and (unread or not prompted)):
            raise ReadError(
                self.line,
                f"{line.strip()!r:.50} is code, which is not run; give the matrix's entries",
            )
        if not split_cells(line):
            self.table.gap()
        elif wrapped := _WRAPPED.fullmatch(line):
            self.table.continue_from(int(wrapped[1]), self.line)
        elif re.fullmatch(r"[-+=:|\s\[]*--[-+=:|\s\]]*", line):  # a rule between blocks
            pass
        elif prompted or (is_title(line) and not unread):
            self.flush(self.table.name if not self.table else "")
        elif re.fullmatch(r"\s*[\d.e+-]+ \*\s*", line):
            raise ReadError(self.line, "a common scale factor hides digits; print with mat2str")
        else:
            self.table.add_text(line, self.line)

    def literal(self, name: str, start: int, prompted: bool) -> None:
        literal = parse_literal(self.text, start, self.line)
        self.advance(literal.end)
        if (row := literal.lone_row(named=bool(name))) is not None:
            if row:
                self.table.add(row, literal.bracket.line)
            return
        name = name or (self.table.name if not self.table else "")
        self.flush()
        self.keep(matrices := literal.matrices(name))
        self.echo = matrices if prompted else []


def _without_comments(text: str) -> str:
    """Drop comments and mend broken numbers, keeping everything on its own line."""

    def line_ends(match: re.Match[str]) -> str:
        return "\n" * match[0].count("\n")

    text = re.sub(r"^# name: (\w+)$", r"\1 =", text, flags=re.MULTILINE)  # Octave's text format
    text = _COMMENT.sub(line_ends, text)
    return _BROKEN.sub(lambda match: match[0].replace("\\\n", "") + line_ends(match), text)


def _line_of(match: re.Match[str]) -> int:
    return match.string.count("\n", 0, match.start()) + 1


def read_text(text: str) -> list[RawMatrix]:
    """Return the matrices in a text, in order."""
    if grouped := re.search(r"\d[\u00a0\u2009\u202f]\d{3}(?!\d)", text):
        raise ReadError(
            _line_of(grouped), "a space may part two entries or thousands; use plain spaces"
        )
    text = text.translate(_PLAIN)
    if latex.BEGIN.search(re.sub(r"(?<!\\)%.*", "", text)):
        return latex.read_latex(text)
    if other := _NOT_ROWS.search(text) or re.search(r"\) *% *\d+ *$", text, re.MULTILINE):
        raise ReadError(
            _line_of(other), f"{other[0]!r:.40} means that the numbers are not the plain entries"
        )
    text = _without_comments(text) + "\n"
    if letters := _SYMBOLIC.search(text):
        raise ReadError(_line_of(letters), "these rows hold symbols, not numbers")
    scanner = _Scanner(text)
    while scanner.position < len(scanner.text):
        scanner.statement()
    scanner.flush()
    return scanner.found
