"""Billing months and spans of days."""

import calendar
import re
from collections.abc import Iterator
from datetime import date, timedelta
from functools import cache

from msgspec import Struct

DAY = timedelta(days=1)
LAST_DAY = 31
"""As a day of the month: its last day (末), however long the month is."""


class Month(str):
    """A month, spelled `2026-11`. Being text, it sorts, hashes and is stored as it reads."""

    year: int
    number: int
    length: int
    """In days."""

    @staticmethod
    @cache
    def parse(text: str) -> "Month":
        return Month(text)

    def __new__(cls, text: str) -> "Month":
        if not re.fullmatch(r"[12][0-9]{3}-(0[1-9]|1[0-2])", text):
            raise ValueError(f"not a month: {text!r}")
        month = super().__new__(cls, text)
        month.year, month.number = int(text[:4]), int(text[5:])
        month.length = calendar.monthrange(month.year, month.number)[1]
        return month

    @staticmethod
    def of(day: date) -> "Month":
        return _month_at(day.year * 12 + day.month - 1)

    @cache  # noqa: B019 (there are few months, and each is asked again and again)
    def plus(self, months: int) -> "Month":
        return _month_at(self.year * 12 + self.number - 1 + months)

    def since(self, earlier: "Month") -> int:
        return (self.year - earlier.year) * 12 + self.number - earlier.number

    def through(self, last: "Month") -> list["Month"]:
        return [self.plus(i) for i in range(last.since(self) + 1)]

    @cache  # noqa: B019
    def day(self, number: int) -> date:
        """That day of this month, or its last if the month is shorter."""
        return date(self.year, self.number, min(number, self.length))


@cache
def _month_at(ordinal: int) -> Month:
    year, index = divmod(ordinal, 12)
    return Month(f"{year:04}-{index + 1:02}")


def months_later(day: date, months: int) -> date:
    return Month.of(day).plus(months).day(day.day)


class Period(Struct, frozen=True):
    """The days from `start` up to, but not including, `end`."""

    start: date
    end: date

    @property
    def days(self) -> int:
        return (self.end - self.start).days

    @property
    def last_day(self) -> date:
        return self.end - DAY

    def dates(self) -> Iterator[date]:
        return (self.start + timedelta(days=i) for i in range(self.days))

    def __contains__(self, day: date) -> bool:
        return self.start <= day < self.end

    def overlap(self, other: "Period") -> "Period | None":
        start, end = max(self.start, other.start), min(self.end, other.end)
        return Period(start, end) if start < end else None
