"""Number fields by name, such as ``Q(i, sqrt(2))``, and as they are stored."""

import functools
import re
from fractions import Fraction
from typing import Any

from gfweyr.fields.number_field import NumberField
from gfweyr.fields.numbers import exact_number
from gfweyr.fields.tower import Tower, by_polynomial

_NUMBER = r"-?\d{1,400}(?:/[1-9]\d{0,400})?"
_BASE = rf"[({{]?(?P<base>{_NUMBER})[)}}]?"
_RADICALS = [
    rf"\\?[sS]qrt(?:\[(?P<index>\d{{1,9}})\])?{_BASE}",
    rf"(?P<index>)\u221a{_BASE}",
    rf"{_BASE}(?:\^|\*\*)[({{]1/(?P<index>[1-9]\d{{0,8}})[)}}]",
]
_UNITY = re.compile(r"(?:\\?zeta|\u03b6|E)_?[({]?(\d{1,9})[)}]?")


def _adjoin(tower: Tower, text: str) -> Any:
    if text in ("i", "I"):
        return tower.radical(-1, 2)
    if match := _UNITY.fullmatch(text):
        return tower.root_of_unity(int(match[1]))
    for pattern in _RADICALS:
        if match := re.fullmatch(pattern, text.replace("cbrt", "sqrt[3]")):
            return tower.radical(exact_number(Fraction(match["base"])), int(match["index"] or 2))
    if re.fullmatch(r"\\?pi|[eE\u03c0]", text):
        raise ValueError(f"{text} is transcendental, so it lies in no number field")
    raise ValueError(
        f"{text!r:.40} is not read as a generator of a number field; give i, sqrt(2), 2^(1/3) or "
        "zeta5, or the field's polynomial, as in Q[x]/(x^3-2)"
    )


@functools.lru_cache(64)
def generated_by(listed: str) -> NumberField:
    """Return the field of a list such as ``i, sqrt(2)``. A member may be a sum of products."""
    tower, values = Tower(), []
    for text in listed.replace(" ", "").split(","):
        terms = [term.split("*") for term in re.split(r"\+", re.sub(r"\*\*", "^", text))]
        found = [[int(x) if x.isdigit() else _adjoin(tower, x) for x in term] for term in terms]
        total = 0
        for term in found:
            total = total + functools.reduce(lambda x, y: x * y, map(tower.lifted, term))
        values.append(total)
    return tower.settled(values)[0]


def whole_modulus(field: NumberField) -> tuple[int, ...]:
    """Return the field's polynomial as coprime integers, the leading one first and positive."""
    return tuple(map(int, field.modulus.numer().coeffs()[::-1]))


def _approximation(field: NumberField) -> list[float]:
    root = complex(field.ball(field.generator))
    return [root.real, root.imag]


def stored(field: NumberField) -> dict[str, Any]:
    """The polynomial says which field it is. The rest only says how its elements are shown."""
    return {
        "irreducible_poly": [*whole_modulus(field)],
        "name": field.name,
        "root": _approximation(field),
    }


def restored(modulus: list[int], name: object, root: object) -> NumberField:
    is_pair = isinstance(root, list) and len(root) == 2 and {*map(type, root)} <= {int, float}
    near = complex(*root) if isinstance(root, list) and is_pair else None
    listed = match[1] if (match := re.fullmatch(r"Q\((.*)\)", str(name))) else ""
    try:
        if whole_modulus(field := generated_by(listed)) == tuple(modulus):
            return field
    except ValueError:
        pass
    return by_polynomial(modulus, listed if re.fullmatch(r"[a-z]\w{0,9}", listed) else "a", near)
