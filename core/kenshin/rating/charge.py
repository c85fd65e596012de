"""The charge for one period: usage and terms in, explained lines out."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.japanese import number, price
from kenshin.base.money import ZERO, cut_to_sen, cut_to_yen
from kenshin.base.problems import Refused
from kenshin.metering.blocks import Cause, blocked
from kenshin.metering.pieces import Piece
from kenshin.metering.usage import Cycle
from kenshin.rating.bill import Line, LineKind
from kenshin.rating.lines import kwh_line, lines_total, result, worked_line
from kenshin.rating.portions import Portion, basic_lines, energy_lines, portions, power_factor_term
from kenshin.rating.prices import Adjustment, UnitPrices
from kenshin.rating.reductions import Allowance, AllowanceKind, Reduction, ReductionKind
from kenshin.terms.model import Topic
from kenshin.terms.plans import MINIMUM_MONTHLY


class Conditions(Struct, frozen=True):
    """What bears on a period's charge besides its usage and its plan."""

    prices: UnitPrices
    reduction: Reduction | None = None
    allowances: Sequence[Allowance] = ()
    demand: Decimal | None = None
    power_factor: int | None = None


def charge_lines(pieces: list[Piece], cycle: Cycle, conditions: Conditions) -> list[Line]:
    """Lines that add up to whole yen. Raises `Refused` if a price or a figure is missing."""
    return _Charge(portions(pieces, cycle, conditions.reduction), pieces[-1], cycle, conditions).lines()


class _Charge(Struct, frozen=True):
    portions: list[Portion]
    last: Piece
    cycle: Cycle
    conditions: Conditions

    def clause(self, topic: Topic) -> str:
        return self.last.version.clause(topic)

    def lines(self) -> list[Line]:
        no_use = not any(portion.kwh for portion in self.portions)
        own = [
            [*basic_lines(portion, no_use, self.conditions.power_factor), *self.energy(portion)]
            for portion in self.portions
        ]
        lines = [line for part in own for line in part]
        # A price at cost already holds fuel adjustment, relief and levy.
        listed = [portion for portion in self.portions if not portion.plan.at_cost]
        chargeable_kwh = sum((max(portion.kwh, portion.block_kwh) for portion in listed), ZERO)
        if listed:
            lines += self.adjustments(listed, chargeable_kwh)

        bases = [(portion, lines_total(part)) for portion, part in zip(self.portions, own, strict=True)]
        if top_up := self.minimum_top_up(lines_total(lines)):
            lines.append(top_up)
            bases = [(self.portions[-1], lines_total(lines))]
        lines += self.reductions(bases, lines_total(lines))

        subtotal = lines_total(lines)
        if sen := subtotal - cut_to_yen(subtotal):
            working = f"小計 {price(subtotal)}円の円未満を切捨て"
            lines.append(Line(LineKind.ROUNDING, "端数処理", -sen, working, self.clause(Topic.ROUNDING)))
        if listed:
            lines += self.levy(chargeable_kwh)
        return [*lines, *self.excess()]

    def missing(self, name: str) -> Refused:
        message = _(
            "{name} for {month} is not entered. Enter the month's prices.", name=name, month=self.cycle.month
        )
        return blocked(Cause.PRICES, message)

    def energy(self, portion: Portion) -> Iterator[Line]:
        if not portion.plan.at_cost:
            yield from energy_lines(portion)
        elif (cost := self.conditions.prices.cost) is None:
            message = _(
                "The master meter's bill for {month} is not entered. Enter it.", month=self.cycle.month
            )
            raise blocked(Cause.MASTER_BILL, message)
        else:
            label, remark = f"電力量料金（実費）{portion.tag}", "単価 = 親メーターの請求額 ÷ 使用量"
            yield kwh_line(LineKind.ENERGY, label, portion.kwh, cost, portion.plan.clause, remark)

    def adjustments(self, listed: list[Portion], chargeable_kwh: Decimal) -> Iterator[Line]:
        prices = self.conditions.prices
        if prices.fuel is None:
            raise self.missing(_("The fuel adjustment"))
        yield from self.adjustment("燃料費調整額", prices.fuel, listed, self.clause(Topic.FUEL))
        if prices.island:
            yield from self.adjustment(
                "離島ユニバーサルサービス調整額", prices.island, listed, self.clause(Topic.ISLAND)
            )
        elif self.last.version.island:
            raise self.missing(_("The island adjustment"))
        if prices.relief:
            yield kwh_line(
                LineKind.RELIEF,
                "国の支援による値引き",
                chargeable_kwh,
                -prices.relief,
                self.clause(Topic.RELIEF),
            )

    def adjustment(
        self, label: str, adjustment: Adjustment, listed: list[Portion], clause: str
    ) -> Iterator[Line]:
        for portion in listed:
            if portion.plan.minimum_charge is not None:
                if adjustment.block is None:
                    raise self.missing(_("The adjustment for the minimum charge's block"))
                exact, formula = (
                    portion.active.of(adjustment.block),
                    f"{price(adjustment.block)}円{portion.active}",
                )
                yield worked_line(
                    LineKind.FUEL, f"{label}（最低料金分）{portion.tag}", exact, formula, clause
                )
        kwh = sum((max(ZERO, portion.kwh - portion.block_kwh) for portion in listed), ZERO)
        yield kwh_line(LineKind.FUEL, label, kwh, adjustment.unit, clause, adjustment.working)

    def minimum_top_up(self, subtotal: Decimal) -> Line | None:
        parts = [
            (p.plan.minimum_monthly, p.active) for p in self.portions if p.plan.minimum_monthly is not None
        ]
        minimum = sum((cut_to_sen(share.of(monthly)) for monthly, share in parts), ZERO)
        if not parts or subtotal >= minimum:
            return None
        formula = " + ".join(f"{price(monthly)}円{share}" for monthly, share in parts)
        working = f"{MINIMUM_MONTHLY} {formula} − ここまでの小計 {price(subtotal)}円"
        return Line(
            LineKind.MINIMUM, f"{MINIMUM_MONTHLY}との差額", minimum - subtotal, working, self.last.plan.clause
        )

    def reductions(self, bases: list[tuple[Portion, Decimal]], subtotal: Decimal) -> Iterator[Line]:
        """The building's total-rate reduction, then the contract's own. None takes the charge below zero."""
        base, room = sum((amount for _portion, amount in bases), ZERO), max(ZERO, subtotal)

        def taken_off(label: str, exact: Decimal, formula: str) -> Line:
            nonlocal base, room
            amount = cut_to_sen(exact)
            working = formula + result(exact, amount) + ("、料金の額まで" if amount > room else "")
            amount = min(amount, room)
            base, room = base - amount, room - amount
            return Line(LineKind.REDUCTION, label, ZERO - amount, working, self.clause(Topic.REDUCTION))

        reduction = self.conditions.reduction
        if reduction and reduction.kind is ReductionKind.TOTAL_RATE:
            by_rate: dict[Decimal, Decimal] = {}
            for portion, amount in bases:
                rate = reduction.value_for(portion.plan.name)
                by_rate[rate] = by_rate.get(rate, ZERO) + amount
            exact = sum((amount * rate / 100 for rate, amount in by_rate.items()), ZERO)
            formula = " + ".join(f"{price(amount)}円 × {number(rate)}%" for rate, amount in by_rate.items())
            yield taken_off("割引額", exact, formula)
        for allowance in self.conditions.allowances:
            if allowance.kind is AllowanceKind.LEVY or not allowance.covers(self.cycle.month):
                continue
            if allowance.percent is not None:
                formula = f"{price(base)}円 × {number(allowance.percent)}%"
                yield taken_off(allowance.kind.value, base * allowance.percent / 100, formula)
            elif allowance.amount is not None:
                yield taken_off(allowance.kind.value, allowance.amount, "月額")

    def levy(self, kwh: Decimal) -> Iterator[Line]:
        unit, clause = self.conditions.prices.levy, self.clause(Topic.LEVY)
        if unit is None:
            raise self.missing(_("The renewable energy levy"))
        levy = Decimal(cut_to_yen(kwh * unit))
        working = f"{number(kwh)}kWh × {price(unit)}円{result(kwh * unit, levy, '円')}"
        yield Line(LineKind.LEVY, "再エネ発電賦課金", levy, working, clause, kwh, "kWh", unit)
        for allowance in self.conditions.allowances:
            if (
                allowance.kind is AllowanceKind.LEVY
                and allowance.percent
                and allowance.covers(self.cycle.month)
            ):
                exact = levy * allowance.percent / 100
                waived = Decimal(cut_to_yen(exact))
                working = f"{number(levy)}円 × {number(allowance.percent)}%{result(exact, waived, '円')}"
                yield Line(LineKind.LEVY, "再エネ発電賦課金の減免", ZERO - waived, working, clause)
                return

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
