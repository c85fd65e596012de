"""What marks a file as a book, and of which format."""

import sqlite3
from pathlib import Path

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.store.connection import damaged

APPLICATION_ID = int.from_bytes(b"KNSN", "big")

FORMAT_VERSION = 2
"""What the last migration sets `user_version` to."""

PERMANENT_TABLES = (
    "identity",
    "invoices",
    "invoice_papers",
    "lines",
    "line_items",
    "sales",
    "entries",
    "notices",
    "pictures",
    "decisions",
    "changes",
)
"""Their rows can be neither changed nor deleted."""

GUARDS = {f"{t}_no_{action}": (t, action) for t in PERMANENT_TABLES for action in ("update", "delete")}
"""The triggers that see to it."""


def header_of(path: Path) -> bytes:
    """The first 100 bytes, where SQLite keeps the application's id and the format."""
    try:
        with path.open("rb") as file:
            return file.read(100)
    except OSError:
        return b""


def has_book_header(header: bytes) -> bool:
    return header.startswith(b"SQLite format 3\0") and int.from_bytes(header[68:72], "big") == APPLICATION_ID


def has_current_format(header: bytes) -> bool:
    return has_book_header(header) and int.from_bytes(header[60:64], "big") == FORMAT_VERSION


def readable_format(sqlite: sqlite3.Connection, path: Path) -> int:
    """The file's format. Refuses a file that is no book, or a newer one."""
    application, version = (
        sqlite.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version")
    )
    if application != APPLICATION_ID or version < 1:
        raise damaged(path)
    if version > FORMAT_VERSION:
        message = _("A newer Kenshin saved this book. Update the program to open it; nothing was changed.")
        raise Refused(Problem(message, place=str(path)))
    return int(version)
