"""A period cut wherever plan, size, prices, season or stoppage changes, with the usage of each piece."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import ONE, ZERO, half_up
from kenshin.base.periods import Period
from kenshin.base.quantities import Size
from kenshin.metering.blocks import Cause, blocked
from kenshin.metering.half_hours import Load
from kenshin.metering.sharing import by_weight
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

    def __hash__(self) -> int:
        return hash((self.period, self.plan, self.size, *self.kwh.values()))


def version_for(terms: Terms, period: Period, day: date) -> Version:
    """The version that prices `day` of `period`."""
    for version in reversed(terms.versions):
        if version.effective <= period.start or version.effective <= _deciding_day(version, period, day):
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


def _deciding_day(version: Version, period: Period, day: date) -> date:
    """The day by which a version must be in force to price `day`."""
    return {
        RevisionRule.WHOLE_PERIOD: period.last_day,
        RevisionRule.BY_DAYS: day,
        RevisionRule.NEXT_PERIOD: period.start,
    }[version.part_month.revision]


def _edges(supply: Supply, terms: Terms, period: Period) -> list[date]:
    """The period's start, each day on which something changes, and its end."""
    days = [*_season_starts(period)]
    days += [version.effective for version in terms.versions]
    days += [service.start for service in supply.services if service.month is None]
    for refit in supply.refits:
        days.append(refit.day)
    for stop in supply.stops:
        days += filter(None, (stop.start, stop.end))
    return [period.start, *sorted({day for day in days if period.start < day < period.end}), period.end]


@lru_cache(maxsize=1024)
def _season_starts(period: Period) -> tuple[date, ...]:
    return tuple(date(year, month, 1) for year in {period.start.year, period.end.year} for month in (7, 10))


def cut(supply: Supply, terms: Terms, cycle: Cycle, power_on: Callable[[date], Decimal]) -> list[Piece]:
    """The pieces, without usage yet. `power_on` gives a contract power that demand sets."""
    period = cycle.period
    rules = version_for(terms, period, period.last_day)
    splits = rules.part_month.changes is ChangeRule.SPLIT

    pieces = []
    for start, end in pairwise(_edges(supply, terms, period)):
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
        summer = plan.seasonal and is_summer(
            cycle.month.day(1) if rules.usage.seasons is SeasonRule.BILLING_MONTH else start
        )
        stopped = supply.is_stopped(start) and rules.part_month.stopped_basic is not StoppedBasic.FULL
        refits = supply.refits_after(start, period) if rules.part_month.power_factor_by_days else ()
        factor = next(filter(None, [refit.power_factor_before for refit in refits]), None)
        pieces.append(Piece(Period(start, end), version, plan, size, summer, stopped, {}, factor))
    return pieces


def measured(pieces: list[Piece], load: Load, supply: Supply) -> list[Piece]:
    """Each piece with what its half hours add up to."""
    rules = pieces[-1].version.usage
    found, exact, billed = [], dict[str, Decimal](), dict[str, Decimal]()
    for piece in pieces:
        period, bands = piece.period, piece.plan.bands
        own = load.by_band(period, bands, rules.band_calendar) if bands else {WHOLE: load.total(period)}
        kwh = {}
        for band, figure in own.items():
            # Running totals are rounded, so that the pieces add up to the rounded whole.
            exact[band] = so_far = exact.get(band, ZERO) + supply.with_loss(figure)
            so_far = half_up(so_far) if rules.round_to_kwh else so_far
            kwh[band], billed[band] = so_far - billed.get(band, ZERO), so_far
        found.append(replace(piece, kwh=kwh))
    return found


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
