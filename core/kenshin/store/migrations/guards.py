"""The triggers that keep what was issued from changing."""

from collections.abc import Callable
from functools import wraps

from sqlite_utils import Database

from kenshin.store.schema import GUARDS


def keeping_triggers(step: Callable[[Database], None]) -> Callable[[Database], None]:
    """Have a migration put back those that `transform()` drops with the table that it rebuilds."""

    @wraps(step)
    def careful_step(database: Database) -> None:
        before = database.triggers_dict
        step(database)
        for name in sorted(before.keys() - database.triggers_dict.keys()):
            database.execute(before[name])

    return careful_step


def guard_permanent_tables(database: Database) -> None:
    for name, (table, action) in GUARDS.items():
        database.execute(
            f"CREATE TRIGGER IF NOT EXISTS {name} BEFORE {action} ON {table} "
            f"BEGIN SELECT RAISE(ABORT, '{table} are permanent'); END"
        )
