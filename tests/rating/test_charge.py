"""Rules that no scenario covers. Each expected amount is worked out here from the terms."""

import csv
from decimal import Decimal
from pathlib import Path

import pytest

from kenshin.base.money import five_down_six_up
from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.base.quantities import SizeUnit
from kenshin.office.contracts.buildings import save_building, with_reduction
from kenshin.office.settings import INVOICING, Invoicing
from kenshin.office.terms.prices import save_prices, save_tax_rate
from kenshin.rating.prices import EnteredPrices, TaxRate, adjustment_from_trade
from kenshin.rating.reductions import Allowance, AllowanceKind, PlanValue, Reduction, ReductionKind
from kenshin.terms.eligibility import Wiring, size_from_breaker
from kenshin.terms.files import presets
from kenshin.terms.rules import FuelFormula, RevisionRule
from tests.offices import day
from tests.worked import BULK_30A, BULK_TIERS, LEVY, F, amounts, bulk_bill, half_up, sen, tiered, yen

D = Decimal
FEBRUARY = Month("2026-02")
LIST_PRICE = BULK_30A + tiered(310, BULK_TIERS)


def february(office, terms="bulk-tokyo-2025", **columns):
    """310 kWh in the 31 days from 10 January."""
    office.building(terms)
    office.contract(**columns)
    office.read("2026-02-10", 1310)
    return office


def published_units():
    with (Path(__file__).parents[1] / "fixtures" / "fuel-units.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("row", published_units())
def test_fuel_units_agree_with_the_published_ones(row):
    formula = presets()[row["preset"]].versions[0].fuel
    trade = (D(row[name]) for name in ("crude", "lng", "coal"))
    assert adjustment_from_trade(formula, *trade).unit == D(row["published_unit_before_relief"])


def test_the_average_fuel_price_is_held_to_the_cap():
    formula = presets()["bulk-kansai-2025"].versions[0].fuel
    adjustment = adjustment_from_trade(formula, D(90_000), D(120_000), D(50_000))
    assert (adjustment.unit, adjustment.block) == (D("2.24"), D("33.66"))


@pytest.mark.parametrize(
    ("price", "rounded"), [("28.3158", "28.31"), ("28.316", "28.32"), ("28.31", "28.31")]
)
def test_five_down_six_up_looks_at_the_third_decimal_alone(price, rounded):
    assert five_down_six_up(D(price)) == D(rounded)


def test_a_month_without_a_fuel_price_blocks(office):
    save_prices(february(office).book, EnteredPrices("bulk-tokyo-2025", FEBRUARY))
    with pytest.raises(Refused, match="2026年2月分の燃料費調整が入力されていません"):
        office.draft("2026-02")


def test_the_shipped_relief_applies_only_to_an_office_that_takes_part(office):
    book = february(office).book
    save_prices(book, EnteredPrices("bulk-tokyo-2025", FEBRUARY, fuel_unit=D(0)))
    levy = yen(310 * F("3.98"))
    assert office.draft("2026-02").total == yen(LIST_PRICE - 310 * F("4.5")) + levy
    with book.transaction():
        book.settings.save(INVOICING, Invoicing(takes_relief=False))
    assert office.draft("2026-02").total == yen(LIST_PRICE) + levy


@pytest.mark.parametrize("rule", list(RevisionRule))
def test_a_revision_takes_over_in_each_of_three_ways(office, rule):
    plan = presets()["bulk-tokyo-2025"].versions[0].plans[0].repriced(lambda name, price: price * 2)
    revision = {"effective": day("2026-02-01"), "plans": (plan,), "part_month": {"revision": rule}}
    february(office, office.own_terms("bulk-tokyo-2025", revision))

    def part(days, times):
        widths = [half_up(F(width * days, 31)) for width in (120, 180)]
        return sen(BULK_30A * times * days / 31) + tiered(10 * days, BULK_TIERS, widths) * times

    charge = {
        RevisionRule.WHOLE_PERIOD: part(31, 2),
        RevisionRule.BY_DAYS: part(22, 1) + part(9, 2),
        RevisionRule.NEXT_PERIOD: part(31, 1),
    }[rule]
    assert office.draft("2026-02").total == yen(charge) + 310 * LEVY


def test_the_island_adjustment_is_a_second_formula(office):
    island = FuelFormula(D(1), D(0), D(0), D(79_300), D("0.003"))
    february(office, office.own_terms("bulk-tokyo-2025", island=island))
    (published,) = (line for line in office.draft("2026-02").all_lines() if line.kind == "fuel")
    assert "離島ユニバーサルサービス調整を含みます" in published.working
    office.load(
        "prices", {"約款": "own", "請求月": "2026-02", "原油価格": 68874, "LNG価格": 83931, "石炭価格": 18419}
    )
    # Averages of 44,600 and 68,900: (44,600 − 86,100) × 0.183 and (68,900 − 79,300) × 0.003, over 1,000.
    assert amounts(office.draft("2026-02"), "fuel") == [310 * F("-7.59"), 310 * F("-0.03")]


def test_rates_can_differ_by_plan_and_by_price(office):
    book = february(office).book
    own = (
        PlanValue("従量電灯B", D(10)),
        PlanValue("従量電灯B", D(0), "基本料金"),
        PlanValue("従量電灯C", D(50)),
    )
    save_building(
        book, with_reduction(book.buildings.get("A"), Reduction(ReductionKind.UNIT_RATE, D(3), own), None)
    )
    assert (
        office.draft("2026-02").total == yen(BULK_30A + tiered(310, ("26.82", "32.76", "36.44"))) + 310 * LEVY
    )


def test_a_reduction_is_dated(office):
    book = february(office).book
    reduction = Reduction(ReductionKind.TOTAL_RATE, D(10))
    save_building(book, with_reduction(book.buildings.get("A"), reduction, Month("2026-03")))
    office.read("2026-03-10", 1620)
    assert office.issue("2026-02").total == bulk_bill(310)
    assert office.draft("2026-03").total == yen(LIST_PRICE - sen(LIST_PRICE / 10)) + 310 * LEVY


def test_a_contracts_own_discounts_are_dated_rates_or_amounts(office):
    february(office).edit(
        allowances=(
            Allowance(AllowanceKind.ADJUSTMENT, FEBRUARY, FEBRUARY, percent=D("2.5")),
            Allowance(AllowanceKind.ADDED_VALUE, FEBRUARY, amount=D(300)),
        )
    )
    office.read("2026-03-10", 1620)
    assert office.issue("2026-02").total == yen(LIST_PRICE - sen(LIST_PRICE * F("0.025")) - 300) + 310 * LEVY
    assert office.draft("2026-03").total == bulk_bill(310) - 300


def test_no_reduction_takes_a_charge_below_zero_or_touches_the_levy(office):
    february(office).edit(allowances=(Allowance(AllowanceKind.ADJUSTMENT, FEBRUARY, amount=D(99_999)),))
    assert office.draft("2026-02").total == 310 * LEVY


def test_the_tax_rate_is_dated(office):
    save_tax_rate(february(office).book, TaxRate(day("2026-02-01"), D(12)))
    assert office.draft("2026-02").tax == yen(F(bulk_bill(310) * 12, 112))


def test_unrounded_shares_are_priced_exactly(office):
    """A third of 100 kWh at 3 yen is 100 yen, and not 99.99."""
    plan = presets()["chubu-2025"].versions[0].plan("低圧電力").repriced(lambda name, price: D(3))
    office.building(office.own_terms("chubu-2025", plans=(plan,), usage={"round_to_kwh": False}), 検針日=11)
    office.contract(契約種別="低圧電力", 契約容量="1kW", 前回検針日="2026-06-11")
    office.read("2026-07-11", 1100)
    assert amounts(office.draft("2026-07"), "energy") == [200, 100]


@pytest.mark.parametrize(
    ("terms", "amperes", "wiring", "unit", "size"),
    [
        ("tokyo-2023", 40, Wiring.SINGLE_THREE_WIRE, SizeUnit.KVA, "8kVA"),
        ("tokyo-2023", 65, Wiring.SINGLE_100, SizeUnit.KVA, "7kVA"),
        ("tokyo-2023", 30, Wiring.THREE_PHASE, SizeUnit.KW, "10kW"),
        ("chubu-2025", 1, Wiring.THREE_PHASE, SizeUnit.KW, "0.5kW"),
    ],
)
def test_size_from_a_breaker(terms, amperes, wiring, unit, size):
    assert str(size_from_breaker(D(amperes), wiring, unit, presets()[terms].versions[0])) == size


def test_a_bill_before_the_first_prices_blocks(office):
    february(office, office.own_terms("bulk-tokyo-2025", effective=day("2026-02-10")))
    with pytest.raises(Refused, match="2026/02/10 からのものしかありません"):
        office.draft("2026-02")


def test_every_line_of_a_bill_says_how_it_came_about(office):
    office.building(削減方式="総額率", 削減値="5%")
    office.contract(開始日="2026-01-29", 前回検針日=None)
    office.read("2026-02-10", 1060)
    lines = {line.label: line for line in office.draft("2026-02").bills[0].lines}
    basic = lines["基本料金（30A）"]
    assert basic.working == "935.25円 × 12日 ÷ 31日 = 362.03円（銭未満切捨て）"
    assert "第20条" in basic.clause
    assert "120kWh × 12日 ÷ 31日 → 46kWh" in lines["電力量料金 第1段階（46kWhまで）"].working
    assert all(line.working and line.clause for line in lines.values())
    assert basic.amount == D("362.03")
