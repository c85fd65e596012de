"""When a building's meters are due to be read."""

from datetime import date

from msgspec import Struct, field

from kenshin.base.periods import Month, Period


class Schedule(Struct, frozen=True):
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
        later = self.month_covering(day)
        earlier = later.plus(-1)
        return earlier if day - self.closing(earlier) <= self.closing(later) - day else later

    def month_covering(self, day: date) -> Month:
        """The billing month whose scheduled period holds `day`."""
        month = Month.of(day).plus(-1)
        while self.closing(month) <= day:
            month = month.plus(1)
        return month
