"""The Weyr and Jordan forms of a matrix."""

import math
from typing import Any, NamedTuple

import galois
import numpy as np
from galois import FieldArray

from gfweyr.limits import check_integer, require_memory
from gfweyr.linalg import plain
from gfweyr.linalg.arithmetic import Array, arithmetic_of, lane_type, row_bytes
from gfweyr.linalg.boundary import AnyField, GaloisField, unwrap, unwrap_square, wrap
from gfweyr.notation import polynomial_text
from gfweyr.weyr.chains import chain_levels, chain_tops, structure_of_tops
from gfweyr.weyr.primary import generalized_weyr
from gfweyr.weyr.spectrum import Monic, root_of, spectrum
from gfweyr.weyr.splitting import embed, extension_field
from gfweyr.weyr.structure import Structure, jordan_permutation
from gfweyr.weyr.template import weyr_pattern


class NotSplitError(ValueError):
    """A matrix has an eigenvalue outside its field; ``degree`` is that of the splitting field."""

    def __init__(self, message: str, degree: int) -> None:
        super().__init__(message)
        self.degree = degree

    def __reduce__(self) -> Any:
        return type(self), (str(self), self.degree)


def not_split(field: GaloisField, factors: list[Monic]) -> NotSplitError:
    degree = math.lcm(*(len(factor) - 1 for factor in factors))
    names = ", ".join(polynomial_text(factor, times="") for factor in factors)
    return NotSplitError(
        f"not every eigenvalue lies in {field.name}: the characteristic polynomial has the "
        f"irreducible factor{'s' * (len(factors) > 1)} {names}, and the smallest field that "
        f"splits it is GF({field.characteristic}^{field.degree * degree}); use extend=True "
        "(--extend) to work there, or generalized=True (--generalized) to stay",
        degree,
    )


class WeyrBasis(NamedTuple):
    """A similarity to Weyr form, and the structure of each eigenvalue in the order of the form."""

    similarity: Array
    structures: dict[int, Structure]

    def form(self) -> Array:
        form, start = np.zeros_like(self.similarity), 0
        for eigenvalue, structure in self.structures.items():
            block = form[start : start + sum(structure), start : start + sum(structure)]
            block[:] = weyr_pattern(structure)
            np.fill_diagonal(block, eigenvalue)
            start += sum(structure)
        return form


def _polynomial(field: GaloisField, factor: Monic) -> galois.Poly:
    return galois.Poly(field(list(factor)))


def weyr_basis(field: GaloisField, matrix: Array) -> WeyrBasis:
    """Return the Weyr basis of a plain matrix, or raise ``NotSplitError``."""
    arithmetic, size = arithmetic_of(field), len(matrix)
    require_memory(12 * row_bytes(arithmetic, size, size), "this Weyr form")
    basis, sparse, factors = spectrum(field, matrix.T)
    if unsplit := [factor for factor in factors if len(factor) > 2]:
        raise not_split(field, unsplit)
    vectors, structures = [np.zeros((0, size), lane_type(arithmetic))], {}
    for factor in factors:
        levels = chain_levels(arithmetic, plain.evaluate(arithmetic, factor, sparse))
        structures[root_of(field, factor)] = tuple(map(len, levels))
        vectors += levels
    return WeyrBasis(plain.product(arithmetic, np.vstack(vectors), basis).T, structures)


def primary_structures(field: AnyField, matrix: Array) -> dict[Monic, Structure]:
    """Return the Weyr structure that the roots of each irreducible factor share."""
    arithmetic = arithmetic_of(field)
    _, sparse, factors = spectrum(field, matrix)
    structures: dict[Monic, Structure] = dict.fromkeys(factors, (1,))
    for factor, multiplicity in factors.items():
        if multiplicity > 1:
            tops = chain_tops(arithmetic, plain.evaluate(arithmetic, factor, sparse))
            structures[factor] = tuple(n // (len(factor) - 1) for n in structure_of_tops(tops))
    return structures


def weyr_structure(matrix: FieldArray, eigenvalue: int | FieldArray | None = None) -> Structure:
    """Return the Weyr structure of a nilpotent matrix, or of one eigenvalue of any matrix.

    Entry ``i`` is the growth in nullity from ``B**i`` to ``B**(i + 1)``, where B is the matrix less
    the eigenvalue. A value that is no eigenvalue has the empty structure.

    Examples
    --------
    >>> weyr_structure(GF(5)([[0, 1, 0], [0, 0, 0], [0, 0, 0]]))
    (2, 1)
    >>> weyr_structure(GF(5)([[3, 1, 0], [0, 3, 0], [0, 0, 2]]), eigenvalue=3)
    (1, 1)
    """
    field, values = unwrap_square("matrix", matrix)
    arithmetic = arithmetic_of(field)
    if eigenvalue is not None:
        if isinstance(eigenvalue, FieldArray):
            eigenvalue = int(unwrap("eigenvalue", eigenvalue, (0,), field)[1])
        root = check_integer("eigenvalue", eigenvalue, 0, field.order - 1)
        values = plain.shifted(arithmetic, values, root_of(field, (1, root)))
    structure = structure_of_tops(chain_tops(arithmetic, values))
    if eigenvalue is None and sum(structure) < len(values):
        raise ValueError(
            f"matrix is not nilpotent: its powers keep rank {len(values) - sum(structure)}; "
            "give eigenvalue=..., or use weyr_structures"
        )
    return structure


def weyr_structures(matrix: FieldArray) -> dict[galois.Poly, Structure]:
    """Return the Weyr structure for each irreducible factor of the characteristic polynomial.

    It is the structure of every root of that factor, in a field that holds the roots.

    Examples
    --------
    >>> A = GF(3)([[0, 1, 0], [2, 0, 0], [0, 0, 2]])
    >>> {str(factor): structure for factor, structure in weyr_structures(A).items()}
    {'x + 1': (1,), 'x^2 + 1': (1,)}
    """
    field, values = unwrap_square("matrix", matrix)
    return {_polynomial(field, f): s for f, s in primary_structures(field, values).items()}


def _split_basis(matrix: FieldArray, extend: bool) -> tuple[GaloisField, WeyrBasis]:
    field, values = unwrap_square("matrix", matrix)
    try:
        return field, weyr_basis(field, values)
    except NotSplitError as error:
        if not extend:
            raise
        return _split_basis(embed(matrix, extension_field(field, error.degree)), False)


def weyr_form(
    matrix: FieldArray, *, extend: bool = False, generalized: bool = False
) -> tuple[FieldArray, FieldArray]:
    """Return the Weyr form W and a similarity C with ``inverse(C) @ matrix @ C == W``.

    Eigenvalues go down the diagonal in increasing order of galois's integers for them. If some lie
    outside the field, the error names the smallest field that holds them; with ``extend`` the form
    is computed there, for the matrix ``embed(matrix, type(W))``.

    With ``generalized`` the form stays in the matrix's own field. After the eigenvalues come the
    irreducible factors of higher degree d, each with its companion matrix (ones below the
    diagonal) in the place of an eigenvalue, and the d x d identity in the place of a 1.

    Examples
    --------
    >>> W, C = weyr_form(GF(5)([[3, 0, 0], [1, 3, 0], [4, 0, 3]]))
    >>> W.tolist()
    [[3, 0, 1], [0, 3, 0], [0, 0, 3]]
    >>> weyr_form(GF(3)([[1, 1], [1, 2]]), generalized=True)[0].tolist()  # x^2 + 1
    [[0, 2], [1, 0]]
    """
    if generalized:
        if extend:
            raise ValueError(
                "give extend or generalized, not both: one leaves the field, one stays"
            )
        field, values = unwrap_square("matrix", matrix)
        form, similarity, _ = generalized_weyr(field, values)
        return wrap(field, form), wrap(field, similarity)
    field, basis = _split_basis(matrix, extend)
    return wrap(field, basis.form()), wrap(field, basis.similarity)


def jordan_form(matrix: FieldArray, *, extend: bool = False) -> tuple[FieldArray, FieldArray]:
    """Return the Jordan form J and a similarity C with ``inverse(C) @ matrix @ C == J``.

    It is the Weyr form with its basis reordered by ``jordan_permutation``.

    Examples
    --------
    >>> jordan_form(GF(5)([[3, 0, 0], [1, 3, 0], [4, 0, 3]]))[0].tolist()
    [[3, 1, 0], [0, 3, 0], [0, 0, 3]]
    """
    field, basis = _split_basis(matrix, extend)
    order = jordan_permutation(*basis.structures.values())
    return wrap(field, basis.form()[order][:, order]), wrap(field, basis.similarity[:, order])
