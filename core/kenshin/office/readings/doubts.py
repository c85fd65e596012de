"""New readings held against those around them, however they were entered."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from decimal import Decimal
from functools import cache

from kenshin.base.i18n import _
from kenshin.base.japanese import number
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused
from kenshin.metering.evidence import Reading
from kenshin.metering.registers import meter_spans
from kenshin.metering.schedule import Schedule
from kenshin.metering.usage import Dials
from kenshin.office.checks import refuse_future
from kenshin.office.contracts.meters import Tenure, tenures
from kenshin.store.book import Book
from kenshin.store.table import Span

_FAR_DAYS = 31
_ROUND = timedelta(days=47)
"""The longest that the reading of one month can lie before that of the next."""
_LEAP, _SMALL_USAGE = 8, 50


def spelled(dials: Dials) -> str:
    return "、".join(f"{band}{number(index)}" for band, index in dials.items())


def refuse_future_reading(book: Book, day: date, schedule: Schedule) -> None:
    """A round that is walked early may carry its scheduled day."""
    if day > (today := book.today()) and day != schedule.closing(schedule.month_covering(today)):
        refuse_future(book, day)


class ReadingChecks:
    """For some readings about to be saved, against each other and the rest of the book."""

    def __init__(self, book: Book, new: Sequence[Reading]) -> None:
        self._book, self._tenures = book, tenures(book)
        schedules = {code: building.schedule for code, building in book.buildings.by_key().items()}
        self._month_of = cache(lambda building, day: schedules[building].nearest_month(day))
        self._billed_usage = cache(self._load_usage)
        self.stored = {(reading.meter, reading.day): reading for reading in self._around(new)}
        """What the book holds on and near those days."""
        self._indexes: dict[str, dict[date, Dials]] = defaultdict(dict)
        for reading in (*self.stored.values(), *new):
            if reading.dials:
                self._indexes[reading.meter][reading.day] = reading.dials

    def _around(self, new: Sequence[Reading]) -> list[Reading]:
        if not new:
            return []
        meters, days = {reading.meter for reading in new}, {reading.day for reading in new}
        months = max(tenure.contract.interval for meter in meters for tenure in self._tenures[meter])
        return self._book.readings.where(
            meter=meters, day=Span(min(days) - _ROUND * months, max(days) + _ROUND)
        )

    def _load_usage(self, month: Month) -> dict[str, str]:
        return dict(self._book.billed.values("contract", "usage", month=month))

    def month_of(self, tenure: Tenure, day: date) -> Month:
        return self._month_of(tenure.contract.building, day)

    def earlier(self, reading: Reading, tenure: Tenure) -> list[tuple[date, Dials]]:
        """The meter's indexes since the round before, latest first. None from before billing starts."""
        opened = max(tenure.days.start, tenure.contract.first_day)
        since = reading.day - _ROUND * tenure.contract.interval
        known = self._indexes[reading.meter]
        found = [(day, known[day]) for day in known if since <= day < reading.day and day > opened]
        if since <= opened < reading.day and tenure.meter.opening:
            found.append((opened, tenure.meter.opening))
        return sorted(found, key=lambda pair: pair[0], reverse=True) if len(found) > 1 else found

    def before_tenure(self, reading: Reading, tenure: Tenure) -> list[tuple[date, Dials]]:
        """What the meter showed shortly before it came to this contract, latest first."""
        known = [
            (day, dials) for day, dials in self._indexes[reading.meter].items() if day <= tenure.days.start
        ]
        others = (other for other in self._tenures[reading.meter] if other.days.end <= tenure.days.start)
        known += ((other.contract.first_day, other.meter.opening) for other in others if other.meter.opening)
        return sorted(known, key=lambda pair: pair[0], reverse=True)

    def warnings(self, reading: Reading, tenure: Tenure) -> Iterator[Problem]:
        if tenure.distance(reading.day) > _FAR_DAYS:
            message = _("No contract uses this meter around {day}. Check the date.", day=reading.day)
            yield Problem(message, "day")
        if not reading.dials or tenure.distance(reading.day):
            return
        yield from self._twins(reading, tenure)
        if earlier := self.earlier(reading, tenure):
            yield from self._leaps(reading, tenure, earlier[0][1])

    def _twins(self, reading: Reading, tenure: Tenure) -> Iterator[Problem]:
        month, days = self.month_of(tenure, reading.day), tenure.days
        for day, dials in self._indexes[reading.meter].items():
            if (
                day != reading.day
                and self.month_of(tenure, day) == month
                and dials != reading.dials
                and max(days.start, tenure.contract.first_day) < min(day, reading.day)
                and max(day, reading.day) < days.end
            ):
                message = _(
                    "This round has another reading: {other} on {day}, beside this {index}. Only the one "
                    "nearer to the scheduled day is billed, so remove the other if it is wrong.",
                    other=spelled(dials),
                    day=day,
                    index=spelled(reading.dials or {}),
                )
                yield Problem(message, "index")
                return

    def _leaps(self, reading: Reading, tenure: Tenure, previous: Dials) -> Iterator[Problem]:
        if not reading.dials or previous.keys() != reading.dials.keys():
            return
        try:
            usage = sum(span.kwh for span in meter_spans(tenure.meter, previous, reading.dials))
        except Refused as refusal:
            yield Problem(refusal.problems[0].message, "index")
            return
        contract = tenure.contract
        before = self.month_of(tenure, reading.day).plus(-contract.interval)
        last = Decimal(self._billed_usage(before).get(contract.number, 0))
        if last >= _SMALL_USAGE and usage >= last * _LEAP:
            message = _(
                "This makes a usage of {usage}, where the last bill had {last}. Check the digits of {index}.",
                usage=number(usage),
                last=number(last),
                index=spelled(reading.dials),
            )
            yield Problem(message, "index")
