"""Clauses that a clerk meets in a form: a late notice, a change of equipment and the restoration fee."""

from kenshin.rating.bill import LineKind
from tests.office.test_clauses import HIGH_VOLTAGE
from tests.offices import day
from tests.worked import F, amounts, sen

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


def test_equipment_that_changes_the_power_factor_splits_the_basic_charge(office, user):
    open_page(office, user, "hokuriku-hv-2019", **HIGH_VOLTAGE)
    office.half_hours("2026-01-10", "2026-02-09", lambda _day, _slot: 10)
    office.read("2026-02-10", None, 力率=100)
    user.menu(CHANGES, "設備の増設・変更")
    user.fill_in({"変更日": "2026/1/20", "変更前の力率": "80"})
    user.click("保存")
    whole = 100 * 1500
    parts = [sen(whole * F("1.05") * 10 / 31), sen(whole * F("0.85") * 21 / 31)]
    assert amounts(office.draft("2026-02"), LineKind.BASIC) == parts
    user.tab("履歴")
    user.select("変更前の力率 80%")
    user.click("この変更を削除")
    user.click("削除")
    assert amounts(office.draft("2026-02"), LineKind.BASIC) == [whole * F("0.85")]


def test_the_restoration_fee_is_raised_once_before_the_restart(office, user):
    open_page(office, user, "bulk-tokyo-2025")
    user.menu(CHANGES, "供給停止")
    user.click("保存")
    user.menu(CHANGES, "再開の手数料を先に請求")
    user.click("追加")
    user.menu(CHANGES, "供給再開")
    assert "手数料" not in user.text().partition("変更日")[2]
    user.click("保存")
    assert [extra.amount for extra in office.book.extras.where()] == [22000]
