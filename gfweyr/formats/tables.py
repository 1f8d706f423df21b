"""Matrices written as bare rows of numbers, under titles or between blank lines."""

import re
from itertools import pairwise
from typing import Any

from gfweyr.formats.entries import (
    RawMatrix,
    ReadError,
    check_rectangular,
    entry_at,
    is_number,
    square_matrix,
)

_WORD = re.compile(r"(?!(?i:nan|inf))(?<![^\W\d_])[^\W\d_]{3}|[^\0-\u2dff]")
_SHAPE = re.compile(r"\d+ ?[x\u00d7] ?\d+")


def split_cells(text: str) -> list[str]:
    """Split a line at its strongest separator. Empty cells at the end are dropped."""
    text = text.replace("|", " ").rstrip(" \t,;")
    separator = next((mark for mark in ";," if mark in text), None)
    cells = [cell.strip() for cell in re.sub(r" ?/ ?", "/", text).split(separator)]
    cells = [re.sub(r"""^(["'])(.*)\1$""", r"\2", cell).strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    # GAP's Display writes zero as a dot.
    return cells if separator else ["0" if cell == "." else cell for cell in cells]


def is_title(text: str) -> bool:
    """Tell prose from a row that has a slip in it. In doubt it is a row, and so is refused."""
    text = _SHAPE.sub("size", text)
    cells = [cell.strip("\"'") for cell in re.split(r"[\s,;|]+", text) if cell]
    if not re.search(r"(?<![\w.])\d|(?<!\S)\.(?!\S)", text):
        return True
    return bool(_WORD.search(text)) and 2 * sum(map(is_number, cells)) <= len(cells)


class Table:
    """Collects the rows between two titles, and cuts them into square matrices."""

    def __init__(self, name: str = "") -> None:
        self.name = name
        self._rows: list[list[Any]] = []
        self._lines: list[int] = []
        self._gaps = {0}  # the rows that follow a blank line
        self._indent = 0
        self._continued: int | None = None  # the row that more columns are being added to

    def __bool__(self) -> bool:
        return bool(self._rows)

    def gap(self) -> None:
        self._gaps.add(len(self._rows))

    def continue_from(self, column: int, line: int) -> None:
        """Take the coming rows as more columns of the rows so far, as MATLAB wraps them."""
        if column != (len(self._rows[0]) if self._rows else 0) + 1:
            raise ReadError(line, f"column {column} does not follow the columns before it")
        self._continued = 0 if self._rows else None

    def add_text(self, text: str, line: int) -> None:
        cells = split_cells(text)
        indent = next(index for index, cell in enumerate(cells) if cell)
        if "" in cells[indent:] or (len(self._rows) not in self._gaps and indent != self._indent):
            raise ReadError(line, "a cell is empty; write 0 for zero")
        for cell in cells if ";" in text.rstrip("; \t") else ():
            if re.fullmatch(r"[+-]?[1-9]\d{0,2}\.\d{3}", cell):
                raise ReadError(line, f"{cell} may be a decimal or thousands; write digits alone")
        self._indent = indent
        self.add([entry_at(cell, line) for cell in cells[indent:]], line)

    def add(self, row: list[Any], line: int) -> None:
        if self._continued is None:
            self._rows.append(row)
            self._lines.append(line)
        elif self._continued < len(self._rows):
            self._rows[self._continued] += row
            self._continued += 1
        else:
            raise ReadError(line, "these columns have more rows than the columns before them")

    def matrices(self) -> list[RawMatrix]:
        """Cut the rows into squares. A blank line may fall inside a matrix or between two."""
        rows, lines = self._rows, self._lines
        if not rows:
            return []
        check_rectangular(rows, [f"line {line}" for line in lines])
        size, cuts = len(rows[0]), sorted({*self._gaps, len(rows)})
        for start, stop in pairwise(cuts):
            whole = start % size == 0 == stop % size and (size > 1 or stop - start == 1)
            inside = start // size == (stop - 1) // size and len(rows) % size == 0
            if not (whole or inside):
                raise ReadError(
                    lines[start], f"{stop - start} row(s) of {size} entries make no square matrix"
                )
        name = self.name if len(rows) == size else ""
        starts = range(0, len(rows), size)
        return [square_matrix(name, rows[k : k + size], lines[k : k + size]) for k in starts]
