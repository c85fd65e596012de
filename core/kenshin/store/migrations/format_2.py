"""From format 1 to format 2, in one transaction."""

from sqlite_utils import Database


def format_2(database: Database) -> None:
    database.execute("PRAGMA user_version = 2")
