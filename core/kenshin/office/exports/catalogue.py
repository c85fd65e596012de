"""The exports by name, and writing them."""

import shutil
from collections.abc import Callable
from datetime import date
from itertools import chain, islice
from os import PathLike
from pathlib import Path

from msgspec.structs import replace

from kenshin.base.files import make_folder, safe_name
from kenshin.base.i18n import _
from kenshin.base.problems import Refused
from kenshin.base.progress import Progress, unwatched, watched
from kenshin.formats.tables.writer import OutputTable, csv_text, write_tables
from kenshin.office.books import not_a_book
from kenshin.office.exports import facts, money
from kenshin.office.terms.exchange import export_terms
from kenshin.store.book import Book

_Export = Callable[[Book, date], OutputTable]

_MOST_WORKBOOK_CELLS = 3_000_000
"""A workbook is built in memory."""


def _on_any_day(table: Callable[[Book], OutputTable]) -> _Export:
    return lambda book, _day: table(book)


EXPORTS: dict[str, _Export] = {
    "invoices": _on_any_day(money.invoices_table),
    "lines": _on_any_day(money.lines_table),
    "payments": _on_any_day(money.payments_table),
    "balances": _on_any_day(money.balances_table),
    "overdue": money.overdue_table,
    "ledger": _on_any_day(money.ledger_table),
    "waiting": _on_any_day(money.waiting_table),
    "notices": _on_any_day(money.notices_table),
    "buildings": _on_any_day(facts.buildings_table),
    "contracts": _on_any_day(facts.contracts_table),
    "changes": _on_any_day(facts.changes_table),
    "readings": _on_any_day(facts.readings_table),
    "intervals": _on_any_day(facts.intervals_table),
    "usage": _on_any_day(facts.usage_table),
    "prices": _on_any_day(facts.prices_table),
    "extras": _on_any_day(facts.extras_table),
    "common": _on_any_day(facts.common_table),
    "master": _on_any_day(facts.master_table),
}


def export_table(book: Book, kind: str, on: date | None = None) -> OutputTable:
    """`on` is the day of what is overdue."""
    if kind not in EXPORTS:
        raise Refused(
            _("There is no table “{kind}”. Choose from {kinds}.", kind=kind, kinds=", ".join(EXPORTS))
        )
    return EXPORTS[kind](book, on or book.today())


def export_text(book: Book, kind: str, on: date | None = None) -> str:
    return csv_text(export_table(book, kind, on))


def export_file(book: Book, kind: str, path: str | PathLike[str], on: date | None = None) -> None:
    """As CSV, or as Excel for a name that ends in .xlsx."""
    write_tables(not_a_book(Path(path)), [export_table(book, kind, on)])


def export_all(book: Book, folder: Path, suffix: str = ".csv", progress: Progress = unwatched) -> Path:
    """The terms, and every table that has rows, in a new folder that is returned. A huge table is CSV."""
    stem = f"{safe_name(book.path.stem)}_{book.today()}"
    target, copies = folder / stem, 1
    while target.exists():
        copies += 1
        target = folder / f"{stem}-{copies}"
    make_folder(target)
    try:
        for kind in watched(list(EXPORTS), progress):
            table = export_table(book, kind)
            rows, limit = iter(table.rows), _MOST_WORKBOOK_CELLS // len(table.headers)
            if first := list(islice(rows, limit)):
                path = target / f"{table.name}{suffix if len(first) < limit else '.csv'}"
                write_tables(path, [replace(table, rows=chain(first, rows))])
        for id_ in book.terms.by_key():
            export_terms(book, id_, target / f"約款_{safe_name(id_)}.toml")
    except BaseException:
        shutil.rmtree(target, ignore_errors=True)  # a part would pass for the whole
        raise
    return target
