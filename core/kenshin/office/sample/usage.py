"""Believable usage: each meter has a habit of its own, and the seasons move them all."""

from datetime import date
from decimal import Decimal
from random import Random

from kenshin.base.calendars import BANK_CALENDAR
from kenshin.base.periods import Period
from kenshin.metering.usage import WHOLE
from kenshin.records.customers import Contract
from kenshin.terms.plans import HALF_HOURS

_SEASON_PERCENT = (128, 124, 108, 90, 80, 84, 106, 126, 108, 86, 92, 114)
_HOME_PERCENT = (
    150,
    170,
    170,
    160,
    110,
    60,
    90,
    110,
    70,
    45,
    40,
    45,
    55,
    45,
    40,
    45,
    60,
    90,
    130,
    150,
    145,
    130,
    110,
    120,
)
_WORKS_PERCENT = (*[35] * 7, 70, 150, 185, 195, 190, 120, 190, 200, 195, 180, 130, 70, *[40] * 5)


class Meters:
    def __init__(self, random: Random) -> None:
        self._random = random
        self._daily_tenths: dict[str, int] = {}
        self._states: dict[str, tuple[date, Decimal]] = {}

    def index_on(self, contract: Contract, day: date) -> Decimal:
        """Days must come in order for each meter."""
        meter = contract.meter_on(day)
        assert meter.opening, "a half-hourly meter has no index"
        first = (max(meter.installed, contract.first_day), meter.opening[WHOLE])
        since, index = max(first, self._states.get(meter.number, first))
        habit = self._daily_tenths.setdefault(contract.number, self._random.randint(55, 125))
        percent_days = sum(_SEASON_PERCENT[each.month - 1] for each in Period(since, day).dates())
        index += Decimal(habit * percent_days * self._random.randint(92, 108) // 10_000) / 10
        self._states[meter.number] = (day, index)
        return index

    def half_hours(self, contract: Contract, day: date) -> list[Decimal | None]:
        is_works = contract.services[0].size is None
        shape = _WORKS_PERCENT if is_works else _HOME_PERCENT
        if is_works and BANK_CALENDAR.is_off(day):
            shape = shape[:1] * 24
        hundredths = (2400 if is_works else 36) * _SEASON_PERCENT[day.month - 1]
        return [
            Decimal(hundredths * shape[slot // 2] * self._random.randint(85, 115) // 1_000_000) / 100
            for slot in range(HALF_HOURS)
        ]
