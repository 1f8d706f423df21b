"""All that one file holds, before a field and a size are chosen for it."""

import contextlib
import dataclasses
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from gfweyr.fields.spec import FieldSpec
from gfweyr.reading.entries import Entry, total

MAX_ENTRIES = 2**25
"""The most entries that a file may call into being without writing each of them out."""

Place = int | str
"""A line, or words such as "A, row 2" where a file has no lines."""


def describe(place: Place) -> str:
    return f"line {place}" if isinstance(place, int) else place


class ReadError(ValueError):
    """A fault at a place in a file. The reader of the file puts the file's name in front."""

    def __init__(self, place: Place, message: str) -> None:
        super().__init__(place, message)
        self.place, self.message = place, message

    def __str__(self) -> str:
        return f"{describe(self.place)}: {self.message}"


@contextlib.contextmanager
def blaming(place: Place) -> Iterator[None]:
    """Give a place to any ``ValueError`` that has none."""
    try:
        yield
    except ReadError:
        raise
    except ValueError as error:
        raise ReadError(place, str(error)) from None


class Units(NamedTuple):
    """A combination of matrix units and the identity, which fits any size that is large enough."""

    cells: dict[tuple[int, int], Entry]  # by row and column, counted from 1
    identity: Entry = 0

    @property
    def least_size(self) -> int:
        return max(map(max, self.cells), default=0)


@dataclasses.dataclass(eq=False)
class RawMatrix:
    """A square matrix as read."""

    rows: Any  # lists of entries, or ``Units``
    places: Sequence[Place]  # of each row, or one for all
    name: str = ""
    start: Place | None = None  # of its statement, where that comes before its first row
    counted: bool = False  # whether an integer counts ones even in an extension field
    largest: int = 0  # the largest bare integer that went into a sum or a multiple
    source: "RawMatrix | None" = None  # the same entries, before they were put into a ring
    echoes: "Sequence[RawMatrix]" = ()  # typed at a prompt, so that this may only repeat one

    @property
    def sized(self) -> bool:
        return not isinstance(self.rows, Units)

    @property
    def place(self) -> Place:
        return self.start or self.places[0]


class Stated(NamedTuple):
    """What a file says of its field: that it is one of ``options``."""

    place: Place
    options: tuple[FieldSpec, ...]
    subfield: bool = False  # whether a field that contains one will also do
    binding: bool = True  # if not, it serves when no other is named, and a conflict gets a note


@dataclasses.dataclass
class Contents:
    matrices: list[RawMatrix] = dataclasses.field(default_factory=list)
    fields: list[Stated] = dataclasses.field(default_factory=list)
    polynomials: list[tuple[Place, list[int]]] = dataclasses.field(default_factory=list)
    sizes: dict[int, Place] = dataclasses.field(default_factory=dict)
    scalars: list[tuple[str, Entry]] = dataclasses.field(default_factory=list)  # passed over
    notes: list[str] = dataclasses.field(default_factory=list)
    generator: str = ""  # "galois" or "gp", whose generators need not be Conway's
    made: int = 0

    def spend(self, size: int) -> int:
        """Return a size, if there is room for one more matrix of it."""
        self.made += size * size
        if size < 1:
            raise ValueError("the matrix is empty")
        if self.made > MAX_ENTRIES:
            shown = f"{size:,}" if size < 10**30 else "over 10^30"
            raise ValueError(f"size {shown} is past the limit of {MAX_ENTRIES:,} entries in a file")
        return size

    def written_out(self, units: Units, size: int) -> list[list[Any]]:
        if units.least_size > size:
            raise ValueError(f"an index of {units.least_size} does not fit in size {size}")
        rows: list[list[Any]] = [[0] * size for _ in range(self.spend(size))]
        for at, row in enumerate(rows):
            row[at] = units.identity
        for (i, j), entry in units.cells.items():
            rows[i - 1][j - 1] = total([entry, units.identity]) if i == j else entry
        return rows


def check_rectangular(rows: Sequence[Sequence[Any]], places: Sequence[Place]) -> None:
    for row, place in zip(rows, places, strict=True):
        if len(row) != len(rows[0]):
            raise ReadError(
                place, f"ragged row: {len(row)} entries, but the first row has {len(rows[0])}"
            )


def square_matrix(rows: list[list[Any]], places: Sequence[Place]) -> RawMatrix:
    """Return rows as a matrix, if they are square."""
    check_rectangular(rows, places)
    if len(rows) != len(rows[0]):
        shape = f"{len(rows)} x {len(rows[0])}"
        raise ReadError(places[0], f"the matrix is {shape}, which is not square")
    return RawMatrix(rows, places)
