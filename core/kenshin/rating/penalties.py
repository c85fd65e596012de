"""Penalties and settlements, each as a line with its working. None is billed until the clerk confirms it."""

from datetime import date
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.japanese import long_date, long_period, number, price, yen
from kenshin.base.money import ZERO, Yen, cut_to_yen
from kenshin.base.periods import DAY, Month, Period, months_later
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.rating.bill import Line, LineKind, TaxClass
from kenshin.terms.model import Topic, Version
from kenshin.terms.plans import Plan
from kenshin.terms.rules import Renewal


def penalty_line(
    label: str, exact: Decimal | Fraction, formula: str, clause: str, tax_class: TaxClass = TaxClass.TAXED
) -> Line:
    amount = cut_to_yen(exact)
    working = f"{formula} = {yen(amount)}{'' if amount == exact else '（円未満切捨て）'}"
    return Line(LineKind.PENALTY, label, Decimal(amount), working, clause, tax_class=tax_class)


def not_in_terms() -> Refused:
    return Refused(
        _("The terms have no such charge. If the grid company bills you, pass on its cost instead.")
    )


def misuse(version: Version, evaded: Yen, tax_percent: Decimal) -> Line:
    rules = version.penalties
    if evaded <= 0:
        raise Refused(_("These figures leave no charge evaded. Enter what was really used."))
    exact, formula = evaded * rules.misuse_times, f"免れた金額 {yen(evaded)} × {number(rules.misuse_times)}"
    if rules.misuse_plus_tax:
        exact, formula = (
            exact * (100 + tax_percent) / 100,
            f"{formula} ＋ 消費税等相当額 {number(tax_percent)}%",
        )
    return penalty_line("違約金", exact, formula, version.clause(Topic.PENALTY))


def term_end(version: Version, start: date, day: date) -> date:
    """The first renewal from `day` on: the day after the running term's last."""
    anchor = date(start.year, 4, 1) if version.contract.renewal is Renewal.APRIL else start
    years = 0
    while (renewal := months_later(anchor, 12 * years)) < day or renewal <= start:
        years += 1
    return renewal


def early_termination(version: Version, monthly_basic: Decimal, left: Period) -> Line:
    """Whole months count from the end date, and the days over them as their share of the next month.

    It makes up for lost income and pays for no supply, so it bears no tax.
    """
    times = version.penalties.early_termination_times
    if times is None:
        raise not_in_terms()
    if left.days <= 0:
        raise Refused(
            Problem(_("The term is over by then, so nothing is due. Check the dates."), "term_last_day")
        )
    if monthly_basic <= 0:
        raise Refused(Problem(_("Enter an amount of 1 yen or more."), "basic"))
    months = Month.of(left.end).since(Month.of(left.start))
    months -= months_later(left.start, months) > left.end
    rest = Period(months_later(left.start, months), months_later(left.start, months + 1))
    days = (left.end - rest.start).days
    span = f"（{months}か月 ＋ {days}日 ÷ {rest.days}日）" if days else f"{months}か月"
    exact = Fraction(monthly_basic * times) * (months + Fraction(days, rest.days))
    formula = f"{long_period(left)}：基本料金 {price(monthly_basic)}円 × {span} × {number(times)}"
    return penalty_line(
        "中途解約の違約金", exact, formula, version.clause(Topic.PENALTY), tax_class=TaxClass.OUTSIDE
    )


GAS_SET_DIFFERENCE = "ガスセット割引の差額"


def gas_set_difference(plan: Plan, charged: Yen, plain: Yen, until: date) -> Line:
    """For a gas-set plan whose gas was never supplied."""
    formula = (
        f"{long_date(until - DAY)}までの{plan.without_gas}の料金 {yen(plain)} − ご請求済み {yen(charged)}"
    )
    return penalty_line(GAS_SET_DIFFERENCE, Decimal(plain - charged), formula, plan.clause)


class Lengths(Struct, frozen=True):
    """Metres of line that a connection needs."""

    overhead: Decimal = ZERO
    overhead_restrung: Decimal = ZERO
    underground: Decimal = ZERO
    underground_restrung: Decimal = ZERO


def _beyond(new: Decimal, restrung: Decimal, percent: Decimal, free: Decimal) -> tuple[Decimal, str]:
    counted = f" ＋ {number(restrung)}m × {number(percent)}%" if restrung else ""
    return new + restrung * percent / 100 - free, f"（{number(new)}m{counted} − {number(free)}m）"


def construction(version: Version, lengths: Lengths) -> Line:
    """Overhead and underground lines each have their own free length."""
    rules = version.penalties.construction
    if rules is None:
        raise not_in_terms()
    refuse_any(
        Problem(_("Enter 0 or more."), name)
        for name in lengths.__struct_fields__
        if getattr(lengths, name) < 0
    )
    overhead = _beyond(
        lengths.overhead,
        lengths.overhead_restrung,
        rules.overhead_restring_percent,
        rules.overhead_free_metres,
    )
    underground = _beyond(
        lengths.underground,
        lengths.underground_restrung,
        rules.underground_restring_percent,
        rules.underground_free_metres,
    )
    kinds = (("架空", *overhead, rules.overhead_price), ("地中", *underground, rules.underground_price))
    charged = [
        (metres * unit, f"{name}{steps} × {number(unit)}円")
        for name, metres, steps, unit in kinds
        if metres > 0
    ]
    if not charged:
        message = _(
            "Up to {overhead} m overhead and {underground} m underground are free, so nothing is due.",
            overhead=number(rules.overhead_free_metres),
            underground=number(rules.underground_free_metres),
        )
        raise Refused(message)
    exact = sum((amount for amount, _steps in charged), ZERO)
    formula = " ＋ ".join(steps for _amount, steps in charged)
    return penalty_line("工事費負担金", exact, formula, version.clause(Topic.CONSTRUCTION))


class Cost(StrEnum):
    """What can be passed on as it was billed to the office."""

    CONSTRUCTION = "工事費負担金"
    GRID_SETTLEMENT = "一般送配電事業者の精算金"
    GRID_PENALTY = "一般送配電事業者の違約金"
    DAMAGE = "設備の損害賠償金"


def passed_on(cost: Cost, amount: Yen) -> Line:
    if amount <= 0:
        raise Refused(Problem(_("Enter an amount of 1 yen or more."), "amount"))
    tax_class = TaxClass.OUTSIDE if cost is Cost.DAMAGE else TaxClass.TAXED
    return Line(LineKind.PENALTY, cost.value, Decimal(amount), f"実費 {yen(amount)}", tax_class=tax_class)
