"""The few operations on elements and rows over which every algorithm is written.

Each comes first as plain Python, which defines it and serves the very large fields, and then as
the compiled code for each kind of arithmetic.

A row that has been a target of ``add_multiple`` is *loose*: its entries stand for the right
elements but need not be reduced. Read one through ``residue``, or ``settle`` the row. Factors and
source rows must be settled. Compiled row operations round their range out to whole vectors.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba.extending import overload

from gfweyr.linalg import lanes
from gfweyr.linalg.arithmetic import Array, Extension, Prime
from gfweyr.linalg.jit import INLINE, inlined, jitable

Field = Any
"""An ``Arithmetic``, in code where its kind is settled by dispatch and not by type checking."""


def residue(field: Field, entry: int) -> int:
    """Return the element that an entry of a loose row stands for."""
    return entry


def add(field: Field, left: int, right: int) -> int:
    return field.add(left, right)


def multiply(field: Field, left: int, right: int) -> int:
    return field.multiply(left, right)


def negate(field: Field, value: int) -> int:
    return field.negate(value)


def invert(field: Field, value: int) -> int:
    return field.invert(value)


def add_multiple(
    field: Field, row: Array, factor: int, source: Array, start: int, stop: int
) -> None:
    """Add a nonzero multiple of ``source`` to ``row``, which becomes loose."""
    row[start:stop] = field.add(row[start:stop], field.multiply(factor, source[start:stop]))


def scale(field: Field, row: Array, factor: int, start: int, stop: int) -> None:
    """Multiply ``row`` by a nonzero factor, and settle it."""
    if factor != 1:
        row[start:stop] = field.multiply(factor, row[start:stop])


def clear(row: Array, start: int, stop: int) -> None:
    row[start:stop] = 0


def next_nonzero(row: Array, start: int, stop: int) -> int:
    """Return the first nonzero place in ``[start, stop)``, or a number at least ``stop``."""
    while start < stop and not row[start]:
        start += 1
    return start


@inlined
def settle(field: Field, row: Array, start: int, stop: int) -> None:
    """Reduce the entries of a loose row."""
    scale(field, row, 1, start, stop)


@inlined
def add_product(
    field: Field, row: Array, vector: Array, first: int, last: int, matrix: Array, width: int
) -> None:
    """Add ``vector[first:last] @ matrix[first:last]`` to ``row``, skipping zero coefficients."""
    at = next_nonzero(vector, first, last)
    while at < last:
        add_multiple(field, row, vector[at], matrix[at], 0, width)
        at = next_nonzero(vector, at + 1, last)


def _compiled(operation: Callable[..., Any], kind: type | None = None) -> Callable[[Any], Any]:
    """Register the decorated function as ``operation`` in kernels, for one kind or for all."""

    def register(function: Any) -> Any:
        def choose(*arguments: Any) -> Any:
            return function if kind is None or arguments[0].instance_class is kind else None

        overload(operation, jit_options=INLINE, strict=False)(choose)
        return function

    return register


@_compiled(clear)
def _clear(row: Array, start: int, stop: int) -> None:
    lanes.clear(row, start, stop)


@_compiled(next_nonzero)
def _next_nonzero(row: Array, start: int, stop: int) -> int:
    return lanes.next_nonzero(row, start, stop)


@_compiled(residue, Prime)
def _residue_mod(field: Prime, entry: int) -> Any:
    return np.int64(np.uint64(entry) % np.uint64(field.order))


@_compiled(add, Prime)
def _add_mod(field: Prime, left: int, right: int) -> int:
    total = left + right
    return total - field.order if total >= field.order else total


@_compiled(multiply, Prime)
def _multiply_mod(field: Prime, left: int, right: int) -> int:
    return residue(field, left * right)


@_compiled(negate, Prime)
def _negate_mod(field: Prime, value: int) -> int:
    return field.order - value if value else 0


@jitable
def _euclid_inverse(value: int, prime: int) -> int:
    larger, smaller, previous, current = prime, value, 0, 1
    while smaller > 1:
        quotient = larger // smaller
        larger, smaller = smaller, larger - quotient * smaller
        previous, current = current, previous - quotient * current
    return current + prime if current < 0 else current


@_compiled(invert, Prime)
def _invert_mod(field: Prime, value: int) -> int:
    return field.inverses[value] if len(field.inverses) else _euclid_inverse(value, field.order)


@_compiled(add_multiple, Prime)
def _add_multiple_mod(
    field: Prime, row: Array, factor: int, source: Array, start: int, stop: int
) -> None:
    lanes.add_multiple_mod(row, factor, source, start, stop, field.order * field.order)


@_compiled(scale, Prime)
def _scale_mod(field: Prime, row: Array, factor: int, start: int, stop: int) -> None:
    lanes.scale_mod(row, factor, start, stop, field.order, field.reciprocal, field.length)


@_compiled(residue, Extension)
def _residue_by_logs(field: Extension, entry: int) -> Any:
    return np.int64(entry)


@_compiled(add, Extension)
def _add_by_logs(field: Extension, left: int, right: int) -> Any:
    if field.characteristic == 2 or left == 0 or right == 0:
        return np.int64(left) ^ np.int64(right)
    ratio = field.logs[right] - field.logs[left] + field.order - 1
    return multiply(field, left, field.successors[ratio])  # a + b = a (1 + b / a)


@_compiled(multiply, Extension)
def _multiply_by_logs(field: Extension, left: int, right: int) -> Any:
    if left == 0 or right == 0:
        return 0
    return np.int64(field.powers[field.logs[left] + field.logs[right]])


@_compiled(negate, Extension)
def _negate_by_logs(field: Extension, value: int) -> Any:
    if field.characteristic == 2:
        return np.int64(value)
    return multiply(field, value, field.characteristic - 1)


@_compiled(invert, Extension)
def _invert_by_logs(field: Extension, value: int) -> Any:
    return np.int64(field.powers[field.order - 1 - field.logs[value]])


@jitable
def _add_multiple_odd(
    field: Extension, row: Array, factor: int, source: Array, start: int, stop: int
) -> None:
    at = next_nonzero(source, start, stop)
    while at < stop:
        row[at] = add(field, row[at], multiply(field, factor, source[at]))
        at = next_nonzero(source, at + 1, stop)


@_compiled(add_multiple, Extension)
def _add_multiple_by_logs(
    field: Extension, row: Array, factor: int, source: Array, start: int, stop: int
) -> None:
    if field.characteristic == 2:
        lanes.add_multiple_binary(row, field.images[factor], source, start, stop, -1)
    else:
        _add_multiple_odd(field, row, factor, source, start, stop)


@_compiled(scale, Extension)
def _scale_by_logs(field: Extension, row: Array, factor: int, start: int, stop: int) -> None:
    if factor == 1:
        return
    if field.characteristic == 2:
        lanes.add_multiple_binary(row, field.images[factor], row, start, stop, 0)
    else:
        for at in range(start, stop):
            row[at] = multiply(field, factor, row[at])
