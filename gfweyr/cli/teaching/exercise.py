"""``exercise``."""

from argparse import Namespace
from fractions import Fraction
from typing import Any

from gfweyr.cli.common import show
from gfweyr.fields.spec import parse_field
from gfweyr.teaching.sheets import Exercise, Sheet, exercises, graded_exercises

_GIVEN = ("matrix", "partner")  # what the students' copy of an exercise holds


def _sheet(options: Namespace) -> Sheet:
    spec = parse_field(options.field, options.poly)
    if spec.numbers:
        raise ValueError(f"exercises are over Q or a finite field, got {spec}")
    field = spec.build() if spec.order else None
    how = {"kind": options.kind, "field": field, "brief": options.brief}
    if options.structure:
        how["eigenvalues"] = options.eigenvalues
        return exercises(options.structure, options.count, options.seed, **how)
    if options.eigenvalues:
        raise ValueError("--eigenvalues goes with --structure, since --size chooses its own")
    return graded_exercises(options.size, options.count, options.seed, **how)


def _for_json(value: Any) -> Any:
    """Turn a matrix, or a list of them, into lists of whole numbers and fractions."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, list):
        return [*map(_for_json, value)]
    return (
        value
        if isinstance(value, int)
        else int(value)
        if value.q == 1
        else Fraction(value.p, value.q)
    )


def _described(exercise: Exercise, with_solution: bool) -> dict[str, Any]:
    found = {"matrix": exercise.matrix, "form": exercise.form, "similarity": exercise.similarity}
    found |= exercise.answers
    described = {"kind": exercise.kind, "problem": repr(exercise)}
    if not with_solution:
        return described | {key: _for_json(found[key]) for key in _GIVEN if key in found}
    values = {key: _for_json(value) for key, value in found.items()}
    return described | values | {"steps": exercise.solution.to_json()}


def exercise(options: Namespace) -> None:
    sheet, solutions = _sheet(options), not options.no_solutions
    described = [_described(each, solutions) for each in sheet]
    data = {**described[0], "exercises": described}
    if options.latex:
        data["latex"] = sheet.latex(solutions)
    show(options, data, [data["latex"] if options.latex else sheet.text(solutions)])
