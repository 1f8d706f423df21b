"""Run files: one SQLite database for a search. docs/formats.md gives the schema.

Counts are kept for each segment of a million seeds, so that runs which overlap can be merged. Each
chunk is one transaction, and the rollback journal leaves a single file between transactions.
"""

import contextlib
import json
import operator
import sqlite3
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import filelock

from gfweyr.files import PathLike, check_writable, write_atomically
from gfweyr.formats.tuple_file import TupleRecord
from gfweyr.searching.chunks import SEGMENT
from gfweyr.searching.settings import Settings
from gfweyr.searching.tally import Best, Counts, Tally, join_ranges

FORMAT_VERSION = 1
_APPLICATION_ID = int.from_bytes(b"Weyr")
_SEED_TABLES = ("eureka_seeds", "corner_eureka_seeds")
_SCHEMA = f"""
PRAGMA application_id = {_APPLICATION_ID};
PRAGMA user_version = {FORMAT_VERSION};
CREATE TABLE run (settings TEXT NOT NULL, seconds REAL NOT NULL);
CREATE TABLE segments (first INTEGER PRIMARY KEY, last INTEGER NOT NULL, counts BLOB NOT NULL);
CREATE TABLE eureka_seeds (seed INTEGER PRIMARY KEY);
CREATE TABLE corner_eureka_seeds (seed INTEGER PRIMARY KEY);
CREATE TABLE best (seed INTEGER PRIMARY KEY, leading_edges TEXT NOT NULL, tuple BLOB NOT NULL);
"""


class StoredRun(NamedTuple):
    """A run file's contents at one moment."""

    settings: dict[str, Any]
    seconds: float
    segments: list[Tally]  # counts alone
    kept: Tally  # seeds and best trials alone

    @property
    def tally(self) -> Tally:
        return sum(self.segments, self.kept)


def _pack(tally: Tally) -> bytes:
    counts = {
        "histogram": list(tally.histogram.items()),
        "stops": list(tally.stops.items()),
        "corner_eurekas": tally.corner_eurekas,
        "corner_kinds": [[*key, *counts] for key, counts in tally.corner_kinds.items()],
        "corners": [[key, *counts] for key, counts in tally.corners.items()],
    }
    return zlib.compress(json.dumps(counts, separators=(",", ":")).encode())


def _integers(values: list[Any]) -> tuple[int, ...]:
    """Refuse anything else, since these go on into pages and spreadsheets."""
    return tuple(map(operator.index, values))


def _unpack(first: int, last: int, packed: bytes) -> Tally:
    counts = json.loads(zlib.decompressobj().decompress(packed, 2**26))
    for name in "histogram", "stops", "corner_kinds", "corners":
        counts[name] = [_integers(row) for row in counts[name]]
    tally = Tally(
        (range(first, last + 1),),
        dict(counts["histogram"]),
        dict(counts["stops"]),
        operator.index(counts["corner_eurekas"]),
        {(row[0], row[1]): Counts(*row[2:]) for row in counts["corner_kinds"]},
        {row[0]: Counts(*row[1:]) for row in counts["corners"]},
    )
    if sum(tally.histogram.values()) + sum(tally.stops.values()) != last + 1 - first:
        raise ValueError(f"the counts of seeds {first} to {last} do not add up")
    return tally


def _connect(path: Path) -> sqlite3.Connection:
    """Open a file if it is a run of a known version, changing nothing."""
    if not path.is_file():
        raise ValueError(f"{path} is not a run file" if path.exists() else f"{path}: no such file")
    # Even a reader asks for write access, to roll back the journal of a writer that was killed.
    uri = f"{path.resolve().as_uri()}?mode=rw"
    application = version = 0
    try:
        connection = sqlite3.connect(uri, 60, isolation_level=None, uri=True)
        (application,) = connection.execute("PRAGMA application_id").fetchone()
        (version,) = connection.execute("PRAGMA user_version").fetchone()
    except sqlite3.DatabaseError as error:
        if error.sqlite_errorcode != sqlite3.SQLITE_NOTADB:
            raise ValueError(f"cannot read {path}: {error}") from None
    if application == _APPLICATION_ID and version == FORMAT_VERSION:
        return connection
    connection.close()
    if application == _APPLICATION_ID and version > FORMAT_VERSION:
        raise ValueError(
            f"{path} has run format version {version}, newer than the {FORMAT_VERSION} "
            "that this gfweyr reads; upgrade gfweyr"
        )
    raise ValueError(f"{path} is not a gfweyr run file")


@contextlib.contextmanager
def blaming(path: PathLike) -> Iterator[None]:
    """Report any failure to make sense of a run file's contents as damage to that file."""
    try:
        yield
    except (sqlite3.Error, zlib.error, ValueError, LookupError, TypeError) as error:
        raise ValueError(f"cannot read the run in {path}: {error}") from None


def read_run(path: PathLike) -> StoredRun:
    """Read a run file, which a search may be writing."""
    with contextlib.closing(_connect(Path(path))) as connection, blaming(path):
        query = connection.execute
        query("BEGIN")
        settings, seconds = query("SELECT settings, seconds FROM run").fetchone()
        segments = query("SELECT first, last, counts FROM segments ORDER BY first").fetchall()
        seeds: dict[str, Any] = {
            table: tuple(seed for (seed,) in query(f"SELECT seed FROM {table} ORDER BY seed"))
            for table in _SEED_TABLES
        }
        rows = query("SELECT seed, leading_edges FROM best").fetchall()
        query("COMMIT")
        best = tuple(Best(seed, _integers(json.loads(edges))) for seed, edges in rows)
        counts = [_unpack(*row) for row in segments]
        ranges = [tally.seeds[0] for tally in counts]
        if sum(map(len, ranges)) != sum(map(len, join_ranges(ranges))):
            raise ValueError("its seed ranges overlap")
        kept = Tally() + Tally(best=best, **seeds)
        return StoredRun(dict(json.loads(settings)), float(seconds), counts, kept)


def stored_tuples(path: PathLike) -> dict[int, TupleRecord]:
    """Return the best tuples that a run file holds in full, by seed."""
    with contextlib.closing(_connect(Path(path))) as connection, blaming(path):
        return {
            seed: TupleRecord.parse(zlib.decompressobj().decompress(packed, 2**30).decode())
            for seed, packed in connection.execute("SELECT seed, tuple FROM best").fetchall()
        }


def differences(one: dict[str, Any], other: dict[str, Any]) -> str:
    """Name the settings that differ, with both values where they are short."""
    return "; ".join(
        f"{name} {one.get(name)} against {other.get(name)}" if name != "corners" else name
        for name in {**one, **other}
        if one.get(name) != other.get(name)
    )


class RunWriter:
    """The one writer of a run file. ``tally`` and ``seconds`` are what the file held on opening."""

    def __init__(self, path: PathLike, settings: Settings) -> None:
        self._path = Path(path)
        check_writable(path)
        target = self._path.resolve()
        self._lock = filelock.FileLock(target.with_name(f".{target.name}.lock"), blocking=False)
        try:
            self._lock.acquire()
        except filelock.Timeout:
            raise ValueError(f"another search is writing {path}") from None
        try:
            self._open(settings.to_json())
        except BaseException:
            self._unlock()
            raise

    def _open(self, settings: dict[str, Any]) -> None:
        if not self._path.exists() or (self._path.is_file() and not self._path.stat().st_size):
            with contextlib.closing(sqlite3.connect(":memory:", isolation_level=None)) as fresh:
                fresh.executescript(_SCHEMA)
                fresh.execute("INSERT INTO run VALUES (?, 0)", [json.dumps(settings)])
                # A journal left by a deleted run would be played back into the new one.
                Path(f"{self._path.resolve()}-journal").unlink(missing_ok=True)
                write_atomically(self._path, fresh.serialize())
        run = read_run(self._path)
        if run.settings != settings:
            raise ValueError(
                f"{self._path} holds a run with other settings "
                f"({differences(run.settings, settings)}); use another file"
            )
        self.tally, self.seconds, self._kept = run.tally, run.seconds, run.kept
        self._connection = _connect(self._path)

    def commit(self, chunk: Tally, seconds: float, record: Callable[[int], TupleRecord]) -> None:
        """Store a chunk, all or nothing. ``record`` gives the tuple of a seed that is now best."""
        old = self._kept
        new = old + Tally(best=chunk.best, **{name: getattr(chunk, name) for name in _SEED_TABLES})
        entering = [
            (seed, json.dumps(edges), zlib.compress(record(seed).text().encode()))
            for seed, edges in new.best
            if (seed, edges) not in old.best
        ]
        query, many = self._connection.execute, self._connection.executemany
        try:
            with self._connection:
                query("BEGIN IMMEDIATE")
                self._add_counts(chunk)
                for table in _SEED_TABLES:
                    if (seeds := getattr(new, table)) != (before := getattr(old, table)):
                        added = sorted({*seeds} - {*before})
                        many(f"INSERT INTO {table} VALUES (?)", zip(added))
                        query(f"DELETE FROM {table} WHERE seed > ?", seeds[-1:])
                many("DELETE FROM best WHERE seed = ?", [b[:1] for b in {*old.best} - {*new.best}])
                many("INSERT INTO best VALUES (?, ?, ?)", entering)
                query("UPDATE run SET seconds = ?", [seconds])
        except sqlite3.Error as error:
            raise OSError(
                f"cannot write {self._path}: {error}; what it holds is intact, "
                "and the same command resumes it"
            ) from None
        self._kept = new

    def _add_counts(self, tally: Tally) -> None:
        """Insert a chunk's counts, joined to the rows that it touches within its segment."""
        query, seeds = self._connection.execute, tally.seeds[0]
        start = (seeds.start - 1) // SEGMENT * SEGMENT + 1
        touching = "FROM segments WHERE first BETWEEN ? AND ? AND last >= ?"
        bounds = start, min(seeds.stop, start + SEGMENT - 1), seeds.start - 1
        for first, last, packed in query(f"SELECT * {touching}", bounds).fetchall():
            if first < seeds.stop and last >= seeds.start:  # a file system without working locks
                raise ValueError(f"another search is writing {self._path}")
            tally += _unpack(first, last, packed)
        query(f"DELETE {touching}", bounds)
        (joined,) = tally.seeds
        query("INSERT INTO segments VALUES (?, ?, ?)", (joined[0], joined[-1], _pack(tally)))

    def _unlock(self) -> None:
        with contextlib.suppress(OSError):
            Path(self._lock.lock_file).unlink()
        self._lock.release()

    def close(self) -> None:
        self._connection.close()
        self._unlock()
