"""What ``dim --details`` adds."""

from typing import Any

import gfweyr as gw
from gfweyr.algebra.dimension import module_generators
from gfweyr.algebra.lifted import reduction
from gfweyr.display import text
from gfweyr.modules.tangent import quick_tangent_dimension
from gfweyr.reading.tuples import Reading

_PART = (
    "local part: size {size}, dimension {dimension}, residue degree {residue_degree}, "
    "Hilbert function {hilbert_function}, socle of dimension {socle_dimension}"
)


def _tangent(algebra: Any) -> dict[str, int | None]:
    """Over Q, where the exact answer is slow, the dimension mod a prime still bounds it."""
    field, matrices, generators = algebra.module()
    exact = bound = quick_tangent_dimension(field, matrices, generators)
    if exact is None and not field.order:
        field, residues = reduction(matrices)
        bound = quick_tangent_dimension(field, residues, module_generators(field, residues))
    return {"tangent_dimension": exact, "tangent_at_most": bound}


def details_of(reading: Reading) -> dict[str, Any]:
    field, count, size = reading.field, len(reading.matrices), len(reading.matrices[0])
    algebra = (
        gw.Algebra(field.build()(reading.matrices))
        if field.order
        else gw.rational.Algebra(reading.matrices)
    )
    details: dict[str, Any] = {"basis": [*map(str, algebra.monomials)]}
    if not algebra.is_commutative:
        return details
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
        **_tangent(algebra),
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


def detail_lines(details: dict[str, Any], eureka: bool) -> list[str]:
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
        *_tangent_lines(details, eureka),
    ]
