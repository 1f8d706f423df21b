"""Cutting seeds into chunks, and keeping a pool of workers busy with them.

A chunk's result depends only on its seeds, so chunks can be sized by the clock.
"""

import math
import os
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple, Protocol

import numpy as np

from gfweyr.limits import MAX_WORKERS, available_memory, check_integer, require_memory
from gfweyr.linalg.arithmetic import Array, runs_compiled
from gfweyr.linalg.boundary import GaloisField
from gfweyr.searching.engine import Engine, engine_bytes
from gfweyr.searching.settings import Settings, make_settings
from gfweyr.searching.tally import Tally, tally_of

SEGMENT = 1_000_000
"""No chunk spans two runs of this many seeds, the unit in which a run file keeps its counts."""

_CHUNK_SECONDS = 0.25
_MOST_EDGES = 2**18  # bounds a chunk's memory
_POLL_SECONDS = 0.2


class Chunk(NamedTuple):
    tally: Tally
    seconds: float
    edges: Array | None  # every trial's leading edges, when they were asked for


def run_chunk(engine: Engine, seeds: range, keep_edges: bool) -> Chunk:
    """Run consecutive seeds. Threads and Dask workers both come here."""
    start = time.perf_counter()
    outcomes = engine.run(seeds)
    tally = tally_of(engine.settings, outcomes)
    return Chunk(tally, time.perf_counter() - start, outcomes.edges if keep_edges else None)


class Pool(Protocol):
    """Somewhere to run chunks."""

    @property
    def size(self) -> int:
        """How many chunks can run at once."""

    def submit(self, seeds: range, keep_edges: bool) -> Any:
        """Start a chunk, and return a handle to it."""

    def result(self, handle: Any, timeout: float) -> Chunk:
        """Wait for a chunk, or raise TimeoutError."""

    def close(self) -> None:
        """Abandon what is still running."""


def count_workers(workers: int | None, field: GaloisField, each: int) -> int:
    """Return how many threads to use when ``each`` takes that many bytes, as does the driver."""
    if workers is None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        workers = max(1, min(cores or 1, available_memory() // max(each, 1) - 1))
    workers = check_integer("workers", workers, 1, MAX_WORKERS)
    if not runs_compiled(field):
        workers = 1  # the interpreted path holds the GIL
    require_memory((workers + 1) * each, f"a search of this size on {workers} worker(s)")
    return workers


class ThreadPool:
    """Threads on this machine. The kernel releases the GIL, so they run in parallel."""

    def __init__(self, settings: Settings, workers: int | None) -> None:
        self.size = count_workers(workers, settings.field, engine_bytes(settings))
        self._settings, self._halt = settings, np.zeros(1, np.uint8)
        self._executor, self._local = ThreadPoolExecutor(self.size), threading.local()
        # Compile before the clock starts, and off the main thread, which must hear Ctrl-C.
        smallest = Engine(make_settings((1,), settings.field))
        self._executor.submit(smallest.run, range(0)).result()

    def _run(self, seeds: range, keep_edges: bool) -> Chunk:
        if not hasattr(self._local, "engine"):
            self._local.engine = Engine(self._settings, self._halt)
        return run_chunk(self._local.engine, seeds, keep_edges)

    def submit(self, seeds: range, keep_edges: bool) -> Any:
        return self._executor.submit(self._run, seeds, keep_edges)

    def result(self, handle: Any, timeout: float) -> Chunk:
        return handle.result(timeout)

    def close(self) -> None:
        self._halt[0] = 1
        self._executor.shutdown(wait=False, cancel_futures=True)


class _Cutter:
    """Hands out chunks that take about ``_CHUNK_SECONDS``, in whole corners where it can."""

    def __init__(self, settings: Settings, seeds: Iterable[range]) -> None:
        self.pending = deque(seeds)
        self._corner = 1 if settings.corner_kind == "given" else settings.trials_per_corner
        self._most = max(1, _MOST_EDGES // len(settings.structure))
        compiled = runs_compiled(settings.field)
        self._size = max(1, min(self._corner, 10**6 // settings.size**2) * compiled)

    def learn(self, chunk: Chunk) -> None:
        trials = len(chunk.tally.seeds[0])
        suited = min(int(trials * _CHUNK_SECONDS / max(chunk.seconds, 1e-6)), 16 * trials)
        # Shrink slowly: one slow chunk may only have paid for a corner.
        self._size = max(1, suited, self._size * 3 // 4)

    def cut(self, workers: int) -> range:
        seeds = self.pending.popleft()
        # Toward the end chunks get smaller, so that the workers finish together.
        size = min(self._size, max(len(seeds) // (2 * workers), min(self._corner, 1000)))
        last = seeds.start + size - 1
        crosses = (last - 1) // self._corner != (seeds.start - 1) // self._corner
        if crosses or 4 * size >= self._corner:
            whole = last // self._corner * self._corner
            last = whole if whole >= seeds.start else whole + self._corner
        last = min(last, seeds.start + self._most - 1, -(-seeds.start // SEGMENT) * SEGMENT)
        if last + 1 < seeds.stop:
            self.pending.appendleft(range(last + 1, seeds.stop))
        return range(seeds.start, min(last + 1, seeds.stop))


def run_chunks(
    pool: Pool,
    settings: Settings,
    seeds: Iterable[range],
    seconds: float | None = None,
    keep_edges: bool = False,
) -> Iterator[Chunk | None]:
    """Yield chunks in the order of their seeds, and None now and then while waiting."""
    cutter, running = _Cutter(settings, seeds), deque[Any]()
    deadline = time.monotonic() + (math.inf if seconds is None else seconds)
    while (cutter.pending or running) and (left := deadline - time.monotonic()) > 0:
        while cutter.pending and len(running) < 2 * pool.size + 1:
            running.append(pool.submit(cutter.cut(pool.size), keep_edges))
        try:
            chunk = pool.result(running[0], min(left, _POLL_SECONDS))
        except TimeoutError:
            yield None
        else:
            running.popleft()
            cutter.learn(chunk)
            yield chunk
