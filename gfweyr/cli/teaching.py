"""``template`` and ``explain``."""

import dataclasses
from argparse import Namespace
from typing import Any

from gfweyr.cli.common import check_outputs, show
from gfweyr.display.letters import Template


def template(options: Namespace) -> None:
    shape = Template(options.structure, options.jordan)
    if options.plot or options.young:
        from gfweyr import plots

        check_outputs([options.plot, options.young])
        for path, draw in (
            (options.plot, plots.plot_templates),
            (options.young, plots.plot_young_diagrams),
        ):
            if path:
                plots.save(draw(shape.structure)[0].figure, path)
    labels = ["0", *shape.labels]
    data = {
        "structure": shape.structure,
        "free_entries": len(shape.labels),
        "matrix": [[labels[number] for number in row] for row in shape.numbers.tolist()],
        "latex": shape.latex(),
    }
    show(options, data, [shape.latex() if options.latex else repr(shape)])


def explain(options: Namespace) -> None:
    from gfweyr.cli.searching import field_and_settings
    from gfweyr.trials.explain import check_explainable
    from gfweyr.trials.explain import explain as account_of
    from gfweyr.trials.trial import trial

    check_explainable(sum(options.structure), options.matrices)
    field, settings = field_and_settings(options)
    result = trial(options.structure, field, options.matrices, options.seed, **settings)
    account = account_of(result)
    data = {
        "completed": result.completed,
        "leading_edges": result.leading_edges,
        "steps": [*map(dataclasses.asdict, account.steps)],
    }
    show(options, data, [repr(account)])


def exercise(options: Namespace) -> None:
    from gfweyr.fields.spec import parse_field
    from gfweyr.teaching.exercises import exercises

    spec = parse_field(options.field, options.poly)
    sheet = exercises(
        options.structure,
        options.count,
        options.seed,
        kind=options.kind,
        eigenvalues=options.eigenvalues,
        field=spec.build() if spec.order else None,
    )
    described = [
        {
            "kind": each.kind,
            "problem": repr(each),
            **{key: _integers(getattr(each, key)) for key in ("matrix", "form", "similarity")},
            **{key: _integers(value) for key, value in each.answers.items()},
            "steps": each.solution.to_json(),
        }
        for each in sheet
    ]
    data = {
        **described[0],
        "exercises": described,
        **({"latex": sheet.latex()} if options.latex else {}),
    }
    show(options, data, [sheet.latex() if options.latex else repr(sheet)])


def _integers(value: Any) -> Any:
    value = value.tolist() if hasattr(value, "tolist") else value
    return [*map(_integers, value)] if isinstance(value, list) else int(value)
