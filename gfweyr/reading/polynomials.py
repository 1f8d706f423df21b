"""Reading the generators of an ideal, with the grammar that reads matrices."""

import functools
import math
import re
from collections.abc import Iterable
from typing import Any

from gfweyr.fields.spec import FieldSpec
from gfweyr.limits import MAX_COUNT
from gfweyr.reading.contents import Contents, ReadError
from gfweyr.reading.entries import MAX_DEGREE, Element, Entry, product, total
from gfweyr.reading.text.evaluator import Evaluator
from gfweyr.reading.text.syntax import kind, parse
from gfweyr.reading.text.values import SCALAR, Block

_NAME = re.compile(r"\\?alpha|[^\W\d_]_?[0-9]*")
_WRAPPED = re.compile(r"\s*(?:ideal\s*(?=\()|ideal\s+)?(?:<(.*)>|(.*))\s*", re.DOTALL)
_MAX_TERMS = 10**5


def _entries(text: str) -> list[Entry]:
    """A variable is a letter and any digits, so xy is a product."""
    match = _WRAPPED.fullmatch(re.sub(r"_\{(\d+)\}", r"_\1", text))
    assert match is not None
    code = re.sub(r"\^\{(\d+)\}", r"^\1", match[1] or match[2] or "")
    evaluator, found = Evaluator(Contents()), []

    def renamed(name: re.Match[str]) -> str:
        bare = name[0].lstrip("\\")
        evaluator.bind(
            alias := f"v_{bare}", Element("root") if bare == "alpha" else Element("variable", bare)
        )
        return (
            "*" * bool(re.search(r"[\w)]\s*$", code[max(0, name.start() - 9) : name.start()]))
            + alias
        )

    try:
        for tree in parse(_NAME.sub(renamed, code), 1).children:
            sides = tree.children[::2] if kind(tree) == "assignment" else [tree]
            first, *others = (evaluator.evaluate(side, 1) for side in sides)
            if isinstance(first, Block) and not others:
                found += first.entries
            elif all(isinstance(side, SCALAR) for side in (first, *others)):
                found.append(total([first, *(product(-1, side) for side in others)]))
            else:
                raise ReadError(1, "that is no polynomial")
    except ReadError as error:
        raise ValueError(f"cannot read {text!r:.60}: {error.message.replace('v_', '')}") from None
    return found


def _polynomial(entry: Entry, ring: Any, field: FieldSpec, letters: dict[str, Any]) -> Any:
    """Multiply an entry out, refusing first what would swell."""
    if not isinstance(entry, Element):
        return ring(FieldSpec(field.characteristic).element(entry))
    if entry.kind == "root" and field.degree == 1:
        raise ValueError(f"alpha is the generator of an extension field, and {field} has none")
    if entry.kind in ("root", "variable"):
        return letters[entry.parts[0] if entry.parts else "alpha"]
    operands = entry.parts[:1] if entry.kind == "power" else entry.parts
    parts = [_polynomial(part, ring, field, letters) for part in operands]
    if entry.kind == "sum":
        return sum(parts, ring.zero)
    if entry.kind == "power" and entry.parts[1] < 0:
        raise ValueError("a polynomial has no negative powers, and is divided only by numbers")
    if entry.degree > MAX_DEGREE:
        raise ValueError(f"a degree is past the limit of {MAX_DEGREE:,}")
    if entry.kind == "power":
        terms = math.comb(max(len(parts[0]), 1) + entry.parts[1] - 1, entry.parts[1])
    else:
        terms = math.prod(map(len, parts))
    if terms > _MAX_TERMS:
        raise ValueError(f"a product is past the limit of {_MAX_TERMS:,} terms")
    return parts[0] ** entry.parts[1] if entry.kind == "power" else math.prod(parts)


@functools.cache
def _order(count: int) -> Any:
    """Return grevlex, with a field's generator counting for less than any variable."""
    from sympy.polys.orderings import ProductOrder, grevlex

    return ProductOrder((grevlex, lambda m: m[:count]), (grevlex, lambda m: m[count:]))


def read_ideal(texts: Iterable[str], field: FieldSpec) -> tuple[list[str], list[Any]]:
    """Return the variables in alphabetical order, and the generators in a sympy ring.

    Over an extension field the ring has ``alpha`` too, and its polynomial is the last generator.
    """
    import sympy

    entries = [entry for text in texts for entry in _entries(text)]
    symbols = {name for each in entries if isinstance(each, Element) for name in each.symbols}
    names = sorted(symbols, key=lambda s: (s[0].lower(), s[0], int(s[1:10].lstrip("_") or -1), s))
    if not 0 < len(names) <= MAX_COUNT:
        raise ValueError(f"an ideal must have 1 to {MAX_COUNT} variables, got {len(names)}")
    domain = sympy.GF(field.characteristic, symmetric=False) if field.order else sympy.QQ
    every = names + ["alpha"] * (field.degree > 1)
    order = _order(len(names)) if field.degree > 1 else "grevlex"
    ring, *letters = sympy.ring([*map(sympy.Symbol, every)], domain, order)
    generators = [
        _polynomial(x, ring, field, dict(zip(every, letters, strict=True))) for x in entries
    ]
    if field.modulus:
        generators.append(sum(c * letters[-1] ** k for k, c in enumerate(field.modulus[::-1])))
    return names, generators
