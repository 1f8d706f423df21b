"""Polynomials as text. galois's own text may take a logarithm for each coefficient."""

from collections.abc import Sequence
from typing import Any


def polynomial_text(coefficients: Sequence[Any] | None, letter: str = "x", times: str = "*") -> str:
    """Write a polynomial, given with its leading coefficient first.

    Examples
    --------
    >>> polynomial_text([1, 0, -2, 1]), polynomial_text([2, 0], times="")
    ('x^3 - 2*x + 1', '2x')
    """
    terms = []
    for power, coefficient in reversed([*enumerate(reversed(coefficients or ()))]):
        monomial = [letter + f"^{power}" * (power > 1)] * (power > 0)
        if coefficient:
            factor = [str(abs(coefficient))] * (abs(coefficient) != 1 or not power)
            terms.append("-" * (coefficient < 0) + times.join(factor + monomial))
    return " + ".join(terms).replace("+ -", "- ") or "0"


def monomial_text(names: Sequence[str], powers: Sequence[int]) -> str:
    """Write a product of powers, such as ``x^2*z``."""
    pairs = zip(names, powers, strict=False)
    return "*".join(name + f"^{power}" * (power > 1) for name, power in pairs if power) or "1"
