"""Where rational matrices are checked on the way in, and become sympy's or Python's again."""

import numbers
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import flint
import numpy as np

from gfweyr.limits import shown
from gfweyr.linalg.arithmetic import Array


def _entry(value: Any) -> Any:
    if type(value) is int:
        return value
    if not isinstance(value, numbers.Rational | flint.fmpq | flint.fmpz):
        raise TypeError(f"entries over Q must be integers or fractions, got {shown(value):.60}")
    return flint.fmpq(int(value.numerator), int(value.denominator))


def _listed(name: str, value: Any) -> list[Any]:
    if hasattr(type(value), "irreducible_poly"):
        raise TypeError(f"{name} is over {type(value).name}, not Q; gfweyr.lift lifts a tuple")
    if isinstance(value, str) or not (isinstance(value, Iterable) or hasattr(value, "tolist")):
        raise TypeError(f"{name} must be a sympy matrix or nested lists, got {shown(value):.60}")
    listed = value.tolist() if hasattr(value, "tolist") else value
    return list(listed) if isinstance(listed, Iterable) else _listed(name, None)


def exact_matrix(name: str, matrix: Any, square: bool = True) -> Array:
    rows = [_listed(f"each row of {name}", row) for row in _listed(name, matrix)]
    width = len(rows[0]) if rows else 0
    if any(len(row) != width for row in rows):
        raise ValueError(f"the rows of {name} differ in length")
    if square and width != len(rows):
        raise ValueError(f"{name} must be square, got shape {(len(rows), width)}")
    return np.fromiter((_entry(x) for row in rows for x in row), object).reshape(len(rows), width)


def exact_tuple(matrices: Any) -> Array:
    """Return one square matrix, or a sequence of them, as a 3-D array."""
    if not (listed := _listed("matrices", matrices)):
        raise ValueError("matrices must hold at least one matrix")
    first = _listed("matrices[0]", listed[0])
    if first and not isinstance(first[0], Iterable):
        listed = [listed]
    stack = [exact_matrix(f"matrices[{at}]", matrix) for at, matrix in enumerate(listed)]
    if len(sizes := {len(matrix) for matrix in stack}) > 1:
        raise ValueError(f"mixed sizes: the matrices have sizes {sorted(sizes)}")
    return np.stack(stack)


def as_fractions(values: Array) -> Any:
    """Return nested lists of Python's integers and fractions."""

    def number(x: Any) -> int | Fraction:
        return (
            int(x.numerator)
            if x.denominator == 1
            else Fraction(int(x.numerator), int(x.denominator))
        )

    return np.frompyfunc(number, 1, 1)(values).tolist()


def as_sympy(values: Array) -> Any:
    """Return a sympy matrix, or a list of them for a 3-D array."""
    import sympy

    if values.ndim == 3:
        return [*map(as_sympy, values)]
    entries = [sympy.Rational(int(x.numerator), int(x.denominator)) for x in values.flat]
    return sympy.Matrix(len(values), values.shape[1] if values.ndim == 2 else 1, entries)
