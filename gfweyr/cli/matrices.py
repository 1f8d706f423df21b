"""``dim`` and ``weyr``. Over Q they use the sympy reference, and otherwise the fast code."""

import sys
from argparse import Namespace
from fractions import Fraction
from typing import Any

import gfweyr as gw
from gfweyr.cli.common import check_outputs, field_spec, read_files, show
from gfweyr.display import text
from gfweyr.formats.fields import RATIONALS, FieldSpec
from gfweyr.formats.reading import Reading
from gfweyr.formats.tuple_file import TupleRecord
from gfweyr.formats.writing import export, writer_for
from gfweyr.limits import check_integer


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
        lines += [
            "local part: size {size}, dimension {dimension}, residue degree {residue_degree}, "
            "Hilbert function {hilbert_function}, socle of dimension {socle_dimension}".format(
                **part
            )
            for part in details["local_parts"]
        ]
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
    if options.export:
        check_outputs([options.export], options.files)
        writer_for(options.export)
    reading = read_files(options.files, field_spec(options))
    rational, size = reading.field == RATIONALS, len(reading.matrices[0])
    if options.primes and not rational:
        raise ValueError("--primes compares with the dimension over Q, so it needs --field Q")
    if options.details and rational:
        raise ValueError("--details needs a finite field")
    if rational:
        pair = gw.reference.noncommuting_pair(reading.matrices)
        claims = {
            "size": size,
            "commuting": not pair,
            "dimension": gw.reference.algebra_dimension(reading.matrices),
        }
        record = TupleRecord(RATIONALS, reading.matrices, claims)
    else:
        from gfweyr.formats.claims import confirm_eureka, record_of

        matrices = reading.field.build(interpreted=True)(reading.matrices)
        record, pair = record_of(matrices), gw.noncommuting_pair(matrices)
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


def _rational_forms(matrix: Any, options: Namespace) -> tuple[dict[str, Any], Any, Any]:
    found = gw.reference.weyr_structures(matrix)
    structures = {
        str(factor.as_expr()).replace("**", "^"): parts for factor, parts in found.items()
    }
    if options.structures:
        return structures, None, None
    if options.extend:
        raise ValueError("--extend needs a finite field; --structures works over Q")
    by_root = {-factor.TC(): parts for factor, parts in found.items()}
    forms = [
        [[Fraction(x.p, x.q) for x in row] for row in m.tolist()]
        for m in gw.reference.weyr_form(matrix)
    ]
    return structures, forms, {Fraction(root.p, root.q): by_root[root] for root in sorted(by_root)}


def _finite_forms(matrix: Any, options: Namespace) -> tuple[dict[str, Any], Any, Any, FieldSpec]:
    structures = {str(factor): parts for factor, parts in gw.weyr_structures(matrix).items()}
    if options.structures:
        return structures, None, None, FieldSpec.of(type(matrix))
    form, similarity = gw.weyr_form(matrix, extend=options.extend)
    roots = dict.fromkeys(form.diagonal().tolist())
    by_root = dict(zip(roots, gw.weyr_structures(form).values(), strict=True))
    return structures, [form.tolist(), similarity.tolist()], by_root, FieldSpec.of(type(form))


def weyr(options: Namespace) -> None:
    reading = read_files(options.files, field_spec(options))
    count, field = len(reading.matrices), reading.field
    matrix = reading.matrices[check_integer("--index", options.index, 1, count) - 1]
    if count > 1:
        print(
            f"gfweyr: taking matrix {options.index} of {count}; --index takes another",
            file=sys.stderr,
        )
    if field == RATIONALS:
        structures, forms, by_root = _rational_forms(matrix, options)
    else:
        structures, forms, by_root, field = _finite_forms(
            field.build(interpreted=True)(matrix), options
        )
    data: dict[str, Any] = {"size": len(matrix), "field": field.to_json(), "structures": structures}
    modulus = f", with polynomial coefficients {field.modulus}" if field.modulus else ""
    lines = [f"size {len(matrix)} over {field}{modulus}"]
    if forms is None:
        lines += [
            f"factor {factor}: Weyr structure {parts}" for factor, parts in structures.items()
        ]
    else:
        form, similarity = (
            [[x.numerator if x.denominator == 1 else str(x) for x in row] for row in m]
            for m in forms
        )
        blocks = [part for parts in by_root.values() for part in parts]
        if options.jordan:
            order = gw.jordan_permutation(*by_root.values())
            form, similarity = (
                [[row[j] for j in order] for row in m]
                for m in ([form[i] for i in order], similarity)
            )
            blocks = [part for parts in by_root.values() for part in gw.conjugate_partition(parts)]
        data |= {
            "eigenvalues": {str(root): parts for root, parts in by_root.items()},
            "form": form,
            "similarity": similarity,
        }
        for root, parts in by_root.items():
            lines.append(
                f"eigenvalue {root}: Weyr structure {parts}, Jordan blocks {gw.conjugate_partition(parts)}"
            )
        lines += [
            "",
            f"{'Jordan' if options.jordan else 'Weyr'} form, which is inv(C) A C:",
            *text.matrix(form, blocks),
        ]
        lines += ["", "similarity C:", *text.matrix(similarity)]
    show(options, data, lines)
