"""The catalogue's entries, which are tuple files in the package."""

import dataclasses
from pathlib import Path

from galois import FieldArray

from gfweyr.display import text
from gfweyr.formats.tuple_file import TupleRecord
from gfweyr.limits import check_integer

COUNTS = (4, 5)
SIZES = range(4, 33)
FOLDER = Path(__file__).with_name("tuples")


def direct_sum_bound(size: int, count: int = 4) -> int:
    """Return the best dimension of a direct sum of square-zero algebras with ``count`` generators.

    Generators in an a x b block give dimension 1 + min(count, a b) at size a + b. For 4 or 5
    matrices this is floor(5n / 4).
    """
    best = [0]
    for n in range(1, check_integer("size", size, 0, 1000) + 1):
        best.append(max(best[n - k] + 1 + min(count, k * k // 4) for k in range(1, n + 1)))
    return best[-1]


def path_of(size: int, count: int, rational: bool = False) -> Path:
    return FOLDER / f"k{count}-n{size:02}{'-Q' * rational}.json"


@dataclasses.dataclass(frozen=True, repr=False)
class Entry:
    """A tuple over a finite field, and its lift to Q if one is known."""

    size: int
    count: int
    record: TupleRecord
    lift: TupleRecord | None

    @property
    def matrices(self) -> FieldArray:
        return self.record.field.build()(self.record.matrices)

    @property
    def dimension(self) -> int:
        return int(self.record.claims["dimension"])

    @property
    def nilpotent(self) -> bool:
        """Whether all the matrices are. They are triangular, so the diagonals tell."""
        return not any(row[at] for matrix in self.record.matrices for at, row in enumerate(matrix))

    @property
    def origin(self) -> str:
        """The Python expression that gave the tuple; ``F`` is its field."""
        return str(self.record.origin["expression"])

    def __repr__(self) -> str:
        return (
            f"<{self.count} matrices of size {self.size} over {self.record.field}: "
            f"dimension {self.dimension}>"
        )


def entry(size: int, count: int = 4) -> Entry:
    """Return the entry of a size, for 4 or 5 matrices.

    Examples
    --------
    >>> entry(10)
    <4 matrices of size 10 over GF(2): dimension 14>
    """
    size = check_integer("size", size, SIZES[0], SIZES[-1])
    count = check_integer("count (the number of matrices)", count, COUNTS[0], COUNTS[-1])
    rational = path_of(size, count, rational=True)
    lift = TupleRecord.read(rational) if rational.exists() else None
    return Entry(size, count, TupleRecord.read(path_of(size, count)), lift)


def entries(count: int | None = None) -> list[Entry]:
    """Return every entry, or those for one number of matrices."""
    return [entry(size, each) for each in (COUNTS if count is None else [count]) for size in SIZES]


def table(listed: list[Entry] | None = None) -> str:
    """Return a table of entries, by default of all, each beside the direct-sum bound."""
    rows = [
        ["matrices", "n", "dimension", "direct sums", "ratio", "field", "nilpotent", "lifts to Q"]
    ]
    for each in entries() if listed is None else listed:
        numbers = each.count, each.size, each.dimension, direct_sum_bound(each.size, each.count)
        facts = "yes" if each.nilpotent else "no", "yes" if each.lift else "not found"
        rows.append(
            [
                *map(str, numbers),
                f"{each.dimension / each.size:.3f}",
                str(each.record.field),
                *facts,
            ]
        )
    return "\n".join(text.table(rows))
