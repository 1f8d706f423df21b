"""Splitting a commuting tuple into summands that are proved indecomposable.

An endomorphism with two coprime factors splits the module (Fitting). Those that vanish on the top,
M / rad M, form a nilpotent ideal. So M is indecomposable exactly when the algebra of their actions
on the top is local. Random endomorphisms either split M or soon supply the proof in ``_is_local``.

Vectors are rows.
"""

from itertools import pairwise

import numpy as np
from galois import FieldArray

from gfweyr.algebra import local
from gfweyr.algebra.dimension import module_generators
from gfweyr.algebra.homs import HomSpace
from gfweyr.linalg import plain
from gfweyr.linalg.arithmetic import Arithmetic, Array, arithmetic_of, lane_type
from gfweyr.linalg.boundary import GaloisField, Matrices, require_commuting, unwrap_tuple, wrap
from gfweyr.weyr.primary import primary_bases
from gfweyr.weyr.spectrum import spectrum


def _visible_blocks(field: Arithmetic, matrices: Array) -> list[Array]:
    """Return the unit vectors of each block, if reordering alone makes the tuple a direct sum."""
    size = matrices.shape[1]
    linked, labels = matrices.any(axis=0), np.arange(size)
    linked |= linked.T | np.eye(size, dtype=bool)
    while ((least := np.where(linked, labels, size).min(axis=1)) != labels).any():
        labels = least[least]
    units = plain.identity(field, size)
    return [units[labels == label] for label in np.unique(labels)]


def _flag_basis(chain: list[Array]) -> Array:
    """Return a basis that follows a falling chain of spaces, each in reduced echelon form."""
    pivots = [(basis != 0).argmax(axis=1) for basis in chain]
    pairs = zip(chain, pairwise(pivots), strict=False)
    return np.vstack([basis[~np.isin(upper, lower)] for basis, (upper, lower) in pairs])


def _is_local(field: Arithmetic, algebra: Array, nilpotents: list[Array], degree: int) -> bool:
    """Try to prove local an algebra that has an element with an irreducible factor of ``degree``.

    The elements that vanish on each layer of a chain of submodules form a nilpotent ideal. If it
    has codimension ``degree``, the quotient is the field that this element generates. The
    ``nilpotents`` only suggest the chain.
    """
    size = algebra.shape[1]
    chain = [plain.identity(field, size)]
    while len(images := chain[-1]):
        for factors in nilpotents, list(algebra):
            images = plain.product(field, images, np.hstack(factors)).reshape(-1, size)
            images = plain.row_basis(field, images)
        if len(images) == len(chain[-1]):
            return False
        chain.append(images)
    layers = np.repeat(np.arange(len(chain) - 1), -np.diff([*map(len, chain)]))
    adapted = plain.conjugate(field, algebra, plain.inverse(field, _flag_basis(chain)))
    return plain.rank(field, adapted[:, layers[:, None] == layers]) == degree


def _split_by_endomorphism(field: GaloisField, matrices: Array, chain: list[Array]) -> list[Array]:
    """Return the bases of two or more summands, or none if there is a proof that there is one."""
    arithmetic, basis = arithmetic_of(field), _flag_basis(chain)
    top = len(chain[0]) - len(chain[1])
    adapted = plain.conjugate(arithmetic, matrices, plain.inverse(arithmetic, basis))
    generators = plain.identity(arithmetic, len(basis))[:top]
    if (adapted[:, :top, :top] * ~np.eye(top, dtype=bool)).any():  # a larger residue field
        few = module_generators(arithmetic, adapted[:, :top, :top])
        generators = plain.product(arithmetic, few.astype(lane_type(arithmetic)), generators)
    space = HomSpace(arithmetic, adapted, adapted, generators)
    nilpotents, degree, algebra, previous = list[Array](), 1, None, adapted[0, :top, :top]
    for attempt, endomorphism in enumerate(space.samples(), 1):
        action = endomorphism[:top, :top]
        factor, *others = spectrum(field, action).factors
        if others:
            parts = primary_bases(field, endomorphism).values()
            return [
                plain.row_basis(arithmetic, plain.product(arithmetic, part, basis))
                for part in parts
            ]
        swapped = plain.negated(arithmetic, plain.product(arithmetic, previous, action))
        nilpotents.append(plain.evaluate(arithmetic, factor, action))
        nilpotents.append(plain.product(arithmetic, action, previous, swapped))
        degree, previous = max(degree, len(factor) - 1), action
        scalar = degree == 1 and not np.any(nilpotents)
        if attempt.bit_count() == 1 and (scalar or attempt >= 4):
            algebra = space.basis(top) if algebra is None else algebra
            if len(algebra) == degree or _is_local(arithmetic, algebra, nilpotents, degree):
                break
    return []


def _split(field: GaloisField, matrices: Array) -> list[Array]:
    """Return the reduced bases of two or more summands, or none if the tuple is indecomposable."""
    arithmetic, size = arithmetic_of(field), matrices.shape[1]
    if len(parts := _visible_blocks(arithmetic, matrices)) > 1:
        return parts
    radical, degree = matrices, 1
    if len((chain := local.radical_chain(arithmetic, radical))[-1]):  # not all are nilpotent
        values = []
        for matrix in matrices:
            (factor, _), *others = (found := primary_bases(field, matrix)).items()
            if others:
                return list(found.values())
            values.append(plain.evaluate(arithmetic, factor, matrix))
            degree = max(degree, len(factor) - 1)
        chain = local.radical_chain(arithmetic, radical := np.stack(values))
    top, socle = size - len(chain[1]), size - plain.rank(arithmetic, np.hstack(list(radical)))
    if min(top, socle) == degree:  # one of them is simple
        return []
    if top <= socle:
        return _split_by_endomorphism(field, matrices, chain)
    chain = local.radical_chain(arithmetic, radical.swapaxes(1, 2))
    if not (parts := _split_by_endomorphism(field, matrices.swapaxes(1, 2), chain)):
        return []
    dual = plain.inverse(arithmetic, np.vstack(parts)).T
    ends = np.cumsum([*map(len, parts)])[:-1]
    return [plain.row_basis(arithmetic, part) for part in np.split(dual, ends)]


def summands_of(field: GaloisField, matrices: Array) -> list[tuple[Array, Array]]:
    """Return each indecomposable summand's basis and matrices, largest first."""
    arithmetic, size = arithmetic_of(field), matrices.shape[1]
    found, pending = [], [(plain.identity(arithmetic, size), matrices)] * bool(size)
    while pending:
        basis, piece = pending.pop()
        if not (parts := _split(field, piece) if len(basis) > 1 else []):
            found.append((basis, piece))
        for part in reversed(parts):
            rows = plain.product(arithmetic, part, basis)
            pending.append((rows, plain.restricted(arithmetic, piece, part)))
    return sorted(found, key=lambda summand: -len(summand[0]))


def check_conjugate(field: Arithmetic, first: Array, second: Array, change: Array) -> None:
    """Confirm that ``inverse(change) @ first[i] @ change == second[i]``."""
    if plain.rank(field, change) < len(change) or not all(
        np.array_equal(plain.product(field, one, change), plain.product(field, change, other))
        for one, other in zip(first, second, strict=True)
    ):
        raise ArithmeticError("a change of basis fails its check; this is a fault in gfweyr")


def decompose(matrices: Matrices) -> tuple[list[FieldArray], FieldArray]:
    """Split commuting matrices into indecomposable tuples, largest first.

    Returns the summands and C, where ``inverse(C) @ matrices[i] @ C`` is the direct sum of matrix i
    of each. That no summand splits further, over this field, is proved.

    Examples
    --------
    >>> summands, C = decompose(GF(5)([[0, 1, 1], [0, 0, 0], [0, 0, 0]]))
    >>> [summand.shape for summand in summands]
    [(1, 2, 2), (1, 1, 1)]
    """
    field, stack = unwrap_tuple(matrices)
    require_commuting(field, stack)
    if not (found := summands_of(field, stack)):
        return [], wrap(field, stack[0])
    bases, summands = zip(*found, strict=True)
    change = plain.inverse(arithmetic_of(field), np.vstack(bases))
    check_conjugate(arithmetic_of(field), stack, plain.direct_sum(summands), change)
    return [wrap(field, summand) for summand in summands], wrap(field, change)
