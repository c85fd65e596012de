"""The master meter beside the sum of the sub-meters: loss, cost, revenue and margin."""

from collections.abc import Sequence
from decimal import Decimal
from enum import StrEnum
from statistics import median

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.money import Yen, half_up
from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.base.quantities import NO_KWH, Kwh, total_kwh
from kenshin.office.shared_meters.master import master_commodity
from kenshin.office.shared_meters.shares import shares_of
from kenshin.office.shared_meters.submeters import behind_master, charges_in, usage_in
from kenshin.office.shared_meters.vacancy import vacancies_behind_master
from kenshin.records.customers import Contract
from kenshin.records.shared_meters import MasterBill
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity

_TENTH = Decimal("0.1")
_MONTHS_FOR_A_HABIT = 3
UNUSUAL_POINTS = 5
"""A gap this many percentage points from the building's usual one is flagged."""
LARGE_PERCENT = 15
"""While the usual gap is not known, one above this is flagged."""


class Finding(StrEnum):
    NO_BILL = "no_bill"
    UNREAD = "unread"
    NEGATIVE = "negative"
    UNUSUAL = "unusual"
    USUAL = "usual"


class MasterBalance(Struct, frozen=True, kw_only=True):
    """One building's month. Months that are not billed yet count as they are drafted."""

    building: str
    month: Month
    commodity: Commodity = Commodity.ELECTRICITY
    bill: MasterBill | None = None
    metered: Kwh | None = None
    """All sub-meters, those of common areas included. Empty while a reading is missing."""
    vacant: Kwh = NO_KWH
    revenue: Yen | None = None
    """With tax: the bills, and what is billed for common areas and vacancies. No fees, no interest."""
    usual_percent: Decimal | None = None

    @property
    def gap(self) -> Kwh | None:
        if self.bill is None or self.metered is None:
            return None
        return Kwh(self.bill.kwh - self.metered - self.vacant)

    @property
    def gap_percent(self) -> Decimal | None:
        gap = self.gap
        return half_up(gap * 100 / self.bill.kwh, _TENTH) if self.bill and gap is not None else None

    @property
    def margin(self) -> Yen | None:
        return Yen(self.revenue - self.bill.amount) if self.bill and self.revenue is not None else None

    @property
    def finding(self) -> Finding:
        gap, percent = self.gap, self.gap_percent
        if gap is None or percent is None:
            return Finding.UNREAD if self.bill else Finding.NO_BILL
        if gap < 0:
            return Finding.NEGATIVE
        if self.usual_percent is None:
            return Finding.UNUSUAL if percent > LARGE_PERCENT else Finding.USUAL
        return Finding.UNUSUAL if abs(percent - self.usual_percent) >= UNUSUAL_POINTS else Finding.USUAL


def usual_building(book: Book) -> str | None:
    """The one to show when none is chosen: the first with a master meter, or else the first."""
    return next((key[0] for key in book.master_bills.by_key()), next(iter(book.buildings.by_key()), None))


def balances(
    book: Book, building: str, first: Month, last: Month, commodity: Commodity | None = None
) -> list[MasterBalance]:
    """Latest first. Each gap is judged against the median of the other months asked for."""
    commodity = commodity or master_commodity(book, building)
    contracts = behind_master(book, building, commodity)
    empty = vacancies_behind_master(book, building, commodity, first, last)
    rows = []
    for month in reversed(first.through(last)):
        own = [vacancy for vacancy in empty if vacancy.month == month]
        extra = sum(each.billed for each in own)
        row = MasterBalance(
            building=building,
            month=month,
            bill=book.master_bills.by_key().get((building, month, commodity)),
            commodity=commodity,
            vacant=total_kwh(each.kwh for each in own if each.kwh),
        )
        rows.append(_with_submeters(book, row, contracts, extra))
    return [replace(row, usual_percent=_usual([r for r in rows if r is not row])) for row in rows]


def _with_submeters(
    book: Book, row: MasterBalance, contracts: Sequence[Contract], extra: int
) -> MasterBalance:
    try:
        if usage := usage_in(book, contracts, row.month):
            row = replace(row, metered=total_kwh(usage.values()))
            charges = sum(charges_in(book, contracts, row.month).values())
            return replace(row, revenue=Yen(charges + _shared(book, row) + extra))
    except Refused:
        pass  # what cannot be worked out yet stays empty
    return row


def _shared(book: Book, row: MasterBalance) -> int:
    """What the common areas' lines add to the bills. Raises `Refused` while that is unknown."""
    shares = shares_of(book, row.building, row.month)
    if shares and shares.obstacle and not shares.saved:
        raise Refused(shares.obstacle)
    lines = shares.lines if shares else ()
    return sum(line.amount for line in lines if (line.commodity or Commodity.ELECTRICITY) is row.commodity)


def _usual(rows: Sequence[MasterBalance]) -> Decimal | None:
    known = [percent for row in rows if (percent := row.gap_percent) is not None]
    return half_up(median(known), _TENTH) if len(known) >= _MONTHS_FOR_A_HABIT else None
