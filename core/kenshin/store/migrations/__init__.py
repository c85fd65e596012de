"""The steps that build a book, a module for each format. A released one never changes."""

from sqlite_utils import Migrations

from kenshin.store.migrations.format_1 import format_1
from kenshin.store.migrations.format_2 import format_2

migrations = Migrations("kenshin")
for _step in (format_1, format_2):
    migrations()(_step)
