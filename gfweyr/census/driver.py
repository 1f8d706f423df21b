"""``census``: choose what to count over which fields, and put the answers together."""

import dataclasses
import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from gfweyr.algebra.dimension import algebra_dimension, commute
from gfweyr.census import points
from gfweyr.census.formulas import group_order, known_total, over_all_points
from gfweyr.census.levels import Level, Plan, levels
from gfweyr.census.pieces import Runner
from gfweyr.census.result import CensusResult, Representative
from gfweyr.fields.spec import FieldSpec
from gfweyr.files import PathLike
from gfweyr.limits import MAX_COUNT, MAX_WORKERS, check_integer
from gfweyr.linalg.arithmetic import Array, arithmetic_of
from gfweyr.linalg.boundary import GaloisField, check_field, wrap
from gfweyr.records.claims import confirm_eureka
from gfweyr.runs.pools import SchedulerLost
from gfweyr.weyr.triangular import triangularize
from gfweyr.workers import SearchInterrupted

MAX_CENSUS_SIZE = 30
MAX_REPRESENTATIVES = 10**6
_CLIMB_FROM = 7  # the size from which a good lower bound saves more than a climb costs


Check = tuple[str, int, int]
"""A check's name, and the order of the field and the size at which it was made."""


class _Local(NamedTuple):
    """The answer for the nilpotent tuples of one size over one field."""

    dimension: int
    witness: Array
    checks: list[Check]
    histogram: dict[int, int] | None = None
    classes: int = 0


def plans(
    size: int, order: int, count: int, nilpotent: bool, named: bool, max_only: bool
) -> dict[int, Plan]:
    """Return a plan for each degree of point, highest first. Refuse any that cannot fit."""
    size = check_integer("size", size, 1, MAX_CENSUS_SIZE)
    count = check_integer("count (the number of matrices)", count, 1, MAX_COUNT)
    if max_only and named:
        raise ValueError("the maximum alone skips most classes, so they cannot be counted too")
    degrees = [1] if nilpotent else range(size, 0, -1)
    found = {d: Plan(order**d, count, size // d, named, floor=int(max_only)) for d in degrees}
    for plan in reversed(found.values()):
        plan.worker_bytes()
    return found


def _levels(runner: Runner, field: GaloisField, degree: int, plan: Plan) -> Iterator[Level]:
    needed = plan.size > 1 + plan.lumped
    return levels(
        runner, arithmetic_of(points.residue_field(field, degree)) if needed else None, plan
    )


def _counted(runner: Runner, field: GaloisField, degree: int, plan: Plan) -> Iterator[_Local]:
    checks: list[Check] = []
    for level in _levels(runner, field, degree, plan):
        checks = checks + [(name, plan.order, level.size) for name in level.checks]
        best, classes = level.best(), sum(kind.classes for kind in level.kinds)
        yield _Local(best.dimension, level.matrices(best), checks, level.histogram(), classes)


def _maxima(runner: Runner, field: GaloisField, degree: int, plan: Plan) -> Iterator[_Local]:
    """At each size, take a tuple that is likely the best, and look only for better ones."""
    for size in range(1, plan.size + 1):
        dimension, witness, checks = size, np.zeros((plan.count, size, size), object), []
        witness[0] = np.eye(size, k=1, dtype=int)
        if size >= _CLIMB_FROM and plan.count > 3:
            from gfweyr.climbing.driver import climb

            found = climb(
                size,
                points.residue_field(field, degree),
                plan.count,
                method="shapes",
                steps=2 * 10**6,
            )
            if found.dimension > dimension:
                dimension, witness = found.dimension, found.matrices.view(np.ndarray)
        for level in _levels(
            runner, field, degree, dataclasses.replace(plan, size=size, floor=dimension + 1)
        ):
            checks += [(name, plan.order, level.size) for name in level.checks]
            if level.kinds and (best := level.best()).dimension > dimension:
                dimension, witness = best.dimension, np.zeros((plan.count, size, size), object)
                witness[:, : level.size, : level.size] = level.matrices(best)
        yield _Local(dimension, witness, checks)


def _summary(checks: list[Check]) -> list[str]:
    """Give one line to each kind of check, with the sizes at which it was made."""
    places: dict[str, dict[int, list[int]]] = {}
    for name, order, size in checks:
        places.setdefault(name, {}).setdefault(order, []).append(size)
    lines = [
        f"{name} ("
        + "; ".join(f"up to n = {max(n)} over GF({q})" for q, n in sorted(found.items()))
        + ")"
        for name, found in places.items()
    ]
    return [*lines, "the best tuple commutes and has that dimension"]


def _checked_witness(field: GaloisField, values: Array, dimension: int, nilpotent: bool) -> Any:
    witness = wrap(field, values)
    if not commute(witness) or algebra_dimension(witness) != dimension:
        raise ArithmeticError("the census's best tuple fails its check; this is a fault in gfweyr")
    confirm_eureka(witness, dimension, "a census")
    return triangularize(witness)[0] if nilpotent else witness


def _combined(field: GaloisField, local: dict[int, list[_Local]], size: int, count: int) -> _Local:
    """Go from the nilpotent tuples over each residue field to all tuples."""
    best = {d: [(each.dimension, each.witness) for each in found] for d, found in local.items()}
    dimension, witness = points.best_sum(field, size, count, best)
    checks = [check for found in local.values() for check in found[-1].checks]
    if local[1][0].histogram is None:
        return _Local(dimension, witness, checks)
    masses = {
        d: [
            {
                key: Fraction(n, group_order(m, field.order**d))
                for key, n in (each.histogram or {}).items()
            }
            for m, each in enumerate(found, 1)
        ]
        for d, found in local.items()
    }
    series = over_all_points(masses, size, count, field.order)[size]
    exact = {key: series[key] * group_order(size, field.order) for key in sorted(series)}
    known = known_total(size, count, field.order, nilpotent=False)
    whole = all(n.denominator == 1 for n in exact.values())
    if not whole or max(exact) != dimension or known not in (None, sum(exact.values())):
        raise ArithmeticError(
            "the product over the points fails its check; this is a fault in gfweyr"
        )
    checks += [("the product over the points gives whole numbers", field.order, size)]
    checks += [("the formula for the total of all tuples", field.order, size)] * (known is not None)
    numbers = {d: [{0: each.classes} for each in found] for d, found in local.items()}
    classes = over_all_points(numbers, size, count, field.order)[size][0]
    return _Local(dimension, witness, checks, {key: int(n) for key, n in exact.items()}, classes)


def _representatives(
    runner: Runner, chosen: dict[int, Plan], result: CensusResult
) -> list[Representative]:
    """Classify again without lumping, which also checks the first count."""
    field, size = result.field, result.size
    if (result.classes or 0) > MAX_REPRESENTATIVES:
        raise ValueError(
            f"{result.classes:,} classes are past the limit of {MAX_REPRESENTATIVES:,} to list"
        )
    local = {
        degree: [
            [
                ((k.dimension, group_order(level.size, plan.order) // k.weight), level.matrices(k))
                for k in level.kinds
            ]
            for level in _levels(runner, field, degree, dataclasses.replace(plan, lumped=False))
        ]
        for degree, plan in chosen.items()
    }
    sums: Any = (
        [([(1, label)], each) for label, each in local[1][-1]]
        if result.nilpotent
        else points.all_sums(field, size, result.count, local)
    )
    found = [
        Representative(
            wrap(field, matrices),
            sum(degree * dimension for degree, (dimension, _) in parts),
            group_order(size, field.order)
            // math.prod(automorphisms for _, (_, automorphisms) in parts),
        )
        for parts, matrices in sums
    ]
    if (len(found), sum(each.orbit_size for each in found)) != (result.classes, result.tuples):
        raise ArithmeticError("the classes do not add up to the census; this is a fault in gfweyr")
    return sorted(found, key=lambda each: (each.dimension, each.orbit_size))


def census(
    size: int,
    field: GaloisField,
    count: int = 3,
    nilpotent: bool = True,
    *,
    classes: bool = False,
    representatives: bool = False,
    max_only: bool = False,
    workers: int | None = None,
    out: PathLike | None = None,
    client: Any = None,
    progress: bool = False,
) -> CensusResult:
    """Count exactly the commuting tuples whose algebras have each dimension.

    A check that fails raises ``ArithmeticError``. Ctrl-C raises ``SearchInterrupted``, whose
    ``result`` is that of the last size that was finished.

    Parameters
    ----------
    size, field, count
        The size of the matrices, the galois field, and the number of matrices.
    nilpotent
        Count only the nilpotent tuples, or else every commuting tuple.
    classes, representatives
        Also count the similarity classes; also list a tuple of each.
    max_only
        Prove only the greatest dimension, skipping all that cannot beat it.
    workers, out, client, progress
        As for ``search``. The result does not depend on them.

    Examples
    --------
    >>> result = census(4, GF(2), count=4)
    >>> result.histogram
    {1: 1, 2: 4725, 3: 408450, 4: 7345800, 5: 705600}
    >>> gw.algebra_dimension(result.witness)
    5
    """
    named = classes or representatives
    chosen = plans(size, check_field(field).order, count, nilpotent, named, max_only)
    if workers is not None:
        check_integer("workers", workers, 1, MAX_WORKERS)
    answers, results = _maxima if max_only else _counted, list[CensusResult]()
    try:
        with Runner(workers, client, progress) as runner:
            if out is not None:
                runner.keep(out, {"field": FieldSpec.of(field).to_json(), "count": int(count)})
            local = {d: [*answers(runner, field, d, plan)] for d, plan in chosen.items() if d > 1}
            for n, found in enumerate(answers(runner, field, 1, chosen[1]), 1):
                local.setdefault(1, []).append(found)
                found = found if nilpotent else _combined(field, local, n, count)
                witness = _checked_witness(field, found.witness, found.dimension, nilpotent)
                facts = found.histogram, found.classes if named else None, _summary(found.checks)
                results.append(
                    CensusResult(
                        nilpotent, found.dimension, witness, *facts, results[:], runner.seconds
                    )
                )
            if representatives:
                listed = _representatives(runner, chosen, results[-1])
                return dataclasses.replace(
                    results[-1], representatives=listed, seconds=runner.seconds
                )
    except KeyboardInterrupt:
        raise SearchInterrupted(results[-1] if results else None) from None
    except SchedulerLost as error:
        error.result = results[-1] if results else None
        raise
    return results[-1]
