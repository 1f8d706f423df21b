"""The nilpotent tuples of each size in turn, as classes with weights."""

import dataclasses
import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gfweyr.census.canonical import search_bytes
from gfweyr.census.formulas import group_order, known_total, matrices_of_rank
from gfweyr.census.job import MAX_POINTS, MAX_SEARCH_BYTES, CensusJob, ext_bytes
from gfweyr.census.kernel import DIMENSION, GENERATORS, ORBITS, SOCLE, Goal
from gfweyr.census.pieces import Runner
from gfweyr.limits import require_memory
from gfweyr.linalg.arithmetic import Arithmetic, Array

_CLASS_BYTES = 600


@dataclasses.dataclass(frozen=True)
class Plan:
    """What to count over one field."""

    order: int
    count: int
    size: int
    named: bool = False  # whether the last size is classified too
    lumped: bool = True
    floor: int = 0  # if positive, only what may lead to this dimension is kept

    @property
    def widest(self) -> int:
        """Bound the socle of a winner or of its transpose, once zero summands are gone.

        Socle and generators then add up to at most the size, and that only if all products are 0.
        """
        return (self.size - (self.floor > self.count + 1)) // 2

    def worker_bytes(self) -> int:
        """Estimate a worker's memory, and refuse a plan that cannot fit."""
        order, count, size = self.order, self.count, self.size
        if size <= 2 and self.lumped:
            return 0
        # The most extensions are those of a Jordan block of size 2 plus zeros, or of all zeros.
        rows = size - 1 - self.lumped
        points = order ** (count * (min(rows, self.widest) if self.floor else rows))
        points = max(points, order ** (size - 1))  # vectors have codes of the same width
        last = size - (not self.named)
        tables = search_bytes(order, count, last, self.lumped) * (last > 2 or not self.lumped)
        what = f"a census of {count} matrices of size {size} over GF({order})"
        if points > MAX_POINTS or tables > MAX_SEARCH_BYTES:
            needed = math.log10(ext_bytes(points) + 2 * tables)
            raise ValueError(
                f"{what} is past the limit of 9 GB of memory for each worker: its tables would "
                f"take about 10^{needed:.0f} bytes"
            )
        # Tuples whose products are all zero are among the classes, however few the others are.
        changes = group_order(count, order) if self.lumped else 1
        classes = max(
            order ** (count * top * (last - top))
            // (group_order(top, order) * group_order(last - top, order) * changes)
            for top in range(last)
        )
        each = ext_bytes(points) + 2 * tables
        require_memory(each + _CLASS_BYTES * classes * (not self.floor), what)
        return each


class Kind(NamedTuple):
    """A class, or at a size that is only counted, the tuples that share these three numbers."""

    weight: int  # how many tuples
    dimension: int
    generators: int
    socle: int
    rows: bytes  # one of them, as the codes of its rows
    classes: int = 0  # of similarity


@dataclasses.dataclass
class Level:
    plan: Plan
    size: int
    kinds: list[Kind]
    checks: list[str]

    def histogram(self) -> dict[int, int]:
        total = Counter[int]()
        for kind in self.kinds:
            total[kind.dimension] += kind.weight
        return dict(sorted(total.items()))

    def best(self) -> Kind:
        return max(self.kinds, key=lambda kind: kind.dimension)

    def matrices(self, kind: Kind) -> Array:
        codes = np.frombuffer(kind.rows, np.uint32).reshape(-1, self.size, 1).astype(object)
        return codes // self.plan.order ** np.arange(self.size, dtype=object) % self.plan.order


def _fail(level: Level, check: str) -> ArithmeticError:
    return ArithmeticError(
        f"the census fails {check} at n = {level.size} over GF({level.plan.order}); this is a "
        "fault in gfweyr or a damaged run file, so please report it"
    )


def _written_down(plan: Plan, size: int) -> Level:
    """Beside zero, a nilpotent tuple of size 2 is multiples of one Jordan block."""
    rows = np.zeros((plan.count, size), np.uint32)
    kinds = [Kind(1, 1, size, size, rows.tobytes(), 1)]
    if size == 2:
        rows[0, 1], others = 1, plan.order**plan.count - 1
        kinds.append(
            Kind(others * (plan.order + 1), 2, 1, 1, rows.tobytes(), others // (plan.order - 1))
        )
    return Level(plan, size, kinds, [])


def _next_level(runner: Runner, job: CensusJob, below: Level) -> Level:
    """Count the pairs of a tuple and an invariant hyperplane, and divide by the hyperplanes."""
    plan, size = below.plan, below.size + 1
    order, count, form = plan.order, plan.count, ORBITS + plan.count + size
    named = plan.named or size < plan.size
    goal = (
        Goal(named, plan.floor, plan.size - size, plan.widest)
        if plan.floor
        else Goal(named, 0, 0, size)
    )
    parents = np.frombuffer(b"".join(kind.rows for kind in below.kinds), np.uint32)
    totals: dict[object, int] = {}
    firsts: dict[object, tuple[list[int], bytes]] = {}
    coboundaries = [order ** (size - 1 - socle) for socle in range(size)]
    for first, records in runner.extend(job, goal, parents.reshape(-1, count, size - 1)):
        for record, codes in zip(
            records[:, :form].tolist(), records[:, form:].astype(np.uint32), strict=True
        ):
            parent, points, parent_socle, dimension = record[: DIMENSION + 1]
            key = codes.tobytes() if named else (dimension, record[GENERATORS], record[SOCLE])
            points = points or matrices_of_rank(dimension - 1, count, size - 1, order)
            weight = below.kinds[first + parent].weight * points * coboundaries[parent_socle]
            totals[key] = totals.get(key, 0) + weight
            if key not in firsts:
                orbits = (
                    math.prod(record[ORBITS : ORBITS + count]),
                    math.prod(record[ORBITS + count :]),
                )
                firsts[key] = (
                    [*record[DIMENSION:ORBITS], *orbits],
                    key if isinstance(key, bytes) else codes.tobytes(),
                )
        require_memory(_CLASS_BYTES * len(totals) // 4, f"keeping the classes of size {size}")
    level = Level(plan, size, [], ["each weight divides by its number of hyperplanes"])
    similarities, changes = (
        group_order(size, order),
        group_order(count, order) if plan.lumped else 1,
    )
    for key, ((dimension, generators, socle, letters, automorphisms), rows) in firsts.items():
        weight, rest = divmod(totals[key] * (order**size - 1), order**generators - 1)
        if rest:
            raise _fail(level, "a division")
        if named and weight * automorphisms * letters != similarities * changes:
            raise _fail(level, "the mass formula")
        level.kinds.append(
            Kind(weight, dimension, generators, socle, rows, named * changes // letters)
        )
    level.checks += ["the mass formula, for each class"] * named
    return level


def _check_totals(level: Level) -> None:
    plan, tally = level.plan, Counter[tuple[int, int, int]]()
    for kind in level.kinds:
        tally[kind.dimension, kind.generators, kind.socle] += kind.weight
    if any(weight != tally[d, socle, top] for (d, top, socle), weight in tally.items()):
        raise _fail(level, "the check by transposing")
    level.checks.append("transposing keeps the counts by generators and socle")
    if (known := known_total(level.size, plan.count, plan.order, nilpotent=True)) is not None:
        if known != tally.total():
            raise _fail(level, "the formula for the total")
        level.checks.append("the formula for the total")


def levels(runner: Runner, field: Arithmetic | None, plan: Plan) -> Iterator[Level]:
    """Yield each size from 1 on. Sizes that are written down need no ``field``."""
    level = _written_down(plan, 1)
    for size in range(1, plan.size + 1):
        if size <= 1 + plan.lumped:
            level = _written_down(plan, size)
        else:
            assert field is not None
            level = _next_level(
                runner, CensusJob(field, plan.count, plan.lumped, plan.worker_bytes()), level
            )
        if not plan.floor and size > 1:
            _check_totals(level)
        yield level
