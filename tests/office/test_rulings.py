"""Agreed and estimated usage, where the size changed or half hours come late."""

from decimal import Decimal

import pytest

from kenshin.base.periods import Month
from kenshin.office.rounds import rulings
from kenshin.office.rounds.rows import round_rows
from kenshin.office.rounds.rulings import Facts, Method
from tests.offices import day
from tests.worked import F, bulk_bill, half_up

MARCH = Month("2026-03")


def candidate(office, method, **facts):
    case = rulings.open_case(office.book, "101", MARCH)
    return next(each for each in case.candidates(Facts(**facts)) if each.method is method)


@pytest.fixture
def billed(office):
    office.building()
    office.contract()
    office.read("2026-02-10", 1200)
    office.issue("2026-02")
    return office


def test_a_change_of_size_weighs_days_by_size(billed):
    billed.change("2026-03-01", "契約変更", 契約容量="60A")
    assert candidate(billed, Method.LAST_MONTH).worked.total == half_up(F(200 * (19 * 3 + 9 * 6), 31 * 3))


@pytest.mark.parametrize(("found_on", "kwh"), [("2026-03-09", 200), ("2026-03-10", None)])
def test_an_error_of_unknown_onset_is_corrected_only_from_the_month_it_was_found(billed, found_on, kwh):
    facts = {"measured_kwh": Decimal(190), "error_percent": Decimal(-5), "found_on": day(found_on)}
    worked = candidate(billed, Method.ERROR, **facts).worked
    assert (worked and worked.total) == kwh


def test_an_estimate_is_settled_when_its_half_hours_come(office):
    office.building()
    office.contract(開始指針=None, 桁数=None)
    office.half_hours("2026-01-10", "2026-02-09", lambda _day, _slot: "0.125")
    office.issue("2026-02")
    rows = round_rows(office.book, None, MARCH)
    rulings.save_estimates(office.book, rulings.estimates_for(office.book, rows, MARCH))
    assert office.issue(MARCH).total == bulk_bill(186)
    office.half_hours("2026-02-10", "2026-04-09", lambda _day, _slot: "0.25")
    assert office.draft("2026-04").total == bulk_bill(31 * 12) + bulk_bill(28 * 12) - bulk_bill(186)
