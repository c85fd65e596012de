"""A process that does one task on a book, and stops dead at a given step to be killed there.

It prints how many steps an undisturbed run takes. A step is a few instructions of SQLite's, so the same
number is the same moment however fast the machine is.
"""

import sqlite3
import sys
import time
from datetime import date
from itertools import count
from pathlib import Path

from kenshin.base.periods import Month
from kenshin.office.billing.issuing import issue_month
from kenshin.office.books import open_book
from kenshin.office.imports.running import import_file

MONTH, ISSUED_ON = Month("2026-02"), date(2026, 2, 15)


def do(task, path):
    with open_book(path) as book:
        if task == "import":
            import_file(book, "readings", path.with_name("readings.csv"))
        elif task == "bill":
            issue_month(book, MONTH, ISSUED_ON)


def main(task, path, fatal_step):
    steps, connect = count(1), sqlite3.connect

    def step():
        if next(steps) == int(fatal_step):
            print("now", flush=True)
            time.sleep(60)

    def watched(*arguments, **options):
        sqlite = connect(*arguments, **options)
        if Path(arguments[0]) == Path(path):
            sqlite.execute("PRAGMA cache_size = 1")  # so that half-done work reaches the file
            sqlite.set_progress_handler(step, 20)
        return sqlite

    sqlite3.connect = watched
    do(task, Path(path))
    print(next(steps))


if __name__ == "__main__":
    main(*sys.argv[1:])
