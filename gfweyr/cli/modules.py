"""``similar`` and ``decompose``."""

from argparse import Namespace
from collections import Counter

import gfweyr as gw
from gfweyr.cli.common import (
    check_export,
    read_input,
    read_separately,
    require_commuting,
    show,
    write_export,
)
from gfweyr.display import text
from gfweyr.records.tuple_file import TupleRecord


def similar(options: Namespace) -> None:
    from gfweyr.modules.similarity import compare

    readings = read_separately(options, options.files)
    for name, reading in zip(options.files, readings, strict=True):
        require_commuting(reading, name)
    found = compare(*(reading.field.build()(reading.matrices) for reading in readings))
    if isinstance(found, str):
        show(options, {"similar": False, "reason": found}, [f"not similar: {found}"])
    else:
        lines = [
            "similar: inv(C) A C takes each matrix A of the first to that of the second",
            "",
            "C =",
        ]
        show(
            options,
            {"similar": True, "similarity": found.tolist()},
            [*lines, *text.matrix(found.tolist())],
        )


def decompose(options: Namespace) -> None:
    from gfweyr.linalg.boundary import unwrap_tuple
    from gfweyr.modules.similarity import similarity_classes

    check_export(options)
    require_commuting(reading := read_input(options))
    matrices = (field := reading.field.build())(reading.matrices)
    summands, change = gw.decompose(matrices)
    firsts = [
        first for first, _ in similarity_classes(field, [unwrap_tuple(s)[1] for s in summands])
    ]
    copies = Counter(firsts)
    dimensions = {first: gw.algebra_dimension(summands[first]) for first in copies}
    described = [
        {
            "size": summand.shape[1],
            "dimension": dimensions[first],
            "class": [*copies].index(first) + 1,
            "multiplicity": copies[first],
            "matrices": summand.tolist(),
        }
        for summand, first in zip(summands, firsts, strict=True)
    ]
    keys = "class", "size", "dimension", "multiplicity"
    rows = [
        [
            *(described[at][key] for key in keys),
            "a Eureka" * (dimensions[at] > described[at]["size"]),
        ]
        for at in copies
    ]
    verdict = "indecomposable" if len(summands) == 1 else f"{len(summands)} indecomposable summands"
    total = gw.algebra_dimension(matrices)
    lines = [
        f"size {len(change)} over {reading.field}, dimension {total}: {verdict}",
        *text.table([[*keys, ""], *rows], left=[4]),
    ]
    if len(summands) > 1:
        lines += ["", "inv(C) A C is their direct sum; --json has C and the summands"]
        lines += text.named_matrices(["C"], [change.tolist()])
    if options.export:
        from gfweyr.linalg.plain import direct_sum

        write_export(
            options,
            TupleRecord(
                reading.field, direct_sum([unwrap_tuple(s)[1] for s in summands]).tolist(), {}
            ),
        )
    show(options, {"summands": described, "similarity": change.tolist()}, lines)
