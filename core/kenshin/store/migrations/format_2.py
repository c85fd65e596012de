"""From format 1 to format 2, in one transaction."""

from sqlite_utils import Database

from kenshin.store.identity import first_identity
from kenshin.store.migrations.format_2_clauses import (
    changes_of_equipment,
    completed_terms,
    sources_of_rebilling_fees,
)
from kenshin.store.migrations.format_2_corrections import corrections
from kenshin.store.migrations.format_2_lines import lines_as_rows


def _identity_and_checksums(database: Database) -> None:
    database.table("identity").insert({"id": first_identity(database.conn)}, not_null={"id"})
    columns = {"name": str, "definition": int, "content": int}
    database.create_table("checksums", columns, pk="name", not_null={"name", "definition"}, strict=True)


def _tax_classes(database: Database) -> None:
    extras = database.table("extras")
    extras.add_column("tax_class", str, not_null_default="課税")
    extras.add_column("account", str, not_null_default="")
    database.execute("UPDATE extras SET tax_class = '不課税' WHERE NOT taxable")
    extras.transform(drop={"taxable"})


def _terms_of_contracts(database: Database) -> None:
    """A contract's own terms and reading interval, and moves to other terms."""
    contracts = database.table("contracts")
    database.execute("ALTER TABLE contracts ADD COLUMN terms TEXT REFERENCES terms")
    contracts.add_column("interval", int, not_null_default=1)
    contracts.add_column("reading_months", str)
    for table in (contracts, database.table("buildings")):
        table.add_column("terms_moves", str, not_null_default="[]")
    master_bills = database.table("master_bills")
    for table in (contracts, database.table("billed"), master_bills):
        table.add_column("commodity", str, not_null_default="electricity")
    master_bills.transform(pk=("building", "month", "commodity"))
    database.table("extras").add_column("commodity", str)


def _pictures(database: Database) -> None:
    database.execute("CREATE TABLE pictures (id INTEGER PRIMARY KEY, png TEXT NOT NULL) STRICT")


def _surcharges(database: Database) -> None:
    database.table("prices").add_column("surcharges", str)


def _due_dates_of_opening_balances(database: Database) -> None:
    database.table("entries").add_column("due", str)


def format_2(database: Database) -> None:
    _identity_and_checksums(database)
    _tax_classes(database)
    lines_as_rows(database)
    _terms_of_contracts(database)
    _surcharges(database)
    _pictures(database)
    _due_dates_of_opening_balances(database)
    corrections(database)
    changes_of_equipment(database)
    completed_terms(database)
    sources_of_rebilling_fees(database)
    database.execute("PRAGMA user_version = 2")
