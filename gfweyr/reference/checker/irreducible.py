"""Whether a polynomial of positive degree is irreducible."""

from typing import Any

import sympy

from gfweyr.reference.checker.matrices import combination, rank
from gfweyr.reference.checker.rings import Polynomial, Polynomials, Residues


def irreducible_over_finite(field: Any, polynomial: Any) -> bool:
    """By Berlekamp's test. The map y -> y^q on F[x] / f is linear. It is injective when f has no
    repeated factor, and what it fixes then has one dimension for each factor.
    """
    ring, degree = Residues(Polynomials(field), polynomial), len(polynomial) - 1
    x, image = Polynomial([field.zero, field.one]), ring.one
    for bit in bin(field.order)[2:]:
        image = ring.reduce(image * image * x if bit == "1" else image * image)
    powers = [ring.one]
    while len(powers) < degree:
        powers.append(ring.reduce(powers[-1] * image))
    matrix = [{k: c for k, c in enumerate(power) if c} for power in powers]
    moved = [
        combination(field, [(field.one, row), (-field.one, {k: field.one})])
        for k, row in enumerate(matrix)
    ]
    return rank(field, matrix) == degree and rank(field, moved) == degree - 1


def as_sympy(polynomial: Any) -> Any:
    return sympy.Poly(
        [*map(sympy.QQ.convert, polynomial[::-1])], sympy.Symbol("x"), domain=sympy.QQ
    )


def irreducible_over_q(field: Any, polynomial: Any) -> bool:
    return bool(as_sympy(polynomial).is_irreducible)


def irreducible_over_numbers(field: Any, polynomial: Any) -> bool:
    modulus = as_sympy(field.modulus).monic()
    domain = sympy.QQ.algebraic_field((modulus, sympy.CRootOf(modulus, 0)))
    coefficients = [domain([*map(sympy.QQ.convert, each[::-1])]) for each in polynomial[::-1]]
    return bool(sympy.Poly(coefficients, sympy.Symbol("x"), domain=domain).is_irreducible)


IRREDUCIBLE = {
    "prime field": irreducible_over_finite,
    "extension field": irreducible_over_finite,
    "Q": irreducible_over_q,
    "number field": irreducible_over_numbers,
}
