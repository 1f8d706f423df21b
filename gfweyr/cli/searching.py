"""``search``, ``sample`` and ``tune``."""

import sys
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from gfweyr.cli.common import read_files, show, silence_dask
from gfweyr.cli.findings import check_findings, command_for, show_findings, writing_findings
from gfweyr.cli.flags import SETTING_FLAGS
from gfweyr.cli.interruption import INTERRUPTED
from gfweyr.display import report, text
from gfweyr.experiments import search as driver
from gfweyr.experiments import tuning
from gfweyr.experiments.result import SearchResult
from gfweyr.experiments.tally import Tally
from gfweyr.fields.spec import FieldSpec, parse_field
from gfweyr.limits import MAX_SEED, check_integer
from gfweyr.linalg.boundary import GaloisField
from gfweyr.runs.pools import SchedulerLost
from gfweyr.trials.settings import make_settings
from gfweyr.weyr.structure import check_structure
from gfweyr.workers import SearchInterrupted

_SHOWN = 8


def field_and_settings(options: Namespace) -> tuple[GaloisField, dict[str, Any]]:
    """Return the field and the paper's settings that the flags give."""
    top, spec = check_structure(options.structure)[0], parse_field(options.field, options.poly)
    settings = {name: getattr(options, name, None) for name, *_ in SETTING_FLAGS}
    corners = getattr(options, "corners", None)
    if corners not in (None, "weyr", "general"):
        rows = read_files(options, [corners], spec, top).matrices
        corners = spec.build()(rows)
    elif spec.order > 2**64:  # such a field can take minutes to build, so check the rest first
        make_settings(
            options.structure, FieldSpec(2).build(), options.matrices, corners, **settings
        )
    return spec.build(), {**settings, "corners": corners}


def _run(options: Namespace, *arguments: Any, **keywords: Any) -> int:
    """Search, and report on what was done even if it was cut short."""
    interrupted = False
    try:
        keywords |= {"workers": options.workers, "interval": options.interval}
        result = driver.search(*arguments, progress=not options.quiet, **keywords)
    except SearchInterrupted as interruption:
        result, interrupted = interruption.result, True
    except SchedulerLost as error:
        if error.result and error.result.trials:
            with writing_findings(options, error.result):
                show_findings(options, error.result, {"interrupted": True})
        raise
    with writing_findings(options, result):
        show_findings(options, result, {"interrupted": interrupted})
    return INTERRUPTED * interrupted


def search(options: Namespace) -> int:
    check_findings(options, [options.out, options.corners])
    first = check_integer("--first-seed", options.first_seed, 0, MAX_SEED)
    trials = options.trials
    if trials is None:
        trials = driver.DEFAULT_TRIALS if options.seconds is None else MAX_SEED + 1 - first
    seeds = range(first, first + check_integer("--trials", trials, 1))
    field, settings = field_and_settings(options)

    def print_trial(seed: int, edges: Sequence[int]) -> None:
        summary = text.trial_summary(seed, options.structure, edges)
        print(summary, end="\n\n", file=sys.stderr if options.json else sys.stdout)

    silence_dask(options)
    options.quiet |= options.each
    keywords = {"seconds": options.seconds, "out": options.out, "client": options.scheduler}
    on_trial = print_trial if options.each else None
    return _run(
        options,
        options.structure,
        field,
        options.matrices,
        seeds,
        on_trial=on_trial,
        **keywords,
        **settings,
    )


def sample(options: Namespace) -> int:
    from gfweyr.paper.samples import SAMPLES

    chosen = SAMPLES[options.number]
    options.interval = options.interval or chosen.interval
    check_findings(options)
    field = FieldSpec(chosen.prime).build()
    if options.number != 3:
        seeds = range(1, chosen.trials + 1)
        return _run(options, chosen.structure, field, chosen.count, seeds, **chosen.settings)
    return _sweep(options, chosen.structure, field, chosen.count, chosen.trials)


def tune(options: Namespace) -> int:
    field, _ = field_and_settings(options)
    return _sweep(options, options.structure, field, options.matrices, options.trials)


def _sweep(options: Namespace, *arguments: Any) -> int:
    code = 0
    try:
        results = tuning.tune(*arguments, workers=options.workers, progress=not options.quiet)
    except SearchInterrupted as interruption:
        results, code = interruption.result, INTERRUPTED
    if results:
        with writing_findings(options, results[0]):
            _show_ranking(options, results)
    elif not code:
        raise ValueError("no combination of settings gave an admissible corner")
    return code


def _show_ranking(options: Namespace, results: list[SearchResult]) -> None:
    """The usual keys total the whole sweep; ``max_seed`` is a seed of the ``max_command``."""
    keys = ("trials", "completed", "eurekas", "corner_eurekas", "max_excess", "max_seed", "seconds")
    ranking = [
        {"command": command_for(result.settings), **{key: getattr(result, key) for key in keys}}
        for result in results
    ]
    total = sum((Tally(histogram=result.histogram) for result in results), Tally())
    top = max(ranking, key=lambda row: -(10**9) if row["max_excess"] is None else row["max_excess"])
    data = {
        key: top[key] if key.startswith("max") else sum(row[key] for row in ranking) for key in keys
    }
    data |= {"histogram": total.histogram, "max_command": top["command"], "ranking": ranking}
    best = results[0].settings
    rows: list[Sequence[Any]] = [
        ["rank", "p0", "p1", "p2", "icr", "max", "completed", "Eurekas", "excess"]
    ]
    for rank, result in enumerate(results[:_SHOWN], 1):
        tried = result.settings
        sparsities = tried.corner_sparsity, tried.early_sparsity, tried.late_sparsity
        limits = tried.corner_index_ratio, tried.max_corner_dimension
        found = result.completed, result.eurekas, result.max_excess
        rows.append([rank, *sparsities, *limits, *found])
    lines = [
        report.title(results[0].to_json()),
        f"{len(results)} settings, {results[0].trials:,} trials each, in {data['seconds']:.2f} s; "
        f"{data['eurekas']:,} Eurekas in all",
        "",
        *text.table(rows),
        "",
        "The best settings, ready to run:",
        *(f"  {row['command']} --trials 1000000" for row in ranking[:3]),
        "The best of them, carried over to triples as the paper advises:",
        f"  {command_for(best, count=3)} --trials 1000000",
    ]
    show(options, data, lines)
