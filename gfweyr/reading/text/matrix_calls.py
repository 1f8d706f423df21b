"""The functions that make a matrix from its entries."""

import dataclasses
import math
from collections.abc import Callable
from typing import Any

from gfweyr.reading.contents import RawMatrix, Units
from gfweyr.reading.text import values
from gfweyr.reading.text.calls import Call, sizes_in
from gfweyr.reading.text.values import SCALAR, Block, Holder, Ring, as_matrix


def matrix(call: Call) -> Any:
    sizes, data = call.of_kind(int), call.of_kind(Block, RawMatrix, list)
    if len(sizes) + len(data) + len(call.of_kind(Ring)) < len(call.arguments):
        raise call.unknown()
    if not data:
        return _constant_matrix(call, sizes)
    size, first = call.size(sizes), data[0]
    if len(data) > 1:  # Maxima lists the rows
        first = values.listed(data, call.line)
    if size and isinstance(first, Block) and not first.semicolons:
        flat = first.entries
        if len(flat) != size * size:
            raise ValueError(f"{len(flat)} entries do not fill a matrix of size {size}")
        # Only R puts the entries before the sizes, and it fills column by column.
        sage = "nrows" in call.keywords or "ncols" in call.keywords
        by_rows = sage or call.arguments[0] is not first or call.keywords.get("byrow") == "true"
        rows = [flat[k * size : (k + 1) * size] if by_rows else flat[k::size] for k in range(size)]
        first = RawMatrix(rows, first.lines[:1])
    if isinstance(first, list) and not size:
        return [call.result(as_matrix(each, call.line)) for each in first]
    found = as_matrix(first, call.line)
    if size and not found.sized:
        return call.units(found.rows, size)
    if size and size != len(found.rows):
        raise ValueError(f"the entries do not fill a matrix of size {size}")
    return call.result(found)


def _constant_matrix(call: Call, numbers: list[int]) -> RawMatrix:
    """Read Sage's ``matrix(F, 4, 4)`` and ``matrix(F, 4, 4, 1)``, and R's ``matrix(0, 4, 4)``."""
    sized = call.ring and call.ring.size
    if call.ring and len(numbers) == (1 if sized else 3):
        return call.units(Units({}, numbers[-1]), call.size(numbers[:-1]))
    if numbers[:1] == [0]:
        numbers = numbers[1:]
    elif call.keywords or len(numbers) > 2 or len(numbers) + bool(call.ring) < 2:
        raise call.unknown()
    return call.units(Units({}), call.size(numbers))


def array(call: Call) -> Any:
    """A change of type that leaves the values as they are."""
    (value,) = call.exactly((*SCALAR, Block, RawMatrix, list))
    return values.converted(value, counted=False) if isinstance(value, RawMatrix) else value


def identity(call: Call) -> RawMatrix:
    return call.units(Units({}, 1), call.size(sizes_in(call)))


def filled(entry: int) -> Callable[[Call], Any]:
    def make(call: Call) -> Any:
        sizes = sizes_in(call)
        is_vector = len(sizes) == 1 and call.name.startswith(("np.", "numpy."))
        if is_vector or (len(sizes) == 2 and sizes.count(1) == 1):
            length = max(call.size([each]) or 0 for each in sizes)
            call.scope.contents.spend(math.isqrt(max(length, 0)))
            return Block([[entry] * length], [call.line])
        size = call.scope.contents.spend(call.size(sizes) or 0)
        return call.result(RawMatrix([[entry] * size for _ in range(size)], [call.line]))

    return make


def scalar_matrix(call: Call) -> RawMatrix:
    *sizes, scalar = call.of_kind(*SCALAR) or [None]
    if len(sizes) != 1:
        raise call.unknown()
    return call.units(Units({}, scalar), call.size(sizes))


def diagonal(call: Call) -> RawMatrix:
    given, offset = [each for each in call.arguments if not isinstance(each, Ring)], 0
    match given:
        case [int(size)] if call.name == "diag":  # R
            return call.units(Units({}, 1), size)
        case [Block(semicolons=False) as vector]:
            given, offset = vector.entries, call.keywords.get("k", 0)
        case [Block(semicolons=False) as vector, int(offset)]:
            given = vector.entries
        case [int(), int()] if "<-" in call.scope.names:  # in R the second is a size
            raise call.unknown()
        case [int(size), Block(semicolons=False) as vector] if size == len(vector.entries):
            given = vector.entries
    if not all(isinstance(each, SCALAR) for each in given) or not isinstance(offset, int):
        raise call.unknown()
    down, across = max(0, -offset), max(0, offset)
    cells = {(at + down, at + across): entry for at, entry in enumerate(given, 1)}
    return call.units(Units(cells), call.size([len(given) + abs(offset)]))


def unit(call: Call) -> RawMatrix:
    row, column = call.exactly(int, int)
    if not 1 <= min(row, column) <= max(row, column) < 10**9:
        raise ValueError("the indices of a matrix unit count from 1, and must fit the size")
    return RawMatrix(Units({(row, column): 1}), [call.line])


def transpose(call: Call) -> RawMatrix:
    (value,) = call.exactly((Block, RawMatrix))
    return values.transposed(call.scope.contents, as_matrix(value, call.line))


def rows_bound(call: Call) -> RawMatrix:
    found = as_matrix(values.listed(call.arguments, call.line), call.line)
    return values.transposed(call.scope.contents, found) if call.name == "cbind" else found


def reshape(call: Call) -> RawMatrix:
    """numpy's method fills row by row; MATLAB's function and R's ``structure`` by columns."""
    data, *rest = call.arguments or [None]
    sizes = sizes_in(dataclasses.replace(call, arguments=[*rest, call.keywords.get("dim", "")]))
    if not isinstance(data, Block) or data.semicolons or len(sizes) != 2:
        raise call.unknown()
    arguments = [*sizes, data] if "." in call.name else [data, *sizes]
    return matrix(dataclasses.replace(call, arguments=arguments))


def matrix_space(call: Call) -> Any:
    """With matrices after the size, this is Magma's algebra that they generate."""
    ring = Ring(call.ring and call.ring.field, call.size(call.of_kind(int)))
    given = call.of_kind(Block, RawMatrix, list)
    parts = [each for part in given for each in (part if isinstance(part, list) else [part])]
    made = [matrix(dataclasses.replace(call, arguments=[ring, each])) for each in parts]
    return Holder(made) if made else ring


def singular_matrix(call: Call) -> Any:
    ring = call.scope.ring or Ring()
    return matrix(dataclasses.replace(call, arguments=[ring, *call.arguments]))


def shown(call: Call) -> Any:
    """A function that prints what it is given."""
    return call.arguments[0] if len(call.arguments) == 1 else made_of(call)


def made_of(call: Call) -> Holder:
    """A function whose result is no matrix, such as an algebra or a rank."""
    parts = call.of_kind(RawMatrix, list, Holder)
    if call.ring and (found := [*values.matrices_in(parts, call.line)]):
        parts = [call.result(each) for each in found]
    return Holder([*parts, *(each for each in call.of_kind(Block) if len(each.rows) > 1)])
