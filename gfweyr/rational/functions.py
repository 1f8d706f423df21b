"""Single questions over Q."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from gfweyr.algebra.dimension import module_generators
from gfweyr.algebra.homs import HomSpace
from gfweyr.algebra.lifted import Integral, reduction, span_over_q
from gfweyr.fields.spec import RATIONALS
from gfweyr.linalg import large
from gfweyr.linalg.arithmetic import QQ, Array
from gfweyr.linalg.boundary import require_commuting
from gfweyr.linalg.fractions import as_sympy, exact_matrix, exact_tuple
from gfweyr.modules.tangent import Deformations
from gfweyr.notation import polynomial_text
from gfweyr.weyr.forms import primary_structures
from gfweyr.weyr.primary import generalized_weyr
from gfweyr.weyr.spectrum import Monic
from gfweyr.weyr.structure import Structure


def rank(matrix: Any) -> int:
    """Return the rank of a matrix of any shape.

    Examples
    --------
    >>> rank([[2, 4], [3, 6]])
    1
    """
    return int(large.to_flint(QQ, exact_matrix("matrix", matrix, square=False)).rank())


def noncommuting_pair(matrices: Any) -> tuple[int, int] | None:
    """Return the indices of the first two matrices that do not commute, or None."""
    return Integral.of(exact_tuple(matrices)).noncommuting_pair()


def algebra_dimension(matrices: Any) -> int:
    """Return the dimension of the algebra that the matrices and the identity generate.

    They need not commute. A basis is found mod a prime, and its relations are checked exactly.

    Examples
    --------
    >>> algebra_dimension([[[0, 2**31 - 1], [0, 0]]])
    2
    """
    integral = Integral.of(exact_tuple(matrices))
    return len(span_over_q(integral, integral.noncommuting_pair() is None).parents)


def weyr_structures(matrix: Any) -> dict[Any, Structure]:
    """Return the Weyr structure for each irreducible factor, as a monic ``sympy.Poly`` in x.

    Examples
    --------
    >>> weyr_structures([[0, 2], [1, 0]])
    {Poly(x**2 - 2, x, domain='QQ'): (1,)}
    """
    import sympy

    return {
        sympy.Poly(as_sympy(np.array(factor, object)), sympy.Symbol("x"), domain=sympy.QQ): parts
        for factor, parts in primary_structures(QQ, exact_matrix("matrix", matrix)).items()
    }


def weyr_form(matrix: Any, *, generalized: bool = True) -> tuple[Any, Any]:
    """Return the Weyr form W, eigenvalues increasing, and C with ``C**-1 * matrix * C == W``.

    A factor with no rational root gets companion blocks, as in ``gfweyr.weyr_form``. With
    ``generalized=False`` it is an error.

    Examples
    --------
    >>> weyr_form([[1, 1], [1, -1]])[0].tolist()
    [[0, 2], [1, 0]]
    """
    form, similarity, structures = generalized_weyr(QQ, exact_matrix("matrix", matrix))
    if not generalized:
        require_rational_roots(structures)
    return as_sympy(form), as_sympy(similarity)


def require_rational_roots(factors: Iterable[Monic]) -> None:
    if unsplit := [polynomial_text(factor) for factor in factors if len(factor) > 2]:
        raise ValueError(
            "not every eigenvalue lies in Q: the characteristic polynomial has the irreducible "
            f"factor(s) {', '.join(unsplit)}; use generalized=True (--generalized)"
        )


def generators_over_q(stack: Array) -> Array:
    """Return small vectors that generate the module mod a prime, and so over Q."""
    return module_generators(*reduction(stack), small=True).astype(object)


def centralizer_basis(matrices: Any) -> list[Any]:
    """Return a basis of all that commutes with one or several matrices.

    Examples
    --------
    >>> len(centralizer_basis([[0, 1, 0], [0, 0, 0], [0, 0, 0]]))
    5
    """
    stack = exact_tuple(matrices)
    return (
        as_sympy(HomSpace(QQ, stack, stack, generators_over_q(stack)).basis()) if stack.size else []
    )


def tangent_dimension(matrices: Any) -> int:
    """Return what ``gfweyr.tangent_dimension`` does, over Q."""
    require_commuting(QQ, stack := exact_tuple(matrices))
    return Deformations(QQ, stack, generators_over_q(stack)).dimension() if stack.size else 0


def from_ideal(
    generators: Any, *, variables: str | Iterable[Any] | None = None, decimals: bool = False
) -> list[Any]:
    """Return what ``gfweyr.from_ideal`` does, over Q.

    Examples
    --------
    >>> from_ideal("2x^2 - 1")[0].tolist()
    [[0, 1/2], [1, 0]]
    """
    from gfweyr.reading.ideals.quotients import matrices_of

    return as_sympy(matrices_of(generators, RATIONALS, variables, decimals)[1])
