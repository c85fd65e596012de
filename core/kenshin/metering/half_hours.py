"""Half-hourly usage, kept as whole ten-thousandths of a kWh so that sums are exact and quick."""

import sys
from array import array
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from itertools import groupby
from operator import itemgetter

from msgspec import Struct

from kenshin.base.calendars import Calendar
from kenshin.base.periods import Month, Period
from kenshin.base.quantities import Kwh
from kenshin.metering.evidence import PackedMonths
from kenshin.metering.usage import Dials
from kenshin.terms.plans import HALF_HOURS, Band, is_summer

DECIMALS = 4
MISSING = 0xFFFF_FFFF


def _kwh(units: int) -> Kwh:
    return Kwh(Decimal(units) / 10**DECIMALS)


def _unpack(packed: bytes | None, month: Month) -> "array[int]":
    if packed is None:
        return array("I", [MISSING]) * (month.length * HALF_HOURS)
    units = array("I", packed)
    if sys.byteorder == "big":
        units.byteswap()
    return units


def pack(packed: bytes | None, month: Month, days: Mapping[date, Sequence[Decimal | None]]) -> bytes:
    """A month's stored half hours with `days` laid over them. A missing value erases nothing."""
    units = _unpack(packed, month)
    for day, values in days.items():
        for slot, value in enumerate(values, (day.day - 1) * HALF_HOURS):
            if value is not None:
                units[slot] = int(value.scaleb(DECIMALS))
    if sys.byteorder == "big":
        units.byteswap()
    return units.tobytes()


class Load(Struct, frozen=True):
    """Every half hour of a period, in order."""

    period: Period
    units: "array[int]"

    @staticmethod
    def read(source: PackedMonths, meter: str, period: Period) -> "Load":
        first = Month.of(period.start)
        units = array("I")
        for month in first.through(Month.of(period.last_day)):
            units += _unpack(source(meter, month), month)
        skipped = (period.start.day - 1) * HALF_HOURS
        return Load(period, units[skipped : skipped + period.days * HALF_HOURS])

    def followed_by(self, later: "Load") -> "Load":
        return Load(Period(self.period.start, later.period.end), self.units + later.units)

    def values(self) -> list[Kwh | None]:
        return [None if units == MISSING else _kwh(units) for units in self.units]

    def gaps(self) -> Iterator[tuple[datetime, datetime]]:
        """Each run of missing half hours, from its start to its end."""
        if b"\xff\xff\xff\xff" not in self.units.tobytes():
            return
        moment = datetime.combine(self.period.start, time())
        for missing, run in groupby(self.units, MISSING.__eq__):
            start, moment = moment, moment + timedelta(minutes=30 * len(list(run)))
            if missing:
                yield start, moment

    def peak_kw(self) -> Decimal | None:
        """Twice the largest half hour that is known."""
        largest = max(self.units)
        if largest == MISSING:
            largest = max(filter(MISSING.__ne__, self.units), default=MISSING)
        return None if largest == MISSING else _kwh(largest * 2)

    def _during(self, part: Period) -> "array[int]":
        skipped = (part.start - self.period.start).days * HALF_HOURS
        return self.units[skipped : skipped + part.days * HALF_HOURS]

    def total(self, part: Period) -> Kwh:
        return _kwh(sum(self._during(part)))

    def by_band(self, part: Period, bands: tuple[Band, ...], calendar: Calendar) -> Dials:
        units = self._during(part)
        pickers = _band_pickers(part, bands, calendar)
        return {name: _kwh(sum(map(sum, pick(units)))) for name, pick in pickers.items()}


@lru_cache(maxsize=256)
def _band_pickers(
    period: Period, bands: tuple[Band, ...], calendar: Calendar
) -> "dict[str, Callable[[array[int]], tuple[array[int], ...]]]":
    """For each band, a function that cuts its runs of half hours out of the period's."""
    names = [name for day in period.dates() for name in bands_of_day(day, bands, calendar)]
    # Two empty runs, so that `itemgetter` returns a tuple however few real ones there are.
    runs = {band.name: [slice(0), slice(0)] for band in bands}
    position = 0
    for name, run in groupby(names):
        start, position = position, position + len(list(run))
        runs[name].append(slice(start, position))
    return {name: itemgetter(*slices) for name, slices in runs.items()}


def bands_of_day(day: date, bands: tuple[Band, ...], calendar: Calendar) -> list[str]:
    """The band of each of a day's half hours."""
    off, summer = calendar.is_off(day), is_summer(day)
    names = {slot: b.name for b in bands for hours in b.hours for slot in hours.half_hours(off, summer)}
    return [names[slot] for slot in range(HALF_HOURS)]
