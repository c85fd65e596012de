"""Things that go wrong with a book's file."""

import sqlite3
from contextlib import closing


def scribble_on(path, table):
    """Overwrite the first page of a table, as a failing disk might."""
    with closing(sqlite3.connect(path)) as sqlite:
        (page,) = sqlite.execute("SELECT rootpage FROM sqlite_master WHERE name = ?", [table]).fetchone()
        (size,) = sqlite.execute("PRAGMA page_size").fetchone()
    with path.open("r+b") as file:
        file.seek((page - 1) * size)
        file.write(b"\xff" * size)


def make_newer(path):
    with closing(sqlite3.connect(path)) as sqlite:
        sqlite.execute("PRAGMA user_version = 99")


def on_connecting(monkeypatch, pragma):
    """Every connection from now on starts with `pragma`. File modes would not stop a test run as root."""
    connect = sqlite3.connect

    def limited(*arguments, **options):
        sqlite = connect(*arguments, **options)
        sqlite.execute(f"PRAGMA {pragma}")
        return sqlite

    monkeypatch.setattr(sqlite3, "connect", limited)
