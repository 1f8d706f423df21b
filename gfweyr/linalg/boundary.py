"""Where galois arrays are checked and unwrapped on the way in, and wrapped on the way out."""

from collections.abc import Iterable

import numpy as np
from galois import FieldArray

from gfweyr.fields.finite import modulus_of
from gfweyr.limits import shown
from gfweyr.linalg import plain
from gfweyr.linalg.arithmetic import Array, Rationals, arithmetic_of
from gfweyr.notation import polynomial_text

GaloisField = type[FieldArray]
AnyField = GaloisField | Rationals
Matrices = FieldArray | Iterable[FieldArray]


def check_field(field: object) -> GaloisField:
    """Return ``field`` if it is a class made by ``galois.GF``."""
    if not (isinstance(field, type) and issubclass(field, FieldArray) and field is not FieldArray):
        example = field if isinstance(field, int) else 101
        raise TypeError(
            f"field must be a galois field such as galois.GF({example}), got {shown(field)}"
        )
    return field


def describe_field(field: GaloisField) -> str:
    """Name a field well enough to tell it from another of the same order."""
    modulus = polynomial_text(modulus_of(field)[::-1], times="")
    return field.name if field.degree == 1 else f"{field.name} modulo {modulus}"


def unwrap(
    name: str, array: object, axes: tuple[int, ...] = (2,), field: GaloisField | None = None
) -> tuple[GaloisField, Array]:
    """Return the field of a galois array and a plain view of it."""
    if not isinstance(array, FieldArray):
        found = type(array).__name__
        advice = f"convert it with galois.GF(p)({name} % p)"
        if isinstance(array, np.ndarray):
            found = f"a plain numpy array of {array.dtype}"
            if array.dtype.kind in "fc":
                advice = f"if its entries are whole, use galois.GF(p)({name}.astype(int) % p)"
        elif isinstance(array, list | tuple):
            advice = f"convert it with galois.GF(p)(numpy.array({name}) % p)"
        raise TypeError(f"{name} must be a galois array, got {found}; {advice}")
    if array.ndim not in axes:
        wanted = " or ".join(f"{count}-D" for count in axes)
        raise ValueError(f"{name} must be {wanted}, got shape {array.shape}")
    if field is not None and not _same_field(type(array), field):
        raise ValueError(
            f"mixed fields: {name} is over {describe_field(type(array))}, "
            f"not {describe_field(field)}"
        )
    values = array.view(np.ndarray)
    if values.dtype.hasobject and type(array).order < 2**63:
        values = values.astype(np.int64)
    elif values.dtype.hasobject:  # numpy integers may hide among the objects, and would overflow
        values = np.asarray(np.frompyfunc(int, 1, 1)(values), object)
    return type(array), values


def _same_field(one: GaloisField, other: GaloisField) -> bool:
    """Fields that differ only in their primitive element number their elements alike."""
    return one is other or (
        one.order == other.order
        and (one.degree == 1 or int(one.irreducible_poly) == int(other.irreducible_poly))
    )


def unwrap_square(
    name: str, matrix: object, field: GaloisField | None = None
) -> tuple[GaloisField, Array]:
    """Unwrap a square matrix."""
    field, values = unwrap(name, matrix, field=field)
    if values.shape[0] != values.shape[1]:
        raise ValueError(f"{name} must be square, got shape {values.shape}")
    return field, values


def unwrap_tuple(
    matrices: object, name: str = "matrices", field: GaloisField | None = None
) -> tuple[GaloisField, Array]:
    """Unwrap one square matrix, a sequence of them or a 3-D array, to a 3-D array."""
    if isinstance(matrices, np.ndarray):
        unwrap(name, matrices, (2, 3), field)
        matrices = [matrices] if matrices.ndim == 2 else matrices
    if not isinstance(matrices, Iterable):
        raise TypeError(f"{name} must be a sequence of galois matrices, got {matrices!r}")
    stack: list[Array] = []
    for index, matrix in enumerate(matrices):
        found, values = unwrap_square(f"{name}[{index}]", matrix, field)
        field = field or found
        if stack and values.shape != stack[0].shape:
            raise ValueError(
                f"mixed sizes: {name}[{index}] has shape {values.shape}, "
                f"but {name}[0] has {stack[0].shape}"
            )
        stack.append(values)
    if field is None or not stack:
        raise ValueError(f"{name} must hold at least one matrix")
    return field, np.stack(stack)


def require_commuting(field: AnyField, matrices: Array, name: str = "matrices") -> None:
    """Refuse matrices that do not commute, naming a pair."""
    if pair := plain.noncommuting_pair(arithmetic_of(field), matrices):
        raise ValueError(f"{name}[{pair[0]}] and {name}[{pair[1]}] do not commute")


def wrap(field: GaloisField, values: Array) -> FieldArray:
    """Return a fresh galois array of ``values``."""
    return np.array(values, dtype=field.dtypes[0], order="C").view(field)
