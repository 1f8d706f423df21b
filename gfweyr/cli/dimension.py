"""``dim``. Over Q it uses the sympy reference, and otherwise the fast code."""

from argparse import Namespace
from typing import Any

import gfweyr as gw
from gfweyr.cli.common import check_export, read_input, show
from gfweyr.display import text
from gfweyr.formats.claims import confirm_eureka, with_claims
from gfweyr.formats.fields import RATIONALS
from gfweyr.formats.reading import Reading
from gfweyr.formats.tuple_file import TupleRecord
from gfweyr.formats.writing import export

_PART = (
    "local part: size {size}, dimension {dimension}, residue degree {residue_degree}, "
    "Hilbert function {hilbert_function}, socle of dimension {socle_dimension}"
)


def _details(matrices: Any) -> dict[str, Any]:
    algebra = gw.Algebra(matrices)
    details: dict[str, Any] = {"basis": [*map(str, algebra.monomials)]}
    if algebra.is_commutative:
        details |= {
            "relations": [str(relation.as_expr()) for relation in algebra.relations],
            "module_generators": algebra.module_generator_count,
            "maximal_commutative": algebra.is_maximal_commutative,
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
        }
    return details


def _detail_lines(details: dict[str, Any]) -> list[str]:
    lines = text.wrapped(f"basis: {', '.join(details['basis'])}")
    if "relations" in details:
        lines += ["relations (reduced Groebner basis, grevlex):"]
        lines += [f"  {relation}" for relation in details["relations"]]
        lines += [f"generators of the module: {details['module_generators']}"]
        lines += [f"maximal commutative: {'yes' if details['maximal_commutative'] else 'no'}"]
        lines += [_PART.format(**part) for part in details["local_parts"]]
    return lines


def _verdict(reading: Reading, pair: tuple[int, int] | None, dimension: int) -> list[str]:
    count, size = len(reading.matrices), len(reading.matrices[0])
    named = all(reading.names) and len(set(reading.names)) == count
    names = reading.names if named else [str(number) for number in range(1, count + 1)]
    listed = f" ({', '.join(names)})" if named and count <= 12 else ""
    lines = [
        f"{count} matri{'ces' if count > 1 else 'x'}{listed} of size {size} over {reading.field}"
    ]
    if pair:
        return [
            *lines,
            f"matrices {names[pair[0]]} and {names[pair[1]]} do not commute",
            f"dimension {dimension}",
        ]
    excess = f", which exceeds the size by {dimension - size}: a Eureka" * (dimension > size)
    return [*lines, *["they commute"] * (count > 1), f"dimension {dimension}{excess}"]


def dim(options: Namespace) -> None:
    check_export(options)
    reading = read_input(options)
    rational, size = reading.field == RATIONALS, len(reading.matrices[0])
    if options.primes and not rational:
        raise ValueError("--primes compares with the dimension over Q, so it needs --field Q")
    if options.details and rational:
        raise ValueError("--details needs a finite field")
    record = with_claims(TupleRecord(reading.field, reading.matrices, {}))
    if rational:
        pair = gw.reference.noncommuting_pair(reading.matrices)
    else:
        matrices = reading.field.build()(reading.matrices)
        pair = None if record.claims["commuting"] else gw.noncommuting_pair(matrices)
        if not pair:
            confirm_eureka(matrices, record.claims["dimension"], "this tuple")
    dimension = record.claims["dimension"]
    data = {
        **record.claims,
        "count": len(reading.matrices),
        "field": record.field.to_json(),
        "noncommuting_pair": pair and [index + 1 for index in pair],
        "eureka": not pair and dimension > size,
    }
    lines = _verdict(reading, pair, dimension)
    if "leading_edges" in data:
        lines += text.edge_table(data["structure"], data["leading_edges"])
    if options.primes:
        data["by_prime"] = gw.reference.dimensions_by_prime(reading.matrices, options.primes)
        for prime, found in data["by_prime"].items():
            outcome = "a denominator vanishes" if found is None else f"dimension {found}"
            lines.append(f"mod {prime}: {outcome}" + ", a drop" * (found not in (None, dimension)))
    if options.details:
        data |= (details := _details(matrices))
        lines += _detail_lines(details)
    if options.export:
        export(options.export, record)
    show(options, data, lines)
