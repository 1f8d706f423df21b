"""Whether two tuples are similar. Each proof returns the answer that it has proved."""

from typing import Any

from gfweyr.reference.checker.given import Given, index, polynomial_over, square, squares
from gfweyr.reference.checker.matrices import Matrix, evaluate, flat, need_similar, rank
from gfweyr.reference.checker.rings import need
from gfweyr.reference.checker.summands import (
    are_partners,
    homomorphisms,
    in_basis,
    need_indecomposable,
    split,
)


def by_change_of_basis(given: Given, tuples: Any, evidence: Any) -> bool:
    need_similar(
        given.field, tuples[0], tuples[1], square(given.data["similarity"], given.field.read)
    )
    return True


def by_one_rank(given: Given, tuples: Any, evidence: Any) -> bool:
    """A polynomial in similar matrices has the same rank."""
    field, at = given.field, index(evidence["index"], len(tuples[0]))
    polynomial = polynomial_over(field, evidence["polynomial"])
    one, other = (rank(field, evaluate(field, polynomial, each[at])) for each in tuples)
    need(one != other, "the two ranks are equal")
    return False


def pairing_rank(field: Any, forth: list[Matrix], back: list[Matrix]) -> int:
    """Return the rank of the matrix of trace(f g)."""

    def trace(f: Matrix, g: Matrix) -> Any:
        terms = [x * g[j][i] for (i, j), x in flat(f).items() if i in g[j]]
        return field.reduce(sum(terms, field.zero))

    return rank(field, [{k: trace(f, g) for k, g in enumerate(back)} for f in forth])


def by_traces(given: Given, tuples: Any, evidence: Any) -> bool:
    """Let r(M, N) be the rank of trace(f g), for homomorphisms f from M to N and g back. Replacing
    a tuple by a similar one keeps it. So for similar tuples r(M, M) = r(M, N) = r(N, N).
    """
    field = given.field
    m, n = (in_basis(field, *pair) for pair in zip(tuples, evidence["bases"], strict=True))
    ranks = {pairing_rank(field, homomorphisms(field, m, n), homomorphisms(field, n, m))}
    for each in m, n:
        own = homomorphisms(field, each, each)
        ranks.add(pairing_rank(field, own, own))
    need(len(ranks) > 1, "the three ranks are equal")
    return False


def by_summands(given: Given, tuples: Any, evidence: Any) -> bool:
    """By Krull and Schmidt, similar tuples have each indecomposable summand equally often."""
    sides = []
    for key, side in zip(("matrices", "second"), evidence["sides"], strict=True):
        parts = split(given, given.data[key], side["summands"], side["similarity"])
        for part, proof in zip(parts, side["proofs"], strict=True):
            need_indecomposable(given, part, proof)
        sides.append(parts)
    chosen = sides[0][index(evidence["summand"], len(sides[0]))]
    one, other = (sum(are_partners(given.field, chosen, x) for x in parts) for parts in sides)
    need(one != other, "the summand occurs equally often in both")
    return False


SIMILARITY_PROOFS = {
    "change of basis": by_change_of_basis,
    "one rank": by_one_rank,
    "traces": by_traces,
    "count of a summand": by_summands,
}


def check_similar(given: Given) -> bool:
    need(not given.parameters, "similarity is for matrices without parameters")
    tuples = [squares(given.data[key], given.field.read) for key in ("matrices", "second")]
    need(len(tuples[0]) == len(tuples[1]), "the tuples have different numbers of matrices")
    evidence = given.evidence["similar"]
    return SIMILARITY_PROOFS[evidence["kind"]](given, tuples, evidence)
