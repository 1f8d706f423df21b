"""Writing a tuple to a file, and rechecking one."""

import logging
from typing import Any

from gfweyr.files import PathLike
from gfweyr.linalg.boundary import FieldName, Matrices
from gfweyr.records.claims import record_of
from gfweyr.records.tuple_file import TupleRecord
from gfweyr.records.writing import export

_log = logging.getLogger("gfweyr")


def write_matrices(path: PathLike, matrices: Matrices, *, field: FieldName = None) -> None:
    """Write matrices atomically, in the format that the ending names.

    That is .json for a tuple file, or .mat, .npz, .tex, .g, .m, .m2, .sing, .magma or .sage.
    """
    export(path, record_of(matrices, field=field))


def verify(path: PathLike) -> list[Any]:
    """Recheck each claim in a tuple file with the reference alone. Each verdict has ``holds``."""
    record = TupleRecord.read(path)
    if record.unchecked:
        _log.warning("gfweyr: not checked, since no claim has that name: %s", record.unchecked)
    return record.verify()
