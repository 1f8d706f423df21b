"""Time gfweyr beside its peers: ``python -m validation.benchmark [SECTION ...]``.

Contenders get the same input and take turns, their answers are compared, and medians are printed.
Everything is warm unless its row says otherwise.
"""

import argparse
import functools
import itertools
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import flint
import galois
import numpy as np

import gfweyr as gw
from gfweyr.linalg import plain
from gfweyr.linalg.arithmetic import arithmetic_of
from gfweyr.paper.samples import SAMPLES
from validation import systems

Rows = Iterator[tuple[str, float, str, float | None]]
"""The work and our seconds, then what that is compared with and its seconds."""

F = galois.GF(97)
COMMAND = [sys.executable, "-m", "gfweyr"]
SEARCHES = {
    "SampleTrial1": (SAMPLES[1].structure, SAMPLES[1].trials, SAMPLES[1].settings),
    "n = 100": (
        (20, 20, 20, 15, 10, 10, 5),
        20_000,
        dict(zip(SAMPLES[1].settings, (0.7, 0.98, 0.99, 50, 10, 18, 0.5, 1000, 30), strict=True)),
    ),
}


def race(
    *contenders: Callable[[], Any],
    rounds: int = 7,
    plainly: Callable[[Any], Any] | None = lambda x: x,
) -> list[float]:
    """Return each contender's median time. Their answers, put ``plainly``, must agree."""
    answers = [contender() for contender in contenders]
    if plainly and any(plainly(answer) != plainly(answers[0]) for answer in answers):
        raise SystemExit("the contenders disagree")
    times: list[list[float]] = [[] for _ in contenders]
    for _ in range(rounds):
        for contender, taken in zip(contenders, times, strict=True):
            start = time.perf_counter()
            contender()
            taken.append(time.perf_counter() - start)
    return [*map(statistics.median, times)]


def searcher(name: str, field: Any = F, times: int = 1, **options: Any) -> Callable[[], Any]:
    structure, trials, settings = SEARCHES[name]
    return lambda: gw.search(
        structure, field, 3, range(1, times * trials + 1), **settings, **options
    )


def invertible(field: Any, size: int) -> Any:
    return next(
        m for seed in range(99) if gw.rank(m := field.Random((size, size), seed=seed)) == size
    )


def disguised(matrices: Any) -> Any:
    change = invertible(F, matrices.shape[1]).view(np.ndarray)
    return F(plain.conjugate(arithmetic_of(F), matrices.view(np.ndarray), change))


def search() -> Rows:
    for name in SEARCHES:
        one, two = race(searcher(name, workers=1), searcher(name, workers=2))
        yield f"{name}, two workers", two, "one worker", one
    for order in 2, 9973, 256, 243, 2**31 - 1:
        contenders = (searcher("SampleTrial1", field, workers=1) for field in (galois.GF(order), F))
        other, usual = race(*contenders, plainly=None)
        yield f"SampleTrial1 over GF({order}), one worker", other, "GF(97)", usual


def flint_dimension(matrices: list[Any]) -> int:
    """The script one would write: monomials degree by degree, and one echelon form for each."""
    size = matrices[0].nrows()
    basis = layer = [(flint.nmod_mat(np.eye(size, dtype=int).tolist(), 97), 0)]
    while layer:
        words = basis + [
            (m * matrices[j], j) for m, last in layer for j in range(last, len(matrices))
        ]
        columns = flint.nmod_mat([m.entries() for m, _ in words], 97).transpose()
        echelon, rank = columns.rref()
        pivots = [next(c for c in range(row, len(words)) if echelon[row, c]) for row in range(rank)]
        layer = [words[pivot] for pivot in pivots[len(basis) :]]
        basis = basis + layer
    return len(basis)


def dimension() -> Rows:
    shapes = SEARCHES["n = 100"][0], (20,) * 12 + (10,), (20,) * 25, (20,) * 50
    tuples = [disguised(gw.commuting_tuple(shape, F, seed=1)) for shape in shapes]
    converted = [flint.nmod_mat(matrix.tolist(), 97) for matrix in tuples[0]]
    (ours,) = race(lambda: gw.algebra_dimension(tuples[0]), rounds=21)
    _, theirs = race(
        lambda: gw.algebra_dimension(tuples[0]), lambda: flint_dimension(converted), rounds=3
    )
    work = "`algebra_dimension`, commuting triple in a random basis, n = "
    yield f"{work}100", ours, "a FLINT script", theirs
    if systems.GAP:
        answers, milliseconds = zip(*systems.gap_dimensions([tuples[0]] * 3), strict=True)
        if set(answers) != {gw.algebra_dimension(tuples[0])}:
            raise SystemExit("GAP disagrees")
        yield f"{work}100", ours, "GAP", statistics.median(milliseconds) / 1000
    for matrices in tuples[1:]:
        yield (
            f"{work}{len(matrices[0]):,}",
            *race(lambda m=matrices: gw.algebra_dimension(m), rounds=3),
            "",
            None,
        )


def _as_integers(answer: Any) -> Any:
    is_matrix = hasattr(answer, "nrows") or np.ndim(answer)
    return [[*map(int, row)] for row in answer.tolist()] if is_matrix else int(answer)


def linear() -> Rows:
    operations = {
        "`rank`": (gw.rank, flint.nmod_mat.rank, np.linalg.matrix_rank),
        "`row_reduce`": (gw.row_reduce, lambda m: m.rref()[0], lambda m: m.row_reduce()),
        "`inverse`": (gw.inverse, flint.nmod_mat.inv, np.linalg.inv),
    }
    # Both sides have a shortcut for the echelon form of an invertible matrix, so time another too.
    operations["`row_reduce` of rank n - 1"] = operations["`row_reduce`"]
    for order, size, name in itertools.product((97, 2, 2**31 - 1), (100, 1000), operations):
        matrix = invertible(galois.GF(order), size)
        if "n - 1" in name:
            matrix[-1] = matrix[0]
        inputs = matrix, flint.nmod_mat(matrix.tolist(), order), matrix
        ours, flints, galois_own = map(functools.partial, operations[name], inputs)
        peers = {"FLINT": flints} | ({"galois": galois_own} if (order, size) == (97, 100) else {})
        for peer, theirs in peers.items():
            mine, other = race(ours, theirs, rounds=101 if size == 100 else 5, plainly=_as_integers)
            yield f"{name}, n = {size:,}, GF({order})", mine, peer, other


def weyr() -> Rows:
    square = invertible(F, 500)
    for blocks, structure in ("2 long", (2,) * 250), ("250 short", (250, 250)):
        known = gw.weyr_matrix(structure, F)
        (matrix,) = disguised(known[None])
        if gw.weyr_form(matrix)[0].tolist() != known.tolist():
            raise SystemExit("the Weyr form is wrong")
        ours, unit = race(
            lambda m=matrix: gw.weyr_form(m), lambda: gw.inverse(square), plainly=None
        )
        yield f"`weyr_form`, n = 500, {blocks} Jordan blocks", ours, "one `gw.inverse`", unit
    (matrix,) = disguised(gw.weyr_matrix(SEARCHES["n = 100"][0], F)[None])
    yield (
        "`centralizer_basis`, n = 100, dimension 1,650",
        *race(lambda: len(gw.centralizer_basis(matrix)), rounds=3),
        "",
        None,
    )


def process(line: str, **options: Any) -> Callable[[], Any]:
    return lambda: subprocess.run(
        [*COMMAND, *line.split()], capture_output=True, check=True, **options
    )


def startup() -> Rows:
    small = "search --structure 3,2,1 --field 97 --trials 1000"
    for line in (
        "--help",
        "template 3,2,1",
        "dim --field 97",
        small,
        "sample 1",
        "sample 2",
        "sample 3",
    ):
        yield (
            f"`gfweyr {line}`, whole process",
            *race(process(line, input=b"[0 1; 0 0]"), rounds=5),
            "",
            None,
        )
    with tempfile.TemporaryDirectory() as empty:
        start = time.perf_counter()
        process(small, env={**os.environ, "GFWEYR_CACHE": empty})()
        yield "that search with nothing compiled yet, once", time.perf_counter() - start, "", None


def storing() -> Rows:
    def stored() -> Any:
        with tempfile.TemporaryDirectory(dir=".") as folder:  # on a real disk
            return searcher("SampleTrial1", times=40, workers=2, out=Path(folder, "run"))()

    kept, unkept = race(stored, searcher("SampleTrial1", times=40, workers=2), rounds=5)
    yield "10^6 trials as SampleTrial1, kept in a run file", kept, "not kept", unkept


def cluster() -> Rows:
    import distributed

    loopback = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "worker_dashboard_address": "127.0.0.1:0",
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0", "dashboard": False},
    }
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **loopback) as workers,
        distributed.Client(workers) as client,
    ):
        remote, local = race(
            searcher("SampleTrial1", times=40, client=client),
            searcher("SampleTrial1", times=40, workers=2),
            rounds=3,
        )
    yield "10^6 trials as SampleTrial1, two Dask workers", remote, "two threads", local


def memory() -> None:
    """Print the peak resident memory of whole processes."""
    peak = (
        "print(next(int(x.split()[1]) // 1024 for x in open('/proc/self/status') if 'VmHWM' in x))"
    )
    setup = "from validation.benchmark import *; folder = tempfile.TemporaryDirectory()"
    large = "gw.algebra_dimension(disguised(gw.commuting_tuple((20,) * 50, F, seed=1)))"
    search = "searcher('SampleTrial1', times={}, workers=2, out=Path(folder.name, 'run'))()"
    print("\n| work | peak memory of the process |\n|---|---|")
    for work, code in {
        "10^6 trials as SampleTrial1, kept in a run file": search.format(40),
        "10^7 trials": search.format(400),
        "`algebra_dimension`, n = 1,000": large,
    }.items():
        megabytes = subprocess.check_output(
            [sys.executable, "-c", f"{setup}; {code}; {peak}"], text=True
        )
        print(f"| {work} | {megabytes.strip()} MiB |", flush=True)


def _time(seconds: float | None) -> str:
    if seconds is None:
        return ""
    return f"{seconds:.3g} s" if seconds >= 0.1 else f"{1000 * seconds:.3g} ms"


def main() -> None:
    sections = {
        each.__name__: each for each in (search, dimension, linear, weyr, startup, storing, cluster)
    }
    names = [*sections, "memory"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "sections", nargs="*", default=names, metavar="SECTION", help=", ".join(names)
    )
    chosen = parser.parse_args().sections
    if unknown := set(chosen) - set(names):
        parser.error(f"no such section: {', '.join(unknown)}")
    print("| work | gfweyr | against | its time | its time / ours |\n|---|---|---|---|---|")
    for name in chosen:
        for work, ours, peer, theirs in sections.get(name, tuple)():
            ratio = "" if theirs is None else f"{theirs / ours:,.{2 if theirs < 99 * ours else 0}f}"
            print(f"| {work} | {_time(ours)} | {peer} | {_time(theirs)} | {ratio} |", flush=True)
    if "memory" in chosen:
        memory()


if __name__ == "__main__":
    main()
