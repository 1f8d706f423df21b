"""A bracket with what stands around it: a constructor before, and a transpose or field after."""

import math
import re
from typing import Any, NamedTuple

from gfweyr.formats.brackets import (
    CLOSER,
    CONSTRUCTOR,
    Bracket,
    matrices_in,
    parse_bracket,
    split_rows,
)
from gfweyr.formats.entries import RawMatrix, ReadError, square_matrix, times_one

_FIRST_ENTRY = r"[-+](?![-+])|[\d.\]]|Z\(|Zmod|Fraction|Rational"
_CONTAINER = r"\{\s*\"[^\"\n]*\"\s*:|\{\s*\[\d+,\d+\] ="  # a JSON object, or Octave's cell display
_HEAD = re.compile(
    rf"[ \t]*(?:{CONSTRUCTOR}\s*)*(?!{_CONTAINER})"
    rf"(?=[\[{{](?:[\s\[{{\"']|{CONSTRUCTOR}){{0,200}}+(?:{_FIRST_ENTRY}))"
)
_TAIL = re.compile(
    rf"(?:{CLOSER})*(?P<transposed>\.?'|\.T\b)?"
    r"(?P<one> ?\* ?(?:Z\(\d+\)\^0|One\( ?GF\(\d+\) ?\)))?"
    r"[ \t]*(?:[;,:}][;,:} \t]*\n?|\n)"
)
_FIELD = re.compile(r"(?:GF\(|order=|\] ?\* ?Z\()(\d{1,400})(?:(?:\^|\*\*|, ?)(\d{1,3}))?\)")


class Literal(NamedTuple):
    head: str
    bracket: Bracket
    tail: re.Match[str]
    order: int | None  # of the field, if the head or the tail names one

    @property
    def end(self) -> int:
        return self.tail.end()

    def lone_row(self, named: bool) -> list[Any] | None:
        """Return the entries if this is one row of a matrix, as Sage and Maple print them."""
        rows, _ = split_rows(self.bracket)
        decorated = self.head.strip() or self.tail[0].strip() or (named and rows)
        return None if decorated or self.bracket.children or len(rows) > 1 else self.bracket.entries

    def _shaped(self, name: str) -> list[RawMatrix]:
        """Sage takes a flat list when it is given the size."""
        line, entries = self.bracket.line, self.bracket.entries
        sizes = [int(size) for size in re.findall(r"(?<=[(,]) *(\d{1,9}) *,", self.head)]
        if sizes and entries and (size := math.isqrt(len(entries))) ** 2 == len(entries):
            if "Matrix(" in self.head:  # Maple and sympy would fill it in different ways
                raise ReadError(line, "write the matrix as a list of rows")
            rows = [entries[k : k + size] for k in range(0, len(entries), size)]
            matrices = [square_matrix(name, rows, [line] * size)]
        else:
            matrices = matrices_in(self.bracket, name)
        if any(size != len(matrices[0].rows) for size in sizes):
            raise ReadError(line, f"the entries do not fill a matrix of size {sizes}")
        return matrices

    def matrices(self, name: str) -> list[RawMatrix]:
        """Return the matrices that the whole expression stands for."""
        matrices = self._shaped(name)
        if self.tail["transposed"] and len(matrices) > 1:
            raise ReadError(self.bracket.line, "a list of matrices cannot be transposed")
        for index, matrix in enumerate(matrices):
            rows = matrix.rows
            if self.tail["transposed"]:
                rows = [*map(list, zip(*rows, strict=True))]
            if self.tail["one"]:
                rows = [[times_one(entry, self.order or 0) for entry in row] for row in rows]
            matrices[index] = matrix._replace(rows=rows, order=self.order)
        return matrices


def starts_literal(text: str, position: int) -> bool:
    return _HEAD.match(text, position) is not None


def parse_literal(text: str, position: int, line: int) -> Literal:
    """Parse what ``starts_literal`` found, up to the end of its statement."""
    head = _HEAD.match(text, position)
    assert head is not None
    bracket, end = parse_bracket(text, head.end(), line + head[0].count("\n"))
    if not (tail := _TAIL.match(text, end)):
        rest = text[end : text.index("\n", end)].strip()
        line += text.count("\n", position, end)
        raise ReadError(line, f"cannot read {rest!r:.40} after a matrix")
    orders = {int(p) ** int(m or 1) for p, m in _FIELD.findall(text, position, tail.end())}
    if len(orders) > 1:
        raise ReadError(line, "these matrices are over different fields")
    return Literal(head[0], bracket, tail, min(orders, default=None))
