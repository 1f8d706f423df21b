"""The polynomials of a matrix, multiplied out from its Weyr structures."""

from collections.abc import Mapping

import galois
from galois import FieldArray

from gfweyr.fields.finite import FlintField
from gfweyr.linalg.boundary import GaloisField, unwrap_square
from gfweyr.weyr.forms import primary_structures
from gfweyr.weyr.spectrum import Monic, spectrum


def _multiplied(field: GaloisField, powers: Mapping[Monic, int]) -> galois.Poly:
    codec = FlintField.of(field)
    total = codec.polynomials(1)
    for factor, power in powers.items():
        total *= codec.polynomials([*map(codec.element, factor[::-1])]) ** power
    return galois.Poly(field([*map(codec.integer, total.coeffs()[::-1])]))


def characteristic_polynomial(matrix: FieldArray) -> galois.Poly:
    """Return ``det(x I - matrix)``.

    Examples
    --------
    >>> print(characteristic_polynomial(GF(5)([[1, 0], [0, 1]])))
    x^2 + 3x + 1
    """
    field, values = unwrap_square("matrix", matrix)
    return _multiplied(field, spectrum(field, values).factors)


def minimal_polynomial(matrix: FieldArray) -> galois.Poly:
    """Return the monic polynomial of least degree that vanishes at the matrix.

    Examples
    --------
    >>> print(minimal_polynomial(GF(5)([[1, 0], [0, 1]])))
    x + 4
    """
    field, values = unwrap_square("matrix", matrix)
    return _multiplied(field, {f: len(s) for f, s in primary_structures(field, values).items()})


def invariant_factors(matrix: FieldArray) -> list[galois.Poly]:
    """Return the invariant factors other than 1, each of which divides the next.

    The last is the minimal polynomial, and their product is the characteristic polynomial.

    Examples
    --------
    >>> [*map(str, invariant_factors(gw.weyr_matrix((2, 1), GF(5))))]
    ['x', 'x^2']
    """
    field, values = unwrap_square("matrix", matrix)
    structures = primary_structures(field, values)
    return [
        _multiplied(field, {f: sum(part > row for part in s) for f, s in structures.items()})
        for row in reversed(range(max((s[0] for s in structures.values()), default=0)))
    ]
