"""From indexes and half hours to kWh."""

from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kenshin.base.periods import Month, Period
from kenshin.base.problems import Refused
from kenshin.metering.evidence import Ruling
from kenshin.metering.half_hours import Load, pack
from kenshin.metering.sharing import by_weight
from kenshin.metering.supply import Service
from kenshin.metering.usage import Basis
from kenshin.office.readings.saving import save_ruling
from kenshin.terms.files import presets
from kenshin.terms.plans import is_summer
from tests.offices import day
from tests.worked import LEVY, F, amounts, bulk_bill, yen

BANDED = [(v, p) for terms in presets().values() for v in terms.versions for p in v.plans if p.bands]
HIGH_VOLTAGE = {"契約種別": "高圧", "契約容量": None, "開始指針": None, "基本料金単価": 1500}
HIGH_VOLTAGE |= {"ピーク単価": 20, "昼間単価": 20, "夜間単価": 20}


def rule(office, month, basis, kwh):
    save_ruling(office.book, Ruling("101", Month(month), basis, {"": Decimal(kwh)}, "前月の使用量"))


@pytest.fixture
def home(office):
    office.building()
    office.contract()
    return office


@pytest.mark.parametrize(("before", "now", "usage"), [(99_900, 150, 250), (90_000, 9_999, 19_999)])
def test_a_rollover_is_from_the_top_tenth_to_the_bottom_tenth(office, before, now, usage):
    office.building()
    office.contract(開始指針=before)
    office.read("2026-02-10", now)
    assert office.draft("2026-02").usage == usage


@pytest.mark.parametrize(
    ("before", "now", "digits"), [(89_999, 150, 5), (99_900, 10_000, 5), (99_900, 150, None)]
)
def test_any_other_lower_index_blocks(office, before, now, digits):
    office.building()
    office.contract(開始指針=before, 桁数=digits)
    office.read("2026-02-10", now)
    with pytest.raises(Refused, match="より小さくなっています"):
        office.draft("2026-02")


@pytest.mark.parametrize(
    ("index", "doubt"),
    [
        (1200, "使用量が0"),
        (1299, "半分未満"),
        (1300, None),
        (1600, None),
        (1601, "2倍を超え"),
        (3300, "使える量"),
    ],
)
def test_an_unlikely_figure_only_warns(home, index, doubt):
    home.read("2026-02-10", 1200)
    home.issue("2026-02")
    home.read("2026-03-10", index)
    (draft,) = home.drafts("2026-03")
    assert draft.ready
    assert [doubt in warning.message for warning in draft.warnings] == ([True] if doubt else [])


def test_a_register_for_each_band_is_read_and_rounded_band_by_band(office):
    office.building("chubu-2025")
    opening = {"開始指針": None, "昼間開始指針": 100, "軽負荷開始指針": 200, "夜間開始指針": 300}
    office.contract(契約種別="おうち電化プラン", 契約容量="12kVA", **opening)
    office.read("2026-02-10", None, 昼間指針="150.5", 軽負荷指針="320.5", 夜間指針="600.4")
    invoice = office.draft("2026-02")
    energy = 51 * F("38.80") + 121 * F("28.61") + 300 * F("16.52")
    assert invoice.usage == 472
    assert invoice.total == yen(F("1538.14") + 2 * F("278.24") + energy) + 472 * LEVY


def test_estimates_are_settled_equally_when_the_real_reading_comes(home):
    rule(home, "2026-02", Basis.ESTIMATED, 100)
    rule(home, "2026-03", Basis.ESTIMATED, 100)
    assert home.issue("2026-02").bills[0].basis is Basis.ESTIMATED
    home.issue("2026-03")
    home.read("2026-04-10", 1700)
    april = home.issue("2026-04")
    # Running totals of 233, 467 and 700.
    assert april.usage == 233
    assert april.total == bulk_bill(233) + bulk_bill(234) + bulk_bill(233) - 2 * bulk_bill(100)
    assert amounts(april, "levy") == [233 * LEVY, 133 * LEVY, 134 * LEVY]


def test_after_a_change_of_size_the_real_figure_is_spread_by_days_times_size(home):
    rule(home, "2026-02", Basis.ESTIMATED, 100)
    home.issue("2026-02")
    home.change("2026-02-10", "契約変更", 契約種別="従量電灯B", 契約容量="60A")
    home.read("2026-03-10", 1000 + 31 * 3 + 28 * 6)
    assert home.draft("2026-03").usage == 28 * 6


def test_a_real_reading_beats_an_estimate_that_is_not_issued(home):
    rule(home, "2026-02", Basis.ESTIMATED, 100)
    home.read("2026-02-10", 1250)
    assert home.draft("2026-02").total == bulk_bill(250)


def test_agreed_usage_stands_in_for_a_faulty_meter(home):
    home.read("2026-02-10", 900)
    home.read("2026-03-10", 1150)
    rule(home, "2026-02", Basis.AGREED, 180)
    assert home.issue("2026-02").total == bulk_bill(180)
    assert home.draft("2026-03").total == bulk_bill(250)


def test_usage_agreed_without_a_reading_comes_off_the_next_reading(home):
    rule(home, "2026-02", Basis.AGREED, 180)
    home.issue("2026-02")
    home.read("2026-03-10", 1400)
    assert home.draft("2026-03").total == bulk_bill(220)


def test_a_gap_names_the_meter_and_the_half_hours_until_usage_is_agreed(office):
    office.building()
    office.contract(開始指針=None)
    office.half_hours("2026-01-10", "2026-02-09", lambda d, s: None if (d.day, s // 2) == (20, 13) else "0.2")
    with pytest.raises(Refused, match=r"M101 の30分値が欠けています（2026-01-20 13:00～01-20 14:00）"):
        office.draft("2026-02")
    rule(office, "2026-02", Basis.AGREED, 298)
    assert office.draft("2026-02").total == bulk_bill(298)


def test_a_swap_to_a_half_hourly_meter_adds_both(home):
    home.change("2026-02-01", "計器取替", 取外指針=1150, 計器番号="S1")
    home.half_hours("2026-02-01", "2026-03-09", lambda d, s: "0.25", "S1")
    assert home.issue("2026-02").total == bulk_bill(150 + 9 * 12)
    assert home.draft("2026-03").total == bulk_bill(28 * 12)


def test_the_loss_rate_corrects_usage_and_demand(office):
    office.building("hokuriku-hv-2019")
    office.contract(**HIGH_VOLTAGE, 損失率="3%")
    office.half_hours("2026-01-10", "2026-02-09", lambda d, s: 50)
    office.read("2026-02-10", None, 力率=95)
    bill = office.draft("2026-02").bills[0]
    usage = 31 * 48 * 50 * F("1.03")
    assert (bill.usage, bill.demand) == (usage, 103)
    assert bill.amount == yen(103 * 1500 * F("0.90") + usage * 20) + yen(usage * LEVY)


def test_contract_power_looks_back_twelve_months_and_a_reduction_restarts_it(office):
    office.building("chubu-2025")
    office.contract(契約種別="節約応援プラン", 契約容量=None)
    office.edit(earlier_demand={Month("2025-03"): Decimal(9), Month("2025-12"): Decimal(7)})
    for month, demand in ((2, 4), (3, 4), (4, 4), (5, 6)):
        office.read(f"2026-{month:02}-10", 1000 + 100 * month, 最大需要電力=demand)
    sizes = [office.issue(month).bills[0].size.amount for month in ("2026-02", "2026-03")]
    reduced = Service(day("2026-03-10"), "節約応援プラン", demand_floor=Decimal(5))
    office.edit(services=(*office.book.contracts.get("101").services, reduced))
    sizes += [office.issue(month).bills[0].size.amount for month in ("2026-04", "2026-05")]
    assert sizes == [9, 7, 5, 6]


def test_missing_demand_or_power_factor_is_not_zero(office):
    office.building("hokuriku-hv-2019")
    office.contract(**HIGH_VOLTAGE)
    office.half_hours("2026-01-10", "2026-02-09", lambda d, s: 50)
    with pytest.raises(Refused, match="力率がありません"):
        office.draft("2026-02")


@given(st.integers(0, 10**6), st.lists(st.integers(0, 2000), min_size=1, max_size=8).filter(any))
def test_split_pieces_add_up_to_the_usage(kwh, weights):
    parts = by_weight(Decimal(kwh), list(map(Decimal, weights)), rounded=True)
    assert sum(parts) == kwh
    for part, weight in zip(parts, weights, strict=True):
        assert part >= 0
        assert abs(F(part) - F(kwh * weight, sum(weights))) < 1


@given(
    st.sampled_from(BANDED), st.dates(date(2024, 1, 1), date(2030, 1, 1)), st.randoms(use_true_random=False)
)
def test_every_half_hour_falls_in_one_band(banded, any_day, random):
    version, plan = banded
    calendar = version.usage.band_calendar
    kind = (calendar.is_off(any_day), is_summer(any_day))
    slots = {band.name: [s for hours in band.hours for s in hours.half_hours(*kind)] for band in plan.bands}
    assert sorted(slot for own in slots.values() for slot in own) == list(range(48))

    values = [Decimal(random.randrange(10**8)) / 10**4 for _slot in range(48)]
    packed = pack(None, Month.of(any_day), {any_day: values})
    days = Period(any_day, date.fromordinal(any_day.toordinal() + 1))
    load = Load.read(lambda meter, month: packed, "M", days)
    assert load.values() == values
    assert load.by_band(days, plan.bands, calendar) == {
        n: sum(values[s] for s in own) for n, own in slots.items()
    }
