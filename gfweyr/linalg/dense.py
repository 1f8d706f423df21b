"""Rank, echelon form, null space, inverse and linear systems of galois matrices."""

import numpy as np
from galois import FieldArray

from gfweyr.linalg import plain
from gfweyr.linalg.arithmetic import arithmetic_of
from gfweyr.linalg.boundary import unwrap, unwrap_square, wrap


def rank(matrix: FieldArray) -> int:
    """Return the rank of a matrix.

    Examples
    --------
    >>> rank(GF(5)([[1, 2], [3, 1]]))
    1
    """
    field, values = unwrap("matrix", matrix)
    return plain.rank(arithmetic_of(field), values)


def row_reduce(matrix: FieldArray) -> FieldArray:
    """Return the reduced row echelon form, zero rows last, as ``matrix.row_reduce()`` does.

    Examples
    --------
    >>> row_reduce(GF(5)([[2, 4], [3, 1]])).tolist()
    [[1, 2], [0, 0]]
    """
    field, values = unwrap("matrix", matrix)
    zeros = np.zeros(values.shape, field.dtypes[0])
    return plain.row_basis(arithmetic_of(field), values, zeros).view(field)


def null_space(matrix: FieldArray) -> FieldArray:
    """Return a basis of ``{x : matrix @ x == 0}``, as rows in reduced echelon form.

    This is the array that ``matrix.null_space()`` returns.

    Examples
    --------
    >>> null_space(GF(5)([[1, 2], [3, 1]])).tolist()
    [[1, 2]]
    """
    field, values = unwrap("matrix", matrix)
    return wrap(field, plain.null_space(arithmetic_of(field), values))


def inverse(matrix: FieldArray) -> FieldArray:
    """Return the inverse. A singular matrix raises ``numpy.linalg.LinAlgError``, a ValueError.

    Examples
    --------
    >>> inverse(GF(5)([[1, 2], [0, 1]])).tolist()
    [[1, 3], [0, 1]]
    """
    field, values = unwrap_square("matrix", matrix)
    return wrap(field, plain.inverse(arithmetic_of(field), values))


def solve(matrix: FieldArray, right: FieldArray) -> FieldArray:
    """Return x with ``matrix @ x == right``, for a vector or a matrix ``right``.

    The matrix may have any shape and rank. Of several solutions, the one whose free unknowns are
    zero is returned. No solution raises ``numpy.linalg.LinAlgError``, a ValueError.

    Examples
    --------
    >>> solve(GF(5)([[1, 2], [3, 1]]), GF(5)([2, 1])).tolist()
    [2, 0]
    """
    field, values = unwrap("matrix", matrix)
    _, target = unwrap("right", right, (1, 2), field)
    if len(target) != len(values):
        raise ValueError(f"right must have {len(values)} rows like matrix, got {len(target)}")
    columns = target[:, None] if target.ndim == 1 else target
    solution = plain.solve(arithmetic_of(field), values, columns)
    if solution is None:
        raise np.linalg.LinAlgError("the system is inconsistent: it has no solution")
    return wrap(field, solution[:, 0] if target.ndim == 1 else solution)
