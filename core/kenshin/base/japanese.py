"""Numbers and dates as Japanese papers spell them. Nothing here rounds."""

from datetime import date
from decimal import Decimal

from kenshin.base.periods import Month, Period

ERAS = (("令和", date(2019, 5, 1)), ("平成", date(1989, 1, 8)), ("昭和", date(1926, 12, 25)))


def number(value: Decimal | int) -> str:
    """`1,234.5`: grouped, with no trailing zeros."""
    if isinstance(value, int):
        return f"{value:,}"
    text = f"{value:,f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def price(value: Decimal) -> str:
    """`1,234.50`: at least two decimals, and more if it has them."""
    whole, _, decimals = f"{value:,f}".partition(".")
    return f"{whole}.{decimals.rstrip('0'):0<2}"


def yen(amount: int) -> str:
    return f"{amount:,}円"


def signed_yen(amount: int) -> str:
    return f"{amount:+,}円" if amount else yen(0)


def _year(day: date, era: bool) -> str:
    if era:
        for name, first_day in ERAS:
            if day >= first_day:
                count = day.year - first_day.year + 1
                return f"{name}{'元' if count == 1 else count}年"
    return f"{day.year}年"


def long_date(day: date, era: bool = False) -> str:
    """`2026年11月5日`, or with `era` `令和8年11月5日`."""
    return f"{_year(day, era)}{short_date(day)}"


def short_date(day: date) -> str:
    return f"{day.month}月{day.day}日"


def long_month(month: Month, era: bool = False) -> str:
    return f"{_year(month.day(1), era)}{month.number}月"


def short_period(period: Period) -> str:
    return f"{short_date(period.start)}～{short_date(period.last_day)}"


def long_period(period: Period, era: bool = False) -> str:
    return f"{long_date(period.start, era)}～{long_date(period.last_day, era)}"
