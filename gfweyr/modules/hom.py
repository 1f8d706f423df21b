"""Homomorphisms between tuples, and the centralizer as their special case."""

from galois import FieldArray

from gfweyr.algebra.homs import homomorphisms
from gfweyr.linalg.arithmetic import Array, arithmetic_of
from gfweyr.linalg.boundary import GaloisField, Matrices, unwrap_tuple, wrap


def unwrap_two(first: Matrices, second: Matrices) -> tuple[GaloisField, Array, Array]:
    """Unwrap two tuples of one field and one count."""
    field, one = unwrap_tuple(first, "first")
    _, other = unwrap_tuple(second, "second", field)
    if len(one) != len(other):
        raise ValueError(
            f"different counts: first has {len(one)} matrices, second has {len(other)}"
        )
    return field, one, other


def hom_basis(first: Matrices, second: Matrices) -> FieldArray:
    """Return a basis, of shape ``(d, n, m)``, of the X with ``first[i] @ X == X @ second[i]``.

    The matrices need not commute.

    Examples
    --------
    >>> hom_basis(gw.weyr_matrix((1, 1, 1), GF(5)), gw.weyr_matrix((1, 1), GF(5))).shape
    (2, 3, 2)
    """
    field, one, other = unwrap_two(first, second)
    return wrap(field, homomorphisms(arithmetic_of(field), one, other))


def centralizer_basis(matrices: Matrices) -> FieldArray:
    """Return a basis, of shape ``(d, n, n)``, of all that commutes with one or several matrices.

    They need not commute with each other, nor have their eigenvalues in the field.

    Examples
    --------
    >>> centralizer_basis(gw.weyr_matrix((3, 2, 1), GF(5))).shape
    (14, 6, 6)
    """
    field, stack = unwrap_tuple(matrices)
    return wrap(field, homomorphisms(arithmetic_of(field), stack, stack))
