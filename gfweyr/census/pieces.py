"""Where the pieces of a census run, and where they are kept."""

import contextlib
import math
import time
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from gfweyr.census.job import METHOD, CensusJob, Piece
from gfweyr.census.kernel import ORBITS, Goal
from gfweyr.display.progress import ProgressBar
from gfweyr.files import PathLike
from gfweyr.linalg.arithmetic import Array
from gfweyr.runs.opening import open_pool
from gfweyr.runs.pools import Pool, run_pieces
from gfweyr.runs.store import RunFile, Schema, blaming, reading

_SCHEMA = Schema(2, "CREATE TABLE pieces (name TEXT PRIMARY KEY, records BLOB NOT NULL);")


class Runner(contextlib.ExitStack):
    """Extends lists of classes on a pool, but for the pieces that a run file already holds."""

    def __init__(self, workers: int | None, client: Any, progress: bool) -> None:
        super().__init__()
        self._workers, self._client, self._progress = workers, client, progress
        self._pools: dict[tuple[int, bool], Pool] = {}
        self._file: RunFile | None = None
        self._stored: set[str] = set()
        self._start = time.perf_counter()

    @property
    def seconds(self) -> float:
        """The time spent so far, in this sitting and any before, without compiling."""
        return time.perf_counter() - self._start - sum(pool.idle for pool in self._pools.values())

    def keep(self, path: PathLike, settings: dict[str, Any]) -> None:
        file = RunFile(path, _SCHEMA, {"census": METHOD, **settings})
        self._file = self.enter_context(contextlib.closing(file))
        with reading(path, _SCHEMA) as (connection, _, seconds):
            self._stored = {name for (name,) in connection.execute("SELECT name FROM pieces")}
        self._start -= seconds

    def _pool(self, job: CensusJob) -> Pool:
        if (key := (job.field.order, job.lumped)) not in self._pools:
            start = time.perf_counter()
            pool = self.enter_context(
                contextlib.closing(open_pool(job, self._workers, self._client))
            )
            pool.prepare(math.inf)
            self._pools[key] = pool
            self._start += time.perf_counter() - start - pool.idle
        return self._pools[key]

    def _load(self, name: str, width: int) -> Array:
        assert self._file is not None
        with reading(self._file.path, _SCHEMA) as (connection, _, _):
            query = connection.execute("SELECT records FROM pieces WHERE name = ?", [name])
            (packed,) = query.fetchone()
        with blaming(self._file.path):
            data = zlib.decompressobj().decompress(packed, 2**31)
            return np.frombuffer(data, "<u4").reshape(-1, width).astype(np.int64)

    def _save(self, name: str, records: Array) -> None:
        if self._file:
            packed = zlib.compress(records.astype("<u4").tobytes(), 1)
            with self._file.transaction(self.seconds) as connection:
                connection.execute("INSERT INTO pieces VALUES (?, ?)", (name, packed))
            self._stored.add(name)

    def extend(self, job: CensusJob, goal: Goal, parents: Array) -> Iterator[tuple[int, Array]]:
        """Yield, in order, the index of each piece's first class and the piece's records."""
        total, count, size = parents.shape
        step = min(256, max(1, total // 64))  # part of the method, since stored names rest on it
        head = " ".join(map(str, map(int, (job.field.order, job.lumped, size + 1, *goal))))
        names = {first: f"{head} {first}" for first in range(0, total, step)}
        missing = [first for first, name in names.items() if name not in self._stored]
        pieces = (Piece(goal, parents[first : first + step]) for first in missing)
        results = run_pieces(self._pool(job), pieces, ahead=16) if missing else iter(())
        with ProgressBar(self._progress, "classes", total, patience=1) as bar:
            for first, name in names.items():
                if name in self._stored:
                    records = self._load(name, ORBITS + count + (count + 1) * (size + 1))
                else:
                    while (records := next(results)) is None:
                        bar.show(first, lambda: f"n = {size + 1}")
                    self._save(name, records)
                yield first, records
                bar.show(min(first + step, total), lambda: f"n = {size + 1}")
