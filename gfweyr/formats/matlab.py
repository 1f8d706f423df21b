"""MATLAB workspaces, read by scipy in a process of its own.

scipy's reader is compiled code that can crash outright on a damaged file. In a child process that
becomes an ordinary error. The child hands the variables back as an .npz archive.
"""

import io
import math
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np

MAX_ENTRIES = 2**25


def _check_size(name: str, shape: tuple[int, ...]) -> None:
    if math.prod(shape) > MAX_ENTRIES:
        raise ValueError(f"{name} has shape {shape}, past the limit of {MAX_ENTRIES:,} entries")


def _arrays(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    """Open out sparse matrices, structures and cell arrays."""
    if hasattr(value, "toarray"):
        _check_size(name, value.shape)
        value.tocsc().check_format(full_check=True)
        yield name, value.toarray()
    elif value.dtype.names:
        for index, item in enumerate(value.ravel("F"), 1):
            for member in value.dtype.names:
                yield from _arrays(f"{name}({index}).{member}", item[member])
    elif not value.dtype.hasobject:
        yield name, value
    elif all(cell.dtype.kind == "U" and cell.size == 1 for cell in value.ravel()):
        yield name, np.array([cell.item() for cell in value.ravel()], str).reshape(value.shape)
    else:
        for index, cell in enumerate(value.ravel("F"), 1):
            yield from _arrays(f"{name}{{{index}}}", cell)


def _convert(data: bytes) -> bytes:
    import scipy.io

    if data.startswith(b"MATLAB 7.3"):
        raise ValueError("version 7.3 is not read; save it with -v7")
    for name, shape, _ in scipy.io.whosmat(io.BytesIO(data)):
        _check_size(name, shape)
    variables = scipy.io.loadmat(io.BytesIO(data))
    arrays: dict[str, Any] = {
        f"{label} ": array  # the space keeps a name from being taken for an option of savez
        for name, value in variables.items()
        if not name.startswith("__")
        for label, array in _arrays(name, value)
    }
    archive = io.BytesIO()
    np.savez(archive, allow_pickle=False, **arrays)
    return archive.getvalue()


if __name__ == "__main__":
    try:
        sys.stdout.buffer.write(_convert(sys.stdin.buffer.read()))
    except Exception as error:  # scipy raises a dozen kinds of error on a damaged file
        sys.exit(str(error))
