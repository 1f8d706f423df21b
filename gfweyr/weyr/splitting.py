"""Moving a matrix to a larger field."""

import functools

import galois
import numpy as np
from galois import FieldArray

from gfweyr.fields.finite import FlintField
from gfweyr.linalg.boundary import GaloisField, check_field, unwrap, wrap

# Without a Conway polynomial galois must factor q - 1, which past this can take hours.
_LARGEST_WITHOUT_CONWAY = 2**96


def extension_field(field: GaloisField, degree: int) -> GaloisField:
    """Return the extension of a degree, defined by the Conway polynomial where one is known."""
    prime, total = field.characteristic, field.degree * degree
    try:
        return galois.GF(prime, total)
    except (LookupError, OverflowError):
        if total > 96 or prime**total > _LARGEST_WITHOUT_CONWAY:
            raise ValueError(
                f"GF({prime}^{total}) is too large to build: it has no known Conway polynomial "
                "and more than 2^96 elements; weyr_structures needs no extension"
            ) from None
    import flint

    modulus = flint.fq_default_ctx(prime, total).modulus().coeffs()[::-1]
    polynomial = galois.Poly([int(c) for c in modulus], field=field.prime_subfield)
    return galois.GF(prime, total, irreducible_poly=polynomial, verify=False)


def embed(array: FieldArray, field: GaloisField) -> FieldArray:
    """Return a vector, matrix or tuple over a field that contains its own.

    The smaller field's generator goes to the least root, as an integer, of its polynomial.

    Examples
    --------
    >>> embed(GF(4)([0, 1, 2, 3]), GF(16)).tolist()
    [0, 1, 6, 7]
    """
    small, values = unwrap("array", array, (0, 1, 2, 3))
    field = check_field(field)
    if field.characteristic != small.characteristic or field.degree % small.degree:
        raise ValueError(f"{field.name} does not contain {small.name}")
    if small.degree == 1 or small is field:
        return wrap(field, values)
    source, target = FlintField.of(small), FlintField.of(field)
    root = min(target.roots(source.modulus), key=target.integer)

    @functools.cache
    def image(value: int) -> int:
        return target.integer(target.substitute(source.element(int(value)), root))

    return wrap(field, np.asarray(np.frompyfunc(image, 1, 1)(values), object))
