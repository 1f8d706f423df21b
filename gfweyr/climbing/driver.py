"""``climb``: run the walkers on all cores, and keep the best."""

import contextlib
import dataclasses
import math
import time
from collections import deque
from collections.abc import Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np
from galois import FieldArray

from gfweyr.algebra.dimension import leading_edge_dimensions
from gfweyr.climbing.population import LEG_STEPS, WALKERS, Course, Walker
from gfweyr.climbing.reshape import Dice, as_state, resized
from gfweyr.climbing.walker import Leg, State, walk_bytes
from gfweyr.display import text
from gfweyr.display.progress import ProgressBar
from gfweyr.files import PathLike, check_writable
from gfweyr.formats.claims import confirm_eureka, record_of
from gfweyr.formats.saving import save, save_best
from gfweyr.formats.tuple_file import TupleRecord
from gfweyr.limits import MAX_CLIMB_SIZE, MAX_COUNT, MAX_SEED, check_integer, check_real
from gfweyr.linalg import draws, plain
from gfweyr.linalg.arithmetic import Array, arithmetic_of, lane_type, runs_compiled
from gfweyr.linalg.boundary import (
    GaloisField,
    Matrices,
    check_field,
    require_commuting,
    unwrap_tuple,
    wrap,
)
from gfweyr.weyr.structure import Structure, check_structure
from gfweyr.workers import SearchInterrupted, count_workers

DEFAULT_SECONDS = 10.0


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
        origin = {"seed": self.seed, "walkers": self.walkers, "steps": self.found_at}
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


def _compile_kernels(field: GaloisField, halt: Array) -> None:
    """Walk and reshape the smallest tuple, which calls every kernel that a climb does."""
    leg = Walker(Course(field, 2, 2, None, None, None), 0).advance(0, halt)
    resized(field, leg.end, 3, Dice(0))


def _legs(
    course: Course, seed: int, walkers: int, workers: int, steps: int | None, seconds: float | None
) -> Generator[Leg | None, None, None]:
    """Yield legs walker by walker in turn, and None now and then while waiting."""
    halt, left = np.zeros(1, np.uint8), math.inf if steps is None else steps
    root = draws.word(draws.CLIMB, seed)
    idle = deque(Walker(course, draws.word(root, number)) for number in range(walkers))
    running: deque[tuple[Walker, Future[Leg]]] = deque()
    executor = ThreadPoolExecutor(workers)
    try:
        # Compile before the clock starts, and off the main thread, which must hear Ctrl-C.
        executor.submit(_compile_kernels, course.field, halt).result()
        deadline = time.monotonic() + (math.inf if seconds is None else seconds)
        yield None
        while True:
            while idle and left and not halt[0]:
                walker, length = idle.popleft(), int(min(LEG_STEPS, left))
                running.append((walker, executor.submit(walker.advance, length, halt)))
                left -= length
            if not running:
                return
            try:
                yield running[0][1].result(0.1)
                idle.append(running.popleft()[0])
            except TimeoutError:
                yield None
            if time.monotonic() >= deadline:
                halt[0] = 1  # the legs under way end at once, and their best is still collected
                while len(running) > 1 and running[-1][1].cancel():
                    running.pop()
    finally:
        halt[0] = 1
        executor.shutdown(wait=False, cancel_futures=True)


@dataclasses.dataclass
class _Summit:
    """The best tuple so far, which is on disk before it is kept here."""

    field: GaloisField
    seed: int
    walkers: int
    budget: int | None
    path: PathLike | None
    best: ClimbResult | None = None
    legs: int = 0
    steps: int = 0
    begun: float = 0

    def consider(self, leg: Leg) -> None:
        self.legs, self.steps = self.legs + 1, self.steps + leg.steps
        if self.best is None or leg.best_dimension > self.best.dimension:
            matrices, dimension = wrap(self.field, leg.best.matrices), leg.best_dimension
            confirm_eureka(matrices, dimension, "a climb")
            found_at = min(self.legs * LEG_STEPS, self.budget or MAX_SEED)
            how = self.seed, self.walkers, found_at
            better = ClimbResult(matrices, leg.best.structure, dimension, *how, 0, 0)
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

    Parameters
    ----------
    size_or_structure
        A size, to range over all structures, or the one structure to keep to. With ``start`` it may
        be None, or another size, to which the start is then grown or cut.
    count
        The number of matrices: by default 4, or as many as ``start`` has.
    seconds, steps, target
        Stop at whichever comes first; with neither budget, after 10 seconds. With ``steps`` alone
        the result depends only on the arguments, and not on ``workers``.
    start
        Commuting nilpotent matrices, in any basis.
    temperature
        Of the Metropolis rule. By default each walker draws its own from 0.10 to 0.22.
    workers, walkers
        Threads, and the walks that they share: 8, or under a budget in time one for each thread.
    best
        A tuple file, rewritten with each new best at once.

    Ctrl-C raises ``SearchInterrupted``, whose ``result`` is the best so far, or None.

    Examples
    --------
    >>> climb(4, GF(2), count=4, steps=20_000).dimension
    5
    """
    course = _course(size_or_structure, check_field(field), count, start, temperature)
    seed = check_integer("seed", seed, 0, MAX_SEED)
    if steps is not None:
        steps = check_integer("steps", steps, 1)
    if seconds is not None or steps is None:
        seconds = check_real("seconds", DEFAULT_SECONDS if seconds is None else seconds, 0, 1e9)
    goal = math.inf if target is None else check_integer("target", target, 1)
    if best is not None:
        check_writable(best)
    memory = walk_bytes(arithmetic_of(field), course.structure or (course.size,))
    workers = count_workers(workers, memory, runs_compiled(field))
    if walkers is None:
        walkers = WALKERS if steps else max(WALKERS, workers)
    walkers = check_integer("walkers", walkers, 1, 4096)
    summit = _Summit(field, seed, walkers, steps, best)
    try:
        with contextlib.closing(_legs(course, seed, walkers, workers, steps, seconds)) as legs:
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
