"""``catalogue``."""

from argparse import Namespace

import gfweyr as gw
from gfweyr.catalogue import listing
from gfweyr.cli.common import (
    check_outputs,
    show,
)
from gfweyr.records.writing import export


def catalogue(options: Namespace) -> None:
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
