"""Whole matrices over the fields that no kernel serves, handed to FLINT."""

from typing import Any

import numpy as np

from gfweyr.linalg.arithmetic import Array, LargeExtension, LargePrime, Rationals


def to_flint(field: LargePrime | Rationals, values: Array) -> Any:
    import flint

    entries = values.ravel().tolist()
    if isinstance(field, Rationals):
        return flint.fmpq_mat(*values.shape, entries)
    return flint.fmpz_mod_mat(
        flint.fmpz_mat(*values.shape, entries), flint.fmpz_mod_ctx(field.order)
    )


def _from_flint(field: LargePrime | Rationals, matrix: Any) -> Array:
    entries = map(int, matrix.entries()) if field.order else matrix.entries()
    return np.fromiter(entries, object).reshape(matrix.nrows(), matrix.ncols())


def product(field: LargePrime | Rationals, left: Array, right: Array, plus: Array | None) -> Array:
    total = _from_flint(field, to_flint(field, left) * to_flint(field, right))
    return total if plus is None else field.add(total, plus)


def row_basis(field: LargePrime | LargeExtension | Rationals, rows: Array) -> Array:
    """Return the nonzero rows of the reduced echelon form."""
    if not isinstance(field, LargeExtension):
        reduced, rank = to_flint(field, rows).rref()
        return _from_flint(field, reduced)[:rank]
    # python-flint has no matrices over these fields, so a row is a polynomial, led by its degree.
    codec, basis = field.codec, dict[int, Any]()
    for values in rows.tolist():
        row = codec.polynomials([*map(codec.element, values[::-1])])
        while (degree := row.degree()) in basis:
            row -= basis[degree] * row[degree]
        if degree >= 0:
            basis[degree] = row.monic()
    result, degrees = np.zeros((len(basis), rows.shape[1]), object), sorted(basis)
    for at, degree in enumerate(degrees):
        for lower in degrees[:at]:
            basis[degree] -= basis[lower] * basis[degree][lower]
        result[at, : degree + 1] = [
            0 if x.is_zero() else codec.integer(x) for x in basis[degree].coeffs()
        ]
    return result[::-1, ::-1]
