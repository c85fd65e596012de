"""The shipped prices against the published tables that they were taken from."""

import csv
import json
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest
from msgspec.structs import asdict, replace

from kenshin.base.periods import DAY, Month
from kenshin.metering.usage import WHOLE
from kenshin.rating.trial import Trial, trial_bill
from kenshin.terms.files import parse_terms, presets, spell_terms
from kenshin.terms.shipped import Confirmation, areas, formula_source, has_shipped_prices, plan_source
from tests.worked import F, yen

PUBLISHED = Path(__file__).parents[1] / "fixtures" / "published"
WATER = json.loads((PUBLISHED / "water.json").read_text("utf-8"))


def rows(name):
    return list(csv.DictReader((PUBLISHED / name).read_text("utf-8").splitlines()))


def billed(version, plan, usage, size):
    zero = Decimal(0)
    figures = {"fuel_unit": zero, "fuel_block": zero, "levy": zero, "tax_percent": Decimal(10)}
    trial = Trial(month=Month("2026-08"), kwh={WHOLE: Decimal(usage)}, size=size and Decimal(size), **figures)
    return trial_bill(version, plan, trial).amount


def stepped(usage, limits, prices, free=0):
    edges = [free, *map(int, limits), 10**9]
    return sum(
        F(str(p)) * max(0, min(usage, high) - low)
        for p, low, high in zip(prices, edges, edges[1:], strict=False)
    )


@pytest.mark.parametrize(
    "row", rows("regional-prices.csv"), ids=lambda r: f"{r['area']}-{r['basic_per']}-{r['from']}"
)
def test_a_regional_table_prices_its_plan_from_its_first_day_to_its_last(row):
    terms = presets()[f"bulk-{row['area']}-2025"]
    size, units = {"10A": (40, 4), "kVA": (8, 8), "kW": (8, 8), "最低料金": (None, 1)}[row["basic_per"]]
    prices = (row["summer_price"] or row["tier_prices"]).split()
    energy = stepped(400, row["tier_limits"].split(), prices, int(row["minimum_kwh"] or 0))
    last = date.fromisoformat(row["to"] or "2030-01-01")
    for day in (date.fromisoformat(row["from"]) if row["from"] else last, last):
        version = terms.on(day)
        plan = version.plan(row["plan"])
        assert version.effective <= day
        assert billed(version, plan, 400, size) == yen(F(row["basic"]) * units + energy)
        assert (plan_source(version, plan).confirmed is Confirmation.BILL) is ("reproduces" in row["status"])
    assert not row["to"] or terms.on(last + DAY).plan(row["plan"]) != plan
    assert not row["minimum_monthly"] or terms.versions[-1].plan(row["plan"]).minimum_monthly == Decimal(
        row["minimum_monthly"]
    )


def test_every_area_has_its_formulas_and_a_power_plan():
    formulas = rows("regional-fuel.csv")
    assert [area.terms.id.split("-")[1] for area in areas()] == list(
        dict.fromkeys(r["area"] for r in formulas)
    )
    for row in formulas:
        for version in presets()[f"bulk-{row['area']}-2025"].versions:
            shipped = asdict(getattr(version, row["formula"]))
            assert shipped == {key: Decimal(row[key]) if row[key] else None for key in shipped}
            assert row["cap_confirmed"] == "yes" or "上限" in formula_source(version, row["formula"]).remark
            assert version.plan("低圧電力").power


@pytest.mark.parametrize(
    ("bore", "group"), [(13, "13-25"), (25, "13-25"), (30, "30-40"), (75, "50-75"), (300, "100+")]
)
def test_tokyos_water_and_sewer_are_each_taxed_and_cut(bore, group):
    (version,) = presets()["water-tokyo"].versions
    water, sewer = WATER["tokyo_water"], WATER["tokyo_sewer"]
    for usage in (0, 9, 23, 1234):
        charges = (
            water["basic_by_bore"][str(bore)] + stepped(usage, *water["tiers"][group]),
            sewer["basic"] + stepped(usage, *sewer["tiers"]),
        )
        assert billed(version, version.plans[0], usage, bore) == sum(yen(c * F("1.1")) for c in charges)


def test_every_shipped_price_names_its_source_and_an_edited_one_has_none():
    for terms in presets().values():
        for version in terms.versions:
            for plan in version.plans:
                listed = not (plan.awaits_prices or plan.agreed_prices or plan.at_cost)
                assert bool(plan_source(version, plan)) is listed, (terms.id, plan.name)
    sent = spell_terms(presets()["bulk-tokyo-2025"]).replace(b"935.25", b"935.26")
    edited, untouched = parse_terms(sent).versions
    assert (has_shipped_prices(edited), has_shipped_prices(untouched)) == (False, True)
    assert [bool(plan_source(edited, plan)) for plan in edited.plans] == [False, True, True]
    assert not has_shipped_prices(replace(untouched, effective=date(2026, 12, 1)))
