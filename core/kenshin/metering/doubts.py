"""Usage that is possible but unlikely. It warns, and stops nothing."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from statistics import median_high
from typing import TypeVar

from kenshin.base.i18n import _
from kenshin.base.japanese import number
from kenshin.base.money import half_up
from kenshin.base.periods import Month
from kenshin.metering.supply import Supply
from kenshin.metering.usage import Cycle
from kenshin.terms.commodities import Commodity

T = TypeVar("T")

_USUAL_PERIODS = 3
_SHORT_STAY_DAYS = 5


def recent(history: Mapping[Month, T], month: Month, months: int) -> list[T]:
    """What `history` has for so many months before `month`, latest first."""
    return [history[m] for back in range(1, months + 1) if (m := month.plus(-back)) in history]


def usual_usage(history: Mapping[Month, Decimal], month: Month, interval: int = 1) -> Decimal | None:
    """The median of the last three periods, which one odd period does not sway."""
    figures = recent(history, month, _USUAL_PERIODS * interval)
    return median_high(figures) if figures else None


def demand_doubts(kwh: Decimal, demand: Decimal | None, cycle: Cycle) -> Iterator[str]:
    """No half hour can have drawn less than the month's average. Demand is rounded to the kW."""
    hours = 24 * cycle.period.days
    if demand is not None and kwh > (demand + 1) * hours:
        yield _(
            "A maximum demand of {demand} kW is too small for {kwh} kWh, which need at least {least} kW. "
            "Check that it has the multiplier in it.",
            demand=number(demand),
            kwh=number(kwh),
            least=number(kwh // hours),
        )


def usage_doubts(
    kwh: Decimal, cycle: Cycle, supply: Supply, history: Mapping[Month, Decimal]
) -> Iterator[str]:
    days = cycle.period.days
    size = supply.service_on(cycle.period.last_day).size
    usual = usual_usage(history, cycle.month, supply.interval)
    expected = usual and half_up(usual * days / max(days, cycle.reading_days))
    if size and supply.commodity is Commodity.ELECTRICITY and kwh > (most := size.kilo * 24 * days):
        yield _(
            "{kwh} kWh is more than a {size} contract can draw in {days} days ({most} kWh). "
            "Check the reading.",
            kwh=number(kwh),
            size=size,
            days=days,
            most=number(most),
        )
    elif not kwh:
        if days > _SHORT_STAY_DAYS and not all(map(supply.is_stopped, cycle.period.dates())):
            yield _("Nothing was used, though the room is occupied. Check the reading and the meter.")
    elif expected and not expected / 2 <= kwh <= expected * 2:
        values = {"kwh": number(kwh), "usual": number(expected), "unit": supply.commodity.unit}
        if kwh > expected:
            yield _("{kwh} {unit} is over twice the usual {usual} {unit}. Check the reading.", **values)
        else:
            yield _("{kwh} {unit} is under half the usual {usual} {unit}. Check the reading.", **values)
