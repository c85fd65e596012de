"""The sample office's dealings with its bank."""

from collections.abc import Collection, Sequence
from datetime import date, timedelta

from kenshin.base.calendars import BANK_CALENDAR
from kenshin.base.money import Yen
from kenshin.base.periods import DAY
from kenshin.formats.bank.transfers import Statement, StatementKind, Transfer
from kenshin.office.collection.debit_requests import record_request
from kenshin.office.collection.debit_results import post_outcomes
from kenshin.office.collection.statements import store_statement
from kenshin.receivables.entries import Entry
from kenshin.receivables.matching import plain_kana
from kenshin.store.book import Book

_NOT_ENOUGH_MONEY = "1"
_BANK_FEE = 440


def run_debit(book: Book, day: date, payers: Collection[str]) -> None:
    """It fails for all but `payers`."""
    request = record_request(book, day, day - timedelta(days=7))
    lines = book.debit_lines.where(request=request.id)
    failures = {line.customer: _NOT_ENOUGH_MONEY for line in lines if line.customer not in payers}
    post_outcomes(book, request.id, failures, day)


def receive_statement(book: Book, payments: Sequence[Entry], today: date) -> None:
    """A few of `payments` wait to be posted: one less the bank's fee, and one from a relative."""
    day = today - DAY
    while BANK_CALENDAR.is_off(day):
        day -= DAY
    lines = []
    for position, payment in enumerate(payments[:5]):
        payer = plain_kana(book.contracts.by_key()[payment.customer].kana)
        if position == 1:
            payer = f"{payer.split()[0]} ユキコ"
        amount = Yen(-payment.amount - (0 if position else _BANK_FEE))
        lines.append(Transfer(day, amount, payer, StatementKind.ZENGIN_NOTICE))
    store_statement(book, Statement(StatementKind.ZENGIN_NOTICE, tuple(lines)))
