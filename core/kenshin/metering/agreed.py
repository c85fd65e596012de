"""Usage worked out without a sound reading: agreed (協定) by the terms' methods, or estimated (推定).

Workings are printed on the invoice, so they are Japanese.
"""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.japanese import long_date, number
from kenshin.base.money import ONE, SEN, ZERO, half_up
from kenshin.base.periods import Period
from kenshin.base.problems import Refused
from kenshin.metering.registers import added
from kenshin.metering.supply import Supply
from kenshin.metering.usage import WHOLE, Dials
from kenshin.terms.commodities import Commodity
from kenshin.terms.rules import EstimateRule, UsageRules

LEAST_REPLACEMENT_DAYS = 10


class Used(Struct, frozen=True):
    """What some earlier period used."""

    period: Period
    kwh: Dials


class Appliance(Struct, frozen=True):
    kw: Decimal
    hours: Decimal
    """In the whole period."""


class Worked(Struct, frozen=True):
    kwh: Dials
    working: str

    @property
    def total(self) -> Decimal:
        return _total(self.kwh)


def _total(kwh: Dials) -> Decimal:
    return sum(kwh.values(), ZERO)


class Reckoner(Struct, frozen=True):
    """For one contract's `period`. A method that cannot be used raises `Refused`."""

    supply: Supply
    period: Period
    rules: UsageRules

    @property
    def last_time(self) -> str:
        return "前月" if self.supply.interval == 1 else "前回"

    def spelled(self, kwh: Dials) -> str:
        return f"{number(_total(kwh))}{self.supply.commodity.unit}"

    def from_past(self, name: str, past: Sequence[Used]) -> Worked:
        """By days or, where the size was not the same throughout, by days × size."""
        kwh = added(*(used.kwh for used in past))
        if any(used.kwh.keys() != kwh.keys() for used in past):
            kwh = {WHOLE: _total(kwh)}
        then = self._sizes(used.period for used in past)
        now = self._sizes([self.period])
        if not then:
            raise Refused(_("Supply was stopped all that time, so its usage is no guide. Agree on a figure."))
        start = f"{name}の使用量 {self.spelled(kwh)}"
        if ZERO in (*then, *now) or len({*then, *now}) == 1:
            return self._scaled(kwh, len(now), len(then), f"{start} ÷ {len(then)}日 × {len(now)}日")
        working = f"{start} ÷（{self._weighed(then)}）×（{self._weighed(now)}）"
        return self._scaled(kwh, sum(now), sum(then), working)

    def _sizes(self, periods: Iterable[Period]) -> list[Decimal]:
        """Of each day of supply, in kVA or kW; zero where the contract has no agreed size."""
        days = (day for period in periods for day in period.dates() if not self.supply.is_stopped(day))
        sizes = (self.supply.service_on(day).size for day in days)
        electric = self.supply.commodity is Commodity.ELECTRICITY
        return [size.kilo if size and electric else ZERO for size in sizes]

    def _weighed(self, sizes: list[Decimal]) -> str:
        return " ＋ ".join(f"{sizes.count(size)}日 × 容量{number(size)}" for size in dict.fromkeys(sizes))

    def from_replacement(self, kwh: Dials, days: int) -> Worked:
        if days < LEAST_REPLACEMENT_DAYS:
            raise Refused(_("The new meter must have run for {days} days.", days=LEAST_REPLACEMENT_DAYS))
        working = f"取替後の計器の使用量 {self.spelled(kwh)} ÷ {days}日 × {self.period.days}日"
        return self._scaled(kwh, self.period.days, days, working)

    def from_reference(self, kwh: Decimal) -> Worked:
        return self._scaled({WHOLE: kwh}, 1, 1, "参考計器の計量値")

    def from_appliances(self, appliances: Sequence[Appliance]) -> Worked:
        most = 24 * self.period.days
        if not all(each.kw > 0 and 0 <= each.hours <= most for each in appliances):
            raise Refused(_("Enter a load above 0 kW, and from 0 to {most} hours.", most=most))
        terms = " ＋ ".join(f"{number(each.kw)}kW × {number(each.hours)}時間" for each in appliances)
        kwh = sum((each.kw * each.hours for each in appliances), ZERO)
        return self._scaled({WHOLE: kwh}, 1, 1, f"負荷設備 {terms}")

    def from_error(self, measured: Dials, percent: Decimal, found_on: date | None) -> Worked:
        """`percent` is positive for a meter that runs fast.

        Where the error's onset is unknown, `found_on` is the day that it was reported or found.
        """
        if percent <= -100:
            raise Refused(_("Enter an error above -100%."))
        if found_on and found_on >= self.period.end:
            raise Refused(
                _("An error of unknown onset is corrected only from the month that it was reported or found.")
            )
        error = f"{'−' if percent < 0 else '＋'} 誤差率{number(abs(percent))}%"
        remark = f"発生時期不明、{long_date(found_on)}に申出・発見。" if found_on else ""
        working = f"{remark}計量値 {self.spelled(measured)} ÷（100% {error}）"
        return self._scaled(measured, 100, 100 + percent, working)

    def estimate(self, last_month: Used) -> Worked:
        is_stopped = any(
            map(self.supply.is_stopped, Period(last_month.period.start, self.period.end).dates())
        )
        if self.rules.estimate is EstimateRule.LAST_MONTH and not is_stopped:
            return self._scaled(last_month.kwh, 1, 1, f"{self.last_time}の使用量")
        return self.from_past(self.last_time, [last_month])

    def _scaled(self, kwh: Dials, times: Decimal | int, over: Decimal | int, working: str) -> Worked:
        if min(kwh.values()) < 0:
            raise Refused(_("Enter 0 or more."))
        step = ONE if self.rules.round_to_kwh else SEN
        scaled = {band: half_up(figure * times / over, step) for band, figure in kwh.items()}
        return Worked(scaled, f"{working} ＝ {self.spelled(scaled)}")
