"""Reading matrices from files of any supported kind, into one field."""

import functools
import json
import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from gfweyr.formats.binary import read_binary
from gfweyr.formats.entries import GapElement, RawMatrix, ReadError
from gfweyr.formats.fields import RATIONALS, FieldSpec, field_of_order
from gfweyr.formats.gap import GapField
from gfweyr.formats.source import Source, decode, read_bytes
from gfweyr.formats.text import read_text
from gfweyr.formats.tuple_file import Rows, TupleRecord

FIELD_COMMENT = "gfweyr field:"


class Reading(NamedTuple):
    """Square matrices of one size, their entries already in the field."""

    field: FieldSpec
    names: list[str]
    matrices: list[Rows]


def _parse(data: bytes) -> tuple[list[RawMatrix], FieldSpec | None]:
    """Return the matrices in a file, and the field if the file states it."""
    if binary := read_binary(data):
        matrices, stated = binary
    else:
        text = decode(data)
        if text.lstrip().startswith("{") and '"format_version"' in text:
            record = TupleRecord.parse(text)
            numbered = enumerate(record.matrices, 1)
            return [RawMatrix("", m, [f"matrix {k}"] * len(m)) for k, m in numbered], record.field
        comment = re.search(rf"^[#%] {FIELD_COMMENT} (.{{1,2000}})$", text, re.MULTILINE)
        matrices, stated = read_text(text), comment[1] if comment else None
    if any(len(matrix.rows) > 1 for matrix in matrices):  # scalars such as p = 101 are not meant
        matrices = [matrix for matrix in matrices if len(matrix.rows) > 1 or not matrix.name]
    if not matrices:
        raise ValueError("no matrix found")
    try:
        return matrices, None if stated is None else FieldSpec.from_json(json.loads(stated))
    except (json.JSONDecodeError, RecursionError):
        raise ValueError("the field that it states is not JSON") from None


def _agree(field: FieldSpec | None, stated: FieldSpec | None) -> FieldSpec | None:
    """Return the field to work in. Rational entries may be reduced into any."""
    if field is None or stated is None or stated == RATIONALS:
        return field or stated
    if field.order != stated.order:
        raise ValueError(f"the matrices are over {stated}, not {field}")
    if field.modulus and stated.modulus and field.modulus != stated.modulus:
        raise ValueError(f"the matrices are over {stated} with another irreducible polynomial")
    return field if field.modulus else stated


def _convert(matrices: list[RawMatrix], field: FieldSpec, rational: bool) -> list[Rows]:
    gap = functools.cache(lambda: GapField(field))
    prime = field.characteristic

    @functools.lru_cache(None, typed=True)
    def element(entry: Any) -> Any:
        if isinstance(entry, GapElement):
            return gap().element(entry)
        return (FieldSpec(prime) if rational else field).element(entry)

    converted: list[Rows] = []
    for matrix in matrices:
        if matrix.order and matrix.order != field.order:
            raise ReadError(matrix.places[0], f"the matrix is over GF({matrix.order}), not {field}")
        converted.append([])
        for row, place in zip(matrix.rows, matrix.places, strict=True):
            try:
                converted[-1].append([*map(element, row)])
            except ValueError as error:
                raise ReadError(place, str(error)) from None
    return converted


def read_sources(sources: Iterable[Source], field: FieldSpec | None) -> Reading:
    """Read every matrix in some files. ``field`` may be None if the files state theirs."""
    files = []
    for name, data in map(read_bytes, sources):
        try:
            matrices, stated = _parse(data)
            field = _agree(field, stated)
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
        files.append((name, matrices, stated))
    if not files:
        raise ValueError("give at least one file")
    if field is None:
        orders = [matrix.order for _, matrices, _ in files for matrix in matrices if matrix.order]
        if not orders:
            raise ValueError(f"{files[0][0]} does not state its field; give one (--field 101)")
        field = field_of_order(orders[0])
    reading, size = Reading(field, [], []), len(files[0][1][0].rows)
    for name, matrices, stated in files:
        try:
            for matrix in matrices:
                if (found := len(matrix.rows)) != size:
                    raise ReadError(matrix.places[0], f"mixed sizes: {found} here, {size} before")
            reading.matrices.extend(_convert(matrices, field, stated == RATIONALS))
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
        reading.names.extend(matrix.name for matrix in matrices)
    return reading
