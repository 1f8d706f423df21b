"""MATLAB workspaces and workbooks, opened in a process of their own.

The libraries that read them are compiled code, which can crash outright on a damaged file, or ask
for all the memory there is. In a child process that becomes an ordinary error. The child hands
back an .npz archive: of variables, or of sheets as text.
"""

import contextlib
import io
import math
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np

MAX_ENTRIES = 2**25
_MAX_MEMORY = 4 * 2**30

Arrays = Iterator[tuple[str, Any]]


def _check_size(name: str, shape: tuple[int, ...]) -> None:
    if math.prod(shape) > MAX_ENTRIES:
        raise ValueError(f"{name} has shape {shape}, past the limit of {MAX_ENTRIES:,} entries")


def _arrays(name: str, value: Any) -> Arrays:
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


def _workspace(data: bytes) -> Arrays:
    import scipy.io

    for name, shape, _ in scipy.io.whosmat(io.BytesIO(data)):
        _check_size(name, shape)
    for name, value in scipy.io.loadmat(io.BytesIO(data)).items():
        if not name.startswith("__"):
            yield from _arrays(name, value)


def _node(name: str, node: Any) -> Any:
    """Return a variable of a version 7.3 file as scipy gives those of earlier versions."""
    import h5py
    import scipy.sparse

    kind = np.bytes_(node.attrs.get("MATLAB_class", b"")).decode()
    if "MATLAB_object_decode" in node.attrs:
        raise ValueError(f"{name} is an object of class {kind}; save it as plain numbers")
    if isinstance(node, h5py.Group):
        for key in node:
            if not isinstance(node.get(key, getlink=True), h5py.HardLink):
                raise ValueError(f"{name} links to something else, which is not read")
        members = {key: _node(f"{name}.{key}", node[key]) for key in node if key[0] != "#"}
        if "MATLAB_sparse" not in node.attrs:
            return members
        parts = [members.get(key, np.zeros(0, int)).ravel() for key in ("data", "ir", "jc")]
        shape = int(node.attrs["MATLAB_sparse"]), len(parts[2]) - 1
        return scipy.sparse.csc_matrix(tuple(parts), shape=shape)
    if node.external or node.is_virtual:
        raise ValueError(f"{name} is kept in another file, which is not read")
    _check_size(name, node.shape)
    if "MATLAB_empty" in node.attrs:
        return np.zeros((0, 0))
    array = np.asarray(node[()]).T  # MATLAB stores its columns as rows
    if array.dtype.names:
        raise ValueError(f"{name} has complex entries")
    if kind == "char":
        return np.array(["".join(map(chr, row)) for row in array])
    if not array.dtype.hasobject:
        return array
    cells = np.empty(array.shape, object)
    for at in np.ndindex(array.shape):
        cells[at] = _node(name, node.file[array[at]])
    return cells


def _opened_out(name: str, value: Any) -> Arrays:
    if isinstance(value, dict):
        for key, member in value.items():
            yield from _opened_out(f"{name}.{key}".lstrip("."), member)
    else:
        yield from _arrays(name, value)


def _hdf5_workspace(data: bytes) -> Arrays:
    import h5py

    with h5py.File(io.BytesIO(data)) as file:
        yield from _opened_out("", _node("the workspace", file))


def _cell_text(cell: Any) -> str:
    if isinstance(cell, float):  # the reader of text judges whether it is whole and exact
        return (
            str(int(cell))
            if cell.is_integer() and abs(cell) < 2**53
            else f"{cell:.17e}"
            if abs(cell) > 1e15
            else repr(cell)
        )
    return " ".join(str(cell).split())


def _sheets(data: bytes) -> Arrays:
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for name in book.sheet_names:
        sheet = book.get_sheet_by_name(name)
        top, left = sheet.start or (0, 0)
        _check_size(f"sheet {name}", (top + sheet.height, left + sheet.width))
        rows = [[*map(_cell_text, row)] for row in sheet.to_python()]
        lines = [";".join(row) if sum(map(bool, row)) > 1 else "".join(row) for row in rows]
        yield name, np.frombuffer("\n".join([""] * top + lines).encode(), np.uint8)


def _main(kind: str) -> None:
    with contextlib.suppress(ImportError, ValueError, OSError):  # Windows and macOS have no limit
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MAX_MEMORY, _MAX_MEMORY))
    read = {"workspace": _workspace, "hdf5": _hdf5_workspace, "workbook": _sheets}[kind]
    # The space keeps a name from being taken for an option of savez.
    arrays: dict[str, Any] = {f"{name} ": array for name, array in read(sys.stdin.buffer.read())}
    archive = io.BytesIO()
    np.savez(archive, allow_pickle=False, **arrays)
    sys.stdout.buffer.write(archive.getvalue())


if __name__ == "__main__":
    try:
        _main(sys.argv[1])
    except Exception as error:  # these libraries raise a dozen kinds of error on a damaged file
        sys.exit(str(error) or "it is damaged, or too large")
