"""How far a billing month has come in each building. It is counted, not drafted, so that it is quick."""

from collections.abc import Sequence
from datetime import date
from enum import Enum, auto
from functools import partial

from msgspec import Struct

from kenshin.base.money import Yen, total_yen
from kenshin.base.periods import Month
from kenshin.office.agenda.unbilled import Unbilled
from kenshin.office.shared_meters.master import needs_master_bill
from kenshin.office.terms.library import terms_by_building, terms_of
from kenshin.office.terms.prices import entered_prices, prices_with
from kenshin.receivables.parties import PaymentMethod
from kenshin.records.customers import Building
from kenshin.store import tallies
from kenshin.store.book import Book
from kenshin.store.connection import ANY_TABLE
from kenshin.terms.model import Version

_THROUGH_THE_BANK = (PaymentMethod.DEBIT, PaymentMethod.SLIP)
_MONTHS_LOOKED_BACK, _MONTHS_LOOKED_AHEAD = 12, 12


class MonthStep(Enum):
    """In the month's order."""

    PRICES = auto()
    READINGS = auto()
    ISSUE = auto()
    """Reviewing the drafts is part of it."""
    PRINT = auto()
    PAYMENTS = auto()
    NOTICES = auto()


class BuildingMonth(Struct, frozen=True, kw_only=True):
    building: Building
    month: Month
    has_monthly_prices: bool
    at_cost: bool
    """Some plan is priced from the master meter's bill."""
    lacks_prices: bool
    lacks_master_bill: bool
    unbilled: int
    """Contracts. The counts from `to_issue` on are of invoices."""
    unread: int
    to_issue: int
    issued: int
    unprinted: int
    unpaid: int
    overdue: int
    awaits_debit: bool
    """Most direct debits are unpaid, so the bank's result is not posted yet."""
    awaits_transfers: bool
    """Something is unpaid that will not come by card."""
    billed_total: Yen
    unpaid_total: Yen

    @property
    def reading_day(self) -> date:
        return self.building.schedule.closing(self.month)

    @property
    def is_empty(self) -> bool:
        return not (self.unbilled or self.issued)

    @property
    def steps(self) -> list[MonthStep]:
        """Without prices, where there are never any to enter."""
        priced = self.has_monthly_prices or self.at_cost or self.lacks_master_bill
        return [step for step in MonthStep if priced or step is not MonthStep.PRICES]

    def is_done(self, step: MonthStep) -> bool:
        left = {
            MonthStep.PRICES: self.lacks_prices or self.lacks_master_bill,
            MonthStep.READINGS: self.unread,
            MonthStep.ISSUE: self.unbilled,
            MonthStep.PRINT: self.unbilled or self.unprinted,
            MonthStep.PAYMENTS: self.unbilled or self.unpaid,
            MonthStep.NOTICES: self.unbilled or self.unpaid,
        }
        return not (self.is_empty or left[step])

    @property
    def next_step(self) -> MonthStep | None:
        """None once the month is finished, or if it has nothing to bill."""
        if self.is_empty:
            return None
        step = next((step for step in MonthStep if not self.is_done(step)), None)
        return (
            MonthStep.NOTICES
            if step is MonthStep.PAYMENTS and self.overdue and not self.awaits_debit
            else step
        )


def month_progress(book: Book, month: Month, today: date) -> list[BuildingMonth]:
    count = partial(_count_progress, book, month, today)
    return book.connection.remembered(ANY_TABLE, f"progress {month} {today}", count)


def _count_progress(book: Book, month: Month, today: date) -> list[BuildingMonth]:
    waiting = Unbilled(book, month)
    all_issued, all_unpaid = tallies.issued_tallies(book, month), tallies.unpaid_tallies(book, month)
    found = []
    for code, building in book.buildings.by_key().items():
        issued = [tally for tally in all_issued if tally.building == code]
        unpaid = [tally for tally in all_unpaid if tally.building == code]
        unbilled, versions = waiting.count(code), versions_of(book, building, month)
        found.append(
            BuildingMonth(
                building=building,
                month=month,
                has_monthly_prices=any(version.has_monthly_prices for version in versions),
                at_cost=any(plan.at_cost for version in versions for plan in version.plans),
                lacks_prices=bool(unbilled and unpriced_terms(book, building, month)),
                lacks_master_bill=bool(unbilled) and needs_master_bill(book, code, month),
                unbilled=unbilled,
                unread=waiting.unread(building),
                to_issue=waiting.invoices(code),
                issued=sum(tally.count for tally in issued),
                unprinted=sum(tally.count - tally.printed for tally in issued),
                unpaid=sum(tally.count for tally in unpaid),
                overdue=sum(tally.count for tally in unpaid if tally.due < today),
                awaits_debit=2 * _debits(unpaid) > _debits(issued),
                awaits_transfers=any(tally.method in _THROUGH_THE_BANK for tally in unpaid),
                billed_total=total_yen(tally.total for tally in issued),
                unpaid_total=total_yen(tally.total for tally in unpaid),
            )
        )
    return found


def _debits(counted: Sequence[tallies.IssuedTally] | Sequence[tallies.UnpaidTally]) -> int:
    return sum(tally.count for tally in counted if tally.method is PaymentMethod.DEBIT)


def versions_of(book: Book, building: Building, month: Month) -> list[Version]:
    """Those that price a building's regular bills."""
    last_day = building.schedule.period(month).last_day
    return [terms_of(book, terms).on(last_day) for terms in terms_by_building(book, month)[building.code]]


def unpriced_terms(book: Book, building: Building, month: Month) -> list[str]:
    """The terms in use in a building that still need the month's prices."""
    last_day = building.schedule.period(month).last_day
    in_use = terms_by_building(book, month)[building.code]
    return [terms for terms in in_use if _lacks_prices(book, terms, month, last_day)]


def _lacks_prices(book: Book, terms: str, month: Month, last_day: date) -> bool:
    version = terms_of(book, terms).on(last_day)
    return prices_with(book, entered_prices(book, terms, month), version, last_day).lack_any(version)


def working_month(book: Book, today: date) -> Month:
    """This month once a reading day has come; until then last month, if that had anything to bill."""
    month, buildings = Month.of(today), book.buildings.by_key()
    is_read = any(building.schedule.closing(month) <= today for building in buildings.values())
    if is_read or book.invoices.latest(1, month=month):
        return month
    last = month.plus(-1)
    had_work = book.invoices.latest(1, month=last) or any(map(Unbilled(book, last).count, buildings))
    return last if had_work else month


def unbilled_elsewhere(book: Book, month: Month, today: date) -> tuple[Month, int] | None:
    """The oldest other month whose invoices should be issued, and how many.

    One who has gone back to an old month is reminded of the present one too.
    """
    first, working = month.plus(-_MONTHS_LOOKED_BACK), working_month(book, today)
    last = min(working, month.plus(_MONTHS_LOOKED_AHEAD)) if working > month else month.plus(-1)
    incomplete = tallies.unbilled_contracts(book, first, last)
    for other in (each for each in first.through(last) if each != month):
        waiting = Unbilled(book, other, incomplete)
        read_by_now = (b for b in book.buildings.by_key().values() if b.schedule.closing(other) <= today)
        if count := sum(waiting.invoices(building.code) for building in read_by_now):
            return other, count
    return None
