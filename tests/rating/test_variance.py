"""Why one bill differs from another: each cause by itself, and any two bills at all."""

from datetime import date
from decimal import Decimal as D  # noqa: N817
from itertools import pairwise

import pytest
from hypothesis import given, reject
from hypothesis import strategies as st
from msgspec.structs import replace

from kenshin.base.periods import DAY, Month
from kenshin.base.problems import Refused
from kenshin.base.quantities import Size, SizeUnit
from kenshin.metering.evidence import Evidence, Reading
from kenshin.metering.schedule import Schedule
from kenshin.metering.supply import Meter, Service, Stop, Supply
from kenshin.metering.walk import Metering
from kenshin.rating.prices import Adjustment, UnitPrices
from kenshin.rating.rater import Rater
from kenshin.rating.reading_back import plans_of
from kenshin.rating.reductions import Allowance, AllowanceKind, Reduction, ReductionKind
from kenshin.rating.variance import Driver, exact_change, split_change
from kenshin.terms.files import presets
from kenshin.terms.plans import Plan, PriceTable, Tier
from tests.rating.test_properties import raters

DAYS, USAGE, PRICES, FUEL, RELIEF, LEVY, _OTHER = Driver
TOKYO, KANSAI, WATER = (presets()[id_] for id_ in ("bulk-tokyo-2025", "bulk-kansai-2025", "water-tokyo"))
APRIL, MAY, JUNE, JULY = (date(2026, month, 10) for month in (4, 5, 6, 7))
FIVE_OFF = Reduction(ReductionKind.TOTAL_RATE, D(5))


def amperes(amount):
    return Size(D(amount), SizeUnit("A"))


def own(*plans):
    return replace(TOKYO, versions=(replace(TOKYO.versions[0], plans=plans),))


def bill(usage, start=APRIL, end=MAY, terms=TOKYO, plan="従量電灯B", size=30, later=(), stops=(), **more):
    """Of 30 days unless told otherwise, without fuel adjustment or relief, and with a levy of 4 yen."""
    size = amperes(size) if isinstance(size, int) else size
    supply = Supply(
        start=start,
        services=(Service(start, plan, size), *later),
        meters=(Meter("M", start, {"": D(0)}),),
        stops=stops,
        commodity=terms.commodity,
    )
    if start.day == 10:
        supply = replace(supply, start=date(2026, 1, 1), billed_from=start)
    evidence = Evidence([Reading("M", end, {"": D(usage)})], {}, lambda meter, month: None)
    metering, fuel = Metering(supply, Schedule(10), terms, evidence), D(more.get("fuel", 0))
    prices = UnitPrices(
        Adjustment(fuel, fuel * 15), None, D(more.get("relief", 0)), D(more.get("levy", 4)), D(10)
    )
    rater = Rater(
        contract="1",
        place="",
        metering=metering,
        prices=lambda cycle, version: prices,
        reduction_in=lambda month: more.get("reduction"),
        allowances=more.get("allowances", ()),
        billed_demands={},
    )
    return rater.rate(metering.month_after(metering.opening())).bill


def only(driver, before, after):
    assert before.amount != after.amount
    assert split_change(before, after) == {driver: after.amount - before.amount}


def near(before, after, expected):
    """The bills are cut to the yen, which may move one part by as much."""
    found = split_change(before, after)
    assert sum(found.values()) == after.amount - before.amount
    assert found == pytest.approx(expected, abs=1.5)


@pytest.mark.parametrize("more", [{}, {"fuel": "-6.77", "relief": "2.5"}, {"reduction": FIVE_OFF}])
@pytest.mark.parametrize("usages", [(100, 350), (350, 100), (0, 200), (200, 0)])
def test_usage_carries_its_tiers_and_all_that_is_charged_by_the_kwh(usages, more):
    only(USAGE, *(bill(usage, **more) for usage in usages))


def test_each_monthly_price_counts_on_this_months_usage():
    before, after = bill(200, fuel=-7, relief=4), bill(250, fuel=-6, relief=0, levy="4.2")
    near(before, after, {USAGE: 50 * (36.40 - 7 - 4 + 4), FUEL: 250, RELIEF: 1000, LEVY: 50})


def test_a_longer_period_at_the_same_use_a_day_is_days():
    only(DAYS, bill(300), bill(310, MAY, JUNE))
    near(bill(300), bill(340, MAY, JUNE), {DAYS: 10 * 44.49, USAGE: 30 * 44.49})
    assert split_change(bill(300), bill(300, MAY, JUNE)) == {}


@pytest.mark.parametrize("more", [{}, {"terms": KANSAI, "plan": "従量電灯A", "size": None, "fuel": 2}])
def test_a_part_month_is_days_though_its_tiers_and_basic_charge_differ(more):
    part = bill(200, APRIL + 15 * DAY, **more)
    only(DAYS, part, bill(400, **more))
    only(DAYS, bill(400, **more), part)
    only(DAYS, part, bill(200, **more))


def test_stopped_days_are_days():
    only(DAYS, bill(100), bill(100, stops=(Stop(APRIL + 5 * DAY, APRIL + 15 * DAY),)))


def test_another_size_or_plan_is_prices_on_the_usage_that_both_months_have():
    only(PRICES, bill(200), bill(200, size=40))
    only(PRICES, bill(200), bill(200, later=(Service(APRIL + 15 * DAY, "従量電灯B", amperes(40)),)))
    flat = own(Plan("一律", tiers=(Tier(D(27)),)))
    tiered = 935.25 + 120 * 29.80 + 80 * 36.40
    near(bill(200), bill(250, terms=flat, plan="一律", size=None), {PRICES: 5400 - tiered, USAGE: 50 * 31})


def test_a_revision_of_prices_or_of_limits_is_prices():
    def on(usage, limit, first):
        terms = own(Plan("段階", tiers=(Tier(D(first), D(limit)), Tier(D(40)))))
        return bill(usage, terms=terms, plan="段階", size=None)

    near(on(90, 100, 20), on(150, 100, 22), {PRICES: 200, USAGE: 10 * 24 + 50 * 44})
    only(PRICES, on(150, 100, 20), on(150, 80, 20))


def test_summer_prices_are_prices():
    terms = own(Plan("動力", tiers=(Tier(D(20), None, D(23)),)))
    spring, summer = (bill(300, *days, terms, "動力", None) for days in ((APRIL, MAY), (JUNE, JULY)))
    assert split_change(spring, summer) == {PRICES: 90 * 3}


def test_nothing_counts_below_a_minimum_charge():
    def on(usage, **more):
        terms = own(Plan("最低", tiers=(Tier(D(30)),), minimum_monthly=D(600)))
        return bill(usage, terms=terms, plan="最低", size=None, **more)

    assert split_change(on(5), on(10, fuel=2)) == {USAGE: 5 * 4}
    only(USAGE, on(5), on(100))
    only(DAYS, on(2, start=APRIL + 15 * DAY), on(4))
    block = {"terms": KANSAI, "plan": "従量電灯A", "size": None}
    assert split_change(bill(5, **block), bill(12, **block)) == {}
    assert split_change(bill(5, **block), bill(12, fuel=2, **block)) == {FUEL: 30}


def test_a_changed_reduction_is_prices_and_a_steady_one_follows_its_cause():
    only(PRICES, bill(200), bill(200, reduction=FIVE_OFF))
    only(PRICES, bill(200), bill(200, reduction=Reduction(ReductionKind.UNIT_RATE, D(5))))
    near(bill(200, reduction=FIVE_OFF), bill(250, reduction=FIVE_OFF, fuel=1), {USAGE: 1729 + 200, FUEL: 250})
    monthly = [Allowance(AllowanceKind.ADJUSTMENT, Month("2026-01"), amount=D(500))]
    near(bill(200), bill(250, allowances=monthly), {USAGE: 2020, PRICES: -500})
    waived = [Allowance(AllowanceKind.LEVY, Month("2026-01"), percent=D(80))]
    only(LEVY, bill(200), bill(200, allowances=waived))
    only(USAGE, bill(201, allowances=waived), bill(333, allowances=waived))


def test_water_carries_its_sewer_and_added_tax():
    def on(usage, bore):
        return bill(usage, terms=WATER, plan="上下水道", size=Size(D(bore), SizeUnit.BORE))

    only(USAGE, on(9, 20), on(35, 20))
    near(on(25, 20), on(25, 25), {PRICES: (1460 - 1170) * 1.1})


def test_a_gas_table_is_picked_by_usage():
    tables = (PriceTable(up_to=D(20), basic=D(700), price=D(150)), PriceTable(basic=D(1100), price=D(130)))
    gas = {"terms": own(Plan("一般", tables=tables)), "plan": "一般", "size": None}
    only(USAGE, bill(15, **gas), bill(40, **gas))


def reworded(bill):
    lines = (replace(line, label=line.label[::-1], working="") for line in bill.lines)
    return replace(bill, lines=tuple(lines))


def bills_of(rater):
    metering = rater.metering
    mark = metering.opening()
    while not metering.is_over(mark):
        try:
            rated = rater.rate(metering.month_after(mark))
        except Refused:  # a late round fell after the move-out
            reject()
        mark = rated.metered.mark
        yield rated.bill


@given(raters(), raters(), st.data())
def test_the_parts_of_any_change_add_up_with_no_more_than_rounding_to_mend(one, other, data):
    before, after = (data.draw(st.sampled_from(list(bills_of(rater)))) for rater in (one, other))
    parts = split_change(before, after)
    assert sum(parts.values()) == after.amount - before.amount
    # The odd yen could hide any mistake, so the unrounded effects must come near by themselves.
    assert abs(sum(exact_change(before, after).values()) - sum(parts.values())) < 5
    assert split_change(after, after) == {}
    assert split_change(*map(reworded, (before, after))) == parts


@given(raters())
def test_steady_monthly_prices_are_never_blamed(rater):
    bills = list(bills_of(rater))
    for before, after in pairwise(bills):
        has_one_plan = len({*plans_of(before), *plans_of(after)}) == 1
        assert not (has_one_plan and split_change(before, after).keys() & {FUEL, RELIEF, LEVY})
