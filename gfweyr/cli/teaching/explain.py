"""``explain``."""

import dataclasses
from argparse import Namespace

from gfweyr.cli.common import show
from gfweyr.cli.settings import field_and_settings
from gfweyr.trials.explain import check_explainable
from gfweyr.trials.explain import explain as account_of
from gfweyr.trials.trial import trial


def explain(options: Namespace) -> None:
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
