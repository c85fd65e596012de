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
from kenshin.terms.rules import FuelFormula, Voltage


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


class NationalPrices(Struct, frozen=True):
    """One billing month of the government's tables, in yen per kWh."""

    month: Month
    levy: Decimal | None = None
    relief_low: Decimal | None = None
    relief_high: Decimal | None = None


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


def _adjustment(
    formula: FuelFormula | None, entered: EnteredPrices, unit: Decimal | None, block: Decimal | None
) -> Adjustment | None:
    if unit is not None:
        return Adjustment(unit, block)
    if formula is None or entered.crude is None or entered.lng is None or entered.coal is None:
        return None
    return adjustment_from_trade(formula, entered.crude, entered.lng, entered.coal)


def unit_prices(
    entered: EnteredPrices,
    version: Version,
    national: NationalPrices,
    takes_relief: bool,
    tax_percent: Decimal,
) -> UnitPrices:
    relief = entered.relief
    if relief is None and takes_relief:
        relief = national.relief_high if version.voltage is Voltage.HIGH else national.relief_low
    return UnitPrices(
        fuel=_adjustment(version.fuel, entered, entered.fuel_unit, entered.fuel_block),
        island=_adjustment(version.island, entered, entered.island_unit, entered.island_block),
        relief=relief,
        levy=national.levy if entered.levy is None else entered.levy,
        tax_percent=tax_percent,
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
