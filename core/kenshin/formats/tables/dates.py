"""Dates and months, in the ways that offices and Excel write them."""

import re
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache

from kenshin.base.i18n import _
from kenshin.base.japanese import ERAS
from kenshin.base.periods import LAST_DAY, Month
from kenshin.formats.tables.values import BadValue, excerpt, narrow

FIRST_YEAR, LAST_YEAR = 1990, 2100

_EXCEL_EPOCH = date(1899, 12, 30)
_ERA_STARTS = {
    spelling: first_day
    for (name, first_day), letter in zip(ERAS, "RHS", strict=True)
    for spelling in (name, name[0], letter)
}
_ENGLISH_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")

_YEAR = rf"(?:([0-9]{{4}})|({'|'.join(_ERA_STARTS)})\.? ?([0-9]{{1,2}}|元)) ?[-/.年] ?"
_WEEKDAY = r"(?: ?\([^()]{1,4}\))?"
_TIME = r"(?:(?:[ T]|(?<=[日)]))(?:午[前後])?[0-9]{1,2}[:時][0-9:.分秒]{0,15}(?: ?[AP]M|\+09:?00)?)?"
_DATE = re.compile(rf"{_YEAR}([0-9]{{1,2}}) ?[-/.月] ?([0-9]{{1,2}}) ?日?{_WEEKDAY}{_TIME}")
_PACKED_DATE = re.compile(rf"([0-9]{{4}})([0-9]{{2}})([0-9]{{2}}){_TIME}")
_SERIAL = re.compile(r"([0-9]{5})(?:\.[0-9]+)?")
_MONTH = re.compile(rf"{_YEAR}([0-9]{{1,2}}) ?月?[分度]?")
_PACKED_MONTH = re.compile(r"([0-9]{4})([0-9]{2})")
_EXCEL_MONTH = re.compile(rf"({'|'.join(_ENGLISH_MONTHS)})-([0-9]{{2}})")
_DAY_OF_MONTH = re.compile(r"(?:毎月)? ?(?:([0-9]{1,2})(?:\.0)? ?日?|月?末日?)")


def _tidy(text: str) -> str:
    return " ".join(narrow(text).upper().replace("ー", "-").split())


def _year(western: str | None, era: str, count: str) -> int:
    if western:
        return int(western)
    years = 1 if count == "元" else int(count)
    return _ERA_STARTS[era].year + years - 1 if years else 0


def _checked(text: str, year: int, month: int, day: int) -> date:
    if not FIRST_YEAR <= year <= LAST_YEAR:
        message = _(
            '"{text}" is outside the years {first} to {last}. Check the year.',
            text=excerpt(text),
            first=FIRST_YEAR,
            last=LAST_YEAR,
        )
        raise BadValue(message)
    try:
        return date(year, month, day)
    except ValueError:
        message = _('"{text}" is not in the calendar. Check the month and the day.', text=excerpt(text))
        raise BadValue(message) from None


@lru_cache(maxsize=4096)
def parse_date(text: str) -> date:
    """A time of day after the date is ignored."""
    tidy = _tidy(text)
    if found := _DATE.fullmatch(tidy):
        return _checked(text, _year(found[1], found[2], found[3]), int(found[4]), int(found[5]))
    if found := _PACKED_DATE.fullmatch(tidy):
        return _checked(text, *map(int, found.groups()))
    if found := _SERIAL.fullmatch(tidy):
        day = _EXCEL_EPOCH + timedelta(days=int(found[1]))
        return _checked(text, day.year, day.month, day.day)
    raise BadValue(_('"{text}" is not a date. Write it year first, like 2026/11/5.', text=excerpt(text)))


def parse_month(text: str) -> Month:
    tidy = _tidy(text)
    # As a number in Excel, October's 2026.10 becomes 2026.1.
    if (found := _MONTH.fullmatch(tidy)) and tidy != f"{found[1]}.1":
        return Month.of(_checked(text, _year(found[1], found[2], found[3]), int(found[4]), 1))
    if found := _PACKED_MONTH.fullmatch(tidy):
        return Month.of(_checked(text, int(found[1]), int(found[2]), 1))
    # Excel takes 2026-11 for the first of that month, and saves it to CSV as Nov-26.
    if found := _EXCEL_MONTH.fullmatch(tidy):
        return Month.of(_checked(text, 2000 + int(found[2]), _ENGLISH_MONTHS.index(found[1]) + 1, 1))
    with suppress(BadValue):
        if (day := parse_date(text)).day == 1:
            return Month.of(day)
    raise BadValue(_('"{text}" is not a month. Write it like 2026-11.', text=excerpt(text)))


def parse_day_of_month(text: str) -> int:
    if (found := _DAY_OF_MONTH.fullmatch(_tidy(text))) and 1 <= (
        day := int(found[1] or LAST_DAY)
    ) <= LAST_DAY:
        return day
    raise BadValue(_('"{text}" is not a day of the month. Write 1 to 31, or 末.', text=excerpt(text)))
