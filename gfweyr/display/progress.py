"""The progress bar, on stderr."""

import math
import sys
import time
from collections.abc import Callable
from typing import Any

_ENDLESS = 2**60
_PATIENCE = 5  # seconds without progress before the bar appears all the same
_FORMAT = "{percentage:3.0f}%|{bar}| {elapsed}<{remaining}, {rate_noinv_fmt}{postfix}"


class ProgressBar:
    """Shows nothing unless ``enabled``. In a log file it writes only now and then.

    It appears with the first progress, so that an early error stands alone, and not before
    ``patience`` seconds.
    """

    def __init__(
        self, enabled: bool, unit: str, total: int | None, done: int = 0, patience: float = 0
    ) -> None:
        self._patience = patience
        self._enabled, self._unit, self._initial, self._done = enabled, unit, done, done
        self._total = total if total is not None and total < _ENDLESS else None
        self._bar: Any = None
        self._status: Callable[[], str] = str
        self._begun, self._shown = time.monotonic(), -math.inf
        self._interval = 0.2 if sys.stderr.isatty() or "ipykernel" in sys.modules else 30

    def show(self, done: int, status: Callable[[], str]) -> None:
        """Note the progress. ``status`` is called only when the bar is drawn."""
        self._done, self._status, now = done, status, time.monotonic()
        under_way = done > self._initial or now - self._begun > _PATIENCE
        under_way &= now - self._begun >= self._patience
        if self._enabled and under_way and now - self._shown >= self._interval:
            self._draw()

    def _draw(self) -> None:
        if self._bar is None:
            from tqdm import tqdm

            self._bar = tqdm(
                total=self._total,
                initial=self._initial,
                unit=f" {self._unit}",
                unit_scale=self._total is None or self._total >= 1000,
                smoothing=0,
                dynamic_ncols=True,
                bar_format=_FORMAT if self._total else None,
            )
            self._bar.start_t -= time.monotonic() - self._begun
        self._shown, self._bar.n = time.monotonic(), self._done
        self._bar.set_postfix_str(self._status())

    def __enter__(self) -> "ProgressBar":
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._draw()
            self._bar.close()
