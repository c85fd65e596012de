"""When a building's meters are due to be read."""

from datetime import date
from functools import cached_property

from msgspec import Struct, field

from kenshin.base.periods import Month, Period


class Schedule(Struct, frozen=True, dict=True):
    reading_day: int | None
    """Empty for calendar months."""
    moved: dict[Month, date] = field(default_factory=dict)

    def closing(self, month: Month) -> date:
        """The scheduled reading that closes a billing month."""
        if self.reading_day is None:
            return month.plus(1).day(1)
        return self.moved.get(month) or month.day(self.reading_day)

    def period(self, month: Month) -> Period:
        return Period(self.closing(month.plus(-1)), self.closing(month))

    def nearest_month(self, day: date) -> Month:
        """The billing month that a reading on `day` belongs to; the earlier one if two are as near."""
        return (self._placed.get(day) or self._place(day))[0]

    def month_covering(self, day: date) -> Month:
        """The billing month whose scheduled period holds `day`."""
        return (self._placed.get(day) or self._place(day))[1]

    @cached_property
    def _placed(self) -> dict[date, tuple[Month, Month]]:
        """Every room of the building asks about the same few days."""
        return {}

    def _place(self, day: date) -> tuple[Month, Month]:
        covering = Month.of(day).plus(-1)
        while self.closing(covering) <= day:
            covering = covering.plus(1)
        earlier = covering.plus(-1)
        nearest = earlier if day - self.closing(earlier) <= self.closing(covering) - day else covering
        return self._placed.setdefault(day, (nearest, covering))
