"""A run's folder: one SQLite file of results, and a lock that admits one writer.

docs/methods/runs.md describes the format.
"""

import hashlib
import json
import logging
import os
import sqlite3
from collections.abc import Container, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any

from experiments.running.tasks import Row, digest
from experiments.running.validation import is_valid
from game.errors import InputError

Folder = str | os.PathLike[str]

FILE = "results.sqlite"
# Version 2 only adds keys, but a reader of version 1 would take a game that has them for damaged.
VERSION = 2
_APPLICATION = int.from_bytes(b"mxmn")
_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE results (
    id TEXT PRIMARY KEY, kind TEXT NOT NULL, content TEXT NOT NULL,
    result TEXT, error TEXT, seconds REAL NOT NULL, versions TEXT NOT NULL
);
CREATE TABLE notes (name TEXT PRIMARY KEY, value TEXT NOT NULL);
PRAGMA application_id = {_APPLICATION};
PRAGMA user_version = {VERSION};
COMMIT;
"""

# Optional: a store may lack the table, and a result its digest.
_DIGESTS = "CREATE TABLE IF NOT EXISTS digests (id TEXT PRIMARY KEY, digest TEXT NOT NULL)"


class Store:
    """An open store. Each write is one transaction, on disk before it returns."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection
        connection.text_factory = bytes  # Or one bad byte would end a whole query.
        self.damaged: list[str] = []

    def finished(self, wanted: Container[str]) -> set[str]:
        """The `wanted` tasks that have a valid result. A damaged one is logged."""
        found = {row.id for row in self.rows() if row.id in wanted and row.result is not None}
        for key in self.damaged:
            if key in wanted:
                logging.getLogger("maxmin").info(f"row {key} of {FILE} is damaged, and is redone")
        return found

    def rows(self, kind: str | None = None) -> Iterator[Row]:
        """The rows, failed ones too, by id. One that is damaged goes into `damaged` instead."""
        self.damaged = []
        query = "SELECT * FROM results WHERE kind = coalesce(?, kind) ORDER BY id"
        digests = self._digests()
        for key, *cells in self._connection.execute(query, (kind,)):
            unchanged = key not in digests or digests[key] == _digest(cells[2]).encode()
            if unchanged and (row := _whole_row(key, *cells)):
                yield row
            else:
                self.damaged.append(_text(key))

    def _digests(self) -> dict[bytes, bytes]:
        if not self._connection.execute("PRAGMA table_info(digests)").fetchall():
            return {}
        return dict(self._connection.execute("SELECT id, digest FROM digests"))

    def result(self, task_id: str) -> Any:
        """The result of a finished task."""
        query = "SELECT result FROM results WHERE id = ?"
        return json.loads(self._connection.execute(query, (task_id,)).fetchone()[0])

    def add(self, rows: Iterable[Row]) -> None:
        with self._connection:
            for row in rows:
                content, versions = json.dumps(row.content), json.dumps(row.versions)
                result = None if row.result is None else json.dumps(row.result)
                error = row.error and row.error.encode(errors="backslashreplace").decode()
                self._connection.execute(
                    "REPLACE INTO results VALUES (?, ?, ?, ?, ?, ?, ?)",
                    (row.id, row.kind, content, result, error, row.seconds, versions),
                )
                self._connection.execute("DELETE FROM digests WHERE id = ?", (row.id,))
                if result is not None:
                    pair = row.id, _digest(result.encode())
                    self._connection.execute("INSERT INTO digests VALUES (?, ?)", pair)
                    self._connection.execute(f"PRAGMA user_version = {VERSION}")

    def note(self, name: str) -> Any:
        """The JSON value that `set_note` left under this name, or None."""
        query = "SELECT value FROM notes WHERE name = ?"
        found = self._connection.execute(query, (name,)).fetchone()
        try:
            return found and json.loads(found[0])
        except (TypeError, ValueError):
            raise damaged_note(name) from None

    def set_note(self, name: str, value: Any) -> None:
        with self._connection:
            self._connection.execute("REPLACE INTO notes VALUES (?, ?)", (name, json.dumps(value)))


def damaged_note(name: str) -> InputError:
    fix = "run the config again" if name == "config" else "restore it, or use another folder"
    return InputError(f"the note {name!r} in {FILE} is damaged; {fix}")


def _digest(result: object) -> str:
    return hashlib.sha256(result).hexdigest() if isinstance(result, bytes) else ""


def _text(cell: object) -> str:
    return cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell)


def _whole_row(
    key: bytes,
    kind: bytes,
    content: bytes,
    result: bytes | None,
    error: bytes | None,
    seconds: float,
    versions: bytes,
) -> Row | None:
    try:
        row = Row(
            id=_text(key),
            kind=_text(kind),
            content=json.loads(content),
            result=None if result is None else json.loads(result),
            error=None if error is None else _text(error),
            seconds=float(seconds),
            versions=dict(json.loads(versions)),
        )
        intact = row.id == digest([row.kind, row.content])
    except (TypeError, ValueError):
        return None
    has_outcome = error is not None if result is None else is_valid(row.kind, row.result)
    return row if intact and has_outcome else None


@contextmanager
def open_store(folder: Folder, *, write: bool = False) -> Iterator[Store]:
    """The store in a folder. A writer creates both, and is refused while another is at work."""
    path = Path(folder, FILE)
    no_results = InputError(f"{folder} holds no results; give the --out folder of a run")
    if write:
        path.parent.mkdir(parents=True, exist_ok=True)
    elif not path.is_file():
        raise no_results
    try:
        with ExitStack() as stack:
            if write:
                stack.enter_context(_lock(path.parent))
            # Even a reader opens it for writing, to roll back what a killed run left half done.
            connection = stack.enter_context(closing(sqlite3.connect(path, timeout=60)))
            connection.execute("PRAGMA synchronous = FULL")
            if not connection.execute("SELECT 1 FROM sqlite_master").fetchall():
                if not write:
                    raise no_results
                connection.executescript(_SCHEMA)
            _check_version(connection, path)
            if write:
                connection.execute(_DIGESTS)
            yield Store(connection)
    except sqlite3.OperationalError as error:
        fix = "check free space and permissions, then run again; finished results are kept"
        raise InputError(f"{path}: {error}; {fix}") from None
    except sqlite3.DatabaseError as error:
        raise InputError(f"{path}: {error}; restore it, or use another folder") from None


def read_rows(folder: Folder, kind: str | None = None) -> list[Row]:
    """The rows in a folder, of one kind or all. A failed task's `result` is None."""
    with open_store(folder) as store:
        return list(store.rows(kind))


@contextmanager
def _lock(folder: Path) -> Iterator[None]:
    # SQLite's lock works on every platform, and ends with its process however that ends.
    path = folder / "run.lock"
    with ExitStack() as stack:
        try:
            lock = stack.enter_context(closing(sqlite3.connect(path, timeout=0.2)))
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN EXCLUSIVE")
        except sqlite3.DatabaseError as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                raise InputError(
                    f"another run is writing to {folder}; wait for it, or use another folder"
                ) from None
            fix = "delete it, as it holds no data" if path.exists() else "check the permissions"
            raise InputError(f"{path} cannot serve as a lock ({error}); {fix}") from None
        yield


def _check_version(connection: sqlite3.Connection, path: Path) -> None:
    if connection.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION:
        raise InputError(f"{path} belongs to another program; use another folder")
    if not 1 <= (version := connection.execute("PRAGMA user_version").fetchone()[0]) <= VERSION:
        raise InputError(f"{path} has format {version}, not {VERSION}; upgrade maxmin to read it")
