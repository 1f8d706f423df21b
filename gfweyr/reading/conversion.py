"""Turning entries into elements of the field, once that is known."""

import functools
from fractions import Fraction
from typing import Any

from gfweyr.fields.conway import Translator
from gfweyr.fields.spec import FieldSpec
from gfweyr.notation import polynomial_text
from gfweyr.reading.contents import Contents, RawMatrix, ReadError, blaming
from gfweyr.reading.entries import Element, Entry, split_power, value_in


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

    def _integer(self, entry: Entry) -> int:
        """Return galois's integer for an entry whose integers count ones."""

        def leaf(part: Entry) -> Any:
            if not isinstance(part, Element):
                return self._translator.ring(FieldSpec(self._field.characteristic).element(part))
            if part.kind == "conway":
                return self._translator.conway_root(*part.parts)
            return (
                self._translator.ring.gen() if part.kind == "root" else self._symbols[part.parts[0]]
            )

        try:
            value = value_in(entry, leaf)
        except ZeroDivisionError:
            raise ValueError(f"a denominator is zero in {self._field}") from None
        return int(value) if self._field.degree == 1 else self._translator.ours.integer(value)

    def _counting(self, entry: Entry) -> Any:
        if isinstance(entry, Element):
            return self._integer(entry)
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
