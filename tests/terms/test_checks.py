from decimal import Decimal

import pytest
from msgspec.structs import replace

from kenshin.base.calendars import Calendar
from kenshin.base.quantities import SizeUnit
from kenshin.terms.checks import version_problems, version_warnings
from kenshin.terms.files import presets
from kenshin.terms.plans import Sizing, Tier
from kenshin.terms.rules import InterestRules, RatePeriod

VERSION = presets()["bulk-tokyo-2025"].versions[0]
PLAN = VERSION.plans[0]
ONE = Decimal(1)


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
    ],
)
def test_a_mistake_in_a_plan_names_its_setting(changes, field):
    assert faulty_fields(plans=(replace(PLAN, **changes),)) == [f"plans.0.{field}"]


def test_a_mistake_in_the_rules_names_its_setting():
    assert faulty_fields(plans=(), stages=()) == ["plans", "stages"]
    assert faulty_fields(due=replace(VERSION.due, day_of_month=32)) == ["due.day_of_month"]
    calendar = Calendar(days_off=("02-30",))
    assert faulty_fields(due=replace(VERSION.due, calendar=calendar)) == ["due.calendar.days_off"]


@pytest.mark.parametrize(
    ("percent", "per", "warns"),
    [("14.6", "year", 0), ("14.7", "year", 1), ("0.04", "day", 0), ("0.041", "day", 1)],
)
def test_interest_beyond_the_consumer_contract_act_warns(percent, per, warns):
    version = replace(VERSION, interest=InterestRules(Decimal(percent), RatePeriod(per)))
    assert len(list(version_warnings(version))) == warns
