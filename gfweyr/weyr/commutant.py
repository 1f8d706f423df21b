"""The centralizer of any matrices, in any basis.

A matrix that commutes with A is fixed by where it sends the top of each chain, and the top of a
chain of length h may go anywhere in the first h blocks. That is the template, read column by
column, and it holds for every irreducible factor f with f(A) in the place of A. So one matrix's
centralizer is written down with no equation solved, and each further matrix cuts it down.
"""

import numpy as np
from galois import FieldArray

from gfweyr.limits import require_memory
from gfweyr.linalg import plain
from gfweyr.linalg.arithmetic import Arithmetic, Array, arithmetic_of, row_bytes
from gfweyr.linalg.boundary import GaloisField, Matrices, unwrap_tuple, wrap
from gfweyr.linalg.echelon import new_echelon
from gfweyr.weyr.chains import chain_levels
from gfweyr.weyr.forms import primary_structures
from gfweyr.weyr.spectrum import Monic


def _orbit(field: Arithmetic, rows: Array, matrix: Array, length: int) -> Array:
    """Stack ``rows @ matrix**k`` for k below ``length``."""
    images = [rows]
    while len(images) < length:
        images.append(plain.product(field, images[-1], matrix))
    return np.stack(images)


def _cyclic_summands(field: Arithmetic, matrix: Array, factor: Monic) -> list[tuple[Array, Array]]:
    """For each cyclic summand of a factor, return its basis and where its generator may go."""
    levels = chain_levels(field, plain.evaluate(field, factor, matrix))
    degree, summands = len(factor) - 1, []
    # Chains of f(A) come ``degree`` to a summand. Keep those whose bottoms start a new orbit.
    bottoms = new_echelon(field, len(matrix), len(matrix))
    for index, bottom in enumerate(levels[0]):
        if plain.offer(field, bottoms, _orbit(field, bottom[None], matrix, degree)[:, 0])[0][0]:
            height = sum(len(level) > index for level in levels)
            basis = _orbit(field, levels[height - 1][index, None], matrix, degree * height)[:, 0]
            summands.append((basis, np.vstack(levels[:height])))
    return summands


def _centralizer_of_one(field: Arithmetic, matrix: Array, factors: list[Monic]) -> Array:
    size = len(matrix)
    summands = [each for factor in factors for each in _cyclic_summands(field, matrix, factor)]
    coordinates = plain.inverse(field, np.vstack([basis for basis, _ in summands]))
    pieces, start = [], 0
    for basis, targets in summands:
        images = _orbit(field, targets, matrix, len(basis)).reshape(len(basis), -1)
        maps = plain.product(field, coordinates[:, start : start + len(basis)], images)
        pieces.append(maps.reshape(size, len(targets), size).transpose(1, 0, 2))
        start += len(basis)
    return np.concatenate(pieces)


def _commuting_part(field: Arithmetic, basis: Array, matrix: Array) -> Array:
    """Return a basis of the combinations of ``basis`` that commute with ``matrix``."""
    count, size, _ = basis.shape
    left = plain.product(field, basis.transpose(0, 2, 1).reshape(-1, size), matrix.T)
    left = left.reshape(basis.shape).transpose(0, 2, 1).reshape(-1, size)
    commutators = plain.product(field, basis.reshape(-1, size), plain.negated(field, matrix), left)
    _, relations = plain.tagged_span(field, commutators.reshape(count, -1))
    if len(relations) == count:
        return basis
    return plain.product(field, relations, basis.reshape(count, -1)).reshape(-1, size, size)


def commutant(field: GaloisField, matrices: Array) -> Array:
    """Return a basis of the centralizer of plain matrices."""
    arithmetic, size = arithmetic_of(field), matrices.shape[1]
    if size == 0:
        return matrices[:0]
    structures = [primary_structures(field, matrix) for matrix in matrices]
    dimensions = [
        sum((len(factor) - 1) * part**2 for factor, parts in each.items() for part in parts)
        for each in structures
    ]
    first, *others = np.argsort(dimensions, kind="stable")
    require_memory(6 * row_bytes(arithmetic, dimensions[first], size, size), "this centralizer")
    basis = _centralizer_of_one(arithmetic, matrices[first], list(structures[first]))
    for index in others:
        basis = _commuting_part(arithmetic, basis, matrices[index])
    return basis


def centralizer_basis(matrices: Matrices) -> FieldArray:
    """Return a basis, of shape ``(d, n, n)``, of all that commutes with one or several matrices.

    They need not commute with each other, nor have their eigenvalues in the field.

    Examples
    --------
    >>> centralizer_basis(gw.weyr_matrix((3, 2, 1), GF(5))).shape
    (14, 6, 6)
    """
    field, stack = unwrap_tuple(matrices)
    return wrap(field, commutant(field, stack))
