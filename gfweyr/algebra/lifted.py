"""A basis of words over Q: found mod a prime, and then proved.

Words that are independent mod p are independent over Q. They span once each word times each matrix
is, exactly, a combination of them. If one is not, the prime was unlucky, and the next is tried.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import flint
import numpy as np

from gfweyr.algebra.dimension import Span, span_of_words
from gfweyr.limits import require_memory
from gfweyr.linalg import large, plain
from gfweyr.linalg.arithmetic import QQ, Arithmetic, Array, lane_type, prime_arithmetic


class Integral(NamedTuple):
    """A rational tuple with each matrix's denominators cleared, which keeps its algebra."""

    matrices: list[Any]  # FLINT's
    entries: Array
    denominator: int  # the least that serves for all

    @classmethod
    def of(cls, stack: Array) -> "Integral":
        pairs = [large.to_flint(QQ, matrix).numer_denom() for matrix in stack]
        entries = np.array([[*map(int, each.entries())] for each, _ in pairs], object)
        denominator = math.lcm(*(int(bottom) for _, bottom in pairs))
        return cls([each for each, _ in pairs], entries.reshape(stack.shape), denominator)

    def residues(self, prime: int) -> Array:
        return (self.entries % prime).astype(lane_type(prime_arithmetic(prime)))

    def commutators(self) -> Iterator[tuple[tuple[int, int], Any]]:
        for first, left in enumerate(self.matrices):
            for second, right in enumerate(self.matrices[first + 1 :], first + 1):
                yield (first, second), left * right - right * left

    def noncommuting_pair(self) -> tuple[int, int] | None:
        return next((pair for pair, value in self.commutators() if not value.is_zero()), None)


def working_primes() -> Iterator[int]:
    """Yield the primes that the vector code serves, from the largest down."""
    return (n for n in range(2**31 - 1, 2, -2) if flint.fmpz(n).is_prime())


def reduction(stack: Array) -> tuple[Arithmetic, Array]:
    """Return a rational tuple mod a large prime, where no rank is greater than over Q."""
    prime = next(working_primes())
    return prime_arithmetic(prime), Integral.of(stack).residues(prime)


def border(span: Span, count: int) -> list[tuple[int, int]]:
    """Return the pairs of a basis word and a matrix whose product is not itself a basis word."""
    tree = set(zip(span.parents[1:], span.factors[1:], strict=True))
    return [(w, j) for w in range(len(span.parents)) for j in range(count) if (w, j) not in tree]


def word_rows(
    tuple_: Integral, span: Span, vectors: Array, products: list[tuple[int, int]]
) -> Array:
    """Return the images of ``vectors`` under each basis word, and then each product, as rows."""
    require_memory(200 * (len(span.parents) + len(products)) * vectors.size, "this proof over Q")
    images = [flint.fmpz_mat(vectors.tolist())]
    for word, factor in [*zip(span.parents[1:], span.factors[1:], strict=True), *products]:
        images.append(images[word] * tuple_.matrices[factor])
    return np.array([np.fromiter(image.entries(), object) for image in images])


def _matrix(rows: Array) -> Any:
    return flint.fmpz_mat(*rows.shape, rows.ravel().tolist())


def _monomials(span: Span, count: int) -> list[tuple[int, ...]]:
    """Return keys that sort the basis words as the closure does: by degree, then by grevlex."""
    keys = [(0,) * (count + 1)]
    for parent, factor in zip(span.parents[1:], span.factors[1:], strict=True):
        keys.append(_times(keys[parent], factor))
    return keys


def _times(key: tuple[int, ...], factor: int) -> tuple[int, ...]:
    return key[0] + 1, *key[1 : factor + 1], key[factor + 1] - 1, *key[factor + 2 :]


def _is_closed(tuple_: Integral, span: Span, prime: int, commuting: bool) -> bool:
    """For commuting matrices each product must also need only smaller monomials.

    The words are then the standard monomials over Q too.
    """
    count, dimension = len(tuple_.matrices), len(span.parents)
    products, keys = border(span, count), _monomials(span, count)
    if commuting:
        distinct = {_times(keys[word], factor): (word, factor) for word, factor in products}
        products = [pair for key, pair in distinct.items() if key not in keys]
    elif dimension == span.vectors.size:
        return True
    rows = word_rows(tuple_, span, span.vectors, products)
    residues = np.array([[int(x % prime) for x in row] for row in rows[:dimension]])
    pivots = plain.echelon(prime_arithmetic(prime), residues).pivots
    square, right = (_matrix(part[:, pivots].T) for part in np.split(rows, [dimension]))
    factors, bottom = flint.fmpq_mat(square).solve(flint.fmpq_mat(right)).transpose().numer_denom()
    if factors * _matrix(rows[:dimension]) != _matrix(rows[dimension:]) * bottom:
        return False
    return not commuting or not any(
        factor and key > _times(keys[word], letter)
        for (word, letter), row in zip(products, factors.tolist(), strict=True)
        for factor, key in zip(row, keys, strict=True)
    )


def span_over_q(tuple_: Integral, commuting: bool) -> Span:
    """Return a basis of words for the algebra over Q. Only finitely many primes are unlucky."""
    for prime in working_primes():
        span = span_of_words(prime_arithmetic(prime), tuple_.residues(prime), commuting, small=True)
        span = span._replace(vectors=span.vectors.astype(object))
        if not span.parents or _is_closed(tuple_, span, prime, commuting):
            return span
    raise ArithmeticError("no prime gave the dimension over Q")
