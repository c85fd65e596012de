"""Ticking off many payments at once, as the clerk goes down a passbook."""

from collections.abc import Sequence
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import Yen
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.office.checks import refuse_future
from kenshin.office.collection.balances import Balance, list_balances
from kenshin.office.collection.waiting import waiting_transfers
from kenshin.office.ledger.payments import payment_entry
from kenshin.office.ledger.posting import post
from kenshin.receivables.entries import Channel, Entry
from kenshin.records.collection import RequestState
from kenshin.store.book import Book


class Expected(Struct, frozen=True):
    balance: Balance
    caution: str = ""
    """The money may come in by another way too, and so be booked twice."""


class Tick(Struct, frozen=True):
    customer: str
    day: date
    amount: Yen


def expected_payments(book: Book, today: date, building: str | None) -> list[Expected]:
    """Those who owe anything."""
    requests = [request.id for request in book.debit_requests.where(state=RequestState.OPEN)]
    cautions = {line.customer: _("A debit is requested") for line in book.debit_lines.where(request=requests)}
    cautions |= {w.likely.number: _("A transfer is waiting") for w in waiting_transfers(book) if w.likely}
    owing = [balance for balance in list_balances(book, today, building) if balance.owed]
    return [Expected(balance, cautions.get(balance.customer.number, "")) for balance in owing]


def record_ticks(book: Book, ticks: Sequence[Tick], channel: Channel) -> list[Entry]:
    """All of them or, naming each faulty one, none."""
    entries: list[Entry] = []
    problems: list[Problem] = []
    with book.transaction():
        for tick in sorted(ticks, key=lambda tick: tick.day):
            try:
                refuse_future(book, tick.day)
                entries.append(payment_entry(book, tick.customer, tick.day, tick.amount, channel))
            except Refused as refusal:
                label = book.contracts.by_key()[tick.customer].label
                problems += (replace(problem, place=label) for problem in refusal.problems)
        refuse_any(problems)
        return post(book, entries)
