"""The dimension of the algebra that matrices generate, and its leading edges."""

from typing import NamedTuple

import numpy as np

from gfweyr.algebra.closure import FULL, Action, closure_bytes, new_closure, run_closure
from gfweyr.limits import require_memory
from gfweyr.linalg import draws, plain
from gfweyr.linalg.arithmetic import Arithmetic, Array, arithmetic_of, padded, prime_arithmetic
from gfweyr.linalg.boundary import Matrices, unwrap_tuple
from gfweyr.weyr.centralizer import require_centralizing
from gfweyr.weyr.structure import offsets_of
from gfweyr.weyr.template import structure_of_pattern


class Span(NamedTuple):
    """A basis of words. Word 0 is the identity; word k is word ``parents[k]`` times a matrix."""

    parents: list[int]
    factors: list[int]
    columns: Array  # the matrix column in which each word's pivot lies
    vectors: Array  # rows that no nonzero element of the algebra kills all of


def module_generators(field: Arithmetic, matrices: Array, small: bool = False) -> Array:
    """Return a few row vectors whose images under the algebra span everything.

    A commuting element that kills these kills every vector. They are drawn at random only to keep
    their number small: each lies outside the span so far, and the span is checked to be whole.
    With ``small``, in a large prime field, their entries are 0, 1 and 2.
    """
    count, size, _ = matrices.shape
    action = Action(padded(field, matrices), size, 1, False, False)
    space, words = new_closure(field, size + 1, count, 1, size)
    vectors: list[Array] = []
    while space.rank[0] < size:
        key, source = draws.word(draws.SPIN, len(vectors)), prime_arithmetic(3) if small else field
        vector = draws.sparse_array(source, (size,), key, 0.25)
        vector[space.owners >= 0] = 0
        vector[np.argmin(space.owners)] = 1
        vectors.append(vector)
        words.images[0, :size] = vector
        run_closure(field, space, words, action)
    return np.array(vectors)


def span_of_words(field: Arithmetic, matrices: Array, commuting: bool, small: bool = False) -> Span:
    """Return a basis of words for the unital algebra that plain matrices generate."""
    count, size, _ = matrices.shape
    if size == 0:
        return Span([], [], np.zeros(0, int), matrices[0])
    vectors = (
        module_generators(field, matrices, small) if commuting else plain.identity(field, size)
    )
    action = Action(padded(field, matrices), size, len(vectors), commuting, False)
    rank, capacity = FULL, 64
    while rank == FULL:
        # Few vectors make rows short, and then room for the likely dimension costs nothing.
        capacity = min(max(4 * capacity, 2 * size * (len(vectors) < 16)), vectors.size + 1)
        require_memory(closure_bytes(field, capacity, len(vectors), size), "this algebra")
        space, words = new_closure(field, capacity, count, len(vectors), size)
        words.images[:, :size] = vectors
        rank = run_closure(field, space, words, action)
    factors = words.factors[:rank]
    parents = words.quotients[np.arange(rank), factors]
    return Span(parents.tolist(), factors.tolist(), space.pivots[:rank] // len(vectors), vectors)


def commute(matrices: Matrices) -> bool:
    """Return whether every two of the matrices commute."""
    return noncommuting_pair(matrices) is None


def noncommuting_pair(matrices: Matrices) -> tuple[int, int] | None:
    """Return the indices of the first two matrices that do not commute, or None."""
    field, stack = unwrap_tuple(matrices)
    return plain.noncommuting_pair(arithmetic_of(field), stack)


def _span(field: Arithmetic, stack: Array) -> Span:
    return span_of_words(field, stack, plain.noncommuting_pair(field, stack) is None)


def algebra_dimension(matrices: Matrices) -> int:
    """Return the dimension of the algebra that the matrices and the identity generate.

    The matrices may be in any basis, and need be neither nilpotent nor commuting.

    Examples
    --------
    >>> units = GF(2).Zeros((4, 4, 4))
    >>> units[[0, 1, 2, 3], [0, 0, 1, 1], [2, 3, 2, 3]] = 1  # E13, E14, E23, E24
    >>> algebra_dimension(units)
    5
    """
    field, stack = unwrap_tuple(matrices)
    return len(_span(arithmetic_of(field), stack).parents)


def leading_edge_dimensions(matrices: Matrices) -> tuple[int, ...]:
    """Return the leading edge dimensions of a nilpotent Weyr matrix and others that centralize it.

    Entry k is the dimension of the algebra of the top-left corners of k + 1 blocks, less that of
    the corners of k blocks. The entries sum to the dimension.

    Examples
    --------
    >>> leading_edge_dimensions([gw.weyr_matrix((3, 2, 1), GF(5))])
    (1, 1, 1)
    """
    field, stack = unwrap_tuple(matrices)
    structure = structure_of_pattern(stack[0]) if stack.size else ()
    if structure is None:
        raise ValueError(
            "matrices[0] must be a nilpotent Weyr matrix; "
            "triangularize puts commuting nilpotent matrices in that form"
        )
    for index in range(1, len(stack) if structure else 0):
        require_centralizing(f"matrices[{index}]", stack[index], structure)
    columns = np.sort(_span(arithmetic_of(field), stack).columns)
    return tuple(np.diff(np.searchsorted(columns, offsets_of(structure))).tolist())
