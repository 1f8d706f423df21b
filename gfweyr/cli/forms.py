"""``weyr``."""

import re
from argparse import Namespace
from typing import Any, NamedTuple

import numpy as np

import gfweyr as gw
from gfweyr.cli import families
from gfweyr.cli.caveats import warn
from gfweyr.cli.common import read_input, show
from gfweyr.cli.proofs import check_proof_files, wants_evidence, write_proofs
from gfweyr.display import text
from gfweyr.fields.number_field import NumberField
from gfweyr.fields.numbers import as_entry, to_json
from gfweyr.fields.spec import FieldSpec
from gfweyr.limits import check_integer
from gfweyr.linalg.arithmetic import Array
from gfweyr.linalg.boundary import plain_tuple, unwrap
from gfweyr.linalg.symbolic import as_fractions
from gfweyr.notation import polynomial_text
from gfweyr.weyr import roots
from gfweyr.weyr.forms import split_form
from gfweyr.weyr.polynomials import frobenius
from gfweyr.weyr.primary import generalized_weyr, primary_structures
from gfweyr.weyr.spectrum import Monic, root_of
from gfweyr.weyr.structure import Structure, block_jordan_permutation, conjugate_partition

_CLASHES = {
    "frobenius": ("jordan", "extend", "generalized", "structures", "steps", "latex"),
    "structures": ("steps", "latex"),
    "jordan": ("steps", "latex"),
    "extend": ("generalized",),
}


class Eigenvalue(NamedTuple):
    """An eigenvalue, or with a larger degree an irreducible factor that stands for its roots."""

    name: str
    structure: Structure
    degree: int = 1
    remark: str = ""

    def line(self) -> str:
        return (
            f"{'eigenvalue' if self.degree == 1 else 'factor'} {self.name}{self.remark}: "
            f"Weyr structure {self.structure}, Jordan blocks {conjugate_partition(self.structure)}"
        )


def _polynomial(field: Any, factor: Monic) -> str:
    return polynomial_text(factor, times="*" * (not field.order))


def _heading(field: Any, size: int) -> str:
    spec = FieldSpec.of(field)
    return f"size {size} over {spec}{spec.definitions()}"


def _approximately(ball: Any) -> str:
    value = complex(ball)
    real = f"{value.real:.6g}" if not ball.real.contains(0) else ""
    imaginary = f"{value.imag:+.6g}i" if not ball.imag.contains(0) else ""
    return (real + imaginary).lstrip("+") or "0"


def _as_text(value: Any) -> str:
    """Write one of sympy's numbers as the other entries are written."""
    return re.sub(r"\bI\b", "i", str(value)).replace("**", "^").replace(" ", "")


def _with_exact_roots(
    options: Namespace, field: NumberField, matrix: Array
) -> tuple[Array, Array, list[Eigenvalue]]:
    """JSON gets sympy's names for the roots. In text, one that has no radical is r1, r2, ..."""
    import sympy

    found, values, eigenvalues, count = roots.families(field, matrix), [], [], 0
    for factor, structure, _ in found:
        if options.json or len(factor) <= 3:
            values.append(roots.exact_roots(field, factor))
            near = [
                f" (about {_as_text(sympy.N(x, 6))})".replace("*", "")
                for x in values[-1]
                if not options.json
            ]
        else:
            balls, polynomial = roots.root_balls(field, factor), _polynomial(field, factor)
            values.append(sympy.symbols(f"r{count + 1}:{(count := count + len(balls)) + 1}"))
            near = [f" (a root of {polynomial}, about {_approximately(x)})" for x in balls]
        for at, root in enumerate(values[-1]):
            name = str(root) if options.json else _as_text(root)
            is_plain = options.json or re.fullmatch(r"[-+/*\di]+", name)
            eigenvalues.append(Eigenvalue(name, structure, remark="" if is_plain else near[at]))
    form, similarity, _ = roots.with_roots(found, values)
    shown = np.frompyfunc(to_json if options.json else _as_text, 1, 1)
    return shown(form), shown(similarity), eigenvalues


def _in_the_field(
    options: Namespace, field: Any, matrix: Array
) -> tuple[Any, Array, Array, dict[Monic, Structure]]:
    """Return the field that the form is over, the form, the similarity, and the structures."""
    if options.generalized:
        return field, *generalized_weyr(field, matrix)
    field, basis = split_form(field, matrix, options.extend)
    structures = {(1, root_of(field, (1, x))): parts for x, parts in basis.structures.items()}
    return field, basis.form(), basis.similarity, structures


def _eigenvalues(
    options: Namespace, field: Any, structures: dict[Monic, Structure]
) -> list[Eigenvalue]:
    def name(factor: Monic) -> str:
        if len(factor) > 2:
            return _polynomial(field, factor)
        return str(to_json(root_of(field, factor)) if options.json else root_of(field, factor))

    return [
        Eigenvalue(name(factor), parts, len(factor) - 1) for factor, parts in structures.items()
    ]


def _show_working(
    options: Namespace, data: dict[str, Any], field: Any, matrix: Array, found: Any
) -> list[str]:
    from gfweyr.teaching.working import Solved, worked

    larger, *answer = found
    values = matrix if larger is field else unwrap("matrix", gw.embed(field(matrix), larger))[1]
    working = worked(Solved(larger, values, *answer), options.steps)
    data |= {"steps": working.to_json()} | ({"latex": working.latex()} if options.latex else {})
    return [working.latex() if options.latex else repr(working)]


def _form_lines(
    options: Namespace, data: dict[str, Any], field: Any, matrix: Array, splits: bool
) -> list[str]:
    working = None
    if options.extend and not field.order and not splits:
        if options.steps or options.latex:
            raise ValueError(
                f"--steps and --latex stay in {field.name}; use --generalized, or a larger --field"
            )
        form, similarity, eigenvalues = _with_exact_roots(options, field, matrix)
    else:
        found = _in_the_field(options, field, matrix)
        if options.steps or options.latex:
            working = _show_working(options, data, field, matrix, found)
        field, form, similarity, structures = found
        eigenvalues = _eigenvalues(options, field, structures)
    shapes, degrees = [x.structure for x in eigenvalues], [x.degree for x in eigenvalues]
    if options.jordan:
        order = block_jordan_permutation(shapes, degrees)
        form, similarity = form[order][:, order], similarity[:, order]
        shapes = [*map(conjugate_partition, shapes)]
    rows = [as_fractions(each) for each in (form, similarity)]
    blocks = [
        part * degree for shape, degree in zip(shapes, degrees, strict=True) for part in shape
    ]
    lines = [_heading(field, len(form)), *(each.line() for each in eigenvalues)]
    lines += text.form_lines("Jordan" if options.jordan else "Weyr", rows[0], rows[1], blocks)
    data |= {
        "field": FieldSpec.of(field).to_json(),
        "eigenvalues": {each.name: each.structure for each in eigenvalues if each.degree == 1},
        "form": rows[0],
        "similarity": rows[1],
    }
    return working or lines


def _frobenius_lines(data: dict[str, Any], field: Any, matrix: Array) -> list[str]:
    form, similarity, factors = frobenius(field, matrix)
    rows, names = [*map(as_fractions, (form, similarity))], [_polynomial(field, x) for x in factors]
    lines = [_heading(field, len(form)), f"invariant factors: {', '.join(names)}"]
    lines += text.form_lines("Frobenius", rows[0], rows[1], [len(each) - 1 for each in factors])
    coefficients = [[*map(as_entry, factor)] for factor in factors]
    data |= {"form": rows[0], "similarity": rows[1], "invariant_factors": coefficients}
    return lines


def _answer(options: Namespace, field: Any, matrix: Array) -> tuple[dict[str, Any], list[str]]:
    structures = primary_structures(field, matrix)
    named = {_polynomial(field, factor): parts for factor, parts in structures.items()}
    data = {"size": len(matrix), "field": FieldSpec.of(field).to_json(), "structures": named}
    if options.structures:
        lines = [f"factor {factor}: Weyr structure {parts}" for factor, parts in named.items()]
        return data, [f"size {len(matrix)} over {FieldSpec.of(field)}", *lines]
    if options.frobenius:
        return data, _frobenius_lines(data, field, matrix)
    splits = all(len(factor) == 2 for factor in structures)
    return data, _form_lines(options, data, field, matrix, splits)


def weyr(options: Namespace) -> None:
    for flag, others in _CLASHES.items():
        for other in others:
            if getattr(options, flag) and getattr(options, other):
                raise ValueError(f"--{flag} and --{other} do not go together")
    check_proof_files(options, claims_only=True)
    reading = read_input(options)
    count, index = len(reading.matrices), 1 if options.index is None else options.index
    rows = reading.matrices[check_integer("--index", index, 1, count) - 1]
    if count > 1 and options.index is None:
        warn(options, f"this is matrix 1 of {count}; --index takes another")
    field, (matrix,) = plain_tuple(reading.field, [rows], reading.family)
    data, lines = (families.weyr if reading.family else _answer)(options, field, matrix)
    if wants_evidence(options):
        from gfweyr.certifying.api import form_claims

        flags = [name for name in ("structures", "frobenius", "jordan") if getattr(options, name)]
        question = flags[0] if flags else "weyr"
        record = form_claims(field, matrix, question, options.extend, options.generalized)
        data |= write_proofs(options, record)
    show(options, data, lines)
