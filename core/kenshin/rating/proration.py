"""日割: the share of a month that some days pay for."""

from decimal import Decimal

from msgspec import Struct

from kenshin.base.money import half_up
from kenshin.base.periods import Month
from kenshin.metering.usage import Cycle
from kenshin.terms.rules import Denominator, PartMonthRules


class DayShare(Struct, frozen=True):
    days: int
    denominator: int
    months: int = 1
    """How many months the denominator stands for."""

    @property
    def whole(self) -> bool:
        return self.days == self.denominator

    def of(self, amount: Decimal) -> Decimal:
        return amount * self.months * self.days / self.denominator

    def of_kwh(self, kwh: Decimal) -> Decimal:
        return kwh * self.months if self.whole else half_up(self.of(kwh))

    def __str__(self) -> str:
        """The steps that it adds to a working."""
        months = f" × {self.months}か月" if self.months > 1 else ""
        return months if self.whole else f"{months} × {self.days}日 ÷ {self.denominator}日"


def denominator(cycle: Cycle, rules: PartMonthRules) -> int:
    if rules.denominator is Denominator.READING_PERIOD and (cycle.moved_in or cycle.final):
        return cycle.reading_days
    days, first = cycle.period.days, Month.of(cycle.period.start)
    month_days = sum(first.plus(later).length for later in range(cycle.months))
    is_off = rules.tolerance_days is not None and abs(days - month_days) > rules.tolerance_days
    return month_days if is_off else days
