"""A meter's day of half hours, and gathering such days from a file."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.formats.tables.cells import parse_decimal
from kenshin.formats.tables.values import BadValue, excerpt, narrow

SLOTS = 48
MAX_KWH = 400_000
MAX_DECIMALS = 4

_MISSING = frozenset({"", "-", "--", "---", "ー", "欠測"})


class Labels(StrEnum):
    """Whether the time 0:30 names the half hour that starts then or the one that ends then."""

    START = "start"
    END = "end"


class AmbiguousLabels(Refused):
    """The file does not show what its times label. Ask, and read it again with the answer."""


class MeterDay(Struct, frozen=True):
    """An identifier that the file does not give is empty."""

    meter: str
    supply_point: str
    customer: str
    day: date
    kwh: tuple[Decimal | None, ...]
    """48 values from 00:00. None is a half hour that is missing."""
    row: int | None
    """The day's first row in a table."""


class Source(NamedTuple):
    meter: str = ""
    supply_point: str = ""
    customer: str = ""


@lru_cache(maxsize=1 << 16)
def parse_kwh(text: str) -> Decimal | None:
    if narrow(text) in _MISSING:
        return None
    kwh = parse_decimal(text)
    if not 0 <= kwh < MAX_KWH or kwh != round(kwh, MAX_DECIMALS):
        message = _(
            '"{text}" cannot be the use of a half hour. '
            "Give kWh from 0 to under {limit:,}, with at most {decimals} decimals.",
            text=excerpt(text),
            limit=MAX_KWH,
            decimals=MAX_DECIMALS,
        )
        raise BadValue(message)
    return kwh


class Days:
    """Days in the making, and the faults met on the way. A value may be repeated but not contradicted."""

    def __init__(self) -> None:
        self.problems: list[Problem] = []
        self._days: dict[tuple[Source, date], tuple[list[Decimal | None], int | None]] = {}

    def put(self, source: Source, day: date, slot: int, kwh: Decimal | None, row: int | None) -> None:
        entry = self._days.get((source, day))
        if entry is None:
            entry = self._days[source, day] = [None] * SLOTS, row
        known = entry[0][slot]
        if known is None:
            entry[0][slot] = kwh
        elif kwh is not None and kwh != known:
            start = f"{slot // 2}:{slot % 2 * 30:02}"
            message = _(
                "The half hour from {time} on {day} is given twice, as {first} and {second} kWh. Keep one.",
                time=start,
                day=day,
                first=known,
                second=kwh,
            )
            raise BadValue(message)

    def put_day(self, source: Source, day: date, kwh: Sequence[Decimal | None], row: int | None) -> None:
        if (source, day) not in self._days:
            self._days[source, day] = list(kwh), row
            return
        for slot, value in enumerate(kwh):
            self.put(source, day, slot, value, row)

    def finish(self) -> list[MeterDay]:
        refuse_any(sorted(self.problems, key=lambda problem: problem.row or 0))
        return [MeterDay(*source, day, tuple(kwh), row) for (source, day), (kwh, row) in self._days.items()]
