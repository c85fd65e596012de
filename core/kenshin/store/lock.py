"""One writer at a time.

The lock is an open transaction on a small file beside the book, so the system frees it however the
program ends, on Windows and macOS alike.
"""

import platform
import sqlite3
from contextlib import suppress
from pathlib import Path

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.store.connection import explaining, user_name


class WriterLock:
    def __init__(self, book: Path) -> None:
        book = book.resolve()
        self._path = book.with_name(f".{book.name}.lock")
        with explaining(book):
            try:
                self._take(book)
            except sqlite3.DatabaseError as error:
                if error.sqlite_errorcode not in (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT):
                    raise
                # A damaged lock file is held by nobody, and says nothing about the book.
                self._path.write_bytes(b"")
                self._take(book)

    def _take(self, book: Path) -> None:
        self._file = sqlite3.connect(self._path, timeout=0.2, isolation_level=None, check_same_thread=False)
        try:
            self._file.execute("PRAGMA synchronous = OFF")
            self._file.execute("CREATE TABLE IF NOT EXISTS holder (id INTEGER PRIMARY KEY, name TEXT)")
            self._file.execute("REPLACE INTO holder VALUES (1, ?)", [f"{user_name()}@{platform.node()}"])
            self._file.execute("BEGIN IMMEDIATE")
        except sqlite3.DatabaseError as error:
            holder = self._holder()
            self._file.close()
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
                raise
            message = _("{holder} has this book open. Close Kenshin there, then try again.", holder=holder)
            raise Refused(Problem(message, place=str(book))) from error

    def _holder(self) -> str:
        with suppress(sqlite3.DatabaseError):
            for (name,) in self._file.execute("SELECT name FROM holder").fetchall():
                return str(name)
        return _("Another copy of the program")

    def close(self) -> None:
        self._file.close()
