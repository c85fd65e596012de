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

_MISSING = frozenset({"", "-", "--", "---", "ー", "欠測", "未計測", "未収集", "未取得", "*", "***"})
_LOWEST_INDEX = 100


class Labels(StrEnum):
    """Whether the time 0:30 names the half hour that starts then or the one that ends then."""

    START = "start"
    END = "end"


class Unclear(Refused):
    """A sheet does not show how it is to be read. Ask, and read it again with the answer."""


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
    room: str = ""
    from_indexes: bool = False
    """The values are steps between indexes, which no multiplier has been applied to."""


class HalfHourFile(Struct, frozen=True):
    days: list[MeterDay]
    doubts: tuple[Problem, ...] = ()
    left_out: tuple[str, ...] = ()
    """What else it holds."""


class Source(NamedTuple):
    meter: str = ""
    supply_point: str = ""
    customer: str = ""
    room: str = ""


def parse_figure(text: str) -> Decimal | None:
    return None if narrow(text) in _MISSING else parse_decimal(text)


def looks_running(figures: Sequence[Decimal | None]) -> bool:
    """They only ever creep up from a high start, as an index does."""
    if len(figures) < SLOTS or not (first := figures[0]) or first < _LOWEST_INDEX:
        return False
    known = [figure for figure in figures if figure is not None]
    return 0 < (known[-1] - first) * _LOWEST_INDEX < first * len(known) and known == sorted(known)


@lru_cache(maxsize=1 << 16)
def parse_kwh(text: str) -> Decimal | None:
    if (kwh := parse_figure(text)) is None:
        return None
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
        self.doubts: list[Problem] = []
        self.left_out: list[str] = []
        self._indexes: dict[Source, dict[int, tuple[Decimal, int]]] = {}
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

    def put_index(self, source: Source, day: date, half_hours: int, index: Decimal | None, row: int) -> None:
        """A running total, so many `half_hours` after the day's start."""
        if index is not None:
            own = self._indexes.setdefault(source, {})
            if own.setdefault(day.toordinal() * SLOTS + half_hours, (index, row))[0] != index:
                raise BadValue(_("Another row gives another figure for the same time. Keep one."))

    def _put_steps(self) -> None:
        for source, indexes in self._indexes.items():
            for instant, (index, row) in sorted(indexes.items()):
                if following := indexes.get(instant + 1):
                    day, slot = divmod(instant, SLOTS)
                    try:
                        self.put(
                            source, date.fromordinal(day), slot, parse_kwh(f"{following[0] - index:f}"), row
                        )
                    except BadValue as fault:
                        self.problems.append(Problem(str(fault), row=following[1]))

    def finish(self) -> HalfHourFile:
        self._put_steps()
        refuse_any(sorted(self.problems, key=lambda problem: problem.row or 0))
        days = [
            MeterDay(*source[:3], day, tuple(kwh), row, source.room, source in self._indexes)
            for (source, day), (kwh, row) in self._days.items()
        ]
        return HalfHourFile(days, tuple(self.doubts), tuple(dict.fromkeys(self.left_out)))
