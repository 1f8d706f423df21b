"""The dimension of the algebra. A word is a list of indices, and stands for that product."""

import functools
import itertools
from typing import Any

from gfweyr.reference.checker.given import Given, index
from gfweyr.reference.checker.matrices import Matrix, Span, flat, nullity_steps, product, rank
from gfweyr.reference.checker.rings import need


def commute(ring: Any, matrices: list[Matrix]) -> bool:
    pairs = itertools.combinations(matrices, 2)
    return all(product(ring, a, b) == product(ring, b, a) for a, b in pairs)


def rows_of_words(ring: Any, matrices: list[Matrix], rows: Any) -> Any:
    """Return a function that multiplies out some rows of a word."""
    values: dict[Any, Matrix] = {(): [{index(i, len(matrices[0])): ring.one} for i in rows]}

    def value(word: Any) -> Matrix:
        word = tuple(index(letter, len(matrices)) for letter in word)
        for k, letter in enumerate(word):
            if word[: k + 1] not in values:
                values[word[: k + 1]] = product(ring, values[word[:k]], matrices[letter])
        return values[word]

    return value


def dimension_of(ring: Any, matrices: list[Matrix], evidence: Any) -> int:
    """If the span of some words holds the identity, and each word times each matrix, it is the
    whole algebra. If they are independent too, their number is its dimension.

    For commuting matrices only some rows need be looked at, provided that those rows of all the
    words span the space. An element X that is zero in row i kills row i of each word W, because
    e_i W X = e_i X W = 0. So X = 0.
    """
    size, words = len(matrices[0]), [*map(tuple, evidence["words"])]
    need(() in words or not size, "the identity is not among the words")
    value = rows_of_words(ring, matrices, evidence["rows"])
    longer = {(*word, letter) for word in words for letter in range(len(matrices))}
    if commute(ring, matrices):
        longer = {tuple(sorted(word)) for word in longer}
        reached = Span(ring)
        for row in (row for word in words for row in value(word)):
            if len(reached) < size:
                reached.add(row)
        need(len(reached) == size, "the chosen rows do not generate the space")
    else:
        need(set(evidence["rows"]) == set(range(size)), "some rows are left out")
    span = Span(ring, [flat(value(word)) for word in words])
    need(len(span) == len(words), "the words are dependent")
    for word in longer - set(words) if len(words) < size**2 else ():
        need(not span.add(flat(value(word))), "a product lies outside the span of the words")
    return len(words)


def check_size(given: Given) -> int:
    return len(given.matrices[0])


def check_commuting(given: Given) -> bool:
    return commute(given.ring, given.matrices)


@functools.lru_cache(1)
def check_dimension(given: Given) -> int:
    return dimension_of(given.ring, given.matrices, given.evidence["dimension"])


def check_structure(given: Given) -> list[int]:
    """This is the definition: the growth in nullity from each power to the next."""
    steps = nullity_steps(given.ring, given.matrices[0])
    need(sum(steps) == len(given.matrices[0]), "the first matrix is not nilpotent")
    return steps


def check_leading_edges(given: Given) -> list[int]:
    """What commutes with a Weyr matrix is block upper triangular, and each of its top-left corners
    is fixed by its top row of blocks. So a corner's algebra is spanned by that part of the words.
    """
    ring, (first, *others), parts = given.ring, given.matrices, check_structure(given)
    ends = [*itertools.accumulate(parts)]
    ones = {
        (end - part + i, end + i): given.denominator
        for end, part, following in zip(ends, parts, parts[1:], strict=False)
        for i in range(following)
    }
    need(flat(first) == ones, "the first matrix is not a nilpotent Weyr matrix")
    need(
        all(commute(ring, [first, x]) for x in others),
        "some matrix does not commute with the first",
    )
    check_dimension(given)
    value = rows_of_words(ring, given.matrices, range(max(parts, default=0)))
    tops = [flat(value(word)) for word in given.evidence["dimension"]["words"]]
    ranks = [
        rank(ring, [{(i, j): x for (i, j), x in top.items() if j < end} for top in tops])
        for end in ends
    ]
    return [after - before for before, after in itertools.pairwise([0, *ranks])]
