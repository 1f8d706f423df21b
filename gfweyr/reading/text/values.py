"""What an expression can be worth, and the arithmetic that means the same in every system.

Products and powers of matrices are not among it: ``A * B`` is entrywise in numpy, R and Maxima.
"""

import dataclasses
import functools
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from gfweyr.fields.spec import FieldSpec
from gfweyr.reading import entries
from gfweyr.reading.contents import Contents, RawMatrix, ReadError, Units, square_matrix
from gfweyr.reading.entries import ONE, Element, Entry
from gfweyr.reading.text.syntax import NotRun

SCALAR = (int, Fraction, Element)


class Block(NamedTuple):
    """The entries in one pair of brackets: a row, a vector, or a matrix as MATLAB writes it."""

    rows: list[list[Any]]  # split at semicolons and at line ends
    lines: list[int]
    semicolons: bool = False
    opener: str = "["

    @property
    def entries(self) -> list[Any]:
        return self.rows[0] if len(self.rows) == 1 else [x for row in self.rows for x in row]


class Ring(NamedTuple):
    """A field or the integers, or the polynomials or the matrices over one."""

    field: FieldSpec | None = None  # None if it is not a field, or is not defined in the file
    size: int | None = None  # of the matrices, or of the free module
    variables: tuple[str, ...] = ()
    codes: bool = False  # whether integers stand for galois's polynomials, and do not count ones

    @property
    def generator(self) -> Element | None:
        if not self.field or self.field.degree == 1:
            return None
        return entries.ROOT if self.field.modulus else Element("conway", self.field.order)


@dataclasses.dataclass
class Holder:
    """A record, a group, a rank: anything that is no matrix but may be made of some."""

    parts: list[Any]


class Unprinted(NamedTuple):
    """The value of a command that was not run, which a transcript has yet to show."""

    name: str


def as_matrix(value: Any, line: int) -> RawMatrix:
    if isinstance(value, Block):
        if not value.rows:
            raise ReadError(line, "the matrix is empty")
        return square_matrix(value.rows, value.lines)
    if not isinstance(value, RawMatrix):
        raise NotRun(line, "a matrix is needed here")
    return value


def listed(values: list[Any], line: int, opener: str = "[") -> Any:
    """Return a list's value: a row of scalars, a matrix of rows, or else the list itself."""
    if all(isinstance(value, SCALAR) for value in values):
        return Block([values] if values else [], [line], False, opener)

    def is_row(value: Any) -> bool:
        # MATLAB's {[1 2\n3 4], ...} holds matrices.
        return isinstance(value, Block) and not value.semicolons and opener + value.opener != "{["

    if all(map(is_row, values)):
        return square_matrix([row.entries for row in values], [row.lines[0] for row in values])
    if any(isinstance(value, SCALAR) for value in values):
        raise ReadError(line, "a bracket holds both numbers and other things")
    return [as_matrix(value, line) if isinstance(value, Block) else value for value in values]


def matrices_in(value: Any, line: int) -> Iterator[RawMatrix]:
    """Yield each matrix in a value once. Lists may share their members, so none is opened twice."""
    seen, pending = set(), [value]
    while pending:
        value = pending.pop()
        if id(value) not in seen:
            seen.add(id(value))
            if isinstance(value, list | Holder):
                pending += reversed(value if isinstance(value, list) else value.parts)
            elif isinstance(value, RawMatrix | Block):
                yield as_matrix(value, line)


def _largest(value: Entry | RawMatrix) -> int:
    """Return the largest bare integer in an operand: see ``RawMatrix.largest``."""
    if isinstance(value, RawMatrix):
        if value.counted or value.largest:
            return value.largest
        rows = value.rows if value.sized else [[value.rows.identity], value.rows.cells.values()]
        return max(_largest(entry) for row in rows for entry in {0, *row})
    return 1 if isinstance(value, Element) else max(abs(value.numerator), value.denominator)


def _mapped(contents: Contents, matrix: RawMatrix, function: Callable[[Any], Any]) -> Any:
    function = functools.cache(function)
    if matrix.sized:
        contents.spend(len(matrix.rows))
        return [[*map(function, row)] for row in matrix.rows]
    cells, identity = matrix.rows
    contents.spend(max(1, int(len(cells) ** 0.5)))
    return Units({at: function(x) for at, x in cells.items()}, function(identity))


def converted(matrix: RawMatrix, counted: bool = True) -> RawMatrix:
    """Return the same entries, as put into a ring."""
    counted = counted or matrix.counted
    return RawMatrix(matrix.rows, matrix.places, "", None, counted, matrix.largest, matrix)


def scaled(contents: Contents, factor: Entry, matrix: RawMatrix) -> RawMatrix:
    if factor is ONE:
        return converted(matrix)
    rows = _mapped(contents, matrix, lambda x: 0 if x == 0 else entries.product(factor, x))
    largest = matrix.largest if factor in (1, -1) else max(_largest(factor), _largest(matrix))
    return RawMatrix(rows, matrix.places, counted=matrix.counted, largest=largest)


def summed(contents: Contents, terms: list[RawMatrix]) -> RawMatrix:
    cells: dict[tuple[int, int], list[Entry]] = {}
    for term in terms:
        for at, entry in () if term.sized else term.rows.cells.items():
            cells.setdefault(at, []).append(entry)
    contents.spend(max(1, int(sum(map(len, cells.values())) ** 0.5)))
    identity = entries.total([0, *(term.rows.identity for term in terms if not term.sized)])
    rows: Any = Units({at: entries.total(each) for at, each in cells.items()}, identity)
    if dense := [term.rows for term in terms if term.sized]:
        if len(sizes := {contents.spend(len(each)) for each in dense}) > 1:
            raise ValueError(f"cannot add matrices of sizes {min(sizes)} and {max(sizes)}")
        dense.append(contents.written_out(rows, *sizes))
        add = functools.cache(lambda *parts: entries.total(parts))
        rows = [[*map(add, *each)] for each in zip(*dense, strict=True)]
    counted = any(term.counted for term in terms)
    return RawMatrix(rows, terms[0].places[:1], counted=counted, largest=max(map(_largest, terms)))


def transposed(contents: Contents, matrix: RawMatrix) -> RawMatrix:
    rows: Any = _mapped(contents, matrix, lambda entry: entry)
    if matrix.sized:
        rows = [*map(list, zip(*rows, strict=True))]
    else:
        rows = Units({(j, i): entry for (i, j), entry in rows.cells.items()}, rows.identity)
    return RawMatrix(rows, matrix.places[:1], counted=matrix.counted, largest=matrix.largest)
