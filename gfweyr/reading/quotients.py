"""From an ideal to the commuting tuple of its quotient."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from galois import FieldArray

from gfweyr.algebra.ideals import quotient
from gfweyr.fields.spec import FieldSpec
from gfweyr.linalg.arithmetic import Array
from gfweyr.linalg.boundary import GaloisField, check_field, wrap
from gfweyr.reading.polynomials import read_ideal


def quotient_of(
    generators: str | Iterable[str], field: FieldSpec
) -> tuple[list[str], list[str], Array]:
    """Return the variables, the monomials of the basis, and the matrices."""
    texts = [generators] if isinstance(generators, str) else list(generators)
    if not all(isinstance(text, str) for text in texts):
        raise TypeError('generators must be strings, such as ["x^2", "x*y", "y^3"]')
    names, polynomials = read_ideal(texts, field)

    def coefficient(value: Any, power: int) -> Any:
        if not field.order:
            return Fraction(int(value.numerator), int(value.denominator))
        return int(value) % field.characteristic * field.characteristic**power

    standard, matrices = quotient(polynomials, names, coefficient)
    monomials = [
        "*".join(name + f"^{k}" * (k > 1) for name, k in zip(names, powers, strict=True) if k)
        or "1"
        for powers in standard
    ]
    return names, monomials, matrices


def from_ideal(generators: str | Iterable[str], field: GaloisField) -> FieldArray:
    """Return multiplication by each variable, in alphabetical order, on ``field[x, y, ...] / I``.

    The basis is the standard monomials for grevlex, ascending, and the matrices act on columns. A
    variable is a letter and any digits, so ``xy`` is a product. ``alpha`` is the generator of an
    extension field, and integers count ones. ``gfweyr.rational.from_ideal`` works over Q.

    Examples
    --------
    >>> X, Y = from_ideal(["x^2", "x*y", "y^2"], GF(5))  # on 1, y, x
    >>> X.tolist()
    [[0, 0, 0], [0, 0, 0], [1, 0, 0]]
    """
    return wrap(field, quotient_of(generators, FieldSpec.of(check_field(field)))[2])
