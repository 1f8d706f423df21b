"""The settings that a structure suggests.

A seed's tuple depends on these, so the formulas must never change. docs/sampling.md lists them.
"""

from collections.abc import Collection
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

from gfweyr.weyr.structure import Structure

LIMITS = {"min_corner_dimension", "max_corner_dimension", "corner_index_ratio"}


def _sparsity(density: Fraction) -> float:
    """Return 1 - density, the density being at most 1/2 and rounded to two significant digits."""
    density = min(density, Fraction(1, 2))
    rounded = Context(2).divide(Decimal(density.numerator), Decimal(density.denominator))
    return float(1 - Fraction(rounded))


def largest_dimension(size: int, count: int) -> int:
    """Bound the algebra of ``count`` commuting matrices, by Gerstenhaber's or Schur's theorem."""
    return size if count <= 2 else size**2 // 4 + 1


def default_settings(
    structure: Structure, count: int, weyr: bool, given: Collection[str]
) -> dict[str, Any]:
    """Return a value for every numerical setting. ``given`` names those that the user chose."""
    top, size = structure[0], sum(structure)
    # A trial stops when products of earlier blocks collide, and their number grows as the square
    # of the depth n / n_1. This density lets about half of the trials complete.
    density = Fraction(20 * top, (count - 1) * size**2) * Fraction(20, max(20, top))
    if count == 2:  # there are no equations, so every trial completes
        density = Fraction(1)
    limited = weyr and count > 2 and LIMITS.isdisjoint(given)
    # The best rank favours corners of the full dimension n_1, which seldom lead past dimension n.
    # So the corner's dimension is kept below that, as the paper advises.
    highest = max(1, 9 * top // 10) if limited else largest_dimension(top, count - 1)
    return {
        "corner_sparsity": _sparsity(Fraction(3 if weyr else Fraction(5, 4), top)),
        "early_sparsity": _sparsity(density),
        "late_sparsity": _sparsity(density * 3 / 4),
        "early_percent": 50.0,
        "min_corner_dimension": max(1, top // 2) if limited else 1,
        "max_corner_dimension": highest,
        "corner_index_ratio": 0.7 if limited and top > 2 else 1.0,
        "trials_per_corner": 100 if top <= 12 else 1000,
        "corner_candidates": 30 if weyr else 1,
    }
