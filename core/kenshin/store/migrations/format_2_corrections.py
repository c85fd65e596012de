"""What corrections keep, and which of format 1's are to be looked at again. No balance changes."""

from sqlite_utils import Database

_TABLES = """
    CREATE INDEX entries_by_subject ON entries (follows) WHERE follows IS NOT NULL;

    CREATE TABLE forgiven (
        id INTEGER PRIMARY KEY, contract TEXT NOT NULL REFERENCES contracts, month TEXT NOT NULL,
        subject TEXT NOT NULL, waiver TEXT NOT NULL
    ) STRICT;
    CREATE INDEX forgiven_by_contract ON forgiven (contract);

    CREATE TABLE kept_indexes (
        meter TEXT NOT NULL, day TEXT NOT NULL, read TEXT NOT NULL, printed TEXT NOT NULL,
        PRIMARY KEY (meter, day)
    ) STRICT;

    CREATE TABLE decisions (
        id INTEGER PRIMARY KEY, customer TEXT NOT NULL REFERENCES contracts, day TEXT NOT NULL,
        paper TEXT NOT NULL
    ) STRICT;
    CREATE INDEX decisions_by_day ON decisions (day);

    CREATE TABLE inherited (customer TEXT PRIMARY KEY REFERENCES contracts) STRICT
"""


def corrections(database: Database) -> None:
    entries = database.table("entries")
    database.execute("ALTER TABLE entries ADD COLUMN follows INTEGER REFERENCES entries")
    entries.add_column("bearing", str)
    entries.add_column("rates", str)
    database.table("extras").add_column("tax_percent", str)
    for statement in _TABLES.split(";"):
        database.execute(statement)
