"""The open file: transactions, caches, the change log, and SQLite's failures in plain words."""

import getpass
import sqlite3
import threading
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext, suppress
from datetime import datetime
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, cast

import msgspec

from kenshin.base.codec import to_json
from kenshin.base.i18n import _
from kenshin.base.memory import collecting_later
from kenshin.base.problems import Problem, Refused
from kenshin.store import checksums
from kenshin.store.page_sums import PageSums

if TYPE_CHECKING:
    from sqlite_utils import Database

V = TypeVar("V")

Listener = Callable[[frozenset[str]], None]

ANY_TABLE = "*"
"""What is remembered under it lasts until the next write."""

_WAIT_SECONDS = 10
_ROWS_A_STATEMENT = 100
_CACHE_KIB = 65_536
_PRAGMAS = ("foreign_keys = ON", "recursive_triggers = ON", "trusted_schema = OFF")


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


@contextmanager
def suspecting(path: Path) -> Iterator[None]:
    """As `explaining`, for a file that is not trusted yet: even a column's name may be garbled."""
    try:
        with explaining(path):
            yield
    except (sqlite3.DatabaseError, ValueError, ArithmeticError) as error:
        raise damaged(path) from error


class Connection:
    """One connection that any thread may use, in turn. A transaction keeps its turn until it ends."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.pages = PageSums(path)
        self.read_only = False
        self._turn = threading.RLock()
        self._touched: set[str] = set()
        self._caches: dict[str, dict[str, object]] = {}
        self._listeners: list[Listener] = []
        self._connect(path)

    def _connect(self, file: Path | None) -> None:
        """With no `file`, SQLite makes a private one that is gone once it is closed."""
        with self.explaining():
            self._sqlite = sqlite3.connect(
                file or "", timeout=_WAIT_SECONDS, isolation_level=None, check_same_thread=False
            )
            self.on_copy = file is None
            self._database: Database | None = None
            self._summed: set[str] = set()
            self._sqlite.create_function("crc32", 1, zlib.crc32, deterministic=True)
            for pragma in _PRAGMAS:
                self._sqlite.execute(f"PRAGMA {pragma}")
            # This one reads the file. Damage is for the first query to report, whose caller closes the book.
            with suppress(sqlite3.DatabaseError, ValueError):
                self._sqlite.execute(f"PRAGMA cache_size = -{_CACHE_KIB}")

    def move_to_copy(self) -> None:
        """From here on work on a passing copy, and leave the file as it is."""
        with self._turn, self.explaining(), closing(self._sqlite) as original:
            self._connect(None)
            original.backup(self._sqlite)

    def refuse_writes(self) -> None:
        self.read_only = True
        self.fetch("PRAGMA query_only = ON")

    def require_writer(self) -> None:
        if self.read_only:
            message = _("The book is open only for reading, so nothing was saved. Open it for writing.")
            raise Refused(Problem(message, place=str(self.path)))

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
                self._connect(self.path)

    def explaining(self) -> AbstractContextManager[None]:
        return explaining(self.path)

    def listen(self, listener: Listener) -> None:
        self._listeners.append(listener)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """All or nothing. One inside another is part of the outer one."""
        with self._turn, self.explaining(), collecting_later():
            outermost = not self._sqlite.in_transaction
            if outermost:
                self._touched.clear()
            writes_file = outermost and not (self.read_only or self.on_copy)
            following = self.pages.following() if writes_file else nullcontext(lambda: None)
            try:
                with following as before_commit, self.database.atomic():
                    yield
                    before_commit()
            except BaseException:
                self._summed.clear()  # their triggers may have gone with the rest
                for table in self._touched:
                    self._forget(table)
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

    @contextmanager
    def steady(self) -> Iterator[None]:
        """No thread and no other program commits meanwhile, so that many queries see one book."""
        with self._turn, self.explaining(), self.database.atomic():
            yield

    def fetch(self, sql: str, values: Sequence[object] = ()) -> list[tuple[Any, ...]]:
        with self._turn, self.explaining():
            return self._sqlite.execute(sql, values).fetchall()

    def write(self, table: str, sql: str, rows: Iterable[Sequence[object]]) -> None:
        with self._turn:
            assert self._sqlite.in_transaction, "every write belongs to a task's transaction"
            self.require_writer()
            if table not in self._summed:
                checksums.follow(self.database, table)
                self._summed.add(table)
            try:
                changed = self._sqlite.executemany(sql, rows).rowcount
            except BaseException:
                self._forget(table)
                raise
            if changed:
                self._touched.add(table)
                self._forget(table)

    def insert(self, table: str, rows: Iterable[Sequence[object]], columns: str = "", tail: str = "") -> None:
        """Many rows to a statement, which takes half the time. `tail` is what follows the values."""
        rest = iter(rows)
        while several := list(islice(rest, _ROWS_A_STATEMENT)):
            places = ", ".join([f"({', '.join('?' * len(several[0]))})"] * len(several))
            sql = f"INSERT INTO {table} {columns and f'({columns})'} VALUES {places} {tail}"
            self.write(table, sql, [list(chain.from_iterable(several))])

    def write_count(self) -> int:
        """It grows with every row written."""
        return int(self.fetch("SELECT total_changes()")[0][0])

    def log(self, table: str, changes: Iterable[tuple[str, str | None, str | None]]) -> None:
        """Record who changed which rows, with their old and new values as JSON."""
        stamp = (datetime.now().isoformat(timespec="seconds"), user_name(), table)
        rows = ((*stamp, *change) for change in changes)
        self.insert("changes", rows, "at, user, topic, subject, old, new")

    def log_event(self, topic: str, subject: str = "", /, **facts: object) -> None:
        """Record something done that changes no logged row, such as a posting to the ledger."""
        self.log(topic, [(subject, None, to_json(facts).decode())])

    def remembered(self, table: str, name: str, compute: Callable[[], V]) -> V:
        with self._turn:
            if name not in self._caches.get(table, ()):
                value = compute()
                self._caches.setdefault(table, {})[name] = value
            return cast(V, self._caches[table][name])

    def _forget(self, table: str) -> None:
        self._caches.pop(table, None)
        self._caches.pop(ANY_TABLE, None)

    def recall(self, table: str, name: str) -> object:
        return self._caches.get(table, {}).get(name)
