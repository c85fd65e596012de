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
from kenshin.metering.cycles import reading_months
from kenshin.metering.evidence import Reading
from kenshin.metering.registers import meter_spans
from kenshin.metering.schedule import Schedule
from kenshin.metering.supply import Meter, ReadingMonths
from kenshin.metering.usage import WHOLE, Dials
from kenshin.office.checks import refuse_future
from kenshin.office.contracts.meters import Tenure, tenures
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.store.table import Span

_FAR_DAYS = 31
_ROUND = timedelta(days=47)
"""The longest that the reading of one month can lie before that of the next."""
_LEAP, _SMALL_USAGE = 8, 50


def agree(one: Decimal, other: Decimal) -> bool:
    """Offices drop or round the decimals that the book keeps, and the other way round."""
    return abs(one - other) < 1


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
        buildings = book.buildings.by_key()
        self._month_of = cache(lambda code, day: buildings[code].schedule.nearest_month(day))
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
        months = 2 if self._book.contracts.count(interval=2) else 1
        return self._book.readings.where(
            meter=meters, day=Span(min(days) - _ROUND * months, max(days) + _ROUND)
        )

    def _load_usage(self, month: Month) -> dict[str, str]:
        return dict(self._book.billed.values("contract", "usage", month=month))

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

    def warnings(self, reading: Reading, tenure: Tenure) -> list[Problem]:
        day, dials, contract = reading.day, reading.dials, tenure.contract
        if not tenure.days.start <= day <= tenure.days.end:
            message = _("No contract uses this meter around {day}. Check the date.", day=day)
            return [Problem(message, "day")] if tenure.distance(day) > _FAR_DAYS else []
        opened = max(tenure.days.start, contract.first_day)
        if not dials or day <= opened:
            return list(_against_opening(reading, tenure))
        month, found = self._month_of(contract.building, day), []
        if contract.interval > 1 and day < tenure.days.end and (problem := self._off_month(contract, month)):
            return [problem]
        previous_day, previous = opened, tenure.meter.opening
        for other_day, other in self._indexes[reading.meter].items():
            if previous_day < other_day < day:
                previous_day, previous = other_day, other
            is_twin = other is not dials and self._month_of(contract.building, other_day) == month
            if is_twin and other != dials and opened < other_day and max(day, other_day) < tenure.days.end:
                found = [_second_reading(dials, other, other_day)]
        if previous and previous.keys() == dials.keys() and day - previous_day <= _ROUND * contract.interval:
            last = self._billed_usage(month.plus(-contract.interval)).get(contract.number)
            if problem := _leap(tenure.meter, previous, dials, last):
                found.append(problem)
        return found

    def _off_month(self, contract: Contract, month: Month) -> Problem | None:
        months = reading_months(contract, self._book.buildings.by_key()[contract.building].schedule)
        if ReadingMonths.including(month) is months:
            return None
        message = _(
            "{name} is read in {months}, so this reading closes no period and is not billed. "
            "If it should be, correct the contract's reading months (検針月).",
            name=contract.label,
            months=months.value,
        )
        return Problem(message, "day")


def _against_opening(reading: Reading, tenure: Tenure) -> Iterator[Problem]:
    """A reading of the day on which billing starts repeats the opening index."""
    opening, index = (tenure.meter.opening or {}).get(WHOLE), (reading.dials or {}).get(WHOLE)
    is_first = reading.day == tenure.contract.billed_from and tenure.meter is tenure.contract.meters[0]
    if is_first and opening is not None and index is not None and not agree(opening, index):
        message = _(
            "The index of {day} is {stated}, and the contract opens with {known} on that day. The "
            "contract's is billed from: check the date and the opening index.",
            day=reading.day,
            stated=number(index),
            known=number(opening),
        )
        yield Problem(message, "index")


def _second_reading(dials: Dials, other: Dials, day: date) -> Problem:
    message = _(
        "This round has another reading: {other} on {day}, beside this {index}. Only the one "
        "nearer to the scheduled day is billed, so remove the other if it is wrong.",
        other=spelled(other),
        day=day,
        index=spelled(dials),
    )
    return Problem(message, "index")


def _leap(meter: Meter, previous: Dials, dials: Dials, last_usage: str | None) -> Problem | None:
    """An index that runs backwards, or makes a usage with a digit more than the last bill's."""
    runs = [index - previous[band] for band, index in dials.items()]
    usage = sum(runs) * meter.multiplier
    if min(runs) < 0:
        try:
            usage = sum((span.kwh for span in meter_spans(meter, previous, dials)), Decimal(0))
        except Refused as refusal:
            return Problem(refusal.problems[0].message, "index")
    if last_usage is None or usage < _SMALL_USAGE * _LEAP:
        return None
    if not _SMALL_USAGE <= (last := Decimal(last_usage)) <= usage / _LEAP:
        return None
    message = _(
        "This makes a usage of {usage}, where the last bill had {last}. Check the digits of {index}.",
        usage=number(usage),
        last=number(last),
        index=spelled(dials),
    )
    return Problem(message, "index")
