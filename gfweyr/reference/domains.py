"""Turning input into sympy's exact ``DomainMatrix``, and back."""

import numbers
from collections.abc import Iterable
from typing import Any

import sympy
from sympy.polys.matrices import DomainMatrix


def domain_of(modulus: int) -> Any:
    if not modulus:
        return sympy.QQ
    if not isinstance(modulus, numbers.Integral) or not sympy.isprime(int(modulus)):
        raise ValueError(f"modulus must be a prime, or 0 for Q, got {modulus!r}")
    return sympy.GF(int(modulus), symmetric=False)


def scalar(value: Any, domain: Any) -> Any:
    """Return an integer or a fraction as an element of the domain."""
    if not isinstance(value, numbers.Rational):
        raise TypeError(f"entries must be integers or fractions, got {value!r}")
    if not (denominator := domain(int(value.denominator))):
        raise ValueError(f"the denominator of {value} is zero in GF({domain.characteristic()})")
    return domain(int(value.numerator)) / denominator


def exact(matrix: Any, modulus: int) -> Any:
    """Return a square matrix as a sparse ``DomainMatrix``."""
    domain = domain_of(modulus)
    if getattr(type(matrix), "order", modulus) != modulus:
        raise ValueError(
            f"the matrix is over {type(matrix).name} but modulus is {modulus}; give the field's "
            "prime as modulus, or check an extension field with verify"
        )
    rows = matrix.tolist() if hasattr(matrix, "tolist") else matrix
    if any(not hasattr(row, "__len__") or len(row) != len(rows) for row in rows):
        raise ValueError("each matrix must be square")
    entries = {
        (i, j): element
        for i, row in enumerate(rows)
        for j, value in enumerate(row)
        if value != 0 and (element := scalar(value, domain))
    }
    return DomainMatrix.from_dok(entries, (len(rows), len(rows)), domain)


def exact_tuple(matrices: Iterable[Any], modulus: int) -> list[Any]:
    converted = [exact(matrix, modulus) for matrix in matrices]
    if len({matrix.shape for matrix in converted}) != 1:
        raise ValueError("give at least one matrix, and all of one size")
    return converted


def identity_like(matrix: Any) -> Any:
    return DomainMatrix.eye(matrix.shape[0], matrix.domain)


def kernel(matrix: Any) -> Any:
    """Return a basis of ``{x : matrix x = 0}`` as rows."""
    reduced, pivots = matrix.rref()
    return reduced.nullspace_from_rref(pivots).to_sparse()


def as_sympy(matrix: Any) -> Any:
    """Return a ``sympy.Matrix``, with entries from 0 to p - 1 over GF(p)."""
    prime = matrix.domain.characteristic()
    return matrix.to_Matrix().applyfunc(lambda entry: entry % prime if prime else entry)
