"""A bank's statement as an import: the certain matches are booked, and the rest wait for the clerk."""

from datetime import date, timedelta
from pathlib import Path

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.formats.bank.statements import read_statement
from kenshin.formats.bank.transfers import Statement
from kenshin.formats.tables.reader import Sheet
from kenshin.office.checks import refuse_future
from kenshin.office.collection.statements import Taken, store_statement
from kenshin.office.collection.transfers import post_certain
from kenshin.office.collection.waiting import waiting_transfers
from kenshin.office.imports.layouts import STATEMENTS, Answered, answers_for, remember
from kenshin.office.imports.rows import ImportReport
from kenshin.office.imports.table import all_or_nothing
from kenshin.store.book import Book

_NEXT_BUSINESS_DAY = timedelta(days=10)
"""Money sent on a holiday may carry the date of the next business day."""


def open_statement(book: Book, path: Path, today: date, given: Answered | None = None) -> Statement:
    """Raises `UnknownColumns` for a table whose columns are neither evident, `given` nor remembered."""

    def chosen(sheet: Sheet) -> tuple[int, dict[str, int]] | None:
        answers = answers_for(book, STATEMENTS, given, sheet)
        return (answers.header_row, answers.positions) if answers else None

    statement = read_statement(path, today, chosen, given.without if given else ())
    for transfer in statement.transfers:
        if transfer.day > book.today() + _NEXT_BUSINESS_DAY:
            refuse_future(book, transfer.day)
    return statement


def take_statement(book: Book, statement: Statement, given: Answered | None = None) -> Taken:
    """Nothing is posted yet."""
    with book.transaction():
        remember(book, STATEMENTS, given)
        return store_statement(book, statement)


def import_statement(book: Book, path: Path, today: date) -> ImportReport:
    statement, report = open_statement(book, path, today), ImportReport()
    report.rows, report.warnings = len(statement.transfers), list(statement.doubts)
    report.read = [statement.kind, *statement.routine]
    report.left_out = list(map(Problem, statement.left_out))

    def apply() -> bool:
        first = book.transfers.next_id()
        report.changed = take_statement(book, statement).new
        days = {line.day for line in statement.transfers}
        post_certain(book, {transfer.id for transfer in book.transfers.where(day=days)})
        for waiting in waiting_transfers(book):
            if (transfer := waiting.transfer).id >= first:
                message = _(
                    "{amount:,} yen from {payer} on {day} is not booked. It waits on the payments screen.",
                    amount=transfer.amount,
                    payer=transfer.payer,
                    day=transfer.day,
                )
                report.warn(None, [Problem(message)])
        return True

    all_or_nothing(book, apply, preview=False)
    return report
