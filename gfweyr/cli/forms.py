"""``weyr``. Over Q it uses the sympy reference, and otherwise the fast code."""

import sys
from argparse import Namespace
from typing import Any, NamedTuple

import numpy as np

import gfweyr as gw
from gfweyr.cli.common import read_input, show
from gfweyr.display import text
from gfweyr.formats.fields import RATIONALS, FieldSpec
from gfweyr.formats.tuple_file import Rows
from gfweyr.limits import check_integer


class _Form(NamedTuple):
    field: FieldSpec
    form: Rows
    similarity: Rows
    structures: list[tuple[int, ...]]  # in the order of the eigenvalues


def _rational_form(matrix: Rows, extend: bool) -> _Form:
    if extend:
        raise ValueError("--extend needs a finite field; --structures works over Q")
    form, similarity = gw.reference.weyr_form(matrix)
    roots = dict.fromkeys(form.diagonal())
    structures = [gw.reference.weyr_structure(form, eigenvalue=root) for root in roots]
    # JSON has no fractions, so they go as text.
    rows = [
        [[int(x) if x.q == 1 else str(x) for x in row] for row in each.tolist()]
        for each in (form, similarity)
    ]
    return _Form(RATIONALS, rows[0], rows[1], structures)


def _finite_form(matrix: Any, extend: bool) -> _Form:
    form, similarity = gw.weyr_form(matrix, extend=extend)
    structures = list(gw.weyr_structures(form).values())
    return _Form(FieldSpec.of(type(form)), form.tolist(), similarity.tolist(), structures)


def _show_form(options: Namespace, data: dict[str, Any], found: _Form) -> None:
    field, form, similarity, structures = found
    roots = dict.fromkeys(str(row[at]) for at, row in enumerate(form))
    eigenvalues = dict(zip(roots, structures, strict=True))
    shapes = structures
    if options.jordan:
        order, shapes = gw.jordan_permutation(*structures), [*map(gw.conjugate_partition, shapes)]
        form = np.array(form, object)[order][:, order].tolist()
        similarity = np.array(similarity, object)[:, order].tolist()
    modulus = f", defined by the polynomial with coefficients {field.modulus}"
    lines = [
        f"size {len(form)} over {field}" + modulus * (field.degree > 1),
        *(
            f"eigenvalue {root}: Weyr structure {parts}, "
            f"Jordan blocks {gw.conjugate_partition(parts)}"
            for root, parts in eigenvalues.items()
        ),
        f"\n{'Jordan' if options.jordan else 'Weyr'} form, which is inv(C) A C:",
        *text.matrix(form, [part for shape in shapes for part in shape]),
        "\nsimilarity C:",
        *text.matrix(similarity),
    ]
    data |= {"field": field.to_json(), "eigenvalues": eigenvalues}
    show(options, {**data, "form": form, "similarity": similarity}, lines)


def weyr(options: Namespace) -> None:
    field, _, matrices, *_ = read_input(options)
    matrix: Any = matrices[check_integer("--index", options.index, 1, len(matrices)) - 1]
    if field == RATIONALS:
        found = gw.reference.weyr_structures(matrix).items()
        structures = {str(factor.as_expr()).replace("**", "^"): parts for factor, parts in found}
    else:
        matrix = field.build()(matrix)
        field = FieldSpec.of(type(matrix))
        structures = {str(factor): parts for factor, parts in gw.weyr_structures(matrix).items()}
    data = {"size": len(matrix), "field": field.to_json(), "structures": structures}
    if options.structures:
        lines = [f"factor {factor}: Weyr structure {parts}" for factor, parts in structures.items()]
        show(options, data, [f"size {len(matrix)} over {field}", *lines])
    else:
        compute = _rational_form if field == RATIONALS else _finite_form
        _show_form(options, data, compute(matrix, options.extend))
    if len(matrices) > 1 and not options.quiet:
        note = f"this is matrix {options.index} of {len(matrices)}; --index takes another"
        print(f"gfweyr: {note}", file=sys.stderr)
