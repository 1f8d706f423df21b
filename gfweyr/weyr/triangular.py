"""The paper's critical property: one matrix in Weyr form, and the rest upper triangular.

Once the first matrix is in Weyr form, the others are block upper triangular, and their diagonal
blocks are those of the corner that belong to chains of one length. Those blocks commute, so they
are triangularized by recursion, and the change of basis is itself made to centralize the form.
"""

from itertools import pairwise

import numpy as np
from galois import FieldArray

from gfweyr.linalg import plain
from gfweyr.linalg.arithmetic import Array, arithmetic_of
from gfweyr.linalg.boundary import GaloisField, Matrices, require_commuting, unwrap_tuple, wrap
from gfweyr.weyr.forms import NotSplitError, not_split, weyr_basis
from gfweyr.weyr.spectrum import spectrum
from gfweyr.weyr.splitting import embed, extension_field
from gfweyr.weyr.template import spread


def triangularizing_basis(field: GaloisField, matrices: Array) -> Array:
    """Return a similarity that does the job of ``triangularize`` for plain commuting matrices."""
    arithmetic = arithmetic_of(field)
    similarity, structures = weyr_basis(field, matrices[0])
    if len(matrices) == 1:
        return similarity
    others = plain.conjugate(arithmetic, matrices[1:], similarity)
    change, start = np.zeros_like(similarity), 0
    for structure in structures.values():
        size = sum(structure)
        top = np.eye(structure[0], size, dtype=similarity.dtype)
        for low, high in pairwise(sorted({0, *structure})):
            blocks = others[:, start + low : start + high, start + low : start + high]
            if np.tril(blocks, -1).any():
                top[low:high, low:high] = triangularizing_basis(field, blocks)
        change[start : start + size, start : start + size] = spread(top, structure)
        start += size
    return plain.product(arithmetic, similarity, change)


def triangularize(matrices: Matrices, *, extend: bool = False) -> tuple[FieldArray, FieldArray]:
    """Put the first of some commuting matrices in Weyr form, and the rest in upper triangular form.

    Returns the new matrices, as one 3-D array, and the similarity C: matrix i becomes
    ``inverse(C) @ matrices[i] @ C``. For ``extend``, see ``weyr_form``.

    Examples
    --------
    >>> F = GF(5)
    >>> (W, K), C = triangularize([F([[2, 0], [0, 2]]), F([[1, 0], [3, 1]])])
    >>> K.tolist()
    [[1, 1], [0, 1]]
    """
    field, stack = unwrap_tuple(matrices)
    require_commuting(field, stack)
    try:
        similarity = triangularizing_basis(field, stack)
    except NotSplitError:
        # The first failure saw only one matrix, or one block of it.
        factors = {factor for matrix in stack for factor in spectrum(field, matrix).factors}
        error = not_split(field, sorted(factor for factor in factors if len(factor) > 2))
        if not extend:
            raise error from None
        return triangularize(embed(wrap(field, stack), extension_field(field, error.degree)))
    triangular = plain.conjugate(arithmetic_of(field), stack, similarity)
    return wrap(field, triangular), wrap(field, similarity)
