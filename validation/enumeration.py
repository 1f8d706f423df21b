"""Commuting tuples over a small field, counted one by one. It shares no code with the census."""

import itertools
from collections import Counter

import galois
import numpy as np


def enumerated(size: int, order: int, count: int, nilpotent: bool) -> tuple[dict[int, int], int]:
    """Return the number of tuples of each dimension, and that of classes, by Burnside's lemma."""
    elements = galois.GF(order, compile="python-calculate").elements
    sums, products = (
        np.array(table, np.uint8)
        for table in (elements[:, None] + elements, elements[:, None] * elements)
    )

    def times(left: np.ndarray, right: np.ndarray) -> np.ndarray:
        total = np.zeros(np.broadcast_shapes(left.shape, right.shape), np.uint8)
        for k in range(size):
            total = sums[total, products[left[..., :, k, None], right[..., None, k, :]]]
        return total

    def dimension(matrices: np.ndarray) -> int:
        span, words = {bytes(size * size)}, [np.eye(size, dtype=np.uint8)]
        rows, found = np.zeros((1, size * size), np.uint8), 0
        for word in words:
            if word.tobytes() not in span:
                rows = sums[rows[:, None], products[:, word.ravel()]].reshape(-1, size * size)
                span, found = {row.tobytes() for row in rows}, found + 1
                words += list(times(word, matrices))
        return found

    every = np.array([*itertools.product(range(order), repeat=size * size)], np.uint8).reshape(
        -1, size, size
    )
    vectors = np.repeat(every[1 : order**size, -1, :, None], size, 2)
    units = np.array([m for m in every if times(m, vectors).any(axis=(1, 2)).all()])
    power = every
    for _ in range(size):
        power = times(power, every)
    pool = every[~power.any(axis=(1, 2))] if nilpotent else every
    commuting, fixed = (
        np.array([(times(m, pool) == times(pool, m)).all(axis=(1, 2)) for m in each])
        for each in (pool, units)
    )
    tuples: list[tuple[int, ...]] = [()]
    for _ in range(count):
        tuples = [(*t, at) for t in tuples for at in np.flatnonzero(commuting[[*t]].all(axis=0))]
    sets = Counter(map(frozenset, tuples))
    histogram, stabilizers = Counter[int](), 0
    for members, ways in sets.items():
        histogram[dimension(pool[[*members]])] += ways
        stabilizers += ways * int(fixed[:, [*members]].all(axis=1).sum())
    return dict(sorted(histogram.items())), stabilizers // len(units)
