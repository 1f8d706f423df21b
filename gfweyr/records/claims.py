"""Working out the claims that a tuple file makes, and having the reference confirm a surprise."""

from typing import Any

from galois import FieldArray

from gfweyr.algebra.dimension import algebra_dimension, commute, leading_edge_dimensions
from gfweyr.algebra.lifted import Integral, span_over_q
from gfweyr.fields.spec import FieldSpec
from gfweyr.linalg.boundary import Matrices, unwrap_tuple, wrap
from gfweyr.linalg.fractions import exact_tuple
from gfweyr.records.tuple_file import Rows, TupleRecord
from gfweyr.weyr.template import structure_of_pattern


def record_of(
    matrices: Matrices, origin: dict[str, Any] | None = None, edges: tuple[int, ...] | None = None
) -> TupleRecord:
    """Return the record of a tuple, with its structure and leading edges if it is in Weyr form.

    Give ``edges`` for a tuple that was built to commute and has been measured already.
    """
    field, stack = unwrap_tuple(matrices)
    checked = wrap(field, stack)
    claims: dict[str, Any] = {"size": stack.shape[1], "commuting": bool(edges) or commute(checked)}
    if claims["commuting"] and (structure := structure_of_pattern(stack[0])):
        edges = edges or leading_edge_dimensions(checked)
        claims |= {"dimension": sum(edges), "structure": [*structure], "leading_edges": [*edges]}
    else:
        claims["dimension"] = algebra_dimension(checked)
    return TupleRecord(FieldSpec.of(field), stack.tolist(), claims, origin or {})


def with_claims(record: TupleRecord) -> TupleRecord:
    """Return a record of the same matrices, with all that can be claimed of them."""
    if record.field.characteristic:
        return record_of(record.field.build()(record.matrices))
    integral = Integral.of(exact_tuple(record.matrices))
    commuting = integral.noncommuting_pair() is None
    dimension = len(span_over_q(integral, commuting).parents)
    claims = {"size": len(record.matrices[0]), "commuting": commuting, "dimension": dimension}
    return TupleRecord(record.field, record.matrices, claims)


def confirm_eureka(matrices: FieldArray, dimension: int, source: str) -> None:
    """Have the reference recheck a Eureka among three matrices or fewer, before anyone hears of it.

    No such tuple is known, so a bug in the fast code is the likelier explanation.
    """
    if len(matrices) <= 3 and dimension > matrices.shape[1]:
        confirm(FieldSpec.of(type(matrices)), matrices.tolist(), dimension, source)


def confirm(field: FieldSpec, matrices: list[Rows], dimension: int, source: str) -> None:
    claims = {"commuting": True, "dimension": dimension}
    for verdict in TupleRecord(field, matrices, claims).verify():
        if not verdict.holds:
            raise ArithmeticError(
                f"{source} seemed a Eureka, with {verdict.claim} {verdict.claimed}, but the "
                f"reference finds {verdict.found}; this is a fault in gfweyr, so please report it"
            )
