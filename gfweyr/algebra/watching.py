"""A time limit and a report of progress for sympy's Groebner basis.

sympy offers neither. But it consults the monomial order at every step, and the order is ours to
give. Ours also remembers its answers, which are most of the work.
"""

import time
from collections.abc import Callable
from typing import Any

from gfweyr.algebra.relations import Exponents

_STEPS_BETWEEN_LOOKS = 2**10
_REMEMBERED = 2**20


class OutOfTime(ValueError):
    """The time that was allowed for a Groebner basis is up."""


class Watch:
    """Counts the steps of a computation, shows them, and ends it after ``seconds``."""

    def __init__(
        self, seconds: float | None = None, show: Callable[[int, int], None] | None = None
    ) -> None:
        self._seconds, self._show, self._begun = seconds, show, time.monotonic()
        self._steps, self._degree = 0, 0

    def _look(self) -> None:
        if self._show:
            self._show(self._steps, self._degree)
        if self._seconds is not None and time.monotonic() - self._begun > self._seconds:
            raise OutOfTime(
                f"the time is up: after {self._seconds:g} s the Groebner basis is not finished, "
                f"and has reached degree {self._degree}; allow more with --seconds (seconds=)"
            )

    def order(self, plain_order: Callable[[Exponents], Any]) -> Callable[[Exponents], Any]:
        """Return the same monomial order, such that each use of it counts as a step."""
        keys: dict[Exponents, Any] = {}

        def key(monomial: Exponents) -> Any:
            self._steps += 1
            if not self._steps % _STEPS_BETWEEN_LOOKS:
                self._look()
            if monomial not in keys:
                if len(keys) == _REMEMBERED:
                    keys.clear()
                keys[monomial] = plain_order(monomial)
                self._degree = max(self._degree, sum(monomial))
            return keys[monomial]

        return key

    def over(self, polynomials: list[Any]) -> list[Any]:
        """Return some polynomials in a copy of their ring that is watched."""
        ring = polynomials[0].ring
        watched = type(ring)(ring.symbols, ring.domain, self.order(ring.order))
        return [watched.from_dict(each) for each in polynomials]
