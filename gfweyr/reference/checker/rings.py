"""Arithmetic. Elements are added and multiplied as they are, and the ring then reduces them."""

from typing import Any

import sympy


class Unproved(Exception):
    """The evidence does not prove the claim."""


def need(condition: Any, failure: str) -> None:
    if not condition:
        raise Unproved(failure)


class Integers:
    zero, one, is_field = 0, 1, False

    def reduce(self, x: Any) -> Any:
        return x

    def divmod(self, x: Any, y: Any) -> Any:
        return divmod(x, y)


class Rationals:
    zero, one, is_field = 0, 1, True

    def reduce(self, x: Any) -> Any:
        return int(x.numerator) if x.denominator == 1 else x

    def divmod(self, x: Any, y: Any) -> Any:
        return self.reduce(sympy.QQ.one * x / y), 0


class Polynomial(tuple[Any, ...]):
    """The coefficients of a polynomial, the constant one first."""

    def __add__(self, other: Any) -> Any:
        sums = [x + y for x, y in zip(self, other, strict=False)]
        return Polynomial([*sums, *self[len(sums) :], *other[len(sums) :]])

    def __neg__(self) -> Any:
        return Polynomial([-x for x in self])

    def __mul__(self, other: Any) -> Any:
        terms: dict[int, Any] = {}
        for i, x in enumerate(self):
            for k, y in enumerate(other, i):
                terms[k] = terms[k] + x * y if k in terms else x * y
        return Polynomial(terms.values())


class Polynomials:
    """The polynomials over another ring. A reduced one has a nonzero leading coefficient."""

    is_field = False

    def __init__(self, base: Any) -> None:
        self.base, self.zero, self.one = base, Polynomial(), Polynomial([base.one])

    def reduce(self, x: Any) -> Any:
        coefficients = [*map(self.base.reduce, x)]
        while coefficients and not coefficients[-1]:
            coefficients.pop()
        return Polynomial(coefficients)

    def divmod(self, x: Any, y: Any) -> Any:
        rest, quotient = [*x], list[Any]()
        while len(rest) >= len(y):
            factor = divide(self.base, self.base.reduce(rest.pop()), y[-1])
            quotient.insert(0, factor)
            for k, coefficient in enumerate(y[:-1] if factor else (), len(rest) + 1 - len(y)):
                rest[k] += -factor * coefficient
        return self.reduce(quotient), self.reduce(rest)


class Residues:
    """The field of the integers mod a prime, or of polynomials mod an irreducible one."""

    is_field = True

    def __init__(self, ring: Any, modulus: Any) -> None:
        self.ring, self.modulus, self.zero, self.one = ring, modulus, ring.zero, ring.one

    def reduce(self, x: Any) -> Any:
        return self.ring.divmod(x, self.modulus)[1]

    def divmod(self, x: Any, y: Any) -> Any:
        """By Euclid's algorithm. Throughout, u y = a x and v y = b x."""
        a, b, u, v = self.modulus, self.reduce(y), self.zero, x
        while b:
            quotient, rest = self.ring.divmod(a, b)
            a, b, u, v = b, rest, v, self.reduce(u + -quotient * v)
        return self.reduce(u * divide(self.ring, self.one, a)), self.zero


def divide(ring: Any, x: Any, y: Any) -> Any:
    if y == ring.one:
        return x
    quotient, rest = ring.divmod(x, y)
    need(not rest, "a division is not exact")
    return quotient


def divides(ring: Any, y: Any, x: Any) -> bool:
    return not ring.divmod(x, y)[1]


def gcd(ring: Any, x: Any, y: Any) -> Any:
    while y:
        if isinstance(y, tuple):  # a monic divisor keeps the coefficients small
            y = divide(ring, y, type(y)(y[-1:]))
        x, y = y, ring.divmod(x, y)[1]
    return x
