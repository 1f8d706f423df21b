"""``climb``: run the walkers on all cores, and keep the best."""

import contextlib
import dataclasses
import math
import time
from collections.abc import Iterable
from typing import Any

import numpy as np

from gfweyr.algebra.dimension import algebra_dimension
from gfweyr.climbing.legs import entry_legs, shape_legs
from gfweyr.climbing.objective import Judge, JudgedWalk
from gfweyr.climbing.population import LEG_STEPS, WALKERS, Course
from gfweyr.climbing.reshape import as_state
from gfweyr.climbing.result import ClimbResult
from gfweyr.climbing.walker import Leg, State, walk_bytes
from gfweyr.display.progress import ProgressBar
from gfweyr.files import PathLike, check_writable
from gfweyr.limits import MAX_CLIMB_SIZE, MAX_COUNT, MAX_SEED, check_integer, check_real
from gfweyr.linalg import plain
from gfweyr.linalg.arithmetic import arithmetic_of, lane_type, runs_compiled
from gfweyr.linalg.boundary import (
    GaloisField,
    Matrices,
    check_field,
    require_commuting,
    unwrap_tuple,
    wrap,
)
from gfweyr.records.claims import confirm_eureka
from gfweyr.records.saving import save, save_best
from gfweyr.weyr.structure import check_structure
from gfweyr.workers import SearchInterrupted, count_workers

METHODS = {"entries": (entry_legs, 10.0), "shapes": (shape_legs, 25.0)}
"""Each with its usual budget in seconds."""


def _start_state(field: GaloisField, start: Matrices, count: int | None) -> State:
    arithmetic, (_, stack) = arithmetic_of(field), unwrap_tuple(start, "start", field)
    size = check_integer("the size of start", stack.shape[1], 1, MAX_CLIMB_SIZE)
    count = check_integer(
        "count", max(len(stack), 2) if count is None else count, max(len(stack), 2), MAX_COUNT
    )
    require_commuting(field, stack, "start")
    matrices = np.zeros(
        (count, size, size), lane_type(arithmetic)
    )  # any further ones begin as zero
    matrices[: len(stack)] = stack
    for index, matrix in enumerate(matrices):
        if not plain.is_nilpotent(arithmetic, matrix):
            raise ValueError(f"start[{index}] is not nilpotent; a climb keeps to nilpotent tuples")
    return as_state(field, matrices)


def _course(
    where: int | Iterable[int] | None,
    field: GaloisField,
    count: int | None,
    start: Matrices | None,
    temperature: float | None,
) -> Course:
    state = None if start is None else _start_state(field, start, count)
    structure = check_structure(where) if isinstance(where, Iterable) else None
    if structure:
        where = sum(structure)
    elif where is None:
        if state is None:
            raise ValueError("give a size, a structure, or a tuple to start from")
        where = sum(state.structure)
    if state and structure and state.structure != structure:
        raise ValueError(f"start[0] has Weyr structure {state.structure}, not {structure}")
    count = (
        len(state.matrices)
        if state
        else check_integer("count", 4 if count is None else count, 2, MAX_COUNT)
    )
    if temperature is not None:
        temperature = check_real("temperature", temperature, 0.01, 100)
    return Course(
        field, count, check_integer("size", where, 1, MAX_CLIMB_SIZE), structure, state, temperature
    )


@dataclasses.dataclass
class _Summit:
    """The best tuple so far, which is on disk before it is kept here."""

    field: GaloisField
    seed: int
    walkers: int
    budget: int | None
    path: PathLike | None
    method: str
    best: ClimbResult | None = None
    legs: int = 0
    steps: int = 0
    begun: float = 0

    def consider(self, leg: Leg) -> None:
        self.legs, self.steps = self.legs + 1, self.steps + leg.steps
        if self.best is None or leg.best_dimension > self.best.dimension:
            spent = self.legs * LEG_STEPS if self.method == "entries" else max(self.steps, 1)
            self.keep(leg.best, leg.best_dimension, min(spent, self.budget or MAX_SEED), leg.shape)

    def keep(
        self, state: State, dimension: int, found_at: int, shape: Any, value: Any = None
    ) -> None:
        matrices = wrap(self.field, state.matrices)
        confirm_eureka(matrices, dimension, "a climb")
        how = self.seed, self.walkers, found_at
        better = ClimbResult(
            matrices, state.structure, dimension, *how, 0, 0, self.method, shape, value
        )
        if self.path is not None:
            (save if self.best else save_best)(self.path, better.record())
        self.best = better

    def status(self) -> str:
        if not (best := self.best):
            return ""
        return f"best {best.dimension if best.value is None else best.value} on {best.structure}"

    def result(self) -> ClimbResult:
        assert self.best is not None
        seconds = time.monotonic() - self.begun
        return dataclasses.replace(self.best, steps=self.steps, seconds=seconds)


def _climb_judged(
    summit: _Summit, walk: JudgedWalk, seconds: float | None, target: Any, progress: bool
) -> ClimbResult:
    summit.begun = time.monotonic()
    deadline = summit.begun + (math.inf if seconds is None else seconds)
    try:
        with ProgressBar(progress, "steps", summit.budget) as bar:
            while summit.steps != summit.budget:
                found = walk.step()
                summit.steps += 1
                if found and (summit.best is None or found.value > summit.best.value):
                    dimension = algebra_dimension(wrap(summit.field, found.state.matrices))
                    summit.keep(found.state, dimension, summit.steps, None, found.value)
                    if target is not None and found.value >= target:
                        break
                bar.show(summit.steps, summit.status)
                if time.monotonic() >= deadline:
                    break
    except KeyboardInterrupt:
        raise SearchInterrupted(summit.best and summit.result()) from None
    except BaseException as error:
        vars(error)["climb_result"] = summit.best and summit.result()
        raise
    if summit.best is None:
        raise ValueError(
            f"no tuple met the constraint in {summit.steps:,} steps; give one as start"
        )
    return summit.result()


def climb(
    size_or_structure: int | Iterable[int] | None,
    field: GaloisField,
    count: int | None = None,
    seconds: float | None = None,
    seed: int = 1,
    *,
    method: str = "entries",
    steps: int | None = None,
    start: Matrices | None = None,
    target: Any = None,
    temperature: float | None = None,
    workers: int | None = None,
    walkers: int | None = None,
    best: PathLike | None = None,
    progress: bool = False,
    objective: Judge | None = None,
    constraint: Judge | None = None,
) -> ClimbResult:
    """Walk through commuting nilpotent tuples toward the largest algebra.

    Ctrl-C raises ``SearchInterrupted``, whose ``result`` is the best so far, or None.

    Parameters
    ----------
    size_or_structure
        A size, to range over all structures, or the one structure to keep to. With ``start`` it may
        be None, or another size, to which the start is then grown or cut.
    count
        The number of matrices: by default 4, or as many as ``start`` has.
    method
        ``"entries"`` walks over matrix entries. ``"shapes"`` anneals sets of lattice points, which
        is far better from about n = 15 on, and passes the best to that walk. It takes a size alone.
    seconds, steps, target
        Stop at whichever comes first; with neither budget, after 10 seconds, or 25 for shapes. With
        ``steps`` alone the result depends only on the arguments, and not on ``workers``.
    start
        Commuting nilpotent matrices, in any basis.
    temperature
        Of the Metropolis rule. By default each walker draws its own from 0.10 to 0.22.
    workers, walkers
        Threads, and the walks that they share: 8, or under a budget in time one for each thread.
    best
        A tuple file, rewritten with each new best at once.
    objective, constraint
        Functions of a galois array (k, n, n). The climb then maximizes the first, by default the
        dimension, among tuples for which the second is true. It is one walk on one thread, and
        ``target`` is a value of the objective. An exception in either function is passed on, with
        the best so far as its attribute ``climb_result``.

    Examples
    --------
    >>> climb(4, GF(2), count=4, steps=20_000).dimension
    5
    """
    course = _course(size_or_structure, check_field(field), count, start, temperature)
    if method not in METHODS:
        raise ValueError(f"method must be 'entries' or 'shapes', got {method!r}")
    if method == "shapes" and (course.structure or course.start):
        raise ValueError(
            "shapes are climbed from nothing, so give a size, and no structure or start"
        )
    legs_of, usual_seconds = METHODS[method]
    seed = check_integer("seed", seed, 0, MAX_SEED)
    if steps is not None:
        steps = check_integer("steps", steps, 1)
    if seconds is not None or steps is None:
        seconds = check_real("seconds", usual_seconds if seconds is None else seconds, 0, 1e9)
    if best is not None:
        check_writable(best)
    if objective is not None or constraint is not None:
        if method != "entries" or walkers not in (None, 1):
            raise ValueError("with an objective or a constraint, a climb is one walk over entries")
        if not all(each is None or callable(each) for each in (objective, constraint)):
            raise TypeError("objective and constraint must be functions of a tuple")
        walk = JudgedWalk(course, seed, objective or algebra_dimension, constraint)
        summit = _Summit(field, seed, 1, steps, best, "objective")
        return _climb_judged(summit, walk, seconds, target, progress)
    goal = math.inf if target is None else check_integer("target", target, 1)
    memory = walk_bytes(arithmetic_of(field), course.structure or (course.size,))
    workers = count_workers(workers, memory, runs_compiled(field))
    if walkers is None:
        walkers = WALKERS if steps or method == "shapes" else max(WALKERS, workers)
    walkers = check_integer("walkers", walkers, 1, 4096)
    summit = _Summit(field, seed, walkers, steps, best, method)
    try:
        with contextlib.closing(legs_of(course, seed, walkers, workers, steps, seconds)) as legs:
            next(legs)
            summit.begun = time.monotonic()
            with ProgressBar(progress, "steps", steps) as bar:
                for leg in legs:
                    if leg:
                        summit.consider(leg)
                    bar.show(summit.steps, summit.status)
                    if summit.best and summit.best.dimension >= goal:
                        break
    except KeyboardInterrupt:
        raise SearchInterrupted(summit.best and summit.result()) from None
    return summit.result()
