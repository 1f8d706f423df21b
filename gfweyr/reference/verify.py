"""Rechecking claims about a tuple, over Q, GF(p) or GF(p**m).

An element of GF(p**m) acts on that field as an m x m matrix over GF(p). Putting those matrices for
the entries, and adding the field's generator as one more matrix, gives the same algebra seen over
GF(p). Every dimension and nullity is then exactly m times as large.
"""

from collections.abc import Callable, Mapping, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import sympy
from sympy.polys.matrices import DomainMatrix

from gfweyr.reference.algebra import corner_steps, first_noncommuting, span_dimension, weyr_layout
from gfweyr.reference.domains import domain_of, exact_tuple
from gfweyr.reference.weyr import nullity_steps


class Verdict(NamedTuple):
    """A claim, and what the reference found in its place."""

    claim: str
    claimed: Any
    found: Any

    @property
    def holds(self) -> bool:
        return type(self.claimed) is type(self.found) and self.claimed == self.found


def _over_prime_field(matrices: Sequence[Any], prime: int, polynomial: Sequence[int]) -> list[Any]:
    """Return the matrices over GF(p), and after them the field's generator as a scalar matrix."""
    x, degree, size = sympy.Symbol("x"), len(polynomial) - 1, len(matrices[0])
    modulus, domain = sympy.Poly(polynomial, x, modulus=prime), domain_of(prime)
    if not modulus.is_irreducible:
        raise ValueError(f"{modulus.as_expr()} is reducible mod {prime}")
    generator = [[prime * (i == j) for j in range(size)] for i in range(size)]
    blocks = {}
    for code in {code for matrix in (*matrices, generator) for row in matrix for code in row}:
        element = sympy.Poly(sympy.ntheory.digits(code, prime)[1:], x, modulus=prime)
        images = [
            (element * sympy.Poly(x**k, x, modulus=prime)).rem(modulus).as_dict()
            for k in range(degree)
        ]
        blocks[code] = [(r, k, c) for k, image in enumerate(images) for (r,), c in image.items()]
    return [
        DomainMatrix.from_dok(
            {
                (i * degree + r, j * degree + k): domain(int(value))
                for i, row in enumerate(matrix)
                for j, code in enumerate(row)
                for r, k, value in blocks[code]
            },
            (size * degree, size * degree),
            domain,
        )
        for matrix in (*matrices, generator)
    ]


def verify(
    matrices: Sequence[Any],
    claims: Mapping[str, Any],
    modulus: int = 0,
    polynomial: Sequence[int] | None = None,
) -> list[Verdict]:
    """Check claims of ``size``, ``commuting``, ``dimension``, ``structure`` and ``leading_edges``.

    For an extension field, give its irreducible ``polynomial``, leading coefficient first, and the
    entries as nested lists of galois's integers.

    Examples
    --------
    >>> verify([[[0, 2], [0, 0]]], {"dimension": 2}, modulus=2, polynomial=[1, 1, 1])
    [Verdict(claim='dimension', claimed=2, found=2)]
    """
    if polynomial:
        degree, converted = len(polynomial) - 1, _over_prime_field(matrices, modulus, polynomial)
    else:
        degree, converted = 1, exact_tuple(matrices, modulus)

    def structure() -> Any:
        steps = nullity_steps(converted[0])
        if sum(steps) < converted[0].shape[0]:
            return "a first matrix that is not nilpotent"
        return [step // degree for step in steps]

    def leading_edges() -> Any:
        try:
            sizes = accumulate(weyr_layout(converted))
        except ValueError as error:
            return f"that {error}"
        return [step // degree for step in corner_steps(converted, sizes)]

    finders: dict[str, Callable[[], Any]] = {
        "size": lambda: converted[0].shape[0] // degree,
        "commuting": lambda: first_noncommuting(converted) is None,
        "dimension": lambda: span_dimension(converted) // degree,
        "structure": structure,
        "leading_edges": leading_edges,
    }
    if unknown := set(claims) - set(finders):
        raise ValueError(f"cannot check {sorted(unknown)}; the claims are {list(finders)}")
    plain = {name: list(value) if type(value) is tuple else value for name, value in claims.items()}
    return [Verdict(name, plain[name], find()) for name, find in finders.items() if name in plain]
