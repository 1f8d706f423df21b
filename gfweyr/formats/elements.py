"""Turning entries into galois's integers, once the field is known.

GAP's ``Z(p)`` is the least primitive root mod p, and ``Z(p^d)`` a root of the Conway polynomial,
which is also the default of galois, Sage, Magma, Macaulay2, Singular and Oscar. A field on another
polynomial is matched to theirs by sending its x to the least root, as an integer, of that
polynomial.
"""

import functools
from fractions import Fraction
from typing import Any

from gfweyr.formats.contents import Contents, RawMatrix, ReadError, blaming
from gfweyr.formats.entries import Element, Entry, split_power, value_in
from gfweyr.formats.fields import FieldSpec
from gfweyr.notation import polynomial_text


class Translator:
    """Translates between a finite field's elements and the ways in which others write them."""

    def __init__(self, field: FieldSpec) -> None:
        self.field = field

    @functools.cached_property
    def ours(self) -> Any:
        from gfweyr.linalg.arithmetic import FlintField

        modulus = self.field.modulus or self.field.on_conway().modulus
        return FlintField(self.field.characteristic, list(modulus or ())[::-1])

    @functools.cached_property
    def _conway(self) -> tuple[Any, Any, Any]:
        """Return the field on Conway's polynomial, our element for its root, and its for ours."""
        ours, theirs = self.ours, Translator(self.field._replace(modulus=None)).ours
        root = ours.context.gen()
        if ours.modulus == theirs.modulus:
            return theirs, root, theirs.context.gen()
        x = min(theirs.roots(ours.modulus), key=theirs.integer)
        z = next(z for z in ours.roots(theirs.modulus) if ours.substitute(x, z) == root)
        return theirs, z, x

    @functools.cached_property
    def _primitive_root(self) -> int:
        import sympy

        if self.field.order > 2**128:
            raise ValueError("powers of Z(p) are read only for p below 2^128")
        return int(sympy.primitive_root(self.field.order))

    @functools.cached_property
    def _ring(self) -> Any:
        import flint

        field = self.field
        return flint.fmpz_mod_ctx(field.order) if field.degree == 1 else self.ours.context

    def conway_root(self, order: int) -> Any:
        if self.field.degree == 1:
            return self._ring(self._primitive_root)
        return self._conway[1] ** ((self.field.order - 1) // (order - 1))

    def integer(self, entry: Entry, symbols: dict[str, Any]) -> int:
        """Return galois's integer for an entry whose integers count ones."""

        def leaf(part: Entry) -> Any:
            if not isinstance(part, Element):
                return self._ring(FieldSpec(self.field.characteristic).element(part))
            if part.kind == "conway":
                return self.conway_root(*part.parts)
            return self._ring.gen() if part.kind == "root" else symbols[part.parts[0]]

        try:
            value = value_in(entry, leaf)
        except ZeroDivisionError:
            raise ValueError(f"a denominator is zero in {self.field}") from None
        return int(value) if self.field.degree == 1 else self.ours.integer(value)

    def gap_text(self, value: int) -> str:
        """Return an element of an extension field as a polynomial in GAP's generator."""
        theirs, _, x = self._conway
        name = f"Z({self.field.characteristic},{self.field.degree})"
        digits = map(int, theirs.substitute(self.ours.element(value), x).to_list())
        terms = [f"{f'{c}*' * (c > 1)}{name}^{k}" for k, c in enumerate(digits) if c]
        return "+".join(terms) or f"0*Z({self.field.characteristic})"


def _elements(matrix: RawMatrix) -> list[tuple[Element, Any]]:
    """Return the entries that are not plain numbers, each with its place."""
    found: dict[Element, Any] = {}
    for at, row in enumerate(matrix.rows):
        if Element in map(type, row):
            place = matrix.places[min(at, len(matrix.places) - 1)]
            found |= {x: place for x in set(row) if isinstance(x, Element) and x not in found}
    return list(found.items())


def _is_variable(entry: Any) -> bool:
    return isinstance(entry, Element) and (
        entry.kind == "variable" or any(map(_is_variable, entry.parts))
    )


class Converter:
    """Puts the matrices of one file into a field."""

    def __init__(self, field: FieldSpec, contents: Contents) -> None:
        self._field, self._contents, self._translator = field, contents, Translator(field)
        elements = [each for matrix in contents.matrices for each in _elements(matrix)]
        # Nobody who writes a generator also codes polynomials as integers.
        self._counted = bool(elements)
        named = {name: place for entry, place in reversed(elements) for name in entry.symbols}
        for entry, place in elements:
            if entry.symbols and _is_variable(entry):
                raise ReadError(place, f"{min(entry.symbols)!r} is an indeterminate, not a number")
            if not field.characteristic and not entry.symbols:
                raise ReadError(place, "elements of a finite field cannot be read over Q")
        self._symbols = {name: self._meaning(name, named) for name in sorted(named)}
        self._count = functools.cache(self._counting)
        self._code = functools.lru_cache(None, typed=True)(field.element)

    def _meaning(self, name: str, named: dict[str, Any]) -> Any:
        """A file may leave one generator undefined, which is then the field's own."""
        field, system, translator = self._field, self._contents.generator, self._translator
        letter, exponent = split_power(name)
        if letter not in named:
            letter, exponent = name, 1
        others = {each for each in named if each != letter and split_power(each)[0] != letter}
        with blaming(named[name]):
            if system == "galois" and name == "\N{GREEK SMALL LETTER ALPHA}" and field.order:
                if field.is_default():
                    return translator.conway_root(field.order)
                return translator.ours.element(int(field.build().primitive_element))
            if field.degree == 1:
                raise ValueError(f"{name!r} is not a number, and {field} has no generator")
            if others:
                raise ValueError(f"{name!r} and {min(others)!r} cannot both be {field}'s generator")
            if split_power(letter)[0] != letter and letter != f"z{field.degree}":
                raise ValueError(f"{name!r} is not a number, nor a generator of {field}")
            if system == "gp" and field.is_default() and field.order > 4:
                raise ValueError(
                    f"gp's ffgen does not use the Conway polynomial, so {name!r} is unknown; "
                    f"print {letter}.mod in gp, and give it with --poly"
                )
            if not exponent > 1:
                modulus = polynomial_text(translator.ours.modulus[::-1])
                self._contents.notes.append(f"{name} is a root of {modulus}")
            return translator.ours.context.gen() ** exponent

    def _counting(self, entry: Entry) -> Any:
        if isinstance(entry, Element):
            return self._translator.integer(entry, self._symbols)
        return FieldSpec(self._field.characteristic).element(entry)

    def rows(self, matrix: RawMatrix) -> list[list[int | Fraction]]:
        field, prime = self._field, self._field.characteristic
        if not prime:
            return matrix.rows
        counted = self._counted or matrix.counted or field.degree == 1
        if not counted and matrix.largest >= prime:
            raise ReadError(
                matrix.place,
                f"in {field}, {matrix.largest} may count ones or be galois's code for a "
                f"polynomial; in a sum or multiple, write the generator or a number below {prime}",
            )
        element = self._count if counted or matrix.largest else self._code
        converted = []
        for at, row in enumerate(matrix.rows):
            if field.degree == 1 and set(map(type, row)) == {int}:
                converted.append([entry % prime for entry in row])
            else:
                with blaming(matrix.places[min(at, len(matrix.places) - 1)]):
                    converted.append([*map(element, row)])
        return converted
