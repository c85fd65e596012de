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


def edit_outside(path, sql):
    """As another program might, which lifts the guards and puts them back."""
    with closing(sqlite3.connect(path, isolation_level=None)) as sqlite:
        triggers = sqlite.execute("SELECT name, sql FROM sqlite_master WHERE type = 'trigger'").fetchall()
        lifted = [(name, text) for name, text in triggers if name not in sql]
        drops, creates = (f"DROP TRIGGER {name}" for name, _text in lifted), (text for _name, text in lifted)
        sqlite.executescript(";".join(["PRAGMA synchronous = OFF", *drops, sql, *creates]))


def on_connecting(monkeypatch, pragma, path=None):
    """Every connection to `path`, or to any, starts with `pragma`. File modes would not stop root."""
    connect = sqlite3.connect

    def limited(*arguments, **options):
        sqlite = connect(*arguments, **options)
        if path in (None, arguments[0]):
            sqlite.execute(f"PRAGMA {pragma}")
        return sqlite

    monkeypatch.setattr(sqlite3, "connect", limited)
