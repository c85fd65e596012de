"""The steps that build a book, a module or a package for each format. A released one never changes."""

from sqlite_utils import Database, Migrations

from kenshin.store.checksums import start_sums
from kenshin.store.migrations.format_1 import format_1
from kenshin.store.migrations.format_2 import format_2
from kenshin.store.migrations.guards import guard_permanent_tables, keeping_triggers

migrations = Migrations("kenshin")
for _step in (format_1, format_2):
    migrations()(keeping_triggers(_step))


def migrate(database: Database) -> None:
    """Take the steps that are still missing, all or none."""
    with database.atomic():
        migrations.apply(database)
        guard_permanent_tables(database)
        start_sums(database)
