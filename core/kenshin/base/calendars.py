"""Days off: national holidays, and what a set of terms adds to them."""

from datetime import date, timedelta
from functools import cache

from msgspec import Struct

_SATURDAY, _SUNDAY = 5, 6


@cache
def national_holidays(year: int) -> frozenset[date]:
    import holidays  # slow to import, and most screens never need it

    return frozenset(holidays.country_holidays("JP", years=year))


class Calendar(Struct, frozen=True, forbid_unknown_fields=True):
    """Sundays and national holidays are always off."""

    saturdays: bool = True
    days_off: tuple[str, ...] = ("12-31", "01-01", "01-02", "01-03")
    """Days that are off every year, as `MM-DD`. The default is the banks' calendar."""

    def is_off(self, day: date) -> bool:
        weekday = day.weekday()
        return (
            weekday == _SUNDAY
            or (self.saturdays and weekday == _SATURDAY)
            or day in national_holidays(day.year)
            or day.isoformat()[5:] in self.days_off
        )

    def business_day(self, day: date, step: int = 1) -> date:
        """`day`, moved `step` days at a time until it is not off."""
        while self.is_off(day):
            day += timedelta(days=step)
        return day


BANK_CALENDAR = Calendar()
