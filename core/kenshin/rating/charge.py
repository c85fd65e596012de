"""The charge for one period: usage and terms in, explained lines out."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.japanese import number, price
from kenshin.base.money import ONE, ZERO, Rounding, cut_to_sen, cut_to_yen
from kenshin.metering.blocks import Cause, blocked
from kenshin.metering.pieces import Piece
from kenshin.metering.usage import Cycle
from kenshin.rating.adjustments import MonthlyLines
from kenshin.rating.basic import basic_lines, power_factor_term
from kenshin.rating.bill import Line, LineKind, Pricing, SideCharge
from kenshin.rating.energy import energy_lines
from kenshin.rating.lines import lines_total, result, usage_line
from kenshin.rating.portions import Portion, portions
from kenshin.rating.prices import UnitPrices
from kenshin.rating.reductions import Allowance, AllowanceKind, Reduction, ReductionKind
from kenshin.terms.model import Topic
from kenshin.terms.plans import MINIMUM_MONTHLY
from kenshin.terms.rules import TaxInPrices

ROUNDING_WORDS = {Rounding.DOWN: "切捨て", Rounding.HALF_UP: "四捨五入", Rounding.UP: "切上げ"}


class Conditions(Struct, frozen=True):
    """What bears on a period's charge besides its usage and its plan."""

    prices: UnitPrices
    reduction: Reduction | None = None
    allowances: tuple[Allowance, ...] = ()
    demand: Decimal | None = None
    power_factor: int | None = None


def charge_lines(pieces: Sequence[Piece], cycle: Cycle, conditions: Conditions) -> tuple[Line, ...]:
    """Lines that add up to whole yen. Raises `Refused` if a price or a figure is missing."""
    parts, last = portions(pieces, cycle, conditions.reduction), pieces[-1]
    monthly = MonthlyLines(parts, last.version, cycle.month, conditions.prices)
    charge = _Charge(parts, last, cycle, conditions)
    lines = charge.lines(monthly.adjustments())
    if sewer := [found for part in parts if (found := part.sewer())]:
        # An amount off each month comes off once, and a rate off both charges.
        rates = tuple(allowance for allowance in conditions.allowances if allowance.amount is None)
        second = _Charge(sewer, last, cycle, replace(conditions, allowances=rates))
        lines += (_aside(line, SideCharge.SEWER) for line in second.lines())
    return (*lines, *monthly.levy(conditions.allowances), *charge.excess())


def _aside(line: Line, side: SideCharge) -> Line:
    return replace(line, pricing=replace(line.pricing, side=side))


class _Charge(Struct, frozen=True):
    """What is summed, cut to the yen and taxed as one."""

    portions: list[Portion]
    last: Piece
    cycle: Cycle
    conditions: Conditions

    def clause(self, topic: Topic) -> str:
        return self.last.version.clause(topic)

    @property
    def title(self) -> str:
        return self.portions[-1].tariff.title

    @property
    def adds_tax(self) -> bool:
        """The terms' checks let no period hold prices of both kinds."""
        return self.last.version.tax.prices is TaxInPrices.EXCLUDED

    def lines(self, adjustments: Iterable[Line] = ()) -> list[Line]:
        no_use, adds_tax = not any(portion.kwh for portion in self.portions), self.adds_tax
        lines, bases = list[Line](), []
        for portion in self.portions:
            own = [*basic_lines(portion.tariff, no_use, self.conditions.power_factor), *self.energy(portion)]
            lines += own
            bases.append((portion, own))
        if not adds_tax:
            lines += adjustments

        if top_up := self.minimum_top_up(lines):
            lines.append(top_up)
            bases = [(self.portions[-1], lines)]
        if self.conditions.reduction or self.conditions.allowances:
            totals = [(portion, lines_total(own)) for portion, own in bases]
            lines += self.reductions(totals, lines_total(lines))
        lines += self.rounding(lines)
        if adds_tax:
            lines.append(self.tax(lines_total(lines), self.title))
            lines += adjustments
            lines += self.rounding(lines)
        return lines

    def rounding(self, lines: list[Line]) -> list[Line]:
        subtotal = lines_total(lines)
        if not (sen := subtotal - cut_to_yen(subtotal)):
            return []
        label, working = f"{self.title}端数処理", f"小計 {price(subtotal)}円の円未満を切捨て"
        return [Line(LineKind.ROUNDING, label, -sen, working, self.clause(Topic.ROUNDING))]

    def tax(self, untaxed: Decimal, title: str) -> Line:
        percent, rounding = self.conditions.prices.tax_percent, self.last.version.tax.rounding
        exact = untaxed * percent / 100
        amount = rounding.to_yen(exact)
        remark = "" if amount == exact else f"（円未満{ROUNDING_WORDS[rounding]}）"
        working = f"税抜 {number(untaxed)}円 × {number(percent)}% = {number(amount)}円{remark}"
        return Line(LineKind.TAX, f"{title}消費税等相当額", Decimal(amount), working)

    def energy(self, portion: Portion) -> list[Line]:
        tariff = portion.tariff
        if not tariff.plan.at_cost:
            return energy_lines(portion)
        if (cost := self.conditions.prices.cost) is None:
            message = _(
                "The master meter's bill for {month} is not entered. Enter it.", month=self.cycle.month
            )
            raise blocked(Cause.MASTER_BILL, message)
        words, clause = tariff.commodity.words, tariff.plan.clause
        name, remark = f"{words.usage_charge}（実費）", "単価 = 親メーターの請求額 ÷ 使用量"
        label, pricing = name + tariff.tag, tariff.pricing(name)
        return [usage_line(LineKind.ENERGY, label, portion.kwh, cost, clause, remark, words.unit, pricing)]

    def minimum_top_up(self, lines: list[Line]) -> Line | None:
        parts = [
            (monthly, portion.tariff.active)
            for portion in self.portions
            if (monthly := portion.tariff.plan.minimum_monthly) is not None
        ]
        if not parts:
            return None
        minimum = sum([cut_to_sen(share.of(monthly)) for monthly, share in parts], ZERO)
        if (subtotal := lines_total(lines)) >= minimum:
            return None
        formula = " + ".join(f"{price(monthly)}円{share}" for monthly, share in parts)
        working = f"{MINIMUM_MONTHLY} {formula} − ここまでの小計 {price(subtotal)}円"
        label, clause = f"{MINIMUM_MONTHLY}との差額", self.last.plan.clause
        pricing = Pricing(months=sum((share.of(ONE) for _monthly, share in parts), ZERO))
        return Line(LineKind.MINIMUM, label, minimum - subtotal, working, clause, pricing=pricing)

    def reductions(self, bases: list[tuple[Portion, Decimal]], subtotal: Decimal) -> Iterator[Line]:
        """The building's total-rate reduction, then the contract's own. None takes the charge below zero."""
        base, room = sum((amount for _portion, amount in bases), ZERO), max(ZERO, subtotal)

        def taken_off(label: str, exact: Decimal, formula: str, *percents: Decimal) -> Line:
            nonlocal base, room
            amount = cut_to_sen(exact)
            working = formula + result(exact, amount) + ("、料金の額まで" if amount > room else "")
            amount = min(amount, room)
            base, room = base - amount, room - amount
            label, clause, pricing = (
                self.title + label,
                self.clause(Topic.REDUCTION),
                Pricing(percents=percents),
            )
            return Line(LineKind.REDUCTION, label, ZERO - amount, working, clause, pricing=pricing)

        reduction = self.conditions.reduction
        if reduction and reduction.kind is ReductionKind.TOTAL_RATE:
            by_rate: dict[Decimal, Decimal] = {}
            for portion, amount in bases:
                rate = reduction.value_for(portion.tariff.plan.name)
                by_rate[rate] = by_rate.get(rate, ZERO) + amount
            exact = sum((amount * rate / 100 for rate, amount in by_rate.items()), ZERO)
            formula = " + ".join(f"{price(amount)}円 × {number(rate)}%" for rate, amount in by_rate.items())
            yield taken_off("割引額", exact, formula, *by_rate)
        for allowance in self.conditions.allowances:
            if allowance.kind is AllowanceKind.LEVY or not allowance.covers(self.cycle.month):
                continue
            if allowance.percent is not None:
                formula = f"{price(base)}円 × {number(allowance.percent)}%"
                yield taken_off(
                    allowance.kind.value, base * allowance.percent / 100, formula, allowance.percent
                )
            elif allowance.amount is not None:
                yield taken_off(allowance.kind.value, allowance.amount, "月額")

    def excess(self) -> Iterator[Line]:
        plan, size, demand = self.last.plan, self.last.size, self.conditions.demand
        if size is None or not plan.needs_demand(size):
            return
        if demand is None:
            raise blocked(
                Cause.NO_READING, _("The month's maximum demand is missing. Enter it with the reading.")
            )
        if demand > size.amount and plan.basic_per_unit:
            factor, step = power_factor_term(self.conditions.power_factor) if plan.power_factor else (1, "")
            times = self.last.version.penalties.excess_times
            exact = (demand - size.amount) * plan.basic_per_unit * factor * times
            amount = Decimal(cut_to_yen(exact))
            formula = (
                f"（{number(demand)}kW − {size}）× {price(plan.basic_per_unit)}円{step} × {number(times)}"
            )
            yield Line(
                LineKind.EXCESS,
                "契約超過金",
                amount,
                formula + result(exact, amount, "円"),
                self.clause(Topic.EXCESS),
            )
            if self.adds_tax:
                yield _aside(self.tax(amount, "契約超過金の"), SideCharge.EXCESS)
