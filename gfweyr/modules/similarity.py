"""Deciding whether two tuples are similar, by matching their summands (Krull and Schmidt).

Between similar indecomposables the singular homomorphisms form a proper subspace. So they are
similar exactly when some member of a basis of the homomorphisms is invertible.
"""

import itertools
from collections import Counter
from collections.abc import Sequence

import numpy as np
from galois import FieldArray

from gfweyr.algebra.dimension import module_generators, span_of_words
from gfweyr.algebra.homs import HomSpace
from gfweyr.linalg import plain
from gfweyr.linalg.arithmetic import Arithmetic, Array, arithmetic_of
from gfweyr.linalg.boundary import GaloisField, Matrices, require_commuting, wrap
from gfweyr.modules.decomposition import check_conjugate, summands_of
from gfweyr.modules.hom import unwrap_two
from gfweyr.weyr.forms import primary_structures

_FEW_UNKNOWNS = 2000  # up to which a lucky homomorphism is worth trying for, before any splitting


def _isomorphism(field: Arithmetic, one: Array, other: Array, whole: bool = True) -> Array | None:
    """Return an invertible homomorphism. For ``whole``, None proves indecomposables not similar."""
    size = one.shape[1]
    if np.array_equal(one, other):
        return plain.identity(field, size)
    generators = module_generators(field, one)
    if not whole and generators.size > _FEW_UNKNOWNS:
        return None
    space = HomSpace(field, one, other, generators)
    for each in itertools.islice(space.samples(), 4 if whole else 4 + 128 // field.order):
        if plain.rank(field, each) == size:
            return each
    candidates = space.basis() if whole else ()
    return next((each for each in candidates if plain.rank(field, each) == size), None)


def _invariants(field: GaloisField, matrices: Array) -> tuple[object, ...]:
    """Whatever similar tuples share, and is quick to find."""
    arithmetic = arithmetic_of(field)
    if matrices.shape[1] == 1:
        return tuple(matrices.ravel().tolist())
    span = span_of_words(arithmetic, matrices, True)
    spectra = (tuple(primary_structures(field, matrix).items()) for matrix in matrices)
    return tuple(span.parents), tuple(span.factors), *spectra


def similarity_classes(field: GaloisField, summands: Sequence[Array]) -> list[tuple[int, Array]]:
    """For each indecomposable tuple, return the first that is similar, and a map to that one."""
    arithmetic, found = arithmetic_of(field), []
    sizes = [summand.shape[1] for summand in summands]
    counts = Counter(sizes)
    kinds: dict[object, list[int]] = {}
    for index, summand in enumerate(summands):
        key = _invariants(field, summand) if counts[sizes[index]] > 6 else ()
        firsts = kinds.setdefault((sizes[index], key), [])
        maps = ((first, _isomorphism(arithmetic, summand, summands[first])) for first in firsts)
        match = next(((first, each) for first, each in maps if each is not None), None)
        firsts += [index] * (match is None)
        found.append(match or (index, plain.identity(arithmetic, sizes[index])))
    return found


def _plain_difference(field: GaloisField, first: Array, second: Array) -> str | None:
    for number, pair in enumerate(zip(first, second, strict=True), 1):
        one, other = (primary_structures(field, matrix) for matrix in pair)
        if one != other:
            which = f"matrix {number} has" if len(first) > 1 else "they have"
            what = "Weyr structures" if one.keys() == other.keys() else "eigenvalues"
            return f"{which} different {what} in the two"
    sizes = [
        len(span_of_words(arithmetic_of(field), each, True).parents) for each in (first, second)
    ]
    return (
        f"their algebras have dimensions {sizes[0]} and {sizes[1]}"
        if sizes[0] != sizes[1]
        else None
    )


def compare(first: Matrices, second: Matrices) -> FieldArray | str:
    """Return the similarity, or the reason that there is none."""
    field, one, other = unwrap_two(first, second)
    arithmetic, size = arithmetic_of(field), one.shape[1]
    require_commuting(field, one, "first")
    require_commuting(field, other, "second")
    if size != other.shape[1]:
        return f"their sizes are {size} and {other.shape[1]}"
    change = _isomorphism(arithmetic, one, other, whole=False)
    if change is None:
        ours, theirs = summands_of(field, one), summands_of(field, other)
        classes = similarity_classes(field, [summand for _, summand in ours + theirs])
        labels = [label for label, _ in classes]
        for label in dict.fromkeys(labels):
            counts = labels[: len(ours)].count(label), labels[len(ours) :].count(label)
            if counts[0] != counts[1]:
                return _plain_difference(field, one, other) or (
                    "both are indecomposable, and no homomorphism between them is invertible"
                    if len(labels) == 2
                    else f"an indecomposable summand of size {len(classes[label][1])} occurs "
                    f"{counts[0]} time(s) in the first and {counts[1]} in the second"
                )
        rows = [
            plain.product(arithmetic, plain.inverse(arithmetic, onto), basis)
            for (basis, _), (_, onto) in zip(ours + theirs, classes, strict=True)
        ]
        left, right = (
            np.vstack([rows[at] for at in sorted(part, key=labels.__getitem__)])
            for part in (range(len(ours)), range(len(ours), len(rows)))
        )
        change = plain.product(arithmetic, plain.inverse(arithmetic, left), right)
    check_conjugate(arithmetic, one, other, change)
    return wrap(field, change)


def similarity(first: Matrices, second: Matrices) -> FieldArray | None:
    """Return C with ``inverse(C) @ first[i] @ C == second[i]`` for all i, or None if there is none.

    Each is one matrix, or a commuting tuple. Both answers are proved.

    Examples
    --------
    >>> A = GF(2)([[0, 1], [0, 0]])
    >>> similarity(A, A.T) is None, similarity([A, A], [A, 0 * A]) is None
    (False, True)
    """
    found = compare(first, second)
    return None if isinstance(found, str) else found
