"""Linear algebra on plain arrays of field elements, for use inside the package.

Nothing here checks its input or modifies it. galois's own methods are avoided throughout: they are
slow on small matrices, and each compiles anew in every process.
"""

from collections.abc import Sequence

import numpy as np

from gfweyr.limits import require_memory
from gfweyr.linalg.arithmetic import (
    Arithmetic,
    Array,
    as_rows,
    lane_type,
    padded,
    row_bytes,
    zero_rows,
)
from gfweyr.linalg.echelon import (
    Echelon,
    accumulate_product,
    insert_rows,
    new_echelon,
    reduce_basis,
)


def identity(field: Arithmetic, size: int) -> Array:
    return np.eye(size, dtype=lane_type(field))


def product(field: Arithmetic, left: Array, right: Array, plus: Array | None = None) -> Array:
    """Return ``left @ right + plus``."""
    width = right.shape[1]
    total = zero_rows(field, len(left), width) if plus is None else padded(field, plus)
    accumulate_product(field, total, as_rows(field, left), as_rows(field, right), width)
    return total[:, :width]


def scaled(field: Arithmetic, factor: int, values: Array, plus: Array | None = None) -> Array:
    """Return ``factor * values + plus``, for arrays of any one shape."""
    flat = None if plus is None else plus.reshape(1, -1)
    factors = np.array([[factor]], lane_type(field))
    return product(field, factors, values.reshape(1, -1), flat).reshape(values.shape)


def negated(field: Arithmetic, values: Array) -> Array:
    return scaled(field, field.characteristic - 1, values)


def shifted(field: Arithmetic, matrix: Array, constant: int) -> Array:
    """Return ``matrix + constant * I``."""
    result = matrix.astype(lane_type(field))
    ones = np.ones(len(matrix), result.dtype)
    np.fill_diagonal(result, scaled(field, constant, ones, result.diagonal()))
    return result


def evaluate(field: Arithmetic, monic: Sequence[int], matrix: Array) -> Array:
    """Return a monic polynomial, given with its leading coefficient first, at ``matrix``."""
    value = shifted(field, matrix, monic[1])
    for coefficient in monic[2:]:
        value = shifted(field, product(field, value, matrix), coefficient)
    return value


def power(field: Arithmetic, matrix: Array, exponent: int) -> Array:
    """Return ``matrix ** exponent`` for a positive exponent."""
    result = matrix
    for bit in bin(exponent)[3:]:
        result = product(field, result, result)
        if bit == "1":
            result = product(field, result, matrix)
    return result


def is_nilpotent(field: Arithmetic, matrix: Array) -> bool:
    return not power(field, matrix, len(matrix)).any()


def offer(
    field: Arithmetic, space: Echelon, rows: Array, tags: Array | None = None, grow: bool = True
) -> tuple[Array, Array]:
    """Offer tagged rows to a space. Return which were independent, and the others' final tags."""
    work = zero_rows(field, len(rows), space.width)
    work[:, : space.columns] = rows
    if tags is not None:
        work[:, space.columns : space.width] = tags
    independent = np.zeros(len(rows), np.bool_)
    insert_rows(field, space, work, independent, grow)
    return independent, work[~independent, space.columns : space.width]


def span(field: Arithmetic, rows: Array) -> Echelon:
    """Return the row space of ``rows``, with room to grow no further."""
    require_memory(2 * row_bytes(field, *rows.shape), "this elimination")
    space = new_echelon(field, min(rows.shape), rows.shape[1])
    offer(field, space, rows)
    return space


def tagged_span(field: Arithmetic, rows: Array, extra: int = 0) -> tuple[Echelon, Array]:
    """Return the span of ``rows`` tagged with the identity, and a basis of their relations."""
    count, columns = rows.shape
    require_memory(3 * row_bytes(field, count + extra, columns + count), "this elimination")
    space = new_echelon(field, min(count + extra, columns), columns, count)
    return space, offer(field, space, rows, identity(field, count))[1]


def reduced_basis(field: Arithmetic, space: Echelon) -> tuple[Array, Array]:
    """Return the reduced echelon form of a space, tags included, and its pivot columns."""
    reduce_basis(field, space)
    pivots = np.flatnonzero(space.owners >= 0)
    return space.rows[space.owners[pivots], : space.width], pivots


def row_basis(field: Arithmetic, rows: Array) -> Array:
    """Return the nonzero rows of the reduced echelon form."""
    space = span(field, rows)
    full = space.rank[0] == space.columns
    return identity(field, space.columns) if full else reduced_basis(field, space)[0]


def rank(field: Arithmetic, matrix: Array) -> int:
    return int(span(field, matrix).rank[0])


def null_space(field: Arithmetic, matrix: Array) -> Array:
    """Return the reduced echelon basis of ``{x : matrix @ x = 0}``, as rows."""
    # With the columns reversed, the usual basis by free unknowns is itself in echelon form.
    columns = matrix.shape[1]
    reduced, pivots = reduced_basis(field, span(field, matrix[:, ::-1]))
    free = np.setdiff1d(np.arange(columns), pivots)
    require_memory(2 * row_bytes(field, len(free), columns), "this null space")
    basis = np.zeros((len(free), columns), lane_type(field))
    basis[np.arange(len(free)), free] = 1
    basis[:, pivots] = negated(field, reduced[:, free].T)
    return basis[::-1, ::-1]


def solve(field: Arithmetic, matrix: Array, right: Array) -> Array | None:
    """Return X with ``matrix @ X == right`` and its free unknowns zero, or None."""
    rows, columns = matrix.shape
    require_memory(3 * row_bytes(field, rows, columns + right.shape[1]), "this linear system")
    space = new_echelon(field, min(rows, columns), columns, right.shape[1])
    if offer(field, space, matrix, right)[1].any():
        return None
    reduced, pivots = reduced_basis(field, space)
    solution = np.zeros((columns, right.shape[1]), lane_type(field))
    solution[pivots] = reduced[:, columns:]
    return solution


def inverse(field: Arithmetic, matrix: Array) -> Array:
    solution = solve(field, matrix, identity(field, len(matrix)))
    if solution is None:
        raise np.linalg.LinAlgError(
            f"matrix is singular: its rank is {rank(field, matrix)} and its size {len(matrix)}"
        )
    return solution


def coordinates(field: Arithmetic, basis: Array, rows: Array) -> Array:
    """Return X with ``X @ basis == rows``, for rows that lie in the span of ``basis``."""
    space, _ = tagged_span(field, basis)
    outside, tags = offer(field, space, rows, grow=False)
    if outside.any():
        raise ArithmeticError("a row lies outside the span that must hold it")
    return negated(field, tags)


def noncommuting_pair(field: Arithmetic, matrices: Array) -> tuple[int, int] | None:
    """Return the indices of the first two matrices that do not commute, or None."""
    for first, left in enumerate(matrices):
        for second in range(first + 1, len(matrices)):
            right = matrices[second]
            if not np.array_equal(product(field, left, right), product(field, right, left)):
                return first, second
    return None


def conjugate(field: Arithmetic, matrices: Array, similarity: Array) -> Array:
    """Return ``inverse(similarity) @ matrix @ similarity`` for each matrix."""
    undo = inverse(field, similarity)
    return np.stack([product(field, undo, product(field, each, similarity)) for each in matrices])
