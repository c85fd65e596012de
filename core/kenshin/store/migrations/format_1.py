"""The first release's book."""

from pathlib import Path

from sqlite_utils import Database

from kenshin.store.schema import APPLICATION_ID


def guard(table: str) -> str:
    return "".join(
        f"CREATE TRIGGER {table}_no_{action} BEFORE {action} ON {table} "
        f"BEGIN SELECT RAISE(ABORT, '{table} are permanent'); END;"
        for action in ("update", "delete")
    )


def format_1(database: Database) -> None:
    database.executescript(Path(__file__).with_name("format_1.sql").read_text(encoding="utf-8"))
    database.executescript(
        "".join(map(guard, ("invoices", "invoice_papers", "entries", "notices", "changes")))
    )
    database.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    database.execute("PRAGMA user_version = 1")
