"""Printed grids: telling a row from a title, and cutting rows into square matrices."""

import re
from collections.abc import Collection, Iterator
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from gfweyr.fields.numbers import is_number
from gfweyr.reading.contents import RawMatrix, ReadError, check_rectangular
from gfweyr.reading.entries import Element
from gfweyr.reading.text.dialects import GENERATOR, SCALAR_CALL, UNIT
from gfweyr.reading.text.evaluator import Evaluator
from gfweyr.reading.text.languages import IMAGINARY
from gfweyr.reading.text.syntax import integers, split_cells
from gfweyr.reading.text.values import SCALAR

_FENCED = re.compile(r"[\s\[(]?\s*(?:\[[^][;{}=]*\],?\s*)+\]?\s*")
_NAMED_ENTRIES = re.compile(
    rf"{SCALAR_CALL}|(?:\$|\b[A-Z]\w*)\.1|(?<![^\W\d])(?:{GENERATOR.pattern})(?!\w)"
)
_WORD = re.compile(r"(?!(?i:nan|inf))(?<![^\W\d_])[^\W\d_]{3}|[^\0-\u2dff]")
_LABEL = re.compile(r"""["']?[^\W\d][\w .]*["']?""")
_NAME = re.compile(r"[^\W\d]\w*")
_SHAPE = re.compile(r"\d+ ?[x\u00d7] ?\d+")
_ARITHMETIC = re.compile(r"[\d)] *(?:[-+*^%!]|\.\*) *[-+(]*\d")
_ZEROS = (".", "\u22c5")  # as GAP and Julia print them


class Row(NamedTuple):
    cells: list[Any]  # integers, or text; an empty cell is ""
    line: int
    separator: str = " "
    fence: int | None = None  # the column of its opening bracket
    spaced: bool = False  # whether an empty pair of brackets stands above it
    square: RawMatrix | None = None  # what it is if it proves to be no wrapped row


def _cells(text: str) -> tuple[list[Any], str]:
    """Split at the strongest separator. Empty cells at the end are dropped."""
    text = re.sub(r"\|,? +\|", "| \0 |", text.strip().strip("{}")) if "|" in text else text
    text = text.replace("|", "  ").rstrip(" \t,;")
    outside = re.sub(r"\([^()]*\)", "", text) if "(" in text else text
    mark = next((each for each in ";," if each in outside), "\t" if "\t" in text.strip() else " ")
    if found := integers(text.split(mark if mark in ";," else None)):
        return found, mark
    if mark in ";,":
        cells = re.split(rf"{mark}(?![^()]*\))" if "(" in text else mark, text)
        cells = [cell.strip() for cell in cells]
    else:
        cells = [*map(str.strip, split_cells(text.replace("\t", "  ")))]
    cells = ["" if cell in ('""', "\0") else "0" if cell in _ZEROS else cell for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells, mark


def fenced_row(text: str, line: int, offset: int = 0) -> Row | None:
    """Return a row in brackets, or the rows of several matrices that stand side by side."""
    if not _FENCED.fullmatch(text) or UNIT.search(text):
        return None
    if re.search(r"\[\s*\([^()]*,", text):  # a list of tuples
        return None
    groups = re.findall(r"\[([^][]*)\]", text)
    in_list = max(text.count("["), text.count("]")) > len(groups)
    if in_list and (len(groups) == 1 or any("," in group for group in groups)):
        return None
    cells: list[Any] = []
    for group in groups:
        cells += [""] * bool(cells) + _cells(group)[0]
    return Row(cells, line, fence=offset + text.index("["))


def _is_entry(cell: Any) -> bool:
    return isinstance(cell, int) or is_number(cell.strip("\"'"))


def is_header(cells: list[Any]) -> bool:
    """Whether cells name columns, as V1 V2 V3 and a b c do."""
    names = [str(cell).strip("\"' ") for cell in cells if cell != ""]
    stems = {name.rstrip("0123456789") for name in names}
    if len(names) < 2 or not all(re.fullmatch(r"[^\W\d][\w .]*", name) for name in names):
        return False
    stem = min(stems)
    counting = any(names == [f"{stem}{k + first}" for k in range(len(names))] for first in (0, 1))
    return counting or len(stems) == len(names)


def parameter_row(text: str, line: int, parameters: Collection[str]) -> Row | None:
    """Return a row without brackets whose letters are all parameters, and so are no labels."""
    text = text.replace('"', "") if parameters and re.search(r'"[,;\t]|[,;\t]"', text) else text
    if not parameters or not re.fullmatch(r"[-+*/^().,;\w\s]+", text):
        return None
    if not (words := set(_NAME.findall(text))) or not words.issubset(parameters):
        return None
    cells, separator = _cells(_NAME.sub(r"(\g<0>)", text))
    return Row(cells, line, separator) if len(cells) > 1 else None


def bare_row(text: str, line: int) -> Row | None:
    """Return a row that has no brackets. In doubt it is a row, so that a slip in it is refused."""
    if not re.fullmatch(r"[-+0-9 \t,;]*", text) and (
        re.search(r"[=\[\]\u2295\u2297]|\{(?!\|)|<-|:.*\(|^ *\([^()]*;", text) or UNIT.search(text)
    ):
        return None
    cells, separator = _cells(text)
    row = Row(cells, line, separator)
    if not cells or all(map(_is_entry, cells)):
        return row
    if is_header(cells):
        return None
    if len(cells) > 1 and not re.search(r"[^\W\d]", _NAMED_ENTRIES.sub("", text)):
        return row
    text = _SHAPE.sub("size", text)
    words = [cell for cell in re.split(r"[\s,;|]+", text) if cell]
    if not re.search(r"(?<![\w.])\d", text) or re.match(r"\s*(?:\d+ ?\* ?)?[\w.]+\(", text):
        return None
    return None if _WORD.search(text) and 2 * sum(map(_is_entry, words)) <= len(words) else row


def _counts(cells: list[Any]) -> int | None:
    """Return the number from which cells count, if that is 0 or 1."""
    if not cells or str(cells[0]).strip('"') not in ("0", "1"):
        return None
    first = int(str(cells[0]).strip('"'))
    return first if all(str(x).strip('"') == str(k) for k, x in enumerate(cells, first)) else None


def _are_labels(column: list[Any]) -> bool:
    named = all(_LABEL.fullmatch(str(x)) for x in column) and len(set(column)) == len(column)
    return named or _counts(column) is not None


def _ends_in_digit(cell: str) -> bool:
    return cell.strip('" ')[-1:].isdigit()


def _without_index(rows: list[Row]) -> list[Row]:
    return [row._replace(cells=row.cells[1:]) for row in rows]


class Grid:
    """Collects the rows between two titles."""

    def __init__(self, evaluator: Evaluator, layout: str | None) -> None:
        self._evaluator, self._layout = evaluator, layout
        self._chunks: list[list[Row]] = [[]]  # parted by blank lines
        self._spaced = False
        self.header: list[Any] = []  # the cells of the title above
        self.last: Row | None = None  # the line above, if it was a row or a spacer

    def __bool__(self) -> bool:
        return bool(self._chunks[0])

    @property
    def is_wide(self) -> bool:
        return bool(self._chunks[0]) and len(self._chunks[0][0].cells) > 1

    def add(self, row: Row) -> None:
        self.last = row
        if any(cell != "" for cell in row.cells):
            self._chunks[-1].append(row._replace(spaced=self._spaced and bool(self._chunks[-1])))
            self._spaced = False
        elif row.fence is not None:
            self._spaced = True
        elif self._chunks[-1]:
            self._chunks.append([])

    def matrices(self, single: bool) -> list[RawMatrix]:
        """Cut the rows into squares. With ``single``, the first chunk is at most one matrix."""
        chunks = [chunk for chunk in self._chunks if chunk]
        rows = [row for chunk in chunks for row in chunk]
        if rows and all(row.square for row in rows) and len(rows) % len(rows[0].cells):
            return [row.square for row in rows if row.square]
        chunks = [part for chunk in chunks for part in self._unlabelled(chunk)]
        chunks = [part for chunk in chunks for part in _side_by_side(chunk) if part]
        if not chunks:
            return []
        rows, size = [row for chunk in chunks for row in chunk], len(chunks[0][0].cells)
        values = [self._values(row) for row in rows]
        check_rectangular(values, lines := [row.line for row in rows])
        start = 0
        for chunk in chunks:  # a blank line may fall inside a matrix, or between two
            stop = start + len(chunk)
            whole = start % size == 0 == stop % size and (size > 1 or len(chunk) == 1)
            inside = start // size == (stop - 1) // size and len(rows) % size == 0
            if not (whole or inside) or (single and not start and stop > size):
                raise ReadError(
                    lines[start], f"{len(chunk)} row(s) of {size} entries make no square matrix"
                )
            start = stop
        for row in rows[::size]:
            if row.spaced:
                raise ReadError(row.line, "these rows make no square matrix; print it on one line")
        starts = range(0, len(rows), size)
        return [RawMatrix(values[k : k + size], lines[k : k + size]) for k in starts]

    def _values(self, row: Row) -> list[Any]:
        if str not in map(type, row.cells):
            return row.cells
        if any("I" in cell for cell in row.cells if isinstance(cell, str)):
            row = self._with_imaginary(row)
        texts = [cell for cell in dict.fromkeys(row.cells) if isinstance(cell, str)]
        for cell in texts:
            if not cell:
                raise ReadError(row.line, "a cell is empty; write 0 for zero")
            if re.fullmatch(r'"?\([\d.]+\)"?', cell):
                raise ReadError(
                    row.line, f"{cell:.40} may be a spreadsheet's negative; write a sign"
                )
            if row.separator == ";" and re.fullmatch(r"[+-]?[1-9]\d{0,2}\.\d{3}", cell):
                raise ReadError(
                    row.line, f"{cell} may be a decimal or thousands; write digits alone"
                )
        for cell, value in zip(texts, self._evaluator.cells(texts, row.line), strict=True):
            sum_or_date = not isinstance(value, Element) and _ARITHMETIC.search(cell)
            if not isinstance(value, SCALAR) or (sum_or_date and not _is_entry(cell)):
                raise ReadError(row.line, f"{cell!r:.40} is not a number or a field element")
        return self._evaluator.cells(row.cells, row.line)

    def _with_imaginary(self, row: Row) -> Row:
        """A printed grid has no blocks, so I in it is what Sage and sympy mean by it."""
        cells = [re.sub(r"\bI\b", "im", x) if isinstance(x, str) else x for x in row.cells]
        if cells != row.cells and not self._evaluator.scope.authors.agree("I", IMAGINARY):
            self._evaluator.contents.warn(row.line, "I is taken for the imaginary unit")
        return row._replace(cells=cells)

    def _unlabelled(self, rows: list[Row]) -> Iterator[list[Row]]:
        """Drop the column headers and row labels that pandas, R and spreadsheets add."""
        layout, width = self._layout, len(rows[-1].cells)
        if layout == "plain" or rows[0].fence is not None:
            yield rows
            return
        numbered = len(self.header) == width - 1 and all(map(_ends_in_digit, self.header))
        named = is_header(self.header) and (len(rows) == width - 1 or numbered)
        if named and layout != "header" and _are_labels([row.cells[0] for row in rows]):
            yield _without_index(rows)
            return
        layout = layout if layout in ("header", "index", "labelled") else self._guess(rows, width)
        size = width - (layout in ("index", "labelled"))
        height = max(1, size + (layout in ("header", "labelled")))
        if layout is None or (is_header(self.header) and layout == "header"):
            yield rows
            return
        if len(rows) % height:
            raise ReadError(rows[0].line, f"{len(rows)} row(s) do not fit --layout {layout}")
        for k in range(0, len(rows), height):
            body = rows[k + height - size : k + height]
            yield body if layout == "header" else _without_index(body)

    def _guess(self, rows: list[Row], width: int) -> str | None:
        def blocks(height: int) -> list[list[Row]]:
            fits = height > 1 and len(rows) % height == 0
            return [rows[k : k + height] for k in range(0, len(rows), height)] if fits else []

        def is_labelled(block: list[Row]) -> bool:
            top = block[0].cells
            corner = len(top) == width and not _is_entry(top[0]) and _counts(top[1:]) is not None
            short = len(top) == width - 1 and _counts(top) is not None
            return (corner or short) and _are_labels([row.cells[0] for row in block[1:]])

        def is_framed(block: list[Row]) -> bool:
            return _is_count(block[0].cells[1:]) and _is_count([row.cells[0] for row in block[1:]])

        looks_labelled = bool(blocks(width)) and all(map(is_labelled, blocks(width)))
        corner = str(rows[0].cells[0])
        if self._evaluator.scope.parameters.keys() & set(_NAME.findall(corner)):
            return None
        if looks_labelled and not _NAMED_ENTRIES.search(corner):
            return "labelled"
        if looks_labelled and (width == 2 or not all(map(_is_entry, rows[1].cells[1:]))):
            return None  # the corner is an entry, such as a generator, like others below it
        many_frames = width > 3 and len(blocks(width)) > 1 and all(map(is_framed, blocks(width)))
        if looks_labelled or many_frames:
            raise ReadError(
                rows[0].line,
                f"these rows may be matrices of size {width - 1}, each with a row and a column of "
                f"labels (--layout labelled), or plain of size {width} (--layout plain)",
            )
        labels = {
            "header": [block[0].cells for block in blocks(width + 1) if width > 1],
            "index": [[row.cells[0] for row in block] for block in blocks(width - 1)],
        }
        if any(len(row.cells) != width for row in rows):
            return None
        for layout, found in labels.items():
            if not found or not all(map(_are_labels if layout == "index" else _is_count, found)):
                continue
            worded = not all(isinstance(cell, int) or cell.isdigit() for cell in found[0])
            pandas = rows[0].separator != " " and all(_counts(each) == 0 for each in found)
            plain = len(rows) % width == 0
            size, what = width - (layout == "index"), "row" if layout == "header" else "column"
            if worded and plain and any(_NAMED_ENTRIES.fullmatch(x) for x in found[0]):
                return None
            # Rows of 0 and 1 in small matrices count by mere chance.
            by_chance = plain and size == 2 and rows[0].separator == " " and _counts(found[0]) == 0
            if worded or (pandas and not plain):
                self._evaluator.contents.warn(
                    rows[0].line, f"the first {what} of each holds labels"
                )
                return layout
            if by_chance:
                self._evaluator.contents.warn(rows[0].line, f"no {what} 0 1 is taken for labels")
            else:
                other = f"{len(rows) // width} plain of size {width} (--layout plain)"
                raise ReadError(
                    rows[0].line,
                    f"these rows may be {len(found)} matrices of size {size}, each with a {what} "
                    f"of labels (--layout {layout}), or {other if plain else 'no square matrix'}",
                )
        return None


def _is_count(cells: list[Any]) -> bool:
    return _counts(cells) is not None


def _side_by_side(rows: list[Row]) -> list[list[Row]]:
    """Split rows at the columns that are empty in all of them."""
    if "" not in rows[0].cells:
        return [rows]
    width = len(rows[0].cells)
    if any(len(row.cells) > width for row in rows):
        return [rows]
    used = [any(k < len(row.cells) and row.cells[k] != "" for row in rows) for k in range(width)]
    ends = [0]
    for _, run in groupby(used):
        ends.append(ends[-1] + len([*run]))
    return [
        [row._replace(cells=row.cells[start:stop]) for row in rows]
        for start, stop in pairwise(ends)
        if used[start]
    ]
