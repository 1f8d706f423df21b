"""GF(p**m) as a domain for sympy's matrices. sympy's own is too slow for matrices of size 20.

A polynomial is one Python integer, with a slot of bits for each coefficient (Kronecker's
substitution), so that a product of polynomials is one product of integers.
"""

from collections.abc import Sequence
from typing import Any

import sympy
from sympy.polys.domains.field import Field
from sympy.polys.matrices import DomainMatrix

from gfweyr.reference.domains import domain_of


class Element:
    """A polynomial of degree below m, with coefficients from 0 to p - 1."""

    __slots__ = ("field", "packed")

    def __init__(self, field: "ExtensionField", packed: int) -> None:
        self.field, self.packed = field, packed

    def __bool__(self) -> bool:
        return bool(self.packed)

    def __eq__(self, other: object) -> bool:
        return self.packed == getattr(other, "packed", other)

    def __add__(self, other: "Element") -> "Element":
        return Element(self.field, self.field.mod_p(self.packed + other.packed))

    def __radd__(self, zero: int) -> "Element":  # the start of sum()
        return self + self.field.new(zero)

    def __sub__(self, other: "Element") -> "Element":
        field = self.field
        return Element(field, field.mod_p(self.packed + (field.prime - 1) * other.packed))

    def __pos__(self) -> "Element":
        return self

    def __neg__(self) -> "Element":
        return self.field.zero - self

    def __mul__(self, other: "Element") -> "Element":
        """The quotient by f of a product c is the top half of (c // x**m) (x**(2m) // f)."""
        field = self.field
        mod_p, half = field.mod_p, field.half
        product = mod_p(self.packed * other.packed)
        quotient = mod_p((product >> half) * field.reciprocal >> half)
        return Element(field, mod_p(product + quotient * field.minus_modulus))

    def __pow__(self, exponent: int) -> "Element":
        result = self.field.one
        for bit in bin(exponent % (self.field.order - 1))[2:]:
            result = result * result * self if bit == "1" else result * result
        return result

    def __truediv__(self, other: "Element") -> "Element":
        return self * other**-1


class ExtensionField(Field):
    """GF(p)[x] modulo an irreducible polynomial, given with its leading coefficient first."""

    dtype = Element

    def __init__(self, prime: int, polynomial: Sequence[int]) -> None:
        x = sympy.Symbol("x")
        modulus = sympy.Poly(polynomial, x, domain=domain_of(prime))
        if not prime or not modulus.is_irreducible:
            raise ValueError(f"{modulus.as_expr()} is not irreducible mod {prime}")
        degree, modulus = modulus.degree(), modulus.monic()
        self.prime, self.order, self.rep = prime, prime**degree, f"GF({prime}^{degree})"
        # Slots stay below ``bound``, where multiplying by ``_inverse`` and shifting divides by p.
        bound = (degree + 1) * prime**2
        self._shift = (bound * prime).bit_length()
        self._inverse = -(-(2**self._shift) // prime)
        self._width = self._shift + bound.bit_length()
        self._quotients = self._pack([2 ** bound.bit_length() - 1] * (2 * degree + 1))
        self.half = degree * self._width
        self.reciprocal, self.minus_modulus = (
            self._pack([int(c) % prime for c in each.all_coeffs()])
            for each in (
                sympy.Poly(x ** (2 * degree), x, domain=modulus.domain).quo(modulus),
                -modulus,
            )
        )
        self.zero, self.one = Element(self, 0), Element(self, 1)

    def __eq__(self, other: object) -> bool:
        return self is other

    __hash__ = object.__hash__

    def _pack(self, coefficients: Sequence[int]) -> int:
        return sum(c << k * self._width for k, c in enumerate(reversed(coefficients)))

    def mod_p(self, packed: int) -> int:
        """Reduce every coefficient at once."""
        return packed - (packed * self._inverse >> self._shift & self._quotients) * self.prime

    def new(self, code: int) -> Element:
        """Return the element whose coefficients are the digits of galois's integer."""
        if not 0 <= code < self.order:
            raise ValueError(f"{code} is no element of {self.rep}")
        return Element(self, self._pack(sympy.ntheory.digits(code, self.prime)[1:]))

    def matrix(self, rows: Sequence[Sequence[int]]) -> Any:
        entries = {
            (i, j): self.new(code)
            for i, row in enumerate(rows)
            for j, code in enumerate(row)
            if code
        }
        return DomainMatrix.from_dok(entries, (len(rows), len(rows)), self)
