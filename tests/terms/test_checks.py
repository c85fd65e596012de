from decimal import Decimal

import pytest
from msgspec.structs import replace

from kenshin.base.calendars import Calendar
from kenshin.base.quantities import SizeUnit
from kenshin.terms.checks import succession_problems, version_problems, version_warnings
from kenshin.terms.commodities import Commodity
from kenshin.terms.files import presets
from kenshin.terms.plans import Band, Hours, Plan, PriceTable, Sewer, SizeTiers, Sizing, Tier
from kenshin.terms.rules import InterestRules, Per, RatePeriod, RevisionRule, Surcharge, TaxInPrices, TaxRules

VERSION = presets()["bulk-tokyo-2025"].versions[0]
PLAN = VERSION.plans[0]
ONE = Decimal(1)
ALL_DAY = (Hours("00:00", "24:00"),)


def faulty_fields(**changes):
    return [problem.field for problem in version_problems(replace(VERSION, **changes))]


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"name": " "}, "name"),
        ({"size_unit": None}, "size_unit"),
        ({"basic_by_size": PLAN.basic_by_size * 2}, "basic_by_size"),
        ({"basic_per_unit": ONE}, "basic_by_size"),
        ({"min_size": Decimal(60), "max_size": Decimal(10)}, "max_size"),
        ({"minimum_kwh": Decimal(15)}, "minimum_kwh"),
        ({"minimum_charge": ONE}, "minimum_charge"),
        ({"basic_by_size": (), "sizing": Sizing.DEMAND, "size_unit": SizeUnit.AMPERE}, "size_unit"),
        ({"at_cost": True}, "tiers"),
        ({"tiers": (Tier(ONE, Decimal(120)),)}, "tiers.0.up_to"),
        ({"tiers": (Tier(ONE), Tier(ONE))}, "tiers.0.up_to"),
        ({"tiers": (Tier(Decimal("0.1234567")),)}, "tiers.0.price"),
        ({"without_gas": "ないプラン"}, "without_gas"),
        ({"awaits_prices": True}, "tiers"),
        ({"tiers": (), "tables": (PriceTable(basic=ONE, price=ONE),)}, "tables"),
        ({"tiers_by_size": (SizeTiers(ONE, ()),)}, "tiers_by_size.0.tiers"),
        ({"tiers_by_size": (SizeTiers(ONE, PLAN.tiers),) * 2}, "tiers_by_size"),
        ({"sewer": Sewer(PLAN.tiers)}, "sewer"),
        ({"size_unit": SizeUnit.BORE}, "size_unit"),
        ({"tiers": (), "bands": (Band("終日", ALL_DAY, ONE, tiers=PLAN.tiers),)}, "bands.0.tiers"),
        (
            {"tiers": (), "bands": (Band("終日", ALL_DAY, tiers=PLAN.tiers[::-1][1:]),)},
            "bands.0.tiers.1.up_to",
        ),
    ],
)
def test_a_mistake_in_a_plan_names_its_setting(changes, field):
    assert faulty_fields(plans=(replace(PLAN, **changes),)) == [f"plans.0.{field}"]


def test_a_mistake_in_the_rules_names_its_setting():
    assert faulty_fields(plans=(), stages=()) == ["plans", "stages"]
    assert faulty_fields(due=replace(VERSION.due, day_of_month=32)) == ["due.day_of_month"]
    locked = replace(VERSION.contract, lock_in_plans=("ないプラン",))
    assert faulty_fields(contract=locked) == ["contract.lock_in_plans"]
    calendar = Calendar(days_off=("02-30",))
    assert faulty_fields(due=replace(VERSION.due, calendar=calendar)) == ["due.calendar.days_off"]


def test_monthly_additions_and_tax_must_fit_the_plans():
    excluded, sizeless = TaxRules(TaxInPrices.EXCLUDED), (Plan("一律", tiers=(Tier(ONE),)),)
    assert faulty_fields(commodity=Commodity.GAS, adjustments=("levy",), plans=sizeless) == ["adjustments"]
    assert faulty_fields(commodity=Commodity.GAS, plans=(PLAN,)) == ["plans.0.size_unit"]
    drained = (replace(sizeless[0], sewer=Sewer(PLAN.tiers[:1])),)
    assert faulty_fields(commodity=Commodity.WATER, plans=drained) == ["plans.0.sewer.tiers.0.up_to"]
    assert faulty_fields(tax=excluded, plans=(Plan("実費", at_cost=True),)) == ["tax.prices"]
    assert faulty_fields(surcharges=(Surcharge(" "),)) == ["surcharges.0.name"]
    assert faulty_fields(surcharges=(Surcharge("託送", Per.KW),), plans=sizeless) == [
        "surcharges.0.deemed_kw"
    ]


def test_a_revision_keeps_the_commodity_and_never_mixes_prices_with_and_without_tax():
    def faults(**changes):
        terms = replace(presets()["bulk-tokyo-2025"], versions=(VERSION, replace(VERSION, **changes)))
        return [problem.field for problem in succession_problems(terms)]

    excluded, by_days = (
        TaxRules(TaxInPrices.EXCLUDED),
        replace(VERSION.part_month, revision=RevisionRule.BY_DAYS),
    )
    assert (faults(commodity=Commodity.WATER), faults(tax=excluded)) == (["commodity"], [])
    assert faults(tax=excluded, part_month=by_days) == ["part_month.revision"]


@pytest.mark.parametrize(
    ("percent", "per", "warns"),
    [("14.6", "year", 0), ("14.7", "year", 1), ("0.04", "day", 0), ("0.041", "day", 1)],
)
def test_interest_beyond_the_consumer_contract_act_warns(percent, per, warns):
    version = replace(VERSION, interest=InterestRules(Decimal(percent), RatePeriod(per)))
    assert len(list(version_warnings(version))) == warns
