"""Rechecking claims about a tuple whose entries are rational functions of some parameters.

An entry is a numerator and a denominator, each a dictionary from exponents to coefficients. A
matrix over a larger field of degree e is written as one e times as large over the smaller, beside
the matrix of the generator. That multiplies the dimension by e.
"""

import functools
from collections.abc import Mapping, Sequence
from typing import Any

import sympy
from sympy.polys.matrices import DomainMatrix

from gfweyr.reference.algebra import first_noncommuting, span_dimension, spanning_words
from gfweyr.reference.domains import domain_of, scalar
from gfweyr.reference.verify import Verdict


def _companion(coefficients: Sequence[Any], domain: Any) -> Any:
    """Return the matrix of a root of a polynomial, given with its leading coefficient first."""
    size, values = len(coefficients) - 1, [domain.convert(each) for each in coefficients]
    entries = {(k + 1, k): domain.one for k in range(size - 1)}
    entries |= {(k, size - 1): -each / values[0] for k, each in enumerate(values[:0:-1]) if each}
    return DomainMatrix.from_dok(entries, (size, size), domain)


def _at(coefficients: Sequence[Any], root: Any) -> Any:
    one = root**0
    return functools.reduce(lambda x, c: x * root + one * c, coefficients, one * root.domain.zero)


def _of_blocks(blocks: Sequence[Sequence[Any]]) -> Any:
    return DomainMatrix.vstack(*(DomainMatrix.hstack(*row) for row in blocks)).to_sparse()


def _dimension_with(matrices: list[Any], root: Any) -> int:
    """Return the dimension over the field that ``root`` generates."""
    size, zero = matrices[0].shape[0] // root.shape[0], root * root.domain.zero
    generator = _of_blocks([[root if i == j else zero for j in range(size)] for i in range(size)])
    return int(span_dimension([*matrices, generator]) // root.shape[0])


def _listed(factor: Any, prime: int) -> list[int]:
    whole = factor.monic() if prime else factor.monic().clear_denoms()[1]
    return [int(each) % prime if prime else int(each) for each in whole.to_dense()]


def _primes(polynomials: Sequence[Any], prime: int) -> list[list[int]]:
    found = [_listed(x, prime) for each in polynomials for x, _ in each.factor_list()[1]]
    return sorted(map(list, {*map(tuple, found)}))


def _minors(words: list[Any]) -> Any:
    """Return the gcd of two maximal minors, which vanishes wherever the words become dependent."""
    size, found = words[0].shape[0], []
    rows = DomainMatrix(
        [word.to_list_flat() for word in words], (len(words), size**2), words[0].domain
    )
    whole = rows.clear_denoms_rowwise(convert=True)[1]
    for order in slice(None), slice(None, None, -1):
        columns = whole.extract(range(len(words)), range(size**2)[order])
        found.append(columns.extract(range(len(words)), columns.rref_den()[2]).det())
    return found[0].gcd(found[1])


class _OneParameter:
    """The special values of a tuple over Q(t) or GF(p)(t)."""

    def __init__(self, matrices: list[Any], prime: int) -> None:
        self._matrices, self._prime = matrices, prime
        self.poles = _primes([x.denom for each in matrices for x in each.to_list_flat()], prime)

    def _dimension_at(self, factor: list[int]) -> int:
        root = _companion(factor, domain_of(self._prime))

        def block(entry: Any) -> Any:
            return _at(entry.numer.to_dense(), root) * _at(entry.denom.to_dense(), root).inv()

        tables = ([[*map(block, row)] for row in each.to_list()] for each in self._matrices)
        return _dimension_with([*map(_of_blocks, tables)], root)

    def exceptional(self) -> list[dict[str, Any]]:
        words = spanning_words(self._matrices)
        candidates = [x for x in _primes([_minors(words)], self._prime) if x not in self.poles]
        tested = [{"polynomial": x, "dimension": self._dimension_at(x)} for x in candidates]
        return [each for each in tested if each["dimension"] != len(words)]

    def commuting(self) -> list[list[int]] | None:
        pairs = [(a, b) for a in self._matrices for b in self._matrices]
        entries = [x.numer for a, b in pairs for x in (a * b - b * a).to_list_flat() if x]
        if not entries:
            return None
        common = functools.reduce(lambda x, y: x.gcd(y), entries)
        return [each for each in _primes([common], self._prime) if each not in self.poles]


def _in_order(claimed: Any, found: Any) -> Any:
    """A list of values may be claimed in any order."""
    if not isinstance(claimed, list) or found is None:
        return found
    return sorted(found, key=lambda each: claimed.index(each) if each in claimed else len(claimed))


def verify_family(
    matrices: Sequence[Any],
    claims: Mapping[str, Any],
    count: int,
    modulus: int = 0,
    polynomial: Sequence[int] | None = None,
) -> list[Verdict]:
    """Check claims about the general member, and with one parameter about the special ones."""
    base = domain_of(modulus)
    domain = base.frac_field(*sympy.symbols(f"t:{count}"))
    root = _companion(polynomial or [1, 0], domain)

    def block(terms: Mapping[tuple[int, ...], Any]) -> Any:
        total = root * domain.zero
        for powers, value in terms.items():
            monomial = domain.field(domain.field.ring({powers: base.one}))
            parts = sympy.ntheory.digits(value, modulus)[1:] if polynomial else [value]
            total += _at([domain.field(scalar(x, base)) for x in parts], root) * monomial
        return total

    converted = [
        _of_blocks([[block(top) * block(bottom).inv() for top, bottom in row] for row in rows])
        for rows in matrices
    ]
    found: dict[str, Any] = {
        "size": len(matrices[0]),
        "commuting": first_noncommuting(converted) is None,
        "dimension": _dimension_with(converted, root),
    }
    if special := [name for name in claims if name not in found]:
        if count > 1 or polynomial:
            raise ValueError(f"cannot check {special} with several parameters, or over GF(p^m)")
        one = _OneParameter(converted, modulus)
        finders = {
            "exceptional_values": one.exceptional,
            "poles": lambda: one.poles,
            "commuting_values": one.commuting,
        }
        found |= {name: _in_order(claims[name], finders[name]()) for name in special}
    return [Verdict(name, claims[name], value) for name, value in found.items() if name in claims]
