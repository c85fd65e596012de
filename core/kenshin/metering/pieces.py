"""A period cut wherever plan, size, prices, season or stoppage changes, with the usage of each piece."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from itertools import accumulate, pairwise

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import ONE, ZERO
from kenshin.base.periods import Period
from kenshin.base.quantities import Size
from kenshin.metering.blocks import Cause, blocked
from kenshin.metering.half_hours import Load
from kenshin.metering.sharing import by_running_total, by_weight
from kenshin.metering.supply import Supply
from kenshin.metering.usage import WHOLE, Cycle, Dials
from kenshin.terms.eligibility import plan_problems
from kenshin.terms.model import Terms, Version
from kenshin.terms.plans import Plan, is_summer
from kenshin.terms.rules import ChangeRule, RevisionRule, SeasonRule, StoppedBasic


class Piece(Struct, frozen=True):
    period: Period
    version: Version
    plan: Plan
    """At the contract's own prices, where it has them."""
    size: Size | None
    summer: bool
    stopped: bool
    kwh: Dials
    power_factor: int | None = None
    """Where it is not the month's, since equipment changed that afterwards."""


def version_for(terms: Terms, period: Period, day: date) -> Version:
    """The version that prices `day` of `period`."""
    deciding_day = {
        RevisionRule.WHOLE_PERIOD: period.last_day,
        RevisionRule.BY_DAYS: day,
        RevisionRule.NEXT_PERIOD: period.start,
    }
    for version in reversed(terms.versions):
        if version.effective <= deciding_day[version.part_month.revision]:
            return version
    first = terms.versions[0]
    if first.effective < period.end:
        return first
    message = _(
        "The terms “{terms}” have prices only from {day}. Add an earlier version.",
        terms=terms.name,
        day=first.effective,
    )
    raise blocked(Cause.PRICES, message)


def cut(supply: Supply, terms: Terms, cycle: Cycle, power_on: Callable[[date], Decimal]) -> list[Piece]:
    """The pieces, without usage yet. `power_on` gives a contract power that demand sets."""
    period = cycle.period
    rules = version_for(terms, period, period.last_day)
    splits = rules.part_month.changes is ChangeRule.SPLIT
    by_month = rules.usage.seasons is SeasonRule.BILLING_MONTH
    counts_stops = rules.part_month.stopped_basic is not StoppedBasic.FULL

    cuts = {version.effective for version in terms.versions}
    cuts.update(service.start for service in supply.services if service.month is None)
    cuts.update(refit.day for refit in supply.refits)
    cuts.update(day for stop in supply.stops for day in (stop.start, stop.end) if day)
    cuts.update(date(year, month, 1) for year in {period.start.year, period.end.year} for month in (7, 10))
    inner = sorted(day for day in cuts if period.start < day < period.end)

    pieces = []
    for start, end in pairwise([period.start, *inner, period.end]):
        version = version_for(terms, period, start)
        deciding_day = start if splits else period.last_day
        service = supply.service_on(deciding_day, cycle.month)
        problems = plan_problems(version, service.plan, service.size, service.prices)
        plan, size = version.plan(service.plan), service.size
        if plan is None or problems:
            raise blocked(Cause.CONTRACT, problems[0].message)
        if size is None and plan.size_unit:
            size = Size(max(power_on(deciding_day), plan.min_size or ZERO), plan.size_unit)
        if plan.agreed_prices:
            plan = plan.with_agreed(service.prices)
        summer = plan.seasonal and is_summer(cycle.month.day(1) if by_month else start)
        stopped = counts_stops and supply.is_stopped(start)
        refits = supply.refits_after(start, period) if rules.part_month.power_factor_by_days else ()
        factor = next(filter(None, (refit.power_factor_before for refit in refits)), None)
        pieces.append(Piece(Period(start, end), version, plan, size, summer, stopped, {}, factor))
    return pieces


def measured(pieces: list[Piece], load: Load, supply: Supply) -> list[Piece]:
    """Each piece with what its half hours add up to."""
    rules = pieces[-1].version.usage
    exact = [
        load.by_band(p.period, p.plan.bands, rules.band_calendar)
        if p.plan.bands
        else {WHOLE: load.total(p.period)}
        for p in pieces
    ]
    steps = {
        band: by_running_total(
            accumulate(supply.with_loss(dials.get(band, ZERO)) for dials in exact), rules.round_to_kwh
        )
        for band in {band for dials in exact for band in dials}
    }
    return [replace(p, kwh={band: steps[band][i] for band in exact[i]}) for i, p in enumerate(pieces)]


def shared(pieces: list[Piece], kwh: Dials) -> list[Piece]:
    """Each piece with its share of `kwh` by days × size. Stopped days weigh nothing."""
    if len(pieces) == 1:
        return [replace(pieces[0], kwh=_for_plan(pieces[0].plan, kwh))]
    sized = all(p.size and p.size.amount for p in pieces)
    weights = [p.period.days * (p.size.kilo if sized and p.size else ONE) for p in pieces]
    if not all(p.stopped for p in pieces):
        weights = [ZERO if p.stopped else weight for p, weight in zip(pieces, weights, strict=True)]
    rounded = pieces[-1].version.usage.round_to_kwh
    shares = {band: by_weight(figure, weights, rounded) for band, figure in kwh.items()}
    return [
        replace(p, kwh=_for_plan(p.plan, {band: parts[i] for band, parts in shares.items()}))
        for i, p in enumerate(pieces)
    ]


def _for_plan(plan: Plan, kwh: Dials) -> Dials:
    if not plan.bands:
        return {WHOLE: sum(kwh.values(), ZERO)}
    if set(kwh) != set(plan.energy_names):
        message = _(
            "{plan} needs usage for each time band ({bands}). "
            "Use half-hourly data, or a meter with a register for each band.",
            plan=plan.name,
            bands="、".join(plan.energy_names),
        )
        raise blocked(Cause.CONTRACT, message)
    return kwh
