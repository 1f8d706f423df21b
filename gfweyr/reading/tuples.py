"""Reading matrices from files of any supported kind, into one field."""

from collections.abc import Iterable
from typing import NamedTuple

from gfweyr.fields.spec import RATIONALS, FieldSpec
from gfweyr.limits import check_integer
from gfweyr.reading.agreement import agreed_field, agreed_size, in_file
from gfweyr.reading.binary import read_binary
from gfweyr.reading.contents import Contents, RawMatrix, ReadError, Stated, blaming
from gfweyr.reading.conversion import Converter
from gfweyr.reading.options import LAYOUTS
from gfweyr.reading.text.document import read_text
from gfweyr.records.tuple_file import Rows, TupleRecord
from gfweyr.sources import Source, decode, read_bytes


class Reading(NamedTuple):
    """Square matrices of one size, their entries already in the field."""

    field: FieldSpec
    names: list[str]  # empty where a matrix has none
    matrices: list[Rows]
    lines: list[int | None]  # where each starts; None in a file that has no lines
    notes: list[str]  # what was assumed or passed over

    def labels(self) -> list[str]:
        """Return the names if they tell the matrices apart, and otherwise their numbers."""
        distinct = len(set(self.names) - {""}) == len(self.names)
        return self.names if distinct else [str(k + 1) for k in range(len(self.names))]

    def summary(self) -> str:
        """Say what was read: how many matrices, under which names, of what size and field."""
        count, names = len(self.names), [name or "unnamed" for name in self.names]
        shown = names if count <= 12 else [*names[:10], "...", names[-1]]
        listed = f" ({', '.join(shown)})" if any(self.names) else ""
        noun = "matrices" if count > 1 else "matrix"
        return f"{count} {noun}{listed} of size {len(self.matrices[0])} over {self.field}"


def _parse(data: bytes, layout: str | None) -> Contents:
    if (contents := read_binary(data, layout)) is None:
        text = decode(data)
        if text.lstrip().startswith("{") and '"format_version"' in text:
            record = TupleRecord.parse(text)
            return Contents(
                [
                    RawMatrix(rows, [f"matrix {k}"], counted=record.field == RATIONALS)
                    for k, rows in enumerate(record.matrices, 1)
                ],
                [Stated('"field"', (record.field,))],
            )
        contents = read_text(text, layout)
    if not contents.matrices:
        raise ValueError("no matrix found")
    return contents


def _converted(contents: Contents, field: FieldSpec, size: int) -> dict[RawMatrix, Rows]:
    """Return a file's matrices in the field, without those that only repeat another."""
    for matrix in contents.matrices:
        with blaming(matrix.place):
            if not matrix.sized:
                matrix.rows = contents.written_out(matrix.rows, size)
            if len(matrix.rows) != size:
                raise ValueError(f"mixed sizes: {len(matrix.rows)} here, but {size} expected")
    converter = Converter(field, contents)
    kept: dict[RawMatrix, Rows] = {}
    named: dict[str, Rows] = {}
    for matrix in contents.matrices:
        rows = converter.rows(matrix)
        if matrix.name in named:
            if named[matrix.name] != rows:
                raise ReadError(matrix.place, f"{matrix.name} is given two values")
        elif not any(kept.get(typed) == rows for typed in matrix.echoes):
            kept[matrix] = rows
            named |= {matrix.name: rows} if matrix.name else {}
    return kept


def read_sources(
    sources: Iterable[Source],
    field: FieldSpec | None,
    size: int | None = None,
    layout: str | None = None,
) -> Reading:
    """Read every matrix in some files. ``field`` may be None if the files state theirs."""
    return read_groups([sources], field, size, layout)[0]


def read_groups(
    groups: Iterable[Iterable[Source]],
    field: FieldSpec | None,
    size: int | None,
    layout: str | None,
) -> list[Reading]:
    """Read a tuple from each group of files. They share a field, but need not share a size."""
    if size is not None:
        size = check_integer("size", size, 1)
    if layout is not None and layout not in LAYOUTS:
        raise ValueError(f"layout must be one of {', '.join(LAYOUTS)}, got {layout!r}")
    parsed: list[list[tuple[str, Contents]]] = []
    for sources in groups:
        parsed.append([])
        for name, data in map(read_bytes, sources):
            with in_file(name):
                parsed[-1].append((name, _parse(data, layout)))
    if not all(parsed):
        raise ValueError("give at least one file")
    field = agreed_field([file for files in parsed for file in files], field)
    return [_reading(files, field, agreed_size(files, size)) for files in parsed]


def _reading(files: list[tuple[str, Contents]], field: FieldSpec, size: int) -> Reading:
    reading = Reading(field, [], [], [], [])
    for name, contents in files:
        with in_file(name):
            for matrix, rows in _converted(contents, reading.field, size).items():
                reading.names.append(matrix.name)
                reading.matrices.append(rows)
                reading.lines.append(matrix.place if isinstance(matrix.place, int) else None)
        known = (size, reading.field.characteristic, reading.field.order)
        unused = [f"{key} = {value}"[:40] for key, value in contents.scalars if value not in known]
        if unused:
            contents.notes.append(
                f"passed over {', '.join(unused[:4])}{', ...' * (len(unused) > 4)}"
            )
        reading.notes.extend(note for note in contents.notes if note not in reading.notes)
    return reading
