"""A checksum of each table's rows and of each definition, kept in the book.

Nothing else would show a changed digit in a reading, a price or an account number. A table's checksum is the
sum of its rows' CRCs, so each write only adds and subtracts. The triggers that do so belong to Kenshin's own
connection: what any other program writes shows as a difference too.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sqlite_utils import Database

_UNSUMMED = frozenset(
    {
        *("checksums", "_sqlite_migrations"),
        "accounts",  # only a cache
        *("invoice_papers", "invoices", "lines", "sales"),  # held to the ledger's seals, which is stricter
    }
)

_DEFINITIONS = "SELECT name, crc32(CAST(sql AS BLOB)) FROM sqlite_master WHERE sql IS NOT NULL"


def _row_sum(database: "Database", table: str, row: str) -> str:
    columns = database.table(table).columns_dict
    values = [
        f'hex({row}."{name}")' if kind is bytes else f'{row}."{name}"' for name, kind in columns.items()
    ]
    return f"crc32(CAST(printf('{'%Q,' * len(values)}', {', '.join(values)}) AS BLOB))"


def _table_sum(database: "Database", table: str) -> int:
    sql = f'SELECT coalesce(sum({_row_sum(database, table, "own")}), 0) FROM "{table}" AS own NOT INDEXED'
    return int(database.execute(sql).fetchone()[0])


def start_sums(database: "Database") -> None:
    """Take the book as it now is, at the end of a migration."""
    summed = set(database.table_names()) - _UNSUMMED
    database.execute("DELETE FROM checksums")
    for name, definition in database.execute(_DEFINITIONS).fetchall():
        content = _table_sum(database, name) if name in summed else None
        database.execute("INSERT INTO checksums VALUES (?, ?, ?)", [name, definition, content])


def follow(database: "Database", table: str) -> None:
    """Keep the table's checksum in step with this connection's writes."""
    if table in _UNSUMMED:
        return
    new, old = _row_sum(database, table, "NEW"), _row_sum(database, table, "OLD")
    for action, change in (("INSERT", f"+ {new}"), ("UPDATE", f"+ {new} - {old}"), ("DELETE", f"- {old}")):
        database.execute(
            f"CREATE TEMP TRIGGER IF NOT EXISTS sum_{table}_{action} AFTER {action} ON main.{table} "
            f"BEGIN UPDATE checksums SET content = content {change} WHERE name = '{table}'; END"
        )


def altered(database: "Database") -> Iterator[str]:
    """The tables, indexes and triggers that are not as Kenshin left them. A user's own are passed over."""
    definitions = dict(database.execute(_DEFINITIONS).fetchall())
    for name, definition, content in database.execute("SELECT * FROM checksums").fetchall():
        if definitions.get(name) != definition or (
            content is not None and content != _table_sum(database, name)
        ):
            yield name
