"""The elements of a finite field: galois's integers for them, and FLINT's."""

import functools
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from galois import FieldArray


def digits(value: int, base: int, count: int) -> list[int]:
    """Return ``count`` digits of ``value``, the least significant first."""
    return [value // base**k % base for k in range(count)]


def modulus_of(field: "type[FieldArray]") -> list[int]:
    """Return the coefficients of the field's irreducible polynomial, the constant first."""
    return [int(c) for c in field.irreducible_poly.coeffs[::-1]]


class FlintField:
    """Translates between galois's integers and FLINT's elements of the same field."""

    def __init__(self, prime: int, modulus: list[int]) -> None:
        """``modulus`` has its constant first."""
        import flint

        self._prime, self._degree, self.modulus = prime, len(modulus) - 1, modulus
        if self._degree == 1:
            self.context = flint.fq_default_ctx(self._prime, 1)
        else:
            self.context = flint.fq_default_ctx(modulus=flint.fmpz_mod_poly_ctx(prime)(modulus))
        self.polynomials = flint.fq_default_poly_ctx(self.context)

    @staticmethod
    @functools.lru_cache(64)
    def of(field: "type[FieldArray]") -> "FlintField":
        return FlintField(field.characteristic, modulus_of(field))

    def element(self, value: int) -> Any:
        return self.context(
            value if self._degree == 1 else digits(value, self._prime, self._degree)
        )

    def integer(self, element: Any) -> int:
        return sum(int(digit) * self._prime**k for k, digit in enumerate(element.to_list()))

    def roots(self, polynomial: list[int]) -> list[Any]:
        """Return the roots of a polynomial over the prime field, given with its constant first."""
        return [root for root, _ in self.polynomials(polynomial).roots()]

    def substitute(self, element: Any, point: Any) -> Any:
        """Read an element of any field of this characteristic as a polynomial, at ``point``."""
        return self.polynomials([int(digit) for digit in element.to_list()])(point)
