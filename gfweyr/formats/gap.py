"""GAP's notation for field elements.

``Z(p)`` is the least primitive root mod p, and ``Z(p^d)`` a root of the Conway polynomial. That
polynomial is also galois's default. A field on another polynomial is matched to GAP's by sending
its x to the least root, as an integer, of that polynomial.
"""

import functools
from typing import Any

from gfweyr.formats.entries import GapElement
from gfweyr.formats.fields import FieldSpec


class GapField:
    """Translates between GAP's elements and galois's integers, in one field."""

    def __init__(self, field: FieldSpec) -> None:
        if not field.characteristic:
            raise ValueError("elements of a finite field cannot be read over Q")
        self._field = field

    @functools.cached_property
    def _extension(self) -> tuple[Any, Any, Any, Any]:
        """Return our field and GAP's, our element for GAP's generator, and GAP's for ours."""
        from gfweyr.linalg.arithmetic import FlintField

        conway = self._field._replace(modulus=None).build()
        ours, theirs = FlintField(self._field.build()), FlintField(conway)
        x = min(theirs.roots(ours.modulus), key=theirs.integer)
        if ours.modulus == theirs.modulus:
            x = theirs.context.gen()
        z = next(
            z for z in ours.roots(theirs.modulus) if ours.substitute(x, z) == ours.context.gen()
        )
        return ours, theirs, z, x

    @functools.cached_property
    def _primitive_root(self) -> int:
        import sympy

        if self._field.order > 2**128:
            raise ValueError("powers of Z(p) are read only for p below 2^128")
        return int(sympy.primitive_root(self._field.order))

    def element(self, entry: GapElement) -> int:
        """Return galois's integer for an element that GAP printed."""
        field, prime = self._field, self._field.characteristic
        subfields = [prime**d for d in range(1, field.degree + 1) if field.degree % d == 0]
        for _, order, _ in entry.terms:
            if order not in subfields:
                raise ValueError(f"Z({order}) is not in {field}")
        if field.degree == 1:
            return (
                sum(
                    c * (pow(self._primitive_root, k, prime) if k else 1) for c, _, k in entry.terms
                )
                % prime
            )
        ours, _, z, _ = self._extension
        powers = (c * z ** (k * (field.order - 1) // (order - 1)) for c, order, k in entry.terms)
        return ours.integer(sum(powers, ours.context.zero()))

    def text(self, value: int) -> str:
        """Return an element of an extension field as a polynomial in GAP's generator."""
        ours, theirs, _, x = self._extension
        name = f"Z({self._field.characteristic},{self._field.degree})"
        coefficients = map(int, theirs.substitute(ours.element(value), x).to_list())
        terms = [f"{f'{c}*' * (c > 1)}{name}^{k}" for k, c in enumerate(coefficients) if c]
        return "+".join(terms) or f"0*Z({self._field.characteristic})"
