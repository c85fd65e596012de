"""From format 1 to format 2: first the tables, then what the old rows have to put in them.

No invoice and no balance changes. Old rows are read as plain data, never through today's records, which a
later release may change.
"""

from sqlite_utils import Database

from kenshin.store.identity import first_identity
from kenshin.store.migrations.format_2.doubts import note_doubts
from kenshin.store.migrations.format_2.extras import tie_extras_to_months
from kenshin.store.migrations.format_2.lines import fill_lines
from kenshin.store.migrations.format_2.tables import change_tables
from kenshin.store.migrations.format_2.terms import complete_terms


def format_2(database: Database) -> None:
    change_tables(database)
    database.table("identity").insert({"id": first_identity(database.conn)})
    complete_terms(database)
    fill_lines(database)
    misbilled = tie_extras_to_months(database)
    note_doubts(database, misbilled)
    database.execute("PRAGMA user_version = 2")
