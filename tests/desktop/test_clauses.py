"""Clauses that a clerk meets in a form: a late notice, and a change of equipment."""

from kenshin.rating.bill import LineKind
from tests.office.test_clauses import HIGH_VOLTAGE
from tests.offices import day
from tests.worked import amounts

CHANGES = "変更・退去"


def open_page(office, user, terms, **columns):
    office.building(terms)
    office.contract(**columns)
    user.start(office.book, day("2026-02-12"))
    user.go("契約者")
    user.open("見本 太郎")


def test_a_late_notice_proposes_the_latest_end_and_takes_an_earlier_one(office, user):
    open_page(office, user, "hokuriku-hv-2019", **HIGH_VOLTAGE)
    user.menu(CHANGES, "退去…")
    user.fill_in({"終了日": "2026/2/28", "届出の受付日": "2026/2/12"})
    assert user.input("実際の終了日").text() == "2026/05/12"
    user.fill("実際の終了日", "2026/5/13")
    user.click("保存して最終請求へ")
    assert list(user.faults()) == ["実際の終了日"]
    user.fill("実際の終了日", "2026/3/31")
    user.click("保存して最終請求へ")
    assert office.book.contracts.get("101").end == day("2026-03-31")
