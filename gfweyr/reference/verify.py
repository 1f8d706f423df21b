"""Rechecking claims about a tuple, over Q, a number field, GF(p) or GF(p**m)."""

from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from gfweyr.reference.algebra import corner_steps, first_noncommuting, span_dimension, weyr_layout
from gfweyr.reference.domains import exact_tuple, over_number_field
from gfweyr.reference.extension import ExtensionField
from gfweyr.reference.weyr import nullity_steps


class Verdict(NamedTuple):
    """A claim, and what the reference found in its place."""

    claim: str
    claimed: Any
    found: Any

    @property
    def holds(self) -> bool:
        return _same(self.claimed, self.found)


def _same(one: Any, other: Any) -> bool:
    """Python takes true and 1.0 for 1, and a claim must not."""
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_same, one, other))
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(_same(one[key], other[key]) for key in one)
    return type(one) is type(other) and one == other


def verify(
    matrices: Sequence[Any],
    claims: Mapping[str, Any],
    modulus: int = 0,
    polynomial: Sequence[int] | None = None,
) -> list[Verdict]:
    """Check claims of ``size``, ``commuting``, ``dimension``, ``structure`` and ``leading_edges``.

    For an extension field, give its irreducible ``polynomial``, leading coefficient first, and the
    entries as nested lists of galois's integers. For a number field, ``modulus`` is 0, and each
    entry is the list of its coefficients as a polynomial in the root.

    Examples
    --------
    >>> verify([[[0, 2], [0, 0]]], {"dimension": 2}, modulus=2, polynomial=[1, 1, 1])
    [Verdict(claim='dimension', claimed=2, found=2)]
    """
    if polynomial and not modulus:
        converted = over_number_field(matrices, polynomial)
    elif polynomial:
        converted = [*map(ExtensionField(modulus, polynomial).matrix, matrices)]
    else:
        converted = exact_tuple(matrices, modulus)

    def structure() -> Any:
        steps = nullity_steps(converted[0])
        if sum(steps) < converted[0].shape[0]:
            return "a first matrix that is not nilpotent"
        return list(steps)

    def leading_edges() -> Any:
        try:
            sizes = accumulate(weyr_layout(converted))
        except ValueError as error:
            return f"that {error}"
        return list(corner_steps(converted, sizes))

    finders: dict[str, Callable[[], Any]] = {
        "size": lambda: converted[0].shape[0],
        "commuting": lambda: first_noncommuting(converted) is None,
        "dimension": lambda: span_dimension(converted),
        "structure": structure,
        "leading_edges": leading_edges,
    }
    if unknown := set(claims) - set(finders):
        raise ValueError(f"cannot check {sorted(unknown)}; the claims are {list(finders)}")
    plain = {name: list(value) if type(value) is tuple else value for name, value in claims.items()}
    return [Verdict(name, plain[name], find()) for name, find in finders.items() if name in plain]
