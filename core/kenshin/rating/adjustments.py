"""The lines whose prices change by the month: fuel adjustment, relief, the office's own, and the levy."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.japanese import number, price
from kenshin.base.money import ZERO, cut_to_yen
from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.metering.blocks import Cause, blocked
from kenshin.rating.bill import Line, LineKind, Pricing
from kenshin.rating.lines import result, usage_line, worked_line
from kenshin.rating.portions import Portion, Tariff
from kenshin.rating.prices import Adjustment, UnitPrices
from kenshin.rating.reductions import Allowance, AllowanceKind
from kenshin.terms.model import Topic, Version
from kenshin.terms.rules import AdjustmentKind, Per, Surcharge


class MonthlyLines(Struct, frozen=True):
    """The `version` of the period's last day says which there are. Their prices always hold tax."""

    portions: list[Portion]
    version: Version
    month: Month
    prices: UnitPrices

    def adjustments(self) -> Iterator[Line]:
        prices, clause = self.prices, self.version.clause
        if listed := self._under(AdjustmentKind.FUEL):
            if prices.fuel is None:
                raise self._missing(_("The fuel adjustment"))
            yield from self._fuel("燃料費調整額", prices.fuel, listed, clause(Topic.FUEL))
            if prices.island:
                label = "離島ユニバーサルサービス調整額"
                yield from self._fuel(label, prices.island, listed, clause(Topic.ISLAND))
        if prices.relief and (listed := self._under(AdjustmentKind.RELIEF)):
            label = "国の支援による値引き"
            yield usage_line(
                LineKind.RELIEF, label, _chargeable(listed), -prices.relief, clause(Topic.RELIEF)
            )
        for surcharge in self.version.surcharges:
            yield from self._surcharge(surcharge)

    def levy(self, allowances: Iterable[Allowance]) -> Iterator[Line]:
        if not (listed := self._under(AdjustmentKind.LEVY)):
            return
        kwh, unit, clause = _chargeable(listed), self.prices.levy, self.version.clause(Topic.LEVY)
        if unit is None:
            raise self._missing(_("The renewable energy levy"))
        levy = Decimal(cut_to_yen(kwh * unit))
        working = f"{number(kwh)}kWh × {price(unit)}円{result(kwh * unit, levy, '円')}"
        yield Line(LineKind.LEVY, "再エネ発電賦課金", levy, working, clause, kwh, "kWh", unit)
        for allowance in allowances:
            if allowance.kind is AllowanceKind.LEVY and allowance.percent and allowance.covers(self.month):
                exact = levy * allowance.percent / 100
                waived = Decimal(cut_to_yen(exact))
                working = f"{number(levy)}円 × {number(allowance.percent)}%{result(exact, waived, '円')}"
                label, pricing = "再エネ発電賦課金の減免", Pricing(percents=(allowance.percent,))
                yield Line(LineKind.LEVY, label, ZERO - waived, working, clause, pricing=pricing)
                return

    def _under(self, kind: AdjustmentKind) -> list[Portion]:
        """A price at cost already holds fuel adjustment, relief and levy."""
        return [p for p in self.portions if not p.tariff.plan.at_cost] if self.version.uses(kind) else []

    def _missing(self, name: str) -> Refused:
        message = _(
            "{name} for {month} is not entered. Enter the month's prices.", name=name, month=self.month
        )
        return blocked(Cause.PRICES, message)

    def _fuel(self, label: str, adjustment: Adjustment, listed: list[Portion], clause: str) -> Iterator[Line]:
        for portion in listed:
            if portion.tariff.plan.minimum_charge is not None:
                if adjustment.block is None:
                    raise self._missing(_("The adjustment for the minimum charge's block"))
                exact = portion.tariff.active.of(adjustment.block)
                formula = f"{price(adjustment.block)}円{portion.tariff.active}"
                yield _monthly(
                    LineKind.FUEL, f"{label}（最低料金分）", portion.tariff, exact, formula, clause
                )
        kwh = sum([max(ZERO, portion.kwh - portion.tariff.block_kwh) for portion in listed], ZERO)
        yield usage_line(LineKind.FUEL, label, kwh, adjustment.unit, clause, adjustment.working)

    def _surcharge(self, surcharge: Surcharge) -> Iterator[Line]:
        name, clause = surcharge.name, surcharge.clause
        unit_price = self.prices.surcharges.get(name, surcharge.price)
        if unit_price is None:
            raise self._missing(name)
        if surcharge.per is Per.USAGE:
            used = sum((portion.kwh for portion in self.portions), ZERO)
            yield usage_line(
                LineKind.SURCHARGE, name, used, unit_price, clause, "", self.version.commodity.unit
            )
            return
        for portion in self.portions:
            kw = portion.tariff.size.kilo if portion.tariff.size else surcharge.deemed_kw
            if kw is None:
                raise blocked(
                    Cause.CONTRACT, _("A plan has no contract size. Enter how many kW it counts as.")
                )
            formula = f"{number(kw)}kW × {price(unit_price)}円{portion.tariff.active}"
            exact = portion.tariff.active.of(kw * unit_price)
            line = _monthly(LineKind.SURCHARGE, name, portion.tariff, exact, formula, clause)
            yield replace(line, quantity=kw, unit="kW", price=unit_price)


def _monthly(kind: LineKind, name: str, tariff: Tariff, exact: Decimal, formula: str, clause: str) -> Line:
    return worked_line(kind, name + tariff.tag, exact, formula, clause, tariff.pricing(name, tariff.active))


def _chargeable(portions: Iterable[Portion]) -> Decimal:
    """A 最低料金 block counts in full, whatever was used."""
    return sum([max(portion.kwh, portion.tariff.block_kwh) for portion in portions], ZERO)
