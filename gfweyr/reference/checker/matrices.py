"""Matrices. A matrix is a list of rows, and a row maps columns to its nonzero entries."""

from typing import Any

from gfweyr.reference.checker.rings import divide, need

Row = dict[Any, Any]
Matrix = list[Row]


def combination(ring: Any, terms: Any) -> Row:
    """Return the sum of factor * row over some pairs (factor, row)."""
    total: Row = {}
    for factor, row in terms:
        for column, x in row.items():
            total[column] = total[column] + factor * x if column in total else factor * x
    reduced = zip(total, map(ring.reduce, total.values()), strict=True)
    return {column: x for column, x in reduced if x}


def product(ring: Any, left: Matrix, right: Matrix) -> Matrix:
    return [combination(ring, [(x, right[k]) for k, x in row.items()]) for row in left]


def identity(ring: Any, size: int) -> Matrix:
    return [{i: ring.one} for i in range(size)]


def flat(matrix: Matrix) -> Row:
    """Return all the entries as one row, whose columns are the pairs (i, j)."""
    return {(i, j): x for i, row in enumerate(matrix) for j, x in row.items()}


class Span:
    """The span of some rows, by Gauss-Jordan elimination. Its length is their rank.

    ``rows[j]`` has the entry ``scale`` in column j, where the other rows have 0. Over a field the
    scale is 1. Over another ring it is a largest minor, up to sign (Bareiss's method), and the rank
    is that over the field of fractions.
    """

    def __init__(self, ring: Any, rows: Any = ()) -> None:
        self.ring, self.scale, self.rows = ring, ring.one, dict[Any, Row]()
        for row in rows:
            self.add(row)

    def __len__(self) -> int:
        return len(self.rows)

    def add(self, row: Row) -> bool:
        """Add a row, and return whether it was independent of those before."""
        ring, rows = self.ring, self.rows
        known = [(-x, rows[j]) for j, x in row.items() if j in rows]
        if not (row := combination(ring, [(self.scale, row), *known])):
            return False
        pivot = max(row)
        if ring.is_field:
            row = combination(ring, [(divide(ring, ring.one, row[pivot]), row)])
        for j, other in rows.items():
            if pivot in other or row[pivot] != self.scale:
                other = combination(
                    ring, [(row[pivot], other), (-other.get(pivot, ring.zero), row)]
                )
                rows[j] = {k: divide(ring, x, self.scale) for k, x in other.items()}
        rows[pivot], self.scale = row, row[pivot]
        return True


def rank(ring: Any, rows: Any) -> int:
    return len(Span(ring, rows))


def determinant(ring: Any, matrix: Matrix) -> Any:
    """Return that of a square matrix, up to sign, over a ring that is no field."""
    span = Span(ring, matrix)
    return span.scale if len(span) == len(matrix) else ring.zero


def evaluate(ring: Any, polynomial: Any, matrix: Matrix) -> Matrix:
    """Put a matrix into a polynomial, by Horner's rule."""
    value: Matrix = [{} for _ in matrix]
    for coefficient in reversed(polynomial):
        rows = enumerate(product(ring, value, matrix))
        value = [
            combination(ring, [(ring.one, row), (coefficient, {i: ring.one})]) for i, row in rows
        ]
    return value


def companion(ring: Any, polynomial: Any) -> Matrix:
    """Return the matrix that multiplies by x, mod a monic polynomial, on the rows 1, x, x^2, ..."""
    need(
        len(polynomial) > 1 and polynomial[-1] == ring.one, "a polynomial is constant or not monic"
    )
    last = combination(ring, [(-ring.one, dict(enumerate(polynomial[:-1])))])
    return [*identity(ring, len(polynomial) - 1)[1:], last]


def nullity_steps(ring: Any, matrix: Matrix) -> list[int]:
    """Return the growth in nullity from each power to the next, for as long as it grows."""
    steps, power = list[int](), matrix
    while step := len(matrix) - rank(ring, power) - sum(steps):
        steps.append(step)
        power = product(ring, power, matrix)
    return steps


def need_similar(ring: Any, first: list[Matrix], second: list[Matrix], change: Matrix) -> None:
    """If C is invertible and A C = C B, then C^-1 A C = B."""
    need(rank(ring, change) == len(change), "C is not invertible")
    for a, b in zip(first, second, strict=True):
        need(len(a) == len(b) == len(change), "the sizes differ")
        need(product(ring, a, change) == product(ring, change, b), "A C is not C B")
