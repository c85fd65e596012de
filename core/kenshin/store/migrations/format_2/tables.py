"""Every table and column that format 2 adds, under the headings of `format_1.sql`.

SQL is written out only where sqlite-utils has no words for it, or would rebuild a whole table.
"""

from collections.abc import Collection

from sqlite_utils import Database
from sqlite_utils.db import Table

_OF_CONTRACT = {"contract", "customer"}

_LINES = """
CREATE TABLE lines (
    invoice INTEGER NOT NULL REFERENCES invoices, position INTEGER NOT NULL, contract TEXT,
    item INTEGER NOT NULL, quantity_e4 INTEGER, sen INTEGER NOT NULL,
    PRIMARY KEY (invoice, position)
) STRICT, WITHOUT ROWID
"""
_INVOICE_LINES = """
SELECT invoice, position, customer, building, month, issued_on, contract,
    kind, label, unit, price, tax_class, account, commodity, quantity_e4, sen
FROM invoices JOIN lines ON invoice = number JOIN line_items ON id = item
"""


def change_tables(database: Database) -> None:
    for change in (_book, _prices, _customers, _billing, _corrections, _shared_meters, _ledger):
        change(database)


def _create(
    database: Database, name: str, key: tuple[str, ...], optional: Collection[str] = (), /, **columns: type
) -> Table:
    """A column that names a contract or a customer refers to `contracts`."""
    return database.create_table(
        name,
        columns,
        pk=key if len(key) > 1 else key[0],
        not_null=columns.keys() - set(optional),
        foreign_keys=[(column, "contracts", "number") for column in columns if column in _OF_CONTRACT],
        strict=True,
    )


def _add_commodity(table: Table) -> None:
    table.add_column("commodity", str, not_null_default="electricity")


def _book(database: Database) -> None:
    _create(database, "identity", ("id",), id=str)
    _create(database, "checksums", ("name",), {"content"}, name=str, definition=int, content=int)
    _create(database, "pictures", ("id",), id=int, png=str)


def _prices(database: Database) -> None:
    database.table("prices").add_column("surcharges", str)


def _customers(database: Database) -> None:
    database.table("buildings").add_column("terms_moves", str, not_null_default="[]")

    contracts = database.table("contracts")
    database.execute("ALTER TABLE contracts ADD COLUMN terms TEXT REFERENCES terms")
    contracts.add_column("terms_moves", str, not_null_default="[]")
    _add_commodity(contracts)
    contracts.add_column("interval", int, not_null_default=1)
    contracts.add_column("reading_months", str)
    contracts.add_column("refits", str, not_null_default="[]")


def _billing(database: Database) -> None:
    extras = database.table("extras")
    extras.add_column("commodity", str)
    extras.add_column("account", str, not_null_default="")
    extras.add_column("tax_percent", str)
    extras.add_column("tax_class", str, not_null_default="課税")
    database.execute("UPDATE extras SET tax_class = '不課税' WHERE NOT taxable")
    extras.transform(drop={"taxable"})

    _add_commodity(database.table("billed"))

    shared = dict.fromkeys(("kind", "label", "unit", "price", "tax_class", "account", "commodity"), str)
    _create(database, "line_items", ("id",), {"price", "commodity"}, id=int, **shared)
    database.execute(_LINES)
    database.create_view("invoice_lines", _INVOICE_LINES)


def _corrections(database: Database) -> None:
    decisions = _create(database, "decisions", ("id",), id=int, customer=str, day=str, paper=str)
    decisions.create_index(["day"], "decisions_by_day")
    forgiven = _create(
        database, "forgiven", ("id",), id=int, contract=str, month=str, subject=str, waiver=str
    )
    forgiven.create_index(["contract"], "forgiven_by_contract")
    _create(database, "kept_indexes", ("meter", "day"), meter=str, day=str, read=str, printed=str)
    _create(database, "inherited", ("customer",), customer=str)


def _shared_meters(database: Database) -> None:
    master_bills = database.table("master_bills")
    _add_commodity(master_bills)
    master_bills.transform(pk=("building", "month", "commodity"))


def _ledger(database: Database) -> None:
    entries = database.table("entries")
    for column in ("due", "bearing", "rates"):
        entries.add_column(column, str)
    database.execute("ALTER TABLE entries ADD COLUMN follows INTEGER REFERENCES entries")
    database.execute("CREATE INDEX entries_by_subject ON entries (follows) WHERE follows IS NOT NULL")
