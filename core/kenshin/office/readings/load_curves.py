"""A contract's half hours, a calendar month at a time."""

from datetime import date, datetime
from decimal import Decimal

from msgspec import Struct

from kenshin.base.periods import Month, Period
from kenshin.base.quantities import Kwh, total_kwh
from kenshin.metering.half_hours import Load
from kenshin.store.book import Book
from kenshin.terms.plans import HALF_HOURS


class LoadDay(Struct, frozen=True):
    day: date
    half_hours: list[Kwh | None]

    @property
    def total(self) -> Kwh | None:
        """Empty if a half hour is missing."""
        return None if None in self.half_hours else total_kwh(filter(None, self.half_hours))


class Gap(Struct, frozen=True):
    meter: str
    start: datetime
    end: datetime


class LoadMonth(Struct, frozen=True):
    """As the meter measured it, with no loss added."""

    month: Month
    days: list[LoadDay]
    """Those on which a half-hourly meter served the contract."""
    gaps: list[Gap]
    peak_kw: Decimal | None

    @property
    def known_kwh(self) -> Kwh:
        return total_kwh(kwh for day in self.days for kwh in day.half_hours if kwh)


def load_month(book: Book, number: str, month: Month | None, today: date) -> LoadMonth | None:
    """Without a `month`, the latest that has data. None if the contract never had a half-hourly meter.

    Days from `today` on are left out unless they have data, since they cannot be missing yet.
    """
    contract = book.contracts.by_key()[number]
    served = [(meter.number, days) for meter, days in contract.tenures() if meter.half_hourly]
    if not served:
        return None
    if month is None:
        stored = (
            m for meter, days in served for m in book.half_hours.months(meter) if days.overlap(_days(m))
        )
        month = max(stored, default=Month.of(today))
    found: list[LoadDay] = []
    gaps: list[Gap] = []
    peaks = []
    for meter, tenure in served:
        if period := tenure.overlap(_days(month)):
            load = Load.read(book.half_hours.get, meter, period)
            values = load.values()
            days = (LoadDay(d, values[i * HALF_HOURS :][:HALF_HOURS]) for i, d in enumerate(period.dates()))
            found += (day for day in days if day.day < today or any(day.half_hours))
            midnight = datetime.combine(today, datetime.min.time())
            gaps += (Gap(meter, start, min(end, midnight)) for start, end in load.gaps() if start < midnight)
            peaks.append(load.peak_kw())
    return LoadMonth(month, found, gaps, max((peak for peak in peaks if peak is not None), default=None))


def _days(month: Month) -> Period:
    return Period(month.day(1), month.plus(1).day(1))
