"""The generators of an ideal as sympy's polynomials, over the field that has been agreed."""

import functools
import math
from fractions import Fraction
from typing import Any, NamedTuple

import sympy
from sympy.polys.orderings import ProductOrder, grevlex

from gfweyr.fields.finite import digits
from gfweyr.fields.spec import FieldSpec
from gfweyr.limits import MAX_COUNT
from gfweyr.notation import monomial_text
from gfweyr.reading.agreement import agreed_field, in_file
from gfweyr.reading.contents import Contents
from gfweyr.reading.conversion import Converter
from gfweyr.reading.entries import MAX_DEGREE, Element, Entry
from gfweyr.reading.ideals.rings import variable_list
from gfweyr.reading.ideals.script import Script
from gfweyr.reading.options import ReadOptions

_MAX_TERMS = 10**5


class IdealReading(NamedTuple):
    """An ideal as it was understood.

    Over an extension field the generators' ring has a last variable for the field's generator.
    """

    field: FieldSpec
    variables: list[str]
    generators: list[Any]
    is_local: bool  # whether the ring was declared local, so that only the origin counts
    warnings: list[str]

    def element(self, coefficient: Any, power: int) -> Any:
        """Return a coefficient, times a power of the field's generator, as an entry of a matrix."""
        if prime := self.field.characteristic:
            return int(coefficient) % prime * prime**power
        return Fraction(int(coefficient.numerator), int(coefficient.denominator))

    def texts(self) -> list[str]:
        """Return the generators as text that reads back the same."""
        return [*map(self._text, self.generators)]

    def _text(self, polynomial: Any) -> str:
        names, prime, terms = [*self.variables, "alpha"], self.field.characteristic, []
        for powers, coefficient in polynomial.terms():
            value = self.element(coefficient, 0)
            value -= prime * (2 * value > prime)
            factors = [str(abs(value))] * (abs(value) != 1 or not any(powers))
            factors += [monomial_text(names, powers)] * any(powers)
            terms.append("-" * (value < 0) + "*".join(factors))
        return " + ".join(terms).replace("+ -", "- ") or "0"


@functools.cache
def _order(count: int) -> Any:
    """Return grevlex, with a field's generator counting for less than any variable."""
    return ProductOrder((grevlex, lambda m: m[:count]), (grevlex, lambda m: m[count:]))


def _constants(entry: Entry, seen: set[Element]) -> list[Element]:
    """Return the field elements that an entry names."""
    if not isinstance(entry, Element) or entry in seen:
        return []
    seen.add(entry)
    if entry.kind in ("symbol", "root", "conway"):
        return [entry]
    return [constant for part in entry.parts for constant in _constants(part, seen)]


class _Expansion:
    """Multiplies entries out, refusing first what would swell."""

    def __init__(self, field: FieldSpec, names: list[str], converter: Converter) -> None:
        domain = sympy.GF(field.characteristic, symmetric=False) if field.order else sympy.QQ
        symbols = [sympy.Symbol(name) for name in [*names, *["alpha"] * (field.degree > 1)]]
        order = _order(len(names)) if field.degree > 1 else "grevlex"
        self._ring, *letters = sympy.ring(symbols, domain, order)
        self._field, self._converter, self._made = field, converter, 0
        self._letters = dict(zip(names, letters, strict=False))
        self.of = functools.cache(self._expanded)

    def _constant(self, entry: Entry) -> Any:
        field, value = self._field, self._converter.counting(entry)
        if field.degree == 1:
            return self._ring(value)
        found = digits(value, field.characteristic, field.degree)
        return sum((c * self._ring.gens[-1] ** k for k, c in enumerate(found)), self._ring.zero)

    def _expanded(self, entry: Entry) -> Any:
        if not isinstance(entry, Element) or not entry.variables:
            return self._constant(entry)
        if entry.kind == "variable":
            return self._letters[entry.parts[0]]
        is_power = entry.kind == "power"
        parts = [*map(self.of, entry.parts[:1] if is_power else entry.parts)]
        if entry.kind == "sum":
            return sum(parts, self._ring.zero)
        if is_power and entry.parts[1] < 0:
            raise ValueError("a polynomial has no negative powers, and is divided only by numbers")
        if entry.degree > MAX_DEGREE:
            raise ValueError(f"a degree is past the limit of {MAX_DEGREE:,}")
        if is_power:
            terms = math.comb(max(len(parts[0]), 1) + entry.parts[1] - 1, entry.parts[1])
        else:
            terms = math.prod(map(len, parts))
        self._made += terms
        if terms > _MAX_TERMS or self._made > 10 * _MAX_TERMS:
            raise ValueError(f"a product is past the limit of {_MAX_TERMS:,} terms")
        return parts[0] ** entry.parts[1] if is_power else math.prod(parts)


def read_ideal(
    texts: list[str],
    field: FieldSpec | None,
    variables: str | None = None,
    options: ReadOptions | None = None,
    name: str = "the ideal",
) -> IdealReading:
    """Return the ideal that some texts describe together. ``name`` is for messages."""
    contents = Contents(options or ReadOptions(), subject="the ring is")
    script = Script(contents, None if variables is None else variable_list(variables))
    with in_file(name):
        script.read(texts)
        entries, names = script.generators(), script.words.variables()
        if not 0 < len(names) <= MAX_COUNT:
            raise ValueError(f"an ideal must have 1 to {MAX_COUNT} variables, got {len(names)}")
    field = agreed_field([(name, contents)], field).spelt_out()
    with in_file(name):
        seen: set[Element] = set()
        constants = [(x, "a coefficient") for entry in entries for x in _constants(entry, seen)]
        if field.degree == 1 and any(each.kind == "root" for each, _ in constants):
            raise ValueError(f"alpha is the generator of an extension field, and {field} has none")
        expansion = _Expansion(field, names, Converter(field, contents, constants))
        generators = [*dict.fromkeys(map(expansion.of, entries))]
    return IdealReading(field, names, generators, script.is_local, contents.distinct_warnings())
