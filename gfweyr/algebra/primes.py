"""The dimension in every characteristic at once.

Stack the images of some vectors under some words as the rows of an integer matrix. Where the
dimension mod p is below the dimension d over Q, p divides every d x d minor of it, and so any
integer combination of them. The gcd of a few such combinations holds every exceptional prime, and
each of its primes is then tested. Chance decides only how many are tested in vain.
"""

import logging
import math
import random
from collections.abc import Iterable
from typing import Any

import flint
import numpy as np

from gfweyr.algebra.factoring import prime_factors, without
from gfweyr.algebra.lifted import Integral, border, proved_span, word_rows
from gfweyr.algebra.words import Span, span_of_words
from gfweyr.fields.number_field import QQ
from gfweyr.limits import check_real
from gfweyr.linalg import plain
from gfweyr.linalg.arithmetic import prime_arithmetic
from gfweyr.linalg.boundary import unwrap_tuple

FACTORING_SECONDS = 10.0
_SMALL_PRIMES = math.factorial(1000)

_log = logging.getLogger("gfweyr")


def _listed(items: Iterable[object]) -> str:
    *first, last = map(str, items)
    return f"{', '.join(first)} and {last}" if first else last


def commuting_line(primes: list[int], unfactored: list[int]) -> str:
    known = f"only mod {_listed(primes)}" if primes else "mod no prime"
    rest = f", but for primes of {_listed(map(flint.fmpz, unfactored))}" if unfactored else ""
    return f"they commute {known}{rest}"


class ExceptionalPrimes(dict[int, int]):
    """The dimension mod p, for every prime p at which it differs from that over Q.

    Attributes
    ----------
    dimension
        The dimension over Q, and in every other characteristic.
    denominators
        The primes at which the matrices are not defined.
    commuting
        For matrices that do not commute over Q, the primes mod which they do; otherwise None.
    unfactored
        Numbers that resisted factoring. Nothing is claimed of their primes.
    """

    dimension: int
    denominators: list[int]
    commuting: list[int] | None
    unfactored: list[int]

    def lines(self) -> list[str]:
        """Say it in words."""
        drops = [f"{found} in characteristic {prime}" for prime, found in self.items()]
        which = "every other" if self.denominators or self.unfactored else "every"
        lines = (
            [f"undefined mod {_listed(self.denominators)}, by a denominator"]
            if self.denominators
            else []
        )
        lines += [
            f"not settled for the primes of {flint.fmpz(n)}, which resisted factoring"
            for n in self.unfactored
        ]
        lines.append(
            f"dimension {self.dimension} over Q and in {which} characteristic"
            + (f", except {_listed(drops)}" if drops else "")
        )
        if self.commuting is not None:
            lines.append(commuting_line(self.commuting, self.unfactored))
        return lines


def dimension_mod(integral: Integral, prime: int) -> int:
    field, residues = prime_arithmetic(prime), integral.residues(prime)
    return len(
        span_of_words(field, residues, plain.noncommuting_pair(field, residues) is None).parents
    )


def _minor_multiple(integral: Integral, span: Span) -> tuple[int, list[int]]:
    """Return a multiple of each exceptional prime, and numbers that may help to factor it."""
    dimension, size = len(span.parents), span.vectors.shape[1]
    draw, products = random.Random(0), border(span, len(integral.matrices))

    def chance(rows: int, columns: int) -> Any:
        return flint.fmpz_mat(rows, columns, draw.choices(range(-8, 9), k=rows * columns))

    common, hints = flint.fmpz(0), []
    while True:
        more = np.array(chance(2, size).tolist(), object)[: size - len(span.vectors)]
        rows = word_rows(integral, span, np.vstack([span.vectors, more]), products)
        words = flint.fmpz_mat(*rows.shape, rows.ravel().tolist())
        before = common
        for _ in range(2):
            square = chance(dimension, len(rows)) * words * chance(rows.shape[1], dimension)
            if determinant := square.det():
                common, last = common.gcd(determinant), square
        rest = without(int(common), _SMALL_PRIMES) if common else 0
        if common and (rest.bit_length() <= 100 or common == before):
            break
    if rest.bit_length() > 100:  # the last invariant factor has the primes to other powers
        hints.append(int(last.solve(chance(dimension, 1)).numer_denom()[1]))
    return int(common), hints


def exceptional_primes(matrices: Any, *, seconds: float = FACTORING_SECONDS) -> ExceptionalPrimes:
    """Return ``{p: dimension mod p}`` for every prime at which that differs from the one over Q.

    The result also lists the primes of the denominators. A number that resists factoring for
    ``seconds`` is logged as a warning, and is kept in ``unfactored``.

    Examples
    --------
    >>> found = exceptional_primes([[[1, 0], [0, 13]]])
    >>> found, found.dimension
    ({2: 1, 3: 1}, 2)
    """
    field, stack = unwrap_tuple(matrices, field=QQ)
    if field is not QQ:
        raise TypeError(f"the entries must be rational, but they generate {field.name}")
    found = survey(Integral.of(stack), check_real("seconds", seconds, 0, 1e9))
    for number in found.unfactored:
        _log.warning(
            "gfweyr: %s resisted factoring, so its primes are not settled", flint.fmpz(number)
        )
    return found


def commutator_content(integral: Integral) -> int:
    """Return the number whose primes are those mod which the matrices commute; 0 over Q."""
    content = flint.fmpz(0)
    for _, commutator in integral.commutators():
        for entry in commutator.entries():
            content = content.gcd(entry)
    return without(int(content), integral.denominator) if content else 0


def survey(integral: Integral, seconds: float = FACTORING_SECONDS) -> ExceptionalPrimes:
    content, found = commutator_content(integral), ExceptionalPrimes()
    span = proved_span(integral, not content)
    multiple, hints = _minor_multiple(integral, span) if span.parents else (1, [])
    multiple = without(multiple, integral.denominator)
    numbers = multiple, integral.denominator, content or 1
    entries = sorted({abs(x) for x in integral.entries.flat})[:50]
    primes, found.unfactored = prime_factors(
        math.prod(numbers), seconds, [*numbers, *hints, *entries]
    )
    found.dimension = len(span.parents)
    found.denominators = [prime for prime in primes if integral.denominator % prime == 0]
    found.commuting = [prime for prime in primes if content % prime == 0] if content else None
    for prime in primes:
        if (
            multiple % prime == 0
            and (dimension := dimension_mod(integral, prime)) != found.dimension
        ):
            found[prime] = dimension
    return found
