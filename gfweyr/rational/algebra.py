"""The ``Algebra`` class over Q."""

import itertools
from functools import cached_property
from typing import Any

import numpy as np

from gfweyr.algebra import algebra
from gfweyr.algebra.dimension import Span
from gfweyr.algebra.homs import homomorphisms
from gfweyr.algebra.lifted import Integral, reduction, span_over_q
from gfweyr.linalg.arithmetic import QQ, Array
from gfweyr.linalg.fractions import as_sympy, exact_matrix, exact_tuple
from gfweyr.weyr.spectrum import spectrum


class Algebra(algebra.Algebra):
    """The algebra over Q that some matrices generate, with all that ``gfweyr.Algebra`` has.

    A matrix is a sympy matrix, and a basis is a list of them.

    Examples
    --------
    >>> root = Algebra([[[0, 2], [1, 0]]])
    >>> root.relations[0].as_expr(), root.is_local, root.residue_degree
    (x1**2 - 2, True, 2)
    """

    def __init__(self, matrices: Any) -> None:
        self._begin(QQ, exact_tuple(matrices))

    def _find_span(self) -> Span:
        return span_over_q(Integral.of(self._letters), self.is_commutative)

    def _wrap(self, values: Array) -> Any:
        return as_sympy(values)

    def _unwrap(self, matrix: Any) -> Array:
        return exact_matrix("matrix", matrix)

    @cached_property
    def is_maximal_commutative(self) -> bool:
        """Whether the algebra is commutative and no larger algebra of n x n matrices is."""
        if self.is_commutative and self.size:  # the centralizer can only grow mod p
            field, residues = reduction(self._generators)
            if len(homomorphisms(field, residues, residues)) == self.dimension:
                return True
        return super().is_maximal_commutative

    def _separators(self) -> tuple[Array, int]:
        """A combination of the generators separates all the points, for all but a few weights.

        It does once its distinct roots are as many as the dimension modulo the radical.
        """
        for weight in itertools.count():
            element = sum(weight**k * matrix for k, matrix in enumerate(self._letters))
            factors = spectrum(QQ, np.array(element)).factors
            if sum(len(factor) - 1 for factor in factors) == self._filtration[0]:
                break
        return np.array([element]), len(factors)
