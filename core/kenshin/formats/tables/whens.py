"""Years, months and days as titles and headers give them: often only in part."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from itertools import pairwise

from msgspec import Struct

from kenshin.base.periods import Month
from kenshin.formats.tables.dates import parse_date, parse_month
from kenshin.formats.tables.values import BadValue, narrow

_FISCAL_YEAR_START = 4
_YEAR = r"(?:19|20)[0-9]{2}|(?:令和|平成|(?<![a-z])[rh])(?:[0-9]{1,2}|元)"
_WHEN = re.compile(
    rf"(?<![0-9.])(?:(?P<year>{_YEAR})(?:年(?P<fiscal>度)?|[-/.](?=[0-9])))?"
    r"(?:(?P<month>1[0-2]|0?[1-9])(?:(?(year)[-/.月]|[/月])(?P<day>3[01]|[12][0-9]|0?[1-9])日?|月|(?(year)|(?!)))"
    r"(?![0-9])[分度末]?)?"
)
_DAY_ALONE = re.compile(r"([0-9]{1,2})日?")
_MONTH_ALONE = re.compile(r"(1[0-2]|0?[1-9]) ?月?[分度]?")
_WEEKDAY = re.compile(r"\(.{1,3}\)$")
_CUT_OCTOBER = re.compile(r"[0-9]{4}\.1")


class When(Struct, frozen=True):
    """What is not said is 0."""

    year: int = 0
    month: int = 0
    day: int = 0
    fiscal: bool = False

    def __bool__(self) -> bool:
        return bool(self.year or self.month)

    def within(self, wider: "When") -> "When":
        """With what only `wider` says."""
        dated, yeared = (
            (self if self.month and self.day >= wider.day else wider),
            self if self.year else wider,
        )
        return When(yeared.year, dated.month or self.month, dated.day, yeared.fiscal)

    def in_month(self, number: int) -> Month | None:
        year = self.year + (self.fiscal and number < _FISCAL_YEAR_START)
        return Month.parse(f"{year}-{number:02}") if self.year else None

    @property
    def whole_month(self) -> Month | None:
        return self.in_month(self.month) if self.month else None


def whole_when(text: str) -> When:
    """Of a cell that holds a date or a month with its year, and nothing else."""
    if len(text) > 5:  # five digits are more likely an index than a date's serial number
        with suppress(BadValue):
            day = parse_date(text)
            return When(day.year, day.month, day.day)
        with suppress(BadValue):
            month = parse_month(text)
            return When(month.year, month.number)
    return When()


def take_whens(folded: str) -> tuple[list[When], str]:
    """Those that a text names, and the rest of it."""
    found: list[When] = []

    def take(match: re.Match[str]) -> str:
        if match[0] and not _CUT_OCTOBER.fullmatch(match[0]):
            with suppress(BadValue):
                year = parse_month(f"{match['year']}年1月").year if match["year"] else 0
                found.append(
                    When(year, int(match["month"] or 0), int(match["day"] or 0), bool(match["fiscal"]))
                )
                return ""
        return match[0]

    rest = _WHEN.sub(take, folded)
    return found, rest


def latest_month(number: int, today: date) -> Month:
    return Month.of(today).plus(-((today.month - number) % 12))


def _steps(numbers: Sequence[int]) -> list[int]:
    """How many months each lies after the first. Some offices put the newest first."""
    steps = [0]
    for before, number in pairwise(numbers):
        step = (number - before) % 12
        steps.append(steps[-1] + (step - 12 if step > 9 else step))
    return steps


def months_across(whens: Sequence[When], title: Sequence[When], today: date) -> list[Month] | None:
    """The month of each column. A bare 4月 takes its year from its neighbours, or else from the title."""
    numbers = [when.month for when in whens]
    steps, anchors = _steps(numbers), {at: m for at, when in enumerate(whens) if (m := when.whole_month)}
    if not anchors and not (anchors := _anchor_in_title(numbers, steps, title, today)):
        return None
    months, anchor = [], min(anchors)
    for at, step in enumerate(steps):
        # A year above a run of months is said once, and does not hold beyond December.
        anchor = at if at in anchors else anchor
        months.append(anchors[anchor].plus(step - steps[anchor]))
    return months


def _anchor_in_title(
    numbers: Sequence[int], steps: Sequence[int], title: Sequence[When], today: date
) -> dict[int, Month]:
    stated = next((when for when in title if when.year), None)
    if stated is None:
        return {}
    in_time = sorted(range(len(steps)), key=steps.__getitem__)
    named = [at for at in in_time if numbers[at] == stated.month]
    if named and (month := stated.whole_month):
        is_range = sum(bool(when.month) for when in title) > 1
        return {named[0 if is_range else -1]: month}
    first, span = in_time[0], max(steps) - min(steps)
    start = stated.in_month(numbers[first])
    assert start
    # A year's sheet often opens with the last reading of the year before.
    is_eve = span and numbers[first] == (_FISCAL_YEAR_START - 1 if stated.fiscal else 12)
    opens_early = is_eve and (stated.fiscal or span >= 12 or start.plus(1) > Month.of(today))
    return {first: start.plus(-12) if opens_early else start}


def months_until(numbers: Sequence[int], last: int, today: date) -> list[Month]:
    """With no year anywhere: the latest months that do not put the column at `last` in the future."""
    steps = _steps(numbers)
    return [latest_month(numbers[last], today).plus(step - steps[last]) for step in steps]


def completed_day(text: str, around: When, today: date | None = None) -> str | None:
    """`2/10` or `10日` with its year, where `around` or else `today` gives one. None for any other text."""
    short = _WEEKDAY.sub("", "".join(narrow(text).split()))
    month = around.whole_month
    if alone := _DAY_ALONE.fullmatch(short):
        return f"{month}-{int(alone[1]):02}" if month and not around.day else None
    whens, rest = take_whens(short)
    if rest or len(whens) != 1 or whens[0].year or not whens[0].day:
        return None
    own = _month_around(whens[0].month, around, today)
    return f"{own}-{whens[0].day:02}" if own else None


def completed_month(text: str, around: When, today: date | None = None) -> str | None:
    """The same for `2月`."""
    found = _MONTH_ALONE.fullmatch(narrow(text))
    return _month_around(int(found[1]), around, today) if found else None


def _month_around(number: int, around: When, today: date | None) -> Month | None:
    if month := around.whole_month:
        # A sheet that bears the day of its writing looks back further than ahead.
        back = 10 if around.day else 6
        return month.plus((number - month.number + back) % 12 - back)
    return around.in_month(number) or (latest_month(number, today) if today else None)
