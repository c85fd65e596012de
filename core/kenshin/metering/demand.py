"""Contract power where maximum demand sets it."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal

from kenshin.base.money import ZERO, half_up
from kenshin.base.periods import DAY, Month, Period
from kenshin.metering.half_hours import Load
from kenshin.metering.usage import Cycle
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


def _peak(metering: Metering, days: Period) -> Decimal | None:
    """Known only from half hours."""
    supply = metering.supply
    load = Load.read(metering.evidence.half_hours, supply.meter_on(days.last_day).number, days)
    return None if any(load.gaps()) else half_up(supply.with_loss(load.peak_kw() or ZERO))


def demand_for(metering: Metering, cycle: Cycle, day: date, demand: Decimal) -> Decimal:
    """The month's `demand` as it counts for `day`: what came after a change of equipment does not."""
    supply, period = metering.supply, cycle.period
    if metering.version(cycle.month).usage.added_equipment_from_its_day:
        for refit in supply.refits_after(day, period)[:1]:
            if refit.demand_before is not None:
                return min(demand, half_up(supply.with_loss(refit.demand_before)))
            return min(demand, _peak(metering, Period(period.start, refit.day)) or ZERO)
    for service in supply.services:
        if service.demand_floor is not None and day < service.start < period.end:
            before = _peak(metering, Period(period.start, service.start))
            return demand if before is None else min(demand, before)
    return demand


def contract_power(metering: Metering, month: Month, day: date, demands: Mapping[Month, Decimal]) -> Decimal:
    """On `day` of billing month `month`: the largest of `demands`, which an agreed reduction restarts."""
    first, floor = window(month)[0], ZERO
    for service in metering.supply.services:
        if service.demand_floor is not None and service.start <= day:
            # The first month that lies wholly after the reduction.
            restart = metering.schedule.month_covering(service.start - DAY).plus(1)
            first = max(first, restart)
            floor = service.demand_floor if month.since(restart) < WINDOW_MONTHS else ZERO
            rest = Period(
                service.start, min(metering.schedule.closing(restart.plus(-1)), metering.supply.life.end)
            )
            if rest.days > 0 and restart > window(month)[0]:
                floor = max(floor, _peak(metering, rest) or ZERO)
    return max([floor, *(demand for of, demand in demands.items() if first <= of <= month)])
