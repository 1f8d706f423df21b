"""Oracles that share nothing with the kernels: galois's interpreted arithmetic, and integers."""

import subprocess
import sys
from itertools import accumulate, combinations, pairwise

import galois
import numpy as np

from gfweyr import reference

ORDERS = [2, 3, 101, 9973, 2**31 - 1, 2**61 - 1, 4, 27]
COMMAND = [sys.executable, "-m", "gfweyr"]


def field_of(order, **options):
    galois.GF(galois.factors(order)[0][0], compile="python-calculate")
    return galois.GF(order, compile="python-calculate", **options)


def times(*matrices):
    field, result = type(matrices[0]), matrices[0]
    for matrix in matrices[1:]:
        if field.degree == 1:
            left, right = (m.view(np.ndarray).astype(object) for m in (result, matrix))
            result = field((left @ right % field.order).astype(field.dtypes[-1]))
        else:
            total = field.Zeros((len(result), matrix.shape[1]))
            for i, k in np.argwhere(result):
                total[i] += result[i, k] * matrix[k]
            result = total
    return result


def same(left, right):
    return (
        type(left) is type(right) and left.shape == right.shape and left.tolist() == right.tolist()
    )


def commutes(matrices):
    return all(same(times(a, b), times(b, a)) for a, b in combinations(matrices, 2))


def invertible(field, size, seed):
    """Return a random matrix and its inverse."""
    for attempt in range(100):
        matrix = field.Random((size, size), seed=1000 * seed + attempt)
        if np.linalg.matrix_rank(matrix) == size:
            return matrix, np.linalg.inv(matrix)
    raise AssertionError


def disguised(matrices, seed=1):
    change, undo = invertible(type(matrices[0]), len(matrices[0]), seed)
    return [times(change, matrix, undo) for matrix in matrices]


def block_diagonal(*blocks):
    ends = [0, *accumulate(map(len, blocks))]
    total = type(blocks[0]).Zeros((ends[-1], ends[-1]))
    for block, (start, stop) in zip(blocks, pairwise(ends), strict=True):
        total[start:stop, start:stop] = block
    return total


def units(field, size, *places):
    matrices = field.Zeros((len(places), size, size))
    for matrix, (row, column) in zip(matrices, places, strict=True):
        matrix[row - 1, column - 1] = 1
    return matrices


def square_zero(field):
    return units(field, 4, (1, 3), (1, 4), (2, 3), (2, 4))


def plain_dimension(matrices):
    """The span of whole words: in sympy over a prime field, and in galois over any other."""
    field = type(matrices[0])
    if field.degree == 1:
        return reference.algebra_dimension(matrices, field.order)
    basis, words = [], [field.Identity(len(matrices[0]))]
    for word in words:
        rest = word.ravel().copy()
        for row, pivot in basis:
            if rest[pivot]:
                rest -= rest[pivot] * row
        if rest.any():
            pivot = np.flatnonzero(rest)[0]
            basis.append((rest / rest[pivot], pivot))
            words += [times(word, matrix) for matrix in matrices]
    return len(basis)


def plain_edges(matrices, structure):
    sizes = accumulate(structure)
    dimensions = [plain_dimension([matrix[:n, :n] for matrix in matrices]) for n in sizes]
    return tuple(after - before for before, after in pairwise([0, *dimensions]))


def start(*arguments, **options):
    words = [*COMMAND, *map(str, arguments)]
    return subprocess.Popen(
        words, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options
    )


def wait_until(condition, seconds=120):
    import time

    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "the awaited state never came"
        time.sleep(0.02)
