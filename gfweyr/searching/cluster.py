"""Running chunks on a Dask cluster. This is the only module that needs Dask."""

import contextlib
import functools
import hashlib
import json
import logging
import threading
import time
from concurrent.futures import CancelledError
from typing import Any

from gfweyr.linalg.boundary import GaloisField
from gfweyr.searching.chunks import Chunk, run_chunk
from gfweyr.searching.engine import Engine
from gfweyr.searching.settings import SAMPLING, Settings, make_settings

try:
    import distributed
except ImportError:
    raise ValueError(
        "a cluster needs Dask: install gfweyr with its extra, gfweyr[cluster]"
    ) from None

_CONNECT_SECONDS = 4
_ATTEMPTS = 5  # Dask gives up on a task after a few of its workers die; those here start it afresh

_log = logging.getLogger("gfweyr")
_local = threading.local()


@functools.cache
def fingerprint(field: GaloisField) -> str:
    """Hash what this installation makes of some fixed seeds, tuples and counts alike."""
    seen: list[Any] = [SAMPLING]
    for count, corners in ((3, "weyr"), (4, "weyr"), (3, "general")):
        options = {"trials_per_corner": 4, "corner_candidates": 3}
        engine = Engine(make_settings((4, 3, 3, 1), field, count, corners, **options))
        seen += [run_chunk(engine, range(1, 13), False).tally, engine.matrices.tolist()]
    return hashlib.sha256(repr(seen).encode()).hexdigest()


def remote_chunk(settings: str, expected: str, seeds: range, keep_edges: bool) -> Chunk | None:
    """Run on a worker. Every task checks the fingerprint, since workers may join at any time."""
    if getattr(_local, "settings", None) != settings:
        _local.engine, _local.settings = Engine(Settings.from_json(json.loads(settings))), settings
    if fingerprint(_local.engine.settings.field) != expected:
        raise ValueError(
            f"worker {distributed.get_worker().address} is refused: its gfweyr would sample "
            "differently; install the same version everywhere"
        )
    return run_chunk(_local.engine, seeds, keep_edges) if seeds else None


class DaskPool:
    """The workers of a scheduler, given by its address or by a ``distributed.Client``."""

    def __init__(self, settings: Settings, scheduler: Any) -> None:
        self._owned = isinstance(scheduler, str)
        if not self._owned and not isinstance(scheduler, distributed.Client):
            raise TypeError(f"client must be a distributed.Client or an address, got {scheduler!r}")
        self._client = self._connect(scheduler) if self._owned else scheduler
        self._running: dict[range, tuple[Any, bool, int]] = {}
        self._size, self._counted = 1, -float("inf")
        try:
            self._job = json.dumps(settings.to_json()), fingerprint(settings.field)
            self._check_workers()
        except BaseException:
            self.close()
            raise

    @staticmethod
    def _connect(address: str) -> Any:
        try:
            distributed.comm.resolve_address(address)  # a Client does not die cleanly of a bad one
            return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise ConnectionError(f"cannot reach a Dask scheduler at {address}: {error}") from None

    def _check_workers(self) -> None:
        """Have each worker compile and show its fingerprint before any counts are taken."""
        workers = self._client.nthreads()
        if not workers:
            _log.warning("gfweyr: the scheduler has no workers yet; waiting for some")
        checks = [
            self._start(range(0), False, workers=[worker], allow_other_workers=True)
            for worker in workers
        ]
        for check in checks:
            with contextlib.suppress(distributed.KilledWorker):
                self._wait(check, None)

    def _start(self, seeds: range, keep_edges: bool, **where: Any) -> Any:
        if self._client.status != "running":
            raise ConnectionError("lost the connection to the Dask scheduler")
        return self._client.submit(remote_chunk, *self._job, seeds, keep_edges, pure=False, **where)

    def _wait(self, future: Any, timeout: float | None) -> Any:
        try:
            if timeout is not None:  # a timeout in ``result`` would also cut the transfer short
                with self._client.as_current():
                    distributed.wait(future, timeout)
            return future.result()
        except (CancelledError, distributed.client.FuturesCancelledError):
            raise ConnectionError("lost the connection to the Dask scheduler") from None
        except (ImportError, AttributeError) as error:
            raise ValueError(f"a worker is refused: it lacks this gfweyr ({error})") from None

    @property
    def size(self) -> int:
        if time.monotonic() - self._counted > 5 and self._client.status == "running":
            self._size = max(1, sum(self._client.nthreads().values()))
            self._counted = time.monotonic()
        return self._size

    def submit(self, seeds: range, keep_edges: bool, attempt: int = 1) -> range:
        self._running[seeds] = self._start(seeds, keep_edges), keep_edges, attempt
        return seeds

    def result(self, handle: range, timeout: float) -> Chunk:
        future, keep_edges, attempt = self._running[handle]
        try:
            chunk = self._wait(future, timeout)
        except distributed.KilledWorker:
            if attempt == _ATTEMPTS:
                raise ConnectionError(
                    f"workers keep dying on seeds {handle[0]} to {handle[-1]}; "
                    "they may need more memory"
                ) from None
            self.submit(handle, keep_edges, attempt + 1)
            raise TimeoutError from None
        del self._running[handle]
        return chunk

    def close(self) -> None:
        self._running.clear()  # Dask cancels a task once its last future is gone
        if self._owned:
            self._client.close()
