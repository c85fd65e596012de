"""Contract power where maximum demand sets it."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from kenshin.base.money import ZERO, half_up
from kenshin.base.periods import DAY, Month
from kenshin.metering.half_hours import Load
from kenshin.metering.walk import Metering

WINDOW_MONTHS = 12


def window(month: Month) -> list[Month]:
    return month.plus(1 - WINDOW_MONTHS).through(month)


def known_demands(
    metering: Metering, month: Month, billed: Mapping[Month, Decimal | None]
) -> dict[Month, Decimal]:
    """The maximum demand of the eleven months before `month`, as far as the book knows it."""
    supply = metering.supply
    first = metering.schedule.month_covering(supply.start)
    counts_earlier = metering.version(month).usage.counts_earlier_supplier
    known = {}
    for earlier in window(month)[:-1]:
        if billed.get(earlier) is not None:
            demand = billed[earlier]
        elif earlier in supply.earlier_demand and (counts_earlier or earlier >= first):
            demand = supply.earlier_demand[earlier]
        else:
            demand = _unbilled_demand(metering, earlier) if earlier >= first else None
        if demand is not None:
            known[earlier] = demand
    return known


def _unbilled_demand(metering: Metering, month: Month) -> Decimal | None:
    supply, schedule, evidence = metering.supply, metering.schedule, metering.evidence
    figures = [
        r.demand for r in evidence.readings if r.day > supply.start and schedule.nearest_month(r.day) == month
    ]
    if not any(figures) and (days := schedule.period(month).overlap(supply.life)):
        figures.append(Load.read(evidence.half_hours, supply.meter_on(days.last_day).number, days).peak_kw())
    known = [figure for figure in figures if figure is not None]
    return half_up(supply.with_loss(max(known))) if known else None


def contract_power(metering: Metering, month: Month, day: date, demands: Mapping[Month, Decimal]) -> Decimal:
    """On `day` of billing month `month`: the largest of `demands`, which an agreed reduction restarts."""
    first, floor = window(month)[0], ZERO
    for service in metering.supply.services:
        if service.demand_floor is not None and service.start <= day:
            # The first month that lies wholly after the reduction.
            restart = metering.schedule.month_covering(service.start - DAY).plus(1)
            first = max(first, restart)
            floor = service.demand_floor if month.since(restart) < WINDOW_MONTHS else ZERO
    return max([floor, *(demand for of, demand in demands.items() if first <= of <= month)])
