"""The unit prices that change by the month: fuel adjustment, relief and levy."""

import csv
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import cache

from msgspec import Struct

from kenshin.base.japanese import number, price
from kenshin.base.money import SEN, half_up
from kenshin.base.periods import Month
from kenshin.base.resources import RESOURCES
from kenshin.terms.model import Version
from kenshin.terms.rules import AdjustmentKind, FuelFormula, Voltage

TradePrices = tuple[Decimal, Decimal, Decimal]
"""Of crude oil, LNG and coal."""


class EnteredPrices(Struct, frozen=True):
    """What the clerk entered for one set of terms and one billing month. Empty is not zero."""

    terms: str
    month: Month
    fuel_unit: Decimal | None = None
    """Before relief."""
    fuel_block: Decimal | None = None
    """Per contract, for a 最低料金 plan's first block."""
    crude: Decimal | None = None
    lng: Decimal | None = None
    coal: Decimal | None = None
    island_unit: Decimal | None = None
    island_block: Decimal | None = None
    relief: Decimal | None = None
    levy: Decimal | None = None
    surcharges: dict[str, Decimal] | None = None
    """The office's own, by name."""

    @property
    def trade(self) -> "TradePrices | None":
        if self.crude is None or self.lng is None or self.coal is None:
            return None
        return self.crude, self.lng, self.coal


class NationalPrices(Struct, frozen=True):
    """One billing month of the government's tables, in yen per kWh."""

    month: Month
    levy: Decimal | None = None
    relief_low: Decimal | None = None
    relief_high: Decimal | None = None

    def relief(self, voltage: Voltage) -> Decimal | None:
        return self.relief_high if voltage is Voltage.HIGH else self.relief_low


class TaxRate(Struct, frozen=True):
    start: date
    percent: Decimal


class Adjustment(Struct, frozen=True):
    """燃料費調整 or 離島ユニバーサルサービス調整."""

    unit: Decimal
    block: Decimal | None = None
    working: str = ""


class UnitPrices(Struct, frozen=True):
    """None is unknown, and blocks a bill that needs it. Only relief may simply be absent."""

    fuel: Adjustment | None
    island: Adjustment | None
    relief: Decimal | None
    levy: Decimal | None
    tax_percent: Decimal
    cost: Decimal | None = None
    """What the building paid for a kWh, for a plan that bills at cost."""
    surcharges: dict[str, Decimal] = {}

    def __hash__(self) -> int:
        return hash((self.fuel, self.cost))

    def lack_any(self, version: Version) -> bool:
        """Whether every bill under `version` has to wait for the month's prices."""
        return (
            (self.fuel is None and version.charges(AdjustmentKind.FUEL))
            or (self.levy is None and version.charges(AdjustmentKind.LEVY))
            or any(s.price is None and s.name not in self.surcharges for s in version.surcharges)
        )


def trade_months(month: Month) -> tuple[Month, Month]:
    """The first and last month of the trade prices that a billing month uses."""
    return month.plus(-5), month.plus(-3)


def adjustment_from_trade(formula: FuelFormula, crude: Decimal, lng: Decimal, coal: Decimal) -> Adjustment:
    weighted = half_up(crude) * formula.crude + half_up(lng) * formula.lng + half_up(coal) * formula.coal
    average = half_up(weighted / 100) * 100
    capped = formula.cap is not None and average > formula.cap
    if formula.cap is not None:
        average = min(average, formula.cap)

    def unit(base_unit: Decimal) -> Decimal:
        return half_up((average - formula.base_price) * base_unit / 1000, SEN)

    working = (
        f"単価 =（平均燃料価格{number(average)}円{'〔上限〕' if capped else ''}"
        f" − {number(formula.base_price)}円）× {formula.base_unit} ÷ 1,000"
        f" = {price(unit(formula.base_unit))}円"
    )
    block = None if formula.block_base_unit is None else unit(formula.block_base_unit)
    return Adjustment(unit(formula.base_unit), block, working)


def _fuel_and_island(
    entered: EnteredPrices, version: Version, shared_trade: TradePrices | None
) -> tuple[Adjustment | None, Adjustment | None]:
    """Utilities publish the two as one unit, so a unit that is entered alone holds both."""
    trade = entered.trade or (shared_trade if entered.fuel_unit is None else None)
    fuel = adjustment_from_trade(version.fuel, *trade) if version.fuel and trade else None
    island = adjustment_from_trade(version.island, *trade) if version.island and trade else None
    if entered.island_unit is not None:
        island = Adjustment(entered.island_unit, entered.island_block)
    if entered.fuel_unit is not None:
        remark = "離島ユニバーサルサービス調整を含みます" if version.island and not island else ""
        fuel = Adjustment(entered.fuel_unit, entered.fuel_block, remark)
    return fuel, island


def unit_prices(
    entered: EnteredPrices,
    version: Version,
    *,
    relief: Decimal | None,
    levy: Decimal | None,
    trade: TradePrices | None,
    tax_percent: Decimal,
) -> UnitPrices:
    """`relief`, `levy` and `trade` serve all terms, and give way to what is entered for these."""
    fuel, island = _fuel_and_island(entered, version, trade)
    relief = relief if entered.relief is None else entered.relief
    levy = levy if entered.levy is None else entered.levy
    uses_fuel = version.uses(AdjustmentKind.FUEL)
    return UnitPrices(
        fuel=fuel if uses_fuel else None,
        island=island if uses_fuel else None,
        relief=relief if version.uses(AdjustmentKind.RELIEF) else None,
        levy=levy if version.uses(AdjustmentKind.LEVY) else None,
        tax_percent=tax_percent,
        surcharges=entered.surcharges or {},
    )


def _rows(name: str) -> Iterator[dict[str, str]]:
    return csv.DictReader((RESOURCES / "prices" / name).read_text(encoding="utf-8").splitlines())


@cache
def shipped_prices() -> dict[Month, NationalPrices]:
    levy = {
        month: Decimal(row["yen_per_kwh"])
        for row in _rows("levy.csv")
        for month in Month(row["first_billing_month"]).through(Month(row["last_billing_month"]))
    }
    relief = {
        Month(row["billing_month"]): (Decimal(row["low_voltage"]), Decimal(row["high_voltage"]))
        for row in _rows("relief.csv")
    }
    return {
        month: NationalPrices(month, levy.get(month), *relief.get(month, (None, None)))
        for month in sorted(levy.keys() | relief.keys())
    }


@cache
def shipped_tax_rates() -> tuple[TaxRate, ...]:
    return tuple(TaxRate(date.fromisoformat(r["first_day"]), Decimal(r["percent"])) for r in _rows("tax.csv"))
