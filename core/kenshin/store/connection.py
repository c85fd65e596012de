"""The open file: transactions, caches, the change log, and SQLite's failures in plain words."""

import getpass
import sqlite3
import threading
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, cast

import msgspec

from kenshin.base.codec import to_json
from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused

if TYPE_CHECKING:
    from sqlite_utils import Database

V = TypeVar("V")

Listener = Callable[[frozenset[str]], None]

_WAIT_SECONDS = 10


class Damaged(Refused):
    """The file is not a sound book."""


def user_name() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return ""


def damaged(path: Path) -> Damaged:
    message = _(
        "This file is damaged, or it is not a Kenshin book. Restore a backup, or choose another file."
    )
    return Damaged(Problem(message, place=str(path)))


@contextmanager
def explaining(path: Path) -> Iterator[None]:
    """Turn a failure of the file or its drive into a refusal. A programming error passes through."""
    try:
        yield
    except (msgspec.DecodeError, zlib.error) as error:
        raise damaged(path) from error
    except sqlite3.DatabaseError as error:
        code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT) & 0xFF
        if isinstance(error, sqlite3.ProgrammingError):
            raise
        if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB) or "malformed JSON" in str(error):
            raise damaged(path) from error
        if code == sqlite3.SQLITE_FULL:
            message = _("The disk is full, so nothing was saved. Free some space, then try again.")
        elif code in (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_PERM):
            message = _(
                "The book or its folder is read-only. Move the book to a folder that you can write to."
            )
        elif code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            message = _("Another program is using the book. Wait a moment, then try again.")
        elif code == sqlite3.SQLITE_IOERR:
            message = _("The drive failed or is full, so nothing was saved. Check it, then try again.")
        else:
            raise
        raise Refused(Problem(message, place=str(path))) from error


class Connection:
    """One connection that any thread may use, in turn. A transaction keeps its turn until it ends."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._turn = threading.RLock()
        self._touched: set[str] = set()
        self._caches: dict[str, dict[str, object]] = {}
        self._listeners: list[Listener] = []
        self._connect()

    def _connect(self) -> None:
        with self.explaining():
            self._sqlite = sqlite3.connect(
                self.path, timeout=_WAIT_SECONDS, isolation_level=None, check_same_thread=False
            )
            self._database: Database | None = None
            for pragma in ("foreign_keys = ON", "recursive_triggers = ON", "trusted_schema = OFF"):
                self._sqlite.execute(f"PRAGMA {pragma}")

    @property
    def database(self) -> "Database":
        """Imported at the first write, which takes a fifth off the program's start."""
        from sqlite_utils import Database

        if self._database is None:
            self._database = Database(self._sqlite, execute_plugins=False, strict=True)
        return self._database

    def close(self) -> None:
        with self._turn:
            self._sqlite.close()

    @contextmanager
    def disconnected(self) -> Iterator[None]:
        """The file may be replaced meanwhile. Other threads wait, and then see the new one."""
        with self._turn:
            self._sqlite.close()
            try:
                yield
            finally:
                self._caches.clear()
                self._connect()

    def explaining(self) -> AbstractContextManager[None]:
        return explaining(self.path)

    def listen(self, listener: Listener) -> None:
        self._listeners.append(listener)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All or nothing. One inside another is part of the outer one."""
        with self._turn, self.explaining():
            outermost = not self._sqlite.in_transaction
            if outermost:
                self._touched.clear()
            try:
                with self.database.atomic():
                    yield
            except BaseException:
                for table in self._touched:
                    self._caches.pop(table, None)
                raise
            touched = frozenset(self._touched)
        if outermost and touched:
            for listener in self._listeners:
                listener(touched)

    @contextmanager
    def exclusive(self) -> Iterator[sqlite3.Connection]:
        """SQLite's own connection, for the calls that sqlite-utils does not wrap."""
        with self._turn, self.explaining():
            yield self._sqlite

    def fetch(self, sql: str, values: Sequence[object] = ()) -> list[tuple[Any, ...]]:
        with self._turn, self.explaining():
            return self._sqlite.execute(sql, values).fetchall()

    def write(self, table: str, sql: str, rows: Iterable[Sequence[object]]) -> None:
        with self._turn:
            assert self._sqlite.in_transaction, "every write belongs to a task's transaction"
            try:
                changed = self._sqlite.executemany(sql, rows).rowcount
            except BaseException:
                self._caches.pop(table, None)
                raise
            if changed:
                self._touched.add(table)
                self._caches.pop(table, None)

    def write_count(self) -> int:
        """It grows with every row written."""
        return int(self.fetch("SELECT total_changes()")[0][0])

    def log(self, table: str, changes: Iterable[tuple[str, str | None, str | None]]) -> None:
        """Record who changed which rows, with their old and new values as JSON."""
        stamp = (datetime.now().isoformat(timespec="seconds"), user_name(), table)
        sql = "INSERT INTO changes (at, user, topic, subject, old, new) VALUES (?, ?, ?, ?, ?, ?)"
        self.write("changes", sql, ((*stamp, *change) for change in changes))

    def log_event(self, topic: str, subject: str = "", /, **facts: object) -> None:
        """Record something done that changes no logged row, such as a posting to the ledger."""
        self.log(topic, [(subject, None, to_json(facts).decode())])

    def remembered(self, table: str, name: str, compute: Callable[[], V]) -> V:
        with self._turn:
            if name not in self._caches.get(table, ()):
                value = compute()
                self._caches.setdefault(table, {})[name] = value
            return cast(V, self._caches[table][name])

    def recall(self, table: str, name: str) -> object:
        return self._caches.get(table, {}).get(name)
