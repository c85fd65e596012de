"""The steps that build a book. A released one never changes."""

from pathlib import Path

from sqlite_utils import Database, Migrations

from kenshin.store.schema import APPLICATION_ID, PERMANENT_TABLES

migrations = Migrations("kenshin")


def _guard(table: str) -> str:
    return "".join(
        f"CREATE TRIGGER {table}_no_{action} BEFORE {action} ON {table} "
        f"BEGIN SELECT RAISE(ABORT, '{table} are permanent'); END;"
        for action in ("update", "delete")
    )


@migrations()
def format_1(database: Database) -> None:
    database.executescript(Path(__file__).with_name("format_1.sql").read_text(encoding="utf-8"))
    database.executescript("".join(map(_guard, PERMANENT_TABLES)))
    database.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    database.execute("PRAGMA user_version = 1")
