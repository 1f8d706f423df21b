import json
import os
import signal
import socket

import distributed
import pytest
from helpers import field_of, start

import gfweyr as gw

F = field_of(101)
ARGUMENTS = (4, 3, 2), F, 4


@pytest.fixture(scope="module")
def client():
    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "worker_dashboard_address": "127.0.0.1:0",
    }
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, scheduler_kwargs=scheduler, **options
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as connected,
    ):
        yield connected


def test_a_killed_worker_changes_nothing(client, tmp_path):
    victim, in_flight = next(iter(client.run(os.getpid).values())), []

    def kill(seed, _):
        if seed == 2000:
            os.kill(victim, signal.SIGKILL)
        if seed % 20_000 == 0:
            in_flight.append(len(client.futures))

    seeds = range(1, 300_001)
    result = gw.search(*ARGUMENTS, seeds, client=client, on_trial=kill, out=tmp_path / "run")
    assert result == gw.search(*ARGUMENTS, seeds) == gw.load_run(tmp_path / "run")
    assert max(in_flight) <= 8
    assert victim not in client.run(os.getpid).values()


def test_the_command_line(client, run):
    search = ["search", "--structure", "3,2", "--field", 9, "--trials", 3000, "--json"]
    remote, local = (
        json.loads(run(*search, *extra)[1])
        for extra in (["--scheduler", client.scheduler.address], [])
    )
    assert {**remote, "seconds": 0} == {**local, "seconds": 0}


def test_a_worker_that_samples_differently_is_refused(client):
    def alter(sparsity):
        from gfweyr.searching import cluster, engine

        engine.threshold_of = lambda _: int(sparsity * 2**32)
        cluster.fingerprint.cache_clear()

    client.wait_for_workers(2)
    address = next(iter(client.nthreads()))
    client.run(alter, 0.25, workers=[address])
    try:
        with pytest.raises(ValueError, match=f"worker {address} is refused"):
            gw.search(*ARGUMENTS, range(1, 100), client=client)
    finally:
        client.restart_workers([address])


@pytest.mark.parametrize("scheme", ["tcp", "nonsense"])
def test_an_unreachable_scheduler(tmp_path, scheme):
    with socket.socket() as reserved:  # ours, and bound but not listening
        reserved.bind(("127.0.0.1", 0))
        address = f"{scheme}://127.0.0.1:{reserved.getsockname()[1]}"
        flags = "--scheduler", address, "--out", tmp_path / "run"
        process = start("search", "--structure", 2, "--field", 2, *flags)
        out, err = process.communicate(timeout=60)
    assert (process.returncode, out, list(tmp_path.iterdir())) == (2, "", [])
    assert f"cannot reach a Dask scheduler at {address}" in err and err.count("\n") == 1
