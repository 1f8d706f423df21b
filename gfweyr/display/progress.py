"""The progress bar, on stderr."""

import math
import sys
import time
from collections.abc import Callable
from typing import Any

_ENDLESS = 2**60
_STATS = "{elapsed}<{remaining}, {rate_noinv_fmt}{postfix}"


class ProgressBar:
    """Shows nothing unless ``enabled``. In a log file it writes only now and then."""

    def __init__(self, enabled: bool, unit: str, total: int | None, done: int = 0) -> None:
        self._bar: Any = None
        self._shown, self._done = -math.inf, done
        self._status: Callable[[], str] = str
        if enabled:
            from tqdm import tqdm

            self._interval = 0.2 if sys.stderr.isatty() or "ipykernel" in sys.modules else 30
            bounded = total is not None and total < _ENDLESS
            self._bar = tqdm(
                total=total if bounded else None,
                initial=done,
                unit=f" {unit}",
                unit_scale=total is None or total >= 1000,
                mininterval=math.inf,
                smoothing=0,
                dynamic_ncols=True,
                bar_format=f"{{percentage:3.0f}}%|{{bar}}| {_STATS}" if bounded else None,
            )

    def show(self, done: int, status: Callable[[], str]) -> None:
        """Note the progress. ``status`` is called only when the bar is drawn."""
        self._done, self._status = done, status
        if self._bar is not None and time.monotonic() - self._shown >= self._interval:
            self._draw()

    def _draw(self) -> None:
        self._shown, self._bar.n = time.monotonic(), self._done
        self._bar.set_postfix_str(self._status())

    def __enter__(self) -> "ProgressBar":
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._draw()
            self._bar.close()
