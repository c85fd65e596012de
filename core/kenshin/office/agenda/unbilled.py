"""Counting what a month has still to bill, without drafting it."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta

from kenshin.base.periods import Month, Period
from kenshin.metering.blocks import Cause
from kenshin.metering.cycles import next_reading_month
from kenshin.records.customers import Building, Contract
from kenshin.store import tallies
from kenshin.store.book import Book
from kenshin.store.tallies import UnbilledContract

_HALF_A_MONTH = timedelta(days=15)
_NEAR = timedelta(days=10)


def _without_invoice(
    book: Book, month: Month, among: Sequence[UnbilledContract] | None
) -> list[UnbilledContract]:
    if among is None:
        return tallies.unbilled_contracts(book, month, month)
    return [row for row in among if month not in (row.billed or "")]


def _between_readings(book: Book, month: Month, numbers: Sequence[str]) -> set[str]:
    buildings, every = book.buildings.by_key(), book.contracts.by_key() if numbers else {}
    return {
        contract.number
        for contract in map(every.__getitem__, numbers)
        if next_reading_month(contract, buildings[contract.building].schedule, month.plus(-1)) != month
    }


class Unbilled:
    """The contracts that a month has still to bill.

    One that runs right through the period is simply counted. Whether one that starts or ends near a reading
    day belongs to this month is for the terms to say, so those few are put to the engine.
    """

    def __init__(self, book: Book, month: Month, among: Sequence[UnbilledContract] | None = None) -> None:
        """`among` narrows the search, for a caller that asks about many months."""
        self._book, self._month = book, month
        self._steady: dict[str, list[str]] = defaultdict(list)
        self._moving: dict[str, dict[str, set[str | None]]] = defaultdict(dict)
        """For each such contract, the causes that block it."""
        periods = {
            code: (period.start - _HALF_A_MONTH, period.start + _NEAR, period.end, period.end + _HALF_A_MONTH)
            for code, building in book.buildings.by_key().items()
            for period in [building.schedule.period(month)]
        }
        moving = []
        rows = _without_invoice(book, month, among)
        self._payers = {row.number: row.payer for row in rows if row.payer}
        resting = _between_readings(book, month, [row.number for row in rows if row.interval > 1])
        for row in rows:
            well_before, near_start, closing, well_after = periods[row.building]
            first_day, end = row.billed_from or row.start, row.end or date.max
            if end <= well_before or first_day >= closing:
                continue
            if first_day <= near_start and end > well_after:
                if row.number not in resting:
                    self._steady[row.building].append(row.number)
            else:
                moving.append(row.number)
        if moving:
            self._ask_engine(book.contracts.where(number=moving))

    def _ask_engine(self, contracts: Sequence[Contract]) -> None:
        # The first screen seldom needs the engine, and starts sooner without it.
        from kenshin.office.billing.drafts import hindrances
        from kenshin.office.pricing.sources import Sources
        from kenshin.office.shared_meters.shares import MonthShares

        book, month = self._book, self._month
        sources, shares = Sources(book, contracts, month), MonthShares(book, contracts, month)
        for contract in contracts:
            if (problems := hindrances(sources, shares, contract, month)) is not None:
                self._moving[contract.building][contract.number] = {problem.field for problem in problems}

    def count(self, building: str) -> int:
        return len(self._steady[building]) + len(self._moving[building])

    def invoices(self, building: str) -> int:
        """A room's electricity and water are two contracts on one invoice."""
        return len({self._payers.get(n, n) for n in (*self._steady[building], *self._moving[building])})

    def unread(self, building: Building) -> int:
        period = building.schedule.period(self._month)
        near = Period(period.end - _HALF_A_MONTH, period.end + _HALF_A_MONTH)
        steady, data_month = self._steady[building.code], Month.of(period.last_day)
        moving = sum(Cause.NO_READING in causes for causes in self._moving[building.code].values())
        return moving + tallies.unread_count(self._book, steady, self._month, near, data_month)
