"""From format 1 to format 2, in one transaction."""

from sqlite_utils import Database


def _tax_classes(database: Database) -> None:
    extras = database.table("extras")
    extras.add_column("tax_class", str, not_null_default="課税")
    extras.add_column("account", str, not_null_default="")
    database.execute("UPDATE extras SET tax_class = '不課税' WHERE NOT taxable")
    extras.transform(drop={"taxable"})


def format_2(database: Database) -> None:
    _tax_classes(database)
    database.execute("PRAGMA user_version = 2")
