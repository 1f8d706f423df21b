"""How the benchmark times its contenders."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

Row = tuple[str, float, str, float | None]
"""The work and our seconds, then what that is compared with and its seconds."""

Rows = Iterator[Row]

COMMAND = [sys.executable, "-m", "gfweyr"]


def agree(first: Any, *others: Any) -> None:
    if any(other != first for other in others):
        raise SystemExit("the contenders disagree")


def race(
    *contenders: Callable[[], Any],
    rounds: int = 7,
    plainly: Callable[[Any], Any] | None = lambda x: x,
) -> list[float]:
    """Return each contender's median time. Their answers, put ``plainly``, must agree."""
    answers = [contender() for contender in contenders]
    if plainly:
        agree(*map(plainly, answers))
    times: list[list[float]] = [[] for _ in contenders]
    for _ in range(rounds):
        for contender, taken in zip(contenders, times, strict=True):
            start = time.perf_counter()
            contender()
            taken.append(time.perf_counter() - start)
    return [*map(statistics.median, times)]


def process(line: str, **options: Any) -> Callable[[], Any]:
    return lambda: subprocess.run(
        [*COMMAND, *line.split()], capture_output=True, check=True, **options
    )
