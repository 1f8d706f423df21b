"""Reading and writing galois matrices."""

from fractions import Fraction
from typing import Any

from galois import FieldArray

from gfweyr.files import PathLike
from gfweyr.formats.claims import record_of
from gfweyr.formats.fields import RATIONALS, FieldSpec
from gfweyr.formats.reading import read_sources
from gfweyr.formats.source import Source
from gfweyr.formats.tuple_file import TupleRecord
from gfweyr.formats.writing import export
from gfweyr.linalg.boundary import GaloisField, Matrices, check_field


def _listed(sources: Source | list[Source] | tuple[Source, ...]) -> list[Source]:
    return list(sources) if isinstance(sources, list | tuple) else [sources]


def read_matrices(
    sources: Source | list[Source] | tuple[Source, ...], field: GaloisField | None = None
) -> FieldArray:
    """Return every matrix in a file, an open stream or a list of those, as one 3-D array.

    The format is told from the contents; docs/formats.md lists them. ``"-"`` is stdin. ``field``
    may be left out when the file states it.

    Examples
    --------
    >>> import io
    >>> read_matrices(io.StringIO("A = [1 -1; 0 1/2]"), GF(5)).tolist()
    [[[1, 4], [0, 3]]]
    """
    reading = read_sources(
        _listed(sources), None if field is None else FieldSpec.of(check_field(field))
    )
    if reading.field == RATIONALS:
        raise ValueError("the matrices are over Q: give a field, or use read_rational_matrices")
    return (field or reading.field.build())(reading.matrices)


def read_rational_matrices(
    sources: Source | list[Source] | tuple[Source, ...],
) -> list[list[list[int | Fraction]]]:
    """Return every matrix in some files over Q, as nested lists for ``gfweyr.reference``."""
    return read_sources(_listed(sources), RATIONALS).matrices


def write_matrices(path: PathLike, matrices: Matrices) -> None:
    """Write matrices atomically, as the ending says: .json (a tuple file), .mat, .npz, .g, .tex."""
    export(path, record_of(matrices))


def verify(path: PathLike) -> list[Any]:
    """Recheck each claim in a tuple file with the reference alone. Each verdict has ``holds``."""
    return TupleRecord.read(path).verify()
