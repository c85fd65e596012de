"""Times of day, as counts of half hours since midnight."""

import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from kenshin.base.i18n import _
from kenshin.base.periods import DAY
from kenshin.formats.intervals.days import SLOTS
from kenshin.formats.tables.dates import parse_date
from kenshin.formats.tables.headers import bare
from kenshin.formats.tables.values import BadValue, excerpt, narrow

_CLOCK = r"([0-9]{1,2})(?:[:時]([0-9]{2})分?(?::([0-9]{2})(?:\.[0-9]+)?)?|時)"
_TIME = re.compile(rf"{_CLOCK}(?:[~〜ー-]{_CLOCK}|([~〜]))?")
_STAMP = re.compile(r"(.{6,30}?)(?:[ T]+|(?<=[日)]))([0-9]{1,2}[:時].*?)(?:\+09:?00)?")
_PACKED_STAMP = re.compile(r"([0-9]{8}) ?([0-9]{2})([0-9]{2})(?:00)?")
# Excel keeps 24:00 as one whole day after the start of its calendar.
_EXCEL_24_00 = re.compile(r"1900[-/]0?1[-/]0?1( 0?0:00(:00)?)?")
_UNIT = re.compile(r"[(\[]?(kwh?|wh)[)\]]?|\s")
_CODE = re.compile(r"(?:コマ)?([0-9]{1,2})(?:コマ目?)?")


class Time(NamedTuple):
    half_hours: int
    """0 for 0:00, 48 for 24:00."""
    is_start: bool = False
    """The label itself shows it, as a range or a slot's number does."""


def _half_hours(hours: str, minutes: str | None, seconds: str | None) -> int | None:
    if int(minutes or 0) >= 60:
        return None
    count, rest = divmod(int(hours) * 60 + int(minutes or 0) + (int(seconds or 0) >= 30), 30)
    return count if not rest and count <= SLOTS else None


def clock_time(text: str) -> Time | None:
    """From `0:30`, `0時30分` or `0:30～1:00`."""
    label = narrow(text).lower()
    if _EXCEL_24_00.fullmatch(label):
        return Time(SLOTS)
    found = _TIME.fullmatch(_UNIT.sub("", label))
    if not found or (start := _half_hours(found[1], found[2], found[3])) is None:
        return None
    if not found[4] and not found[7]:
        return Time(start)
    end = _half_hours(found[4], found[5], found[6]) if found[4] else start + 1
    return Time(start, True) if start < SLOTS and end in (start + 1, (start + 1) % SLOTS) else None


def slot_number(text: str) -> Time | None:
    """From a 時刻コード: 1 for the half hour from 0:00."""
    found = _CODE.fullmatch(bare(text))
    return Time(int(found[1]) - 1, True) if found and 1 <= int(found[1]) <= SLOTS else None


def _not_a_time(text: str) -> BadValue:
    return BadValue(
        _('"{text}" does not name a half hour. Write it like 0:30 or 0:30～1:00.', text=excerpt(text))
    )


@lru_cache(maxsize=1024)
def parse_time(text: str) -> Time:
    if time := clock_time(text):
        return time
    raise _not_a_time(text)


@lru_cache(maxsize=1024)
def parse_slot_number(text: str) -> Time:
    if time := slot_number(text) or clock_time(text):
        return time
    raise BadValue(_('"{text}" is not the number of a half hour. Write 1 to 48.', text=excerpt(text)))


@lru_cache(maxsize=1 << 16)
def parse_stamp(text: str) -> tuple[date, Time]:
    """A date with its time. Excel leaves out the time of midnight."""
    label = narrow(text)
    if found := _PACKED_STAMP.fullmatch(label):
        return parse_date(found[1]), parse_time(f"{found[2]}:{found[3]}")
    if found := _STAMP.fullmatch(label):
        day, time = parse_date(found[1]), parse_time(found[2])
        # 23:59:59 is a midnight that drifted, and no sign that the labels run to 24:00.
        return (day + DAY, Time(0)) if found[2].startswith("23:59") else (day, time)
    day = parse_date(text)
    if re.search(r"[:時]|^[0-9]{5}\.", label):
        raise _not_a_time(text)
    return day, Time(0)
