"""The factored characteristic polynomial, by Krylov sequences.

galois expands a determinant by cofactors, which is hopeless past n = 8. Spinning unit vectors
instead gives a basis in which the matrix is block triangular with companion blocks. That matrix is
sparse, so each eigenvalue's elimination afterwards costs about n**2 in place of n**3.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from gfweyr.linalg import plain
from gfweyr.linalg.arithmetic import Array, FlintField, arithmetic_of, lane_type, padded
from gfweyr.linalg.boundary import GaloisField
from gfweyr.linalg.echelon import new_echelon

Monic = tuple[int, ...]
"""The coefficients of a monic polynomial, the leading 1 first."""


class Spectrum(NamedTuple):
    """``basis @ matrix == sparse @ basis``, and the irreducible factors with multiplicities.

    Linear factors come first, by their root as an integer. Others follow by degree.
    """

    basis: Array
    sparse: Array
    factors: dict[Monic, int]


def spectrum(field: GaloisField, matrix: Array) -> Spectrum:
    """Return the Krylov basis and the factored characteristic polynomial of ``matrix``."""
    arithmetic, size = arithmetic_of(field), len(matrix)
    rows, units = padded(arithmetic, matrix), plain.identity(arithmetic, size + 1)
    space = new_echelon(arithmetic, size, size, size + 1)
    basis = np.zeros((size, size), lane_type(arithmetic))
    sparse = np.eye(size, k=1, dtype=basis.dtype)
    pieces: Counter[Monic] = Counter()
    rank = 0
    while rank < size:
        first, vector = rank, units[np.argmin(space.owners), None, :size]
        while not len(relation := plain.offer(arithmetic, space, vector, units[rank])[1]):
            basis[rank] = vector[0]
            rank += 1
            vector = plain.product(arithmetic, vector, rows)[:, :size]
        sparse[rank - 1] = plain.negated(arithmetic, relation[0, :size])
        sparse[rank - 1, rank:] = 0
        pieces[tuple(relation[0, first : rank + 1].tolist())] += 1
    return Spectrum(basis, sparse, _factor(field, pieces))


def _factor(field: GaloisField, pieces: Counter[Monic]) -> dict[Monic, int]:
    """Factor a product of polynomials, which are given with the constant first."""
    codec = FlintField.of(field)
    factors: Counter[Monic] = Counter()
    for piece, count in pieces.items():
        for factor, power in codec.polynomials([*map(codec.element, piece)]).factor()[1]:
            factors[tuple(map(codec.integer, factor.coeffs()[::-1]))] += count * power

    def position(factor: Monic) -> tuple[int, Monic]:
        return len(factor), (root_of(field, factor),) if len(factor) == 2 else factor

    return {factor: factors[factor] for factor in sorted(factors, key=position)}


def root_of(field: GaloisField, linear: Monic) -> int:
    """Return the root of a linear factor."""
    arithmetic = arithmetic_of(field)
    return int(plain.negated(arithmetic, np.array([linear[1]], lane_type(arithmetic)))[0])
