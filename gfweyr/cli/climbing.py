"""``climb``, ``lift`` and ``catalogue``."""

from argparse import Namespace
from typing import Any

import gfweyr as gw
from gfweyr.cli.common import (
    check_export,
    check_outputs,
    field_spec,
    read_files,
    read_input,
    show,
    write_export,
)
from gfweyr.cli.interruption import INTERRUPTED
from gfweyr.display import text
from gfweyr.fields.spec import RATIONALS
from gfweyr.limits import MAX_CLIMB_SIZE, check_integer
from gfweyr.records.tuple_file import TupleRecord
from gfweyr.records.writing import export


def _advice(result: Any, order: int) -> str | None:
    """Say so if a climb ended below what is known, and name a command that does better."""
    from gfweyr.catalogue import listing

    size, count = result.size, len(result.matrices)
    known, source = listing.direct_sum_bound(size, count), "a direct sum of square-zero algebras"
    shapes = better = (
        f"gfweyr climb --method shapes --size {size} --matrices {count} --field {order}"
    )
    if size in listing.SIZES and count >= listing.COUNTS[0]:
        entry = listing.entry(size, min(count, listing.COUNTS[-1]))
        if entry.dimension >= known and entry.holds_over(order):
            known, source = entry.dimension, "the catalogue"
            better = f"gfweyr catalogue --size {size} --matrices {entry.count}"
    if result.dimension >= known:
        return None
    commands = dict.fromkeys(
        [shapes, better] if result.method == "entries" else {better} - {shapes}
    )
    head = f"That is below {source}, which has dimension {known}."
    return "\n".join([head + " Try:" * bool(commands), *(f"  {line}" for line in commands)])


def climb(options: Namespace) -> int:
    # The start may also be the best file: the first tuple written there is at least as good.
    resizing = options.size is not None
    check_outputs([options.best], [options.start] * resizing)
    check_integer("n", options.size or sum(options.structure or (1,)), 1, MAX_CLIMB_SIZE)
    spec, rows = field_spec(options), None
    if options.start:
        spec, _, rows, *_ = read_files(options, [options.start], spec)
    if spec is None:
        raise ValueError("give --field, or --start with a file that states its field")
    field, code = spec.build(), 0
    names = ("method", "steps", "target", "temperature", "workers", "walkers", "best")
    try:
        result = gw.climb(
            options.size if resizing else options.structure,
            field,
            options.matrices,
            options.seconds,
            options.seed,
            start=None if rows is None else field(rows),
            progress=not options.quiet,
            **{name: getattr(options, name) for name in names},
        )
    except gw.SearchInterrupted as interruption:
        if interruption.result is None:
            raise
        result, code = interruption.result, INTERRUPTED
    keys = (
        "size",
        "dimension",
        "structure",
        "leading_edges",
        "seed",
        "walkers",
        "found_at",
        "steps",
        "seconds",
        "method",
        "shape",
    )
    data: dict[str, Any] = {key: getattr(result, key) for key in keys}
    data |= {
        "field": spec.of(field).to_json(),
        "matrices": result.matrices.tolist(),
        "interrupted": bool(code),
    }
    data["advice"] = advice = _advice(result, spec.order)
    lines = ["Interrupted. The best so far:"] * bool(code)
    show(options, data, [*lines, repr(result), *([advice] if advice else [])])
    return code


def lift(options: Namespace) -> int:
    from gfweyr.climbing.lifting import best_lift

    check_export(options)
    reading = read_input(options)
    matrices = reading.field.build()(reading.matrices)
    found, dimension = best_lift(matrices), gw.algebra_dimension(matrices)
    data: dict[str, Any] = {
        "lifted": bool(found and found.is_exact),
        "size": matrices.shape[1],
        "dimension": dimension,
    }
    if found is None:
        show(
            options,
            data,
            [
                f"No lift to Q of dimension {dimension} was found. One may still exist.",
                "No commuting integer matrices with these residues were found at all.",
            ],
        )
        return 1
    rows, data["rational_dimension"] = found.matrices.tolist(), found.dimension
    if not found.is_exact:
        lines = [
            f"No lift to Q of dimension {dimension} was found. One may still exist.",
            f"Commuting integer matrices do have these residues, with dimension "
            f"{found.dimension} over Q.",
        ]
        show(options, {**data, "commuting_matrices": rows}, lines)
        return 1
    lines = [
        f"Lifted to commuting integer matrices, whose dimension over Q is proved to be {dimension}."
    ]
    claims = {"size": len(rows[0]), "commuting": True, "dimension": dimension}
    write_export(options, TupleRecord(RATIONALS, rows, claims))
    if not options.export:
        lines += [line for matrix in rows for line in ("", *text.matrix(matrix))]
    show(options, {**data, "matrices": rows}, lines)
    return 0


def catalogue(options: Namespace) -> None:
    from gfweyr.catalogue import listing

    check_outputs([options.export, options.plot])
    if options.size is None:
        if options.export or options.rational:
            raise ValueError("--export and --rational need --size")
        listed = listing.entries(options.matrices)
    else:
        listed = [listing.entry(options.size, 4 if options.matrices is None else options.matrices)]
    if options.export:
        record = listed[0].lift if options.rational else listed[0].record
        if record is None:
            raise ValueError("no lift to Q is known for this entry")
        export(options.export, record)
    if options.plot:
        gw.plots.save(gw.plots.plot_catalogue().figure, options.plot)
    last = (
        f"origin: {listed[0].origin}"
        if options.size
        else "These are lower bounds, with no claim to be new, or to be best unless so marked."
    )
    listed = [each for each in listed if each.indecomposable or not options.records]
    keys = (
        "count",
        "size",
        "dimension",
        "nilpotent",
        "origin",
        "indecomposable",
        "fields",
        "lifts",
        "proved_best_over",
    )
    rows = [
        {
            **{key: getattr(each, key) for key in keys},
            "direct_sum_bound": listing.direct_sum_bound(each.size, each.count),
            "field": {"order": 2},
        }
        for each in listed
    ]
    show(options, {"entries": rows}, [listing.table(listed), "", last])
