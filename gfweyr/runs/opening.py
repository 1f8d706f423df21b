"""Choosing where a job runs."""

from typing import Any

from gfweyr.runs.pools import Job, Pool, ThreadPool


def open_pool(job: Job, workers: int | None, client: Any) -> Pool:
    """Return local threads, or the workers of a Dask client or of a scheduler's address."""
    if client is None:
        return ThreadPool(job, workers)
    if workers is not None:
        raise ValueError("workers counts local threads, so it cannot be given with a cluster")
    from gfweyr.runs.cluster import DaskPool

    return DaskPool(job, client)
