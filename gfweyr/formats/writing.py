"""Writing matrices for other systems. Each format states its field, and reads back the same."""

import io
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from gfweyr.files import PathLike, write_atomically
from gfweyr.formats.binary import FIELD_VARIABLE
from gfweyr.formats.gap import GapField
from gfweyr.formats.reading import FIELD_COMMENT
from gfweyr.formats.tuple_file import TupleRecord


def _variables(record: TupleRecord, narrow: Callable[[Any], Any], text: type) -> dict[str, Any]:
    """Name the matrices A1, A2, ... Entries that int64 cannot hold are stored as their digits."""
    variables: dict[str, Any] = {}
    for index, matrix in enumerate(record.matrices, 1):
        if all(x.denominator == 1 and abs(x) < 2**63 for row in matrix for x in row):
            variables[f"A{index}"] = narrow(np.array(matrix, np.int64))
        else:
            variables[f"A{index}"] = np.array([[*map(str, row)] for row in matrix], text)
    return {**variables, FIELD_VARIABLE: json.dumps(record.field.to_json())}


def _npz(record: TupleRecord) -> bytes:
    stream = io.BytesIO()
    np.savez_compressed(stream, **_variables(record, np.asarray, str))
    return stream.getvalue()


def _mat(record: TupleRecord) -> bytes:
    import scipy.io

    def narrow(array: Any) -> Any:  # MATLAB multiplies only doubles
        return array.astype(float) if abs(array).max() < 2**53 else array

    stream = io.BytesIO()
    scipy.io.savemat(stream, _variables(record, narrow, object), do_compression=True)
    return stream.getvalue()


def _gap(record: TupleRecord) -> str:
    field = record.field
    entry = GapField(field).text if field.degree > 1 else str
    factor = f" * One(GF({field.order}))" if field.degree == 1 and field.order else ""
    lines = [f"# {FIELD_COMMENT} {json.dumps(field.to_json())}"]
    for index, matrix in enumerate(record.matrices, 1):
        rows = ",\n".join(f"  [{', '.join(map(entry, row))}]" for row in matrix)
        lines.append(f"A{index} := [\n{rows}\n]{factor};")
    return "\n".join(lines) + "\n"


def _latex_entry(value: Any) -> str:
    if value.denominator == 1:
        return str(value)
    return rf"{'-' * (value < 0)}\frac{{{abs(value.numerator)}}}{{{value.denominator}}}"


def _latex(record: TupleRecord) -> str:
    lines = [f"% {FIELD_COMMENT} {json.dumps(record.field.to_json())}"]
    for index, matrix in enumerate(record.matrices, 1):
        rows = " \\\\\n".join("  " + " & ".join(map(_latex_entry, row)) for row in matrix)
        begin = rf"\begin{{array}}{{{'r' * len(matrix)}}}"  # pmatrix stops at ten columns
        lines += [rf"\[ A_{{{index}}} = \left({begin}", rows, r"\end{array}\right) \]"]
    return "\n".join(lines) + "\n"


_WRITERS: dict[str, Callable[[TupleRecord], bytes | str]] = {
    ".json": TupleRecord.text,
    ".mat": _mat,
    ".npz": _npz,
    ".g": _gap,
    ".gap": _gap,
    ".tex": _latex,
}


def writer_for(path: PathLike) -> Callable[[TupleRecord], bytes | str]:
    """Return the writer that a file's ending calls for."""
    if (ending := Path(path).suffix.lower()) not in _WRITERS:
        raise ValueError(f"cannot tell the format of {path}; end it in {', '.join(_WRITERS)}")
    return _WRITERS[ending]


def export(path: PathLike, record: TupleRecord) -> None:
    """Write a record in the format that the file's ending names."""
    if not record.matrices[0]:
        raise ValueError("matrices of size 0 cannot be written")
    write_atomically(path, writer_for(path)(record))
