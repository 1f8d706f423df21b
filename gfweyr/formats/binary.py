"""Matrices in .npy, .npz and .mat files. Nothing is ever unpickled."""

import io
import logging
import math
import subprocess
import sys
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

import numpy as np

from gfweyr.formats import matlab
from gfweyr.formats.entries import RawMatrix, ReadError, entry_at
from gfweyr.formats.source import MAX_FILE_BYTES

FIELD_VARIABLE = "gfweyr_field"
"""The name under which an exported file keeps its field, as JSON."""

_log = logging.getLogger("gfweyr")


def _load_npy(name: str, stream: Any) -> Any:
    first = np.lib.format.read_magic(stream) == (1, 0)
    header = np.lib.format.read_array_header_1_0 if first else np.lib.format.read_array_header_2_0
    shape, _, dtype = header(stream)
    if dtype.hasobject:
        raise ReadError(name, "it holds pickled objects, which are not read; save integers")
    if math.prod(shape) * max(8, dtype.itemsize) > MAX_FILE_BYTES:
        raise ReadError(name, f"shape {shape} is past the limit of {MAX_FILE_BYTES >> 20} MiB")
    stream.seek(0)
    return np.lib.format.read_array(stream, allow_pickle=False)


def _load_npz(data: bytes) -> dict[str, Any]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > 2 * MAX_FILE_BYTES:
            raise ReadError("archive", f"it unpacks to more than {MAX_FILE_BYTES >> 19} MiB")
        if not all(name.endswith(".npy") for name in archive.namelist()):
            raise ReadError("archive", "it is not an .npz file; save a spreadsheet as CSV")
        return {name[:-4]: _load_npy(name[:-4], archive.open(name)) for name in archive.namelist()}


def _load_mat(data: bytes) -> dict[str, Any]:
    command = [sys.executable, "-P", "-W", "ignore", matlab.__file__]
    child = subprocess.run(command, input=data, capture_output=True, check=False)
    if child.returncode:
        reason = child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise ReadError("cannot read this workspace", reason or "it is damaged")
    return {name.rstrip(): array for name, array in _load_npz(child.stdout).items()}


def _rows(name: str, array: Any) -> RawMatrix:
    places = [f"{name}, row {row + 1}" for row in range(len(array))]
    if array.dtype.kind == "U":
        rows = [[entry_at(str(x), at) for x in row] for row, at in zip(array, places, strict=True)]
        return RawMatrix(name, rows, places)
    if array.dtype.kind not in "biuf":
        raise ReadError(name, f"entries of type {array.dtype} are not integers")
    if array.dtype.kind == "f":
        exact = 2.0 ** min(np.finfo(array.dtype).nmant + 1, 53)
        with np.errstate(invalid="ignore"):
            faults = {
                "is not a whole number": array != np.floor(array),
                "is too large a float to be exact": abs(array) >= exact,
            }
        for fault, found in faults.items():
            for row, column in np.argwhere(found)[:1]:
                raise ReadError(places[row], f"{array[row, column]} {fault}")
    return RawMatrix(
        name, (array if array.dtype.kind in "iu" else array.astype(int)).tolist(), places
    )


def _matrices(name: str, array: Any, pages_last: bool) -> Iterator[RawMatrix]:
    if array.ndim == 3:
        pages = np.moveaxis(array, 2, 0) if pages_last and len({*array.shape[:2]}) == 1 else array
        if pages.shape[1] != pages.shape[2]:
            raise ReadError(name, f"shape {array.shape} is not a stack of square matrices")
        for index, page in enumerate(pages):
            yield _rows(f"{name}[{index + 1}]", page)
    elif array.ndim == 2 and array.shape[0] == array.shape[1] > 0:
        yield _rows(name, array)
    elif sum(length > 1 for length in array.shape) < 2:
        _log.warning("gfweyr: passing over %s, which is not a matrix", name)
    else:
        raise ReadError(name, f"shape {array.shape} is not square")


def read_binary(data: bytes) -> tuple[list[RawMatrix], str | None] | None:
    """Return the matrices of a binary file and the field that it names, or None if it is text."""
    is_mat = data[126:128] in (b"IM", b"MI") and 0 in data[124:126]
    try:
        with warnings.catch_warnings(action="ignore"):
            if data.startswith(b"\x93NUMPY"):
                variables = {"array": _load_npy("array", io.BytesIO(data))}
            elif data.startswith(b"PK\x03\x04"):
                variables = _load_npz(data)
            elif is_mat:
                variables = _load_mat(data)
            else:
                return None
    except ReadError:
        raise
    except Exception as error:  # these libraries raise a dozen kinds of error on a damaged file
        raise ValueError(f"the file is damaged ({error})") from None
    field = variables.pop(FIELD_VARIABLE, None)
    matrices = [
        each for name, array in variables.items() for each in _matrices(name, array, is_mat)
    ]
    return matrices, None if field is None else "".join(map(str, field.ravel()))
