"""Undoing what programs do to fit a matrix on a terminal.

Each function joins the later pieces of a row to its first, and leaves ``None`` in their place, so
that every line keeps its number.
"""

import math
import re
from typing import Any

from gfweyr.reading.contents import ReadError
from gfweyr.reading.text.dialects import ROUND_ROW

Lines = list[Any]

_COLUMNS = re.compile(r"\s*Columns? (\d{1,9})(?: (?:through|to|and) (\d{1,9}))?:?\s*")
_R_HEADER = re.compile(r"(?:\s+\[,\d+\])+\s*")
_R_LABEL = re.compile(r"\s*\[(\d{1,9}),\]")
_MAXIMA_LABEL = re.compile(r"Col (\d{1,9}) = ")
_ENTRY = re.compile(r"(\w+)\[(\d{1,9}),(\d{1,9})\]=([^;\[\]]+)")
_ROW = re.compile(r"\s*[-\d*]")


def _line(lines: Lines, at: int) -> str:
    return (lines[at] or "") if 0 <= at < len(lines) else ""


def _run(lines: Lines, start: int, pattern: re.Pattern[str]) -> range:
    """Return the lines from ``start`` on that begin with a pattern."""
    stop = start
    while pattern.match(_line(lines, stop)):
        stop += 1
    return range(start, stop)


class _Bands:
    """Joins bands of columns, each of which says where it begins."""

    def __init__(self, lines: Lines) -> None:
        self.lines, self.first, self.last, self.width = lines, range(0), range(0), 0
        self.pieces: list[list[str]] = []

    def add(self, header: int, rows: range, pieces: list[str], start: int, width: int) -> None:
        """Take rows that hold ``width`` columns from column ``start`` on, counted from 0."""
        lines = self.lines
        if start and (start != self.width or any(map(_filled, lines[self.last.stop : header]))):
            raise ReadError(header + 1, f"column {start + 1} does not follow the columns before it")
        if start and len(rows) != len(self.first):
            raise ReadError(header + 1, "these columns and those before them differ in their rows")
        if start:
            lines[self.last.stop : rows.stop] = [None] * (rows.stop - self.last.stop)
        else:
            self.close()
            self.first, self.pieces = rows, [[] for _ in rows]
        for kept, piece in zip(self.pieces, pieces, strict=True):
            kept.append(piece)
        self.last, self.width = rows, start + width

    def close(self) -> None:
        for at, pieces in zip(self.first, self.pieces, strict=True):
            self.lines[at] = "  ".join(pieces)
        if self.first and self.width != len(self.first):
            shape = f"{len(self.first)} x {self.width}"
            raise ReadError(self.first.start + 1, f"the matrix is {shape}, which is not square")


def _filled(line: str | None) -> bool:
    return bool(line and line.strip())


def _check_width(pieces: list[str], rows: range, width: int) -> None:
    for piece, at in zip(pieces, rows, strict=True):
        if len(piece.split()) != width:
            raise ReadError(
                at + 1, f"ragged row: {len(piece.split())} entries under {width} columns"
            )


def _matlab(lines: Lines) -> None:
    """``Columns 11 through 20``."""
    bands = _Bands(lines)
    for at, line in enumerate(lines):
        if line and (match := _COLUMNS.fullmatch(line)):
            start = at + 1
            while start < len(lines) and not _filled(lines[start]):
                start += 1
            rows, first = _run(lines, start, _ROW), int(match[1])
            pieces, width = [lines[k] for k in rows], int(match[2] or first) - first + 1
            _check_width(pieces, rows, width)
            bands.add(at, rows, pieces, first - 1, width)
            lines[at] = None if first > 1 else ""
    bands.close()


def _r(lines: Lines) -> None:
    """``[,1] [,2]`` above, and ``[1,]`` to the left."""
    bands = _Bands(lines)
    for at, line in enumerate(lines):
        if line and _R_HEADER.fullmatch(line):
            if re.fullmatch(r"\[\[\d+\]\]", _line(lines, at - 1)):  # a member of a list
                lines[at - 1] = "ans ="
            rows, columns = _run(lines, at + 1, _R_LABEL), re.findall(r"\d{1,9}", line)
            pieces = [lines[k].partition("]")[2] for k in rows]
            _check_width(pieces, rows, len(columns))
            bands.add(at, rows, pieces, int(columns[0]) - 1, len(columns))
            lines[at] = None if int(columns[0]) > 1 else ""
    bands.close()


def _pandas(lines: Lines) -> None:
    """A header that counts the columns, and ends in a backslash if more are to come."""
    bands, more = _Bands(lines), False
    for at, line in enumerate(lines):
        if not line or not line.startswith(" ") or not (more or line.endswith("  \\")):
            continue
        header, below = line.removesuffix("\\").split(), _line(lines, at + 1).split()
        start = bands.width if more else 0
        counts = header == [*map(str, range(start, start + len(header)))]
        if counts and below[:1] == ["0"] and len(below) == len(header) + 1:
            rows, more = _run(lines, at + 1, re.compile(r"\d+ ")), line.endswith("\\")
            pieces = [lines[k].partition(" ")[2] for k in rows]
            _check_width(pieces, rows, len(header))
            bands.add(at, rows, pieces, start, len(header))
            lines[at] = None if start else ""
    bands.close()


def _maxima_prompts(lines: Lines) -> None:
    """With input from a pipe, a prompt pushes the first line of the answer to the right."""
    for at, line in enumerate(lines):
        match = re.fullmatch(r"(?:\(%i\d+\) )+( +\[.*\] *)", line or "")
        if match and match[1].index("[") == _line(lines, at + 1).find("["):
            lines[at] = match[1]


def _maxima(lines: Lines) -> None:
    """Each column in brackets of its own, with ``Col 1 =`` halfway down."""
    bands, above = _Bands(lines), 0
    for at, line in enumerate(lines):
        if not line or not (labels := _MAXIMA_LABEL.findall(line)):
            continue
        if labels[0] == "1":
            left, above = line.find("["), 0
            while _line(lines, at - above - 1)[left : left + 1] == "[" and (
                _line(lines, at - above - 1).count("[") == len(labels)
            ):
                above += 1
        rows = range(at - above, at + above + 1)
        cells = [re.findall(r"\[([^\[\]]*)\]", _line(lines, k)) for k in rows]
        bare = [_MAXIMA_LABEL.sub("", re.sub(r"\[[^\[\]]*\]", "", _line(lines, k))) for k in rows]
        spacers = ["".join(each) for each in cells[1::2]]
        if any(len(each) != len(labels) for each in cells) or any(map(_filled, spacers)):
            raise ReadError(at + 1, "cannot read these columns; set display2d: false in Maxima")
        if re.sub(r"\(%[io]\d+\)", "", "".join(bare)).strip():
            raise ReadError(at + 1, "cannot read what stands beside these columns")
        lines[rows.start + 1 : rows.stop : 2] = [None] * above
        pieces = ["  ".join(each) for each in cells[::2]]
        bands.add(rows.start, rows[::2], pieces, int(labels[0]) - 1, len(labels))
        bands.last = rows
    bands.close()


def _cut_anywhere(lines: Lines, start: int, opens: str, gap: str, lead: int, tail: int) -> int:
    """Join bands that were cut between any two characters. Return the line after them."""
    stop = start
    while re.fullmatch(opens, _line(lines, stop)):
        stop += 1
    height, at = stop - start, stop
    pieces = [[lines[k]] for k in range(start, stop)]
    while re.fullmatch(gap, _line(lines, at)) and _line(lines, at + 1) and at < len(lines):
        ruled = len(_line(lines, at))
        if not re.fullmatch(opens if tail else r".*[^|\s]\s*", pieces[0][-1]):
            break
        for row in pieces:
            row[-1] = row[-1][:-tail] if tail else row[-1].ljust(ruled - lead * (len(row) > 1))
        rests = [_line(lines, at + 1 + k)[lead:] for k in range(height)]
        # Macaulay2 never cuts a word, and drops the spaces at a cut between two columns.
        seams = [row[-1][-1:] + rest[:1] for row, rest in zip(pieces, rests, strict=True)]
        parted = not tail and any(re.fullmatch(r"\w\w| \S", seam) for seam in seams)
        for row, rest in zip(pieces, rests, strict=True):
            row.append((" " if parted else "") + rest)
        at += height + 1
    if at > stop:
        lines[start : min(at, len(lines))] = ["".join(row) for row in pieces] + [None] * (
            min(at, len(lines)) - stop
        )
    return max(at, start + 1)


def _sympy(lines: Lines) -> None:
    """An arrow at the end of each line that is cut, and at the start of the rest."""
    at = 0
    while at < len(lines):
        if _line(lines, at).endswith(" >") and _line(lines, at).startswith("["):
            at = _cut_anywhere(lines, at, r".* >", r"\s*", 2, 2)
        else:
            at += 1


def _macaulay2(lines: Lines) -> None:
    """A line of dashes between the bands."""
    at = 0
    while at < len(lines):
        if match := re.match(r"(o\d+ = )?(?=(?:\{[-\d, ]+\} )?\| .*[^|\s]\s*$)", _line(lines, at)):
            lead = len(match[0])
            opens = rf"(?:o\d+ = | {{{lead}}})(?:\{{[-\d, ]+\}} +)?\| .*"
            at = _cut_anywhere(lines, at, opens, rf" {{{lead}}}-{{20,}}", lead, 0)
        else:
            at += 1


def _backslashes(lines: Lines) -> None:
    """GAP, Magma and Mathematica cut a line anywhere, with a backslash."""
    pieces: list[str] = []
    for at, line in enumerate([*lines, ""]):
        if line and line.endswith("\\") and not line.endswith("\\\\"):
            pieces.append(line[:-1])
        elif pieces:
            lines[at - len(pieces) : at + 1] = ["".join([*pieces, line or ""])] + [None] * len(
                pieces
            )
            pieces = []


def _singular_rows(lines: Lines) -> None:
    """Every line ends in a comma but the last, and the rest of a row is indented by two."""
    start = 0
    for at, line in enumerate(lines):
        if line and line.rstrip().endswith(",") and re.match(r"(?:  )?[-\w(]", line):
            continue
        run, start = lines[start : at + 1], at + 1
        if len(run) < 2 or not line or len(run[0]) < 50 or re.search(r"[][{}=]", run[0] + line):
            continue
        indented = [each.startswith("  ") for each in run]
        period = [*indented[1:], False].index(False) + 1
        if period > 1 and indented == [bool(k % period) for k in range(len(run))]:
            for k in range(0, len(run), period):
                row = run[k : k + period]
                first = at + 1 - len(run) + k
                lines[first : first + len(row)] = ["".join(row)] + [None] * (len(row) - 1)


def _singular_entries(lines: Lines) -> None:
    """``A[1,1]=3``, and so on for every entry in turn."""
    for at, line in enumerate(lines):
        if not line or not (first := _ENTRY.fullmatch(line)) or first.group(2, 3) != ("1", "1"):
            continue
        found = [first]
        while (match := _ENTRY.fullmatch(_line(lines, at + len(found)))) and (
            match[1] == first[1] and match.group(2, 3) != ("1", "1")
        ):
            found.append(match)
        size = math.isqrt(len(found))
        places = [(i + 1, j + 1) for i in range(size) for j in range(size)]
        if size > 1 and [(int(each[2]), int(each[3])) for each in found] == places:
            lines[at : at + len(found)] = [None] * len(found)
            for k in range(0, len(found), size):
                lines[at + k + 1] = ", ".join(each[4] for each in found[k : k + size])
            lines[at] = "ans =" if first[1] == "_" else f"{first[1]} ="


def _stacked_fractions(lines: Lines) -> None:
    """Maxima and Maple put a numerator and a denominator above and below a bar."""
    for at, line in enumerate(lines):
        above, below = _line(lines, at - 1), _line(lines, at + 1)
        if not line or "-" not in line or len(line) > 1000 or (left := line.find("[")) < 0:
            continue
        if above[left : left + 1] != "[" or below[left : left + 1] != "[":
            continue
        if re.search(r"(?<!\S)-+(?![^\s\]])|\[-+[ \]]", line) is None:
            continue
        tops = {match.start(): match for match in re.finditer(r"-?\d+", above[left:])}
        bottoms = [*re.finditer(r"\d+", below[left:])]
        bars = {k: m for m in re.finditer(r"-+", line[left:]) for k in range(*m.span())}
        if not tops or [bars.get(k) for k in tops] != [bars.get(m.start(), 0) for m in bottoms]:
            continue
        if re.sub(r"-?\d|\s", "", above[left:] + below[left:]) != "[][]":
            continue
        values = {
            bars[k].start(): f"{tops[k][0]}/{m[0]}" for k, m in zip(tops, bottoms, strict=True)
        }
        row = re.sub(r"-+", lambda m, known=values: known.get(m.start(), m[0]), line[left:])  # type: ignore[misc]
        label = max(above[:left], line[:left], below[:left], key=lambda text: len(text.strip()))
        lines[at - 1 : at + 2] = [None, label + row, None]


def _round_rows(lines: Lines) -> None:
    """Rows in round brackets: a pair to each line, or one pair around them all."""
    for at, line in enumerate(lines):
        if line and re.fullmatch(r"(?:\w+ *=)? *\( *-?[\d/]+(?: +-?[\d/]+)+ *", line):
            last = _run(lines, at + 1, re.compile(r"[-\d/ ]+$")).stop
            if re.fullmatch(r"[-\d/ ]+\) *", _line(lines, last)):
                lines[at], lines[last] = line.replace("(", "["), lines[last].replace(")", "]")
    found = [bool(line and ROUND_ROW.fullmatch(line)) for line in lines]
    for at, line in enumerate(lines):
        if found[at] and sum(found[max(0, at - 1) : at + 2]) > 1:
            lines[at] = line.replace("(", "[").replace(")", "]")


_STEPS = (
    ("Column", _matlab),
    ("[,", _r),
    ("  \\\n", _pandas),
    ("(%i", _maxima_prompts),
    ("Col 1 = ", _maxima),
    (" >\n", _sympy),
    ("-" * 20, _macaulay2),
    ("\\\n", _backslashes),
    ("\n  ", _singular_rows),
    ("[1,1]=", _singular_entries),
    (")", _round_rows),
    ("[ ", _stacked_fractions),
)


def unwrapped(text: str) -> Lines:
    """Return the lines of a text, with each row of a matrix on one of them."""
    lines: Lines = text.split("\n")
    for sign, step in _STEPS:
        if sign in text:
            step(lines)
    return lines
