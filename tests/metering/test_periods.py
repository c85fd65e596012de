"""Which days a billing month covers."""

from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kenshin.base.periods import Month, Period
from kenshin.base.problems import Refused
from kenshin.metering.schedule import Schedule
from kenshin.office.contracts.buildings import move_reading_day
from kenshin.terms.rules import ShortFirstPeriod
from tests.offices import day
from tests.worked import BULK_30A, BULK_TIERS, LEVY, F, bulk_bill, half_up, sen, tiered, yen


def period(start, end):
    return Period(day(start), day(end))


@given(st.dates(date(2020, 1, 1), date(2035, 1, 1)), st.none() | st.integers(1, 31))
def test_every_day_lies_in_one_scheduled_period_and_belongs_to_the_nearest_round(any_day, reading_day):
    schedule = Schedule(reading_day)
    assert any_day in schedule.period(schedule.month_covering(any_day))
    distances = [abs(schedule.closing(Month.of(any_day).plus(n)) - any_day) for n in range(-2, 3)]
    assert abs(schedule.closing(schedule.nearest_month(any_day)) - any_day) == min(distances) <= timedelta(15)


def test_a_reading_early_in_the_next_month_closes_a_month_end_round(office):
    office.building("tokyo-2023", 検針日="末")
    office.contract(前回検針日="2026-01-31")
    office.read("2026-03-02", 1200)
    assert office.draft("2026-02", "2026-03-03").bills[0].period == period("2026-01-31", "2026-03-02")


def test_the_clerk_moves_one_months_reading_day(office):
    office.building()
    office.contract()
    move_reading_day(office.book, "A", Month("2026-02"), day("2026-02-13"))
    office.read("2026-02-13", 1300)
    office.read("2026-03-10", 1500)
    assert office.issue("2026-02").total == bulk_bill(300)
    assert office.draft("2026-03").bills[0].period == period("2026-02-13", "2026-03-10")


def test_an_off_day_reading_is_scaled_and_the_rest_carries(office):
    office.building()
    office.contract()
    office.read("2026-02-12", 1330)
    office.read("2026-03-10", 1600)
    february = office.issue("2026-02")
    assert february.bills[0].period == period("2026-01-10", "2026-02-10")
    assert february.total == bulk_bill(330 * 31 // 33)
    assert office.draft("2026-03").total == bulk_bill(600 - 310)


def test_an_early_reading_is_billed_ahead_and_comes_off_the_next(office):
    office.building()
    office.contract()
    office.read("2026-02-07", 1280)
    office.read("2026-03-10", 1600)
    assert office.issue("2026-02").usage == 280 * 31 // 28
    assert office.draft("2026-03").usage == 600 - 310


def test_a_round_before_the_move_in_belongs_to_the_resident_before(office):
    office.building("tokyo-2023")
    office.contract("100", 部屋番号="101", 計器番号="M101", 終了日="2026-02-08")
    office.contract(開始日="2026-02-09", 前回検針日=None, 開始指針=1210)
    office.read("2026-02-07", 1200)
    office.read("2026-02-08", 1205)
    office.read("2026-03-10", 1400)
    assert [draft.customer.number for draft in office.drafts("2026-02")] == ["100"]
    office.issue("2026-02")
    leaver, arrival = (draft.composed.invoice.bills[0] for draft in office.drafts("2026-03", "2026-03-10"))
    assert (leaver.period, leaver.usage, leaver.final) == (period("2026-02-07", "2026-02-08"), 5, True)
    assert (arrival.period, arrival.usage) == (period("2026-02-09", "2026-03-10"), 190)


def test_a_short_first_period_is_billed_as_one_long_one(office):
    office.building(office.own_terms("bulk-tokyo-2025", part_month={"short_first_days": 5}))
    office.contract(開始日="2026-02-07", 前回検針日=None)
    office.read("2026-02-10", 1020)
    office.read("2026-03-10", 1350)
    assert office.drafts("2026-02") == []
    ratio = F(31, 28)
    energy = tiered(350, BULK_TIERS, (half_up(120 * ratio), half_up(180 * ratio)))
    assert office.draft("2026-03").total == yen(sen(BULK_30A * ratio) + energy) + 350 * LEVY


def test_a_short_first_period_goes_on_the_next_invoice_as_a_bill_of_its_own(office):
    rules = {"short_first_days": 5, "short_first": ShortFirstPeriod.WITH_NEXT_INVOICE}
    office.building(office.own_terms("bulk-tokyo-2025", part_month=rules))
    office.contract(開始日="2026-02-07", 前回検針日=None)
    office.read("2026-02-10", 1010)
    office.read("2026-03-10", 1310)
    assert office.drafts("2026-02") == []
    first = yen(sen(BULK_30A * 3 / 31) + 10 * F("29.80")) + 10 * LEVY
    assert [bill.amount for bill in office.issue("2026-03").bills] == [first, bulk_bill(300)]
    assert office.drafts("2026-02") == office.drafts("2026-03") == []


def test_months_can_be_billed_out_of_order_with_a_warning(office):
    office.building()
    office.contract()
    office.read("2026-02-10", 1200)
    office.read("2026-03-10", 1500)
    assert "2026年2月分がまだ" in office.drafts("2026-03")[0].warnings[0].message
    assert [office.issue(month).usage for month in ("2026-03", "2026-02")] == [300, 200]


def test_a_month_without_a_reading_blocks_the_next_but_not_for_ever(office):
    office.building()
    office.contract()
    office.read("2026-03-10", 1500)
    office.read("2026-04-10", 1700)
    with pytest.raises(Refused, match="2026年2月分の指針がありません"):
        office.draft("2026-03")
    assert office.draft("2026-04").usage == 200
