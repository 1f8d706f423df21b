"""What ``dim --details`` adds."""

from typing import Any

import gfweyr as gw
from gfweyr.display import text
from gfweyr.linalg.arithmetic import arithmetic_of
from gfweyr.linalg.boundary import as_given, plain_tuple
from gfweyr.modules.tangent import tangent_bounds
from gfweyr.reading.tuples import Reading

_PART = (
    "local part: size {size}, dimension {dimension}, residue degree {residue_degree}, "
    "Hilbert function {hilbert_function}, socle of dimension {socle_dimension}"
)


def hilbert_tangent(exact: int | None, bound: int | None, size: int) -> dict[str, int | None]:
    """Return the Hilbert scheme's tangent dimension, from that of a tuple with one generator."""
    found = [each if each is None else each - (size**2 - size) for each in (exact, bound)]
    return {"hilbert_tangent_dimension": found[0], "hilbert_tangent_at_most": found[1]}


def hilbert_lines(data: dict[str, Any], count: int, size: int) -> list[str]:
    if (bound := data.get("hilbert_tangent_at_most")) is None:
        return []
    at_most = "at most " * (data["hilbert_tangent_dimension"] is None)
    return [
        f"tangent space of the Hilbert scheme: dimension {at_most}{bound}, "
        f"against {count * size} for distinct points"
    ]


def details_of(reading: Reading) -> dict[str, Any]:
    field, stack = plain_tuple(reading.field, reading.matrices)
    algebra, (count, size, _) = gw.Algebra(as_given(field, stack), field=field), stack.shape
    details: dict[str, Any] = {"basis": [*map(str, algebra.monomials)]}
    if not algebra.is_commutative:
        return details
    exact, bound = tangent_bounds(arithmetic_of(field), stack)
    if algebra.module_generator_count == 1:
        details |= hilbert_tangent(exact, bound, size)
    return details | {
        "relations": [str(relation.as_expr()) for relation in algebra.relations],
        "module_generators": algebra.module_generator_count,
        "maximal_commutative": algebra.is_maximal_commutative,
        "radical_series": algebra.radical_series,
        "socle_series": algebra.socle_series,
        "local_parts": [
            {
                "size": part.size,
                "dimension": part.dimension,
                "residue_degree": part.residue_degree,
                "hilbert_function": part.hilbert_function,
                "socle_dimension": len(part.socle),
            }
            for part in algebra.local_parts
        ],
        "tangent_dimension": exact,
        "tangent_at_most": bound,
        "main_component": size**2 + (count - 1) * size,
    }


def _tangent_lines(details: dict[str, Any], excess: bool) -> list[str]:
    tangent, main = details["tangent_at_most"], details["main_component"]
    is_exact = details["tangent_dimension"] is not None
    if tangent is None:
        return ["tangent space: skipped at this size; tangent_dimension in Python works it out"]
    if tangent < main:
        meaning = "So the tuple is no limit of diagonalizable tuples."
    elif excess:
        meaning = "That settles nothing, but a Eureka is no limit of diagonalizable tuples."
    elif tangent == main and is_exact:
        meaning = "If it is a limit of diagonalizable tuples, which does not follow, it is smooth."
    else:
        meaning = "That does not tell whether it is a limit of diagonalizable tuples."
    return [
        f"tangent space: dimension {'at most ' * (not is_exact)}{tangent}, "
        f"against {main} for the main component",
        *text.wrapped(meaning, "  "),
    ]


def detail_lines(details: dict[str, Any]) -> list[str]:
    lines = text.wrapped(f"basis: {', '.join(details['basis'])}")
    if "relations" not in details:
        return lines
    return [
        *lines,
        "relations (reduced Groebner basis, grevlex):",
        *(f"  {relation}" for relation in details["relations"]),
        f"generators of the module: {details['module_generators']}",
        f"radical series {details['radical_series']}, socle series {details['socle_series']}",
        f"maximal commutative: {'yes' if details['maximal_commutative'] else 'no'}",
        *(_PART.format(**part) for part in details["local_parts"]),
        *_tangent_lines(details, details["eureka"]),
        *hilbert_lines(details, details["count"], details["size"]),
    ]
