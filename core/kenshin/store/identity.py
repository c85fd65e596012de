"""Which book a file is, or is a backup of."""

import hashlib
import secrets
import sqlite3
from contextlib import closing, suppress
from pathlib import Path

from kenshin.base.codec import to_json


def first_identity(sqlite: sqlite3.Connection) -> str:
    """For a book that has none yet.

    One of format 1 is known by the start of its change log, which says who made it, when and for whom. That
    never changes, so all of its backups come to the same.
    """
    origin = sqlite.execute("SELECT at, user, new FROM changes ORDER BY id LIMIT 1").fetchone()
    return hashlib.sha256(to_json(origin)).hexdigest()[:32] if origin else secrets.token_hex(16)


def identity_of(path: Path) -> str | None:
    """Nothing for a file that cannot be read as it is."""
    with suppress(OSError, sqlite3.DatabaseError, UnicodeDecodeError):
        if path.is_file() and not Path(f"{path}-journal").exists():
            with closing(sqlite3.connect(path)) as sqlite:
                if sqlite.execute("PRAGMA user_version").fetchone() == (1,):
                    return first_identity(sqlite)
                for (identity,) in sqlite.execute("SELECT id FROM identity").fetchall():
                    return str(identity)
    return None
