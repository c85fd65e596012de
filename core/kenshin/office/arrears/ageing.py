"""The arrears by age, with what the clerk should know before chasing each."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta

from msgspec import Struct

from kenshin.base.money import Yen, total_yen
from kenshin.base.periods import DAY
from kenshin.office.arrears.notices import Arrears, list_arrears
from kenshin.office.collection.balances import place_of
from kenshin.office.collection.debit_results import debit_remarks
from kenshin.office.terms.library import governing_version
from kenshin.receivables.arrears import root_of
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.terms.rules import NoticeKind

AGES = (30, 60, 90)
"""The last day past due of each age but the oldest."""


class Aged(Struct, frozen=True):
    arrears: Arrears
    place: str
    by_age: tuple[Yen, ...]
    debit_remark: str

    @property
    def number(self) -> str:
        return self.arrears.customer.number

    @property
    def stopped(self) -> bool:
        return any(self.arrears.day in stop for stop in self.arrears.customer.stops)

    @property
    def run_out(self) -> bool:
        """The warning has run out, and neither the stop nor the end is recorded yet."""
        arrears = self.arrears
        acted = self.stopped or arrears.hold or arrears.customer.end
        return not acted and arrears.chase.has_run_out(arrears.day)


def list_by_age(book: Book, day: date, building: str | None = None) -> list[Aged]:
    """The longest overdue first."""
    listed = [a for a in list_arrears(book, day) if building in (None, a.customer.building)]
    remarks = debit_remarks(book, [arrears.customer.number for arrears in listed])
    return [
        Aged(
            arrears,
            place_of(book, arrears.customer),
            _by_age(arrears),
            next(filter(None, (remarks.get(root_of(debt)) for debt in reversed(arrears.debts))), ""),
        )
        for arrears in sorted(listed, key=lambda arrears: -arrears.days_late)
    ]


def _by_age(arrears: Arrears) -> tuple[Yen, ...]:
    amounts = [0] * (len(AGES) + 1)
    for debt in arrears.debts:
        amounts[sum((arrears.day - debt.due).days > age for age in AGES)] += debt.unpaid
    return tuple(map(Yen, amounts))


def totals_by_age(rows: Iterable[Aged]) -> list[Yen]:
    ages = [row.by_age for row in rows]
    return [total_yen(amounts[age] for amounts in ages) for age in range(len(AGES) + 1)]


def paid_up_but_stopped(book: Book, day: date) -> list[Contract]:
    """They are off the list of arrears, yet still without power."""
    accounts = book.accounts.by_key()
    stopped = (c for c in book.contracts.by_key().values() if c.stops and day < c.life.end)
    return [
        contract
        for contract in stopped
        if any(day in stop and (stop.end or date.max) >= contract.life.end for stop in contract.stops)
        and not (contract.billed_to in accounts and accounts[contract.billed_to].overdue(day))
    ]


class OtherContract(Struct, frozen=True):
    """Another contract of the same holder, whose own terms allow a step because of these arrears."""

    contract: Contract
    kind: NoticeKind
    allowed_from: date


def other_contracts(book: Book, arrears: Arrears) -> Iterator[OtherContract]:
    """For the clerk to judge, since the book knows contracts and not people: no notice follows from it."""
    oldest = min(debt.due for debt in arrears.debts)
    for other in book.contracts.by_key().values():
        if _same_holder(arrears.customer, other) and arrears.day < other.life.end:
            for stage in governing_version(book, other, arrears.day).stages:
                if stage.other_contract_days is not None:
                    yield OtherContract(
                        other, stage.kind, oldest + timedelta(stage.other_contract_days) + DAY
                    )


def _same_holder(one: Contract, other: Contract) -> bool:
    """A name alone may be a namesake's."""
    if other.billed_to == one.number or other.name != one.name:
        return False
    facts = ((one.phone, other.phone), (one.address, other.address), (one.account, other.account))
    return any(mine and mine == theirs for mine, theirs in facts)
