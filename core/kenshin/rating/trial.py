"""A made-up month on one plan, priced as a real one is, to see what a set of terms does."""

from datetime import timedelta
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import ZERO
from kenshin.base.periods import Month, Period
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.base.quantities import Size, SizeUnit, total_kwh
from kenshin.metering import pieces
from kenshin.metering.schedule import Schedule
from kenshin.metering.supply import Service, Supply
from kenshin.metering.usage import Basis, Cycle, Dials
from kenshin.rating.bill import Bill
from kenshin.rating.charge import Conditions, charge_lines
from kenshin.rating.prices import Adjustment, UnitPrices
from kenshin.rating.reductions import Reduction
from kenshin.terms.commodities import Commodity
from kenshin.terms.eligibility import nearest_size, plan_problems
from kenshin.terms.model import Terms, Version
from kenshin.terms.plans import Plan, Sizing

_LARGEST_FIGURE = 10**7
_HOUSEHOLD = Size(Decimal(30), SizeUnit.AMPERE)
STANDARD_POWER_FACTOR = 85
USUAL_USAGE = {Commodity.ELECTRICITY: 300, Commodity.WATER: 20, Commodity.GAS: 30}


class Trial(Struct, frozen=True, kw_only=True):
    """The fuel unit stands for the island adjustment too."""

    month: Month
    reading_day: int | None = None
    """Empty for a calendar month."""
    kwh: Dials
    fuel_unit: Decimal
    levy: Decimal
    size: Decimal | None = None
    """In the plan's unit. It is the month's maximum demand too."""
    days: int | None = None
    """For a move-in, the days from it to the period's end."""
    fuel_block: Decimal | None = None
    power_factor: int = STANDARD_POWER_FACTOR
    agreed: dict[str, Decimal] = {}
    cost: Decimal | None = None
    relief: Decimal | None = None
    surcharges: dict[str, Decimal] = {}
    reduction: Reduction | None = None
    tax_percent: Decimal


def usual_size(plan: Plan) -> Decimal:
    """The size to try when none is given."""
    if nearest := nearest_size(plan, _HOUSEHOLD):
        return nearest.amount
    return max((listed.size for listed in plan.basic_by_size), default=plan.max_size or ZERO)


def trial_cycle(trial: Trial) -> Cycle:
    whole = Schedule(trial.reading_day).period(trial.month)
    period = Period(whole.end - timedelta(days=trial.days or whole.days), whole.end)
    return Cycle(trial.month, period, whole.days, moved_in=trial.days is not None)


def trial_bill(version: Version, plan: Plan, trial: Trial) -> Bill:
    """For a version without problems. Raises `Refused` if the trial does not fit the plan."""
    _check(trial)
    size = None
    if plan.size_unit and trial.size is not None and plan.sizing is not Sizing.DEMAND:
        size = Size(trial.size, plan.size_unit)
    refuse_any(plan_problems(version, plan.name, size, trial.agreed))

    cycle = trial_cycle(trial)
    period = cycle.period
    supply = Supply(
        start=period.start, services=(Service(period.start, plan.name, size, trial.agreed),), meters=()
    )
    terms = Terms("", "", (replace(version, effective=period.start),))
    cut = pieces.cut(supply, terms, cycle, lambda _day: trial.size or ZERO)
    fuel = Adjustment(trial.fuel_unit, trial.fuel_block)
    prices = UnitPrices(fuel, None, trial.relief, trial.levy, trial.tax_percent, trial.cost, trial.surcharges)
    conditions = Conditions(prices, trial.reduction, demand=trial.size, power_factor=trial.power_factor)
    return Bill(
        contract="",
        place="",
        month=trial.month,
        period=period,
        plan=plan.name,
        size=cut[-1].size,
        usage=total_kwh(trial.kwh.values()),
        basis=Basis.REGISTER,
        commodity=version.commodity,
        tax_percent=trial.tax_percent,
        tax_rounding=version.tax.rounding,
        lines=charge_lines(pieces.shared(cut, trial.kwh), cycle, conditions),
    )


def _check(trial: Trial) -> None:
    if trial.days is not None and not 1 <= trial.days <= trial.month.length:
        message = _("Enter a number from {least} to {most}.", least=1, most=trial.month.length)
        raise Refused(Problem(message, "days"))
    signed = (trial.fuel_unit, trial.fuel_block or ZERO, *trial.surcharges.values())
    others = (trial.levy, trial.size, trial.cost, *trial.kwh.values(), *trial.agreed.values())
    figures = (*map(abs, signed), *filter(None, others))
    if not all(0 <= figure < _LARGEST_FIGURE for figure in figures) or not 0 <= trial.power_factor <= 100:
        raise Refused(_("A figure of the trial is negative or too large. Correct it."))
