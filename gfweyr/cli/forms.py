"""``weyr``."""

from argparse import Namespace
from typing import Any

import numpy as np

import gfweyr as gw
from gfweyr.cli.common import read_input, show, warn
from gfweyr.display import text
from gfweyr.fields.spec import FieldSpec
from gfweyr.limits import check_integer
from gfweyr.linalg.arithmetic import QQ, Array
from gfweyr.linalg.boundary import unwrap
from gfweyr.linalg.fractions import as_fractions, exact_matrix
from gfweyr.notation import polynomial_text
from gfweyr.weyr.forms import primary_structures
from gfweyr.weyr.primary import generalized_weyr
from gfweyr.weyr.spectrum import Monic, root_of
from gfweyr.weyr.structure import Structure, conjugate_partition, jordan_permutation

Structures = dict[Monic, Structure]


def _form(options: Namespace, field: Any, matrix: Array) -> tuple[Any, Array, Array, Structures]:
    """Return the field that the form is over, the form, the similarity, and the structures."""
    if options.generalized or field is QQ:
        if options.extend:
            raise ValueError("--extend needs a finite field, and no --generalized")
        form, similarity, structures = generalized_weyr(field, matrix)
        if not options.generalized:
            from gfweyr.rational.functions import require_rational_roots

            require_rational_roots(structures)
        return field, form, similarity, structures
    found = gw.weyr_form(field(matrix), extend=options.extend)
    (field, form), (_, similarity) = (unwrap("form", each) for each in found)
    return field, form, similarity, primary_structures(field, form)


def _named(field: Any, structures: Structures) -> dict[str, Structure]:
    times = "*" * (field is QQ)
    return {polynomial_text(factor, times=times): parts for factor, parts in structures.items()}


def _show_form(options: Namespace, data: dict[str, Any], field: Any, matrix: Array) -> None:
    given = field
    field, form, similarity, structures = _form(options, field, matrix)
    if options.steps or options.latex:
        from gfweyr.teaching.working import Solved, worked

        values = matrix if field is given else unwrap("matrix", gw.embed(given(matrix), field))[1]
        working = worked(Solved(field, values, form, similarity, structures), options.steps)
        data |= {"steps": working.to_json()} | ({"latex": working.latex()} if options.latex else {})
    spec = FieldSpec(0) if field is QQ else FieldSpec.of(field)
    shapes, degrees = [*structures.values()], [len(factor) - 1 for factor in structures]
    if options.jordan:
        widths = np.repeat(degrees, [*map(sum, shapes)])
        starts = np.cumsum(widths) - widths
        order = [starts[at] + k for at in jordan_permutation(*shapes) for k in range(widths[at])]
        form, similarity = form[order][:, order], similarity[:, order]
        shapes = [*map(conjugate_partition, shapes)]
    rows = [as_fractions(each) for each in (form, similarity)]
    modulus = f", modulo {polynomial_text(spec.modulus)}" * (spec.degree > 1)
    lines, eigenvalues = [f"size {len(form)} over {spec}{modulus}"], {}
    for factor, (name, parts) in zip(structures, _named(field, structures).items(), strict=True):
        if len(factor) == 2:
            eigenvalues[name := str(root_of(field, factor))] = parts
        lines.append(
            f"{'eigenvalue' if len(factor) == 2 else 'factor'} {name}: Weyr structure {parts}, "
            f"Jordan blocks {conjugate_partition(parts)}"
        )
    blocks = [
        part * degree for shape, degree in zip(shapes, degrees, strict=True) for part in shape
    ]
    lines += [f"\n{'Jordan' if options.jordan else 'Weyr'} form, which is inv(C) A C:"]
    lines += [*text.matrix(rows[0], blocks), "\nsimilarity C:", *text.matrix(rows[1])]
    data |= {
        "field": spec.to_json(),
        "eigenvalues": eigenvalues,
        "form": rows[0],
        "similarity": rows[1],
    }
    if "steps" in data:
        lines = [working.latex() if options.latex else repr(working)]
    show(options, data, lines)


def weyr(options: Namespace) -> None:
    if (options.steps or options.latex) and (options.jordan or options.structures):
        raise ValueError("--steps and --latex show the Weyr form, so not --jordan or --structures")
    spec, _, matrices, *_ = read_input(options)
    rows = matrices[
        check_integer("--index", 1 if options.index is None else options.index, 1, len(matrices))
        - 1
    ]
    field: Any
    field, matrix = (
        unwrap("matrix", spec.build()(rows)) if spec.order else (QQ, exact_matrix("matrix", rows))
    )
    structures = _named(field, primary_structures(field, matrix))
    spec = spec if field is QQ else FieldSpec.of(field)
    data = {"size": len(matrix), "field": spec.to_json(), "structures": structures}
    if options.structures:
        lines = [f"factor {factor}: Weyr structure {parts}" for factor, parts in structures.items()]
        show(options, data, [f"size {len(matrix)} over {spec}", *lines])
    else:
        _show_form(options, data, field, matrix)
    if len(matrices) > 1 and options.index is None:
        warn(f"this is matrix 1 of {len(matrices)}; --index takes another")
