"""``climb``: run the walkers on all cores, and keep the best."""

import contextlib
import dataclasses
import math
import time
from collections.abc import Iterable
from typing import Any

import numpy as np
from galois import FieldArray

from gfweyr.algebra.dimension import leading_edge_dimensions
from gfweyr.climbing.legs import entry_legs, shape_legs
from gfweyr.climbing.population import LEG_STEPS, WALKERS, Course
from gfweyr.climbing.reshape import as_state
from gfweyr.climbing.walker import Leg, State, walk_bytes
from gfweyr.display import text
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
from gfweyr.records.claims import confirm_eureka, record_of
from gfweyr.records.saving import save, save_best
from gfweyr.records.tuple_file import TupleRecord
from gfweyr.weyr.structure import Structure, check_structure
from gfweyr.workers import SearchInterrupted, count_workers

METHODS = {"entries": (entry_legs, 10.0), "shapes": (shape_legs, 25.0)}
"""Each with its usual budget in seconds."""


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class ClimbResult:
    """The best tuple of a climb: a nilpotent Weyr matrix, then strictly upper triangular ones."""

    matrices: FieldArray
    structure: Structure
    dimension: int
    seed: int
    walkers: int
    found_at: int  # a budget of this many steps, with that seed and those walkers, does as well
    steps: int
    seconds: float
    method: str = "entries"
    shape: dict[str, list[list[int]]] | None = None
    """The ``steps`` and ``points`` of a shape that is similar to the tuple, if it came from one."""

    @property
    def size(self) -> int:
        return sum(self.structure)

    @property
    def leading_edges(self) -> tuple[int, ...]:
        return leading_edge_dimensions(self.matrices)

    def save(self, path: PathLike) -> None:
        """Write the matrices as a tuple file, or in another format that the ending names."""
        save(path, self.record())

    def record(self) -> TupleRecord:
        origin: dict[str, Any] = {
            "seed": self.seed,
            "walkers": self.walkers,
            "steps": self.found_at,
        }
        origin |= {"method": self.method, "shape": self.shape} if self.method != "entries" else {}
        return record_of(self.matrices, {"climb": origin})

    def __repr__(self) -> str:
        return "\n".join(
            [
                f"{len(self.matrices)} commuting matrices over {type(self.matrices).name}: "
                f"dimension {self.dimension} at n = {self.size} "
                f"(ratio {self.dimension / self.size:.3f})",
                *(f"  {row}" for row in text.edge_table(self.structure, self.leading_edges)),
                f"{self.steps:,} steps in {self.seconds:.1f} s; "
                f"{self.walkers} walkers from seed {self.seed} get there within {self.found_at:,}",
                *["It is a shape, which gives that dimension over every field."] * bool(self.shape),
            ]
        )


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
            matrices, dimension = wrap(self.field, leg.best.matrices), leg.best_dimension
            confirm_eureka(matrices, dimension, "a climb")
            spent = self.legs * LEG_STEPS if self.method == "entries" else max(self.steps, 1)
            found_at = min(spent, self.budget or MAX_SEED)
            how = self.seed, self.walkers, found_at
            better = ClimbResult(
                matrices, leg.best.structure, dimension, *how, 0, 0, self.method, leg.shape
            )
            if self.path is not None:
                (save if self.best else save_best)(self.path, better.record())
            self.best = better

    def status(self) -> str:
        return f"best {self.best.dimension} on {self.best.structure}" if self.best else ""

    def result(self) -> ClimbResult:
        assert self.best is not None
        seconds = time.monotonic() - self.begun
        return dataclasses.replace(self.best, steps=self.steps, seconds=seconds)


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
    target: int | None = None,
    temperature: float | None = None,
    workers: int | None = None,
    walkers: int | None = None,
    best: PathLike | None = None,
    progress: bool = False,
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
    goal = math.inf if target is None else check_integer("target", target, 1)
    if best is not None:
        check_writable(best)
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
