"""Homomorphisms and tangent spaces straight from their definitions, in sympy."""

from itertools import combinations
from typing import Any

import numpy as np
import sympy
from sympy.polys.matrices import DomainMatrix


def _sylvester(left: Any, right: Any) -> Any:
    """Return the matrix of X -> left X - X right, on X's entries row by row."""
    left, right = (np.array(each.tolist(), object) for each in (left, right))
    return np.kron(left, np.eye(len(right), dtype=int)) - np.kron(
        np.eye(len(left), dtype=int), right.T
    )


def _nullity(system: Any, modulus: int) -> int:
    domain = sympy.GF(modulus) if modulus else sympy.QQ
    return (
        system.shape[1] - DomainMatrix.from_Matrix(sympy.Matrix(system)).convert_to(domain).rank()
    )


def plain_hom_dimension(first: Any, second: Any, modulus: int = 0) -> int:
    return _nullity(np.vstack([*map(_sylvester, first, second)]), modulus)


def plain_tangent_dimension(matrices: Any, modulus: int = 0) -> int:
    brackets = [_sylvester(each, each) for each in matrices]
    rows = [
        [
            brackets[i] if k == j else -brackets[j] if k == i else 0 * brackets[0]
            for k in range(len(brackets))
        ]
        for i, j in combinations(range(len(brackets)), 2)
    ]
    return _nullity(np.block(rows), modulus)
