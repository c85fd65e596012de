"""The calculators and the deposit, from a customer's page."""

import pytest

from tests.office.test_settlements import (
    CHUBU,
    GAS_SET_MONTH,
    PLAIN_MONTH,
    bill_two_months,
    chubu_month,
)
from tests.offices import day
from tests.worked import F, bulk_bill, yen

MENU = "料金・入金"


@pytest.fixture
def visit(office, user):
    def visit(today="2026-03-20"):
        user.start(office.book, day(today))
        user.go("契約者")
        user.open("見本 太郎")

    return visit


def confirm(user, book, amount):
    """The dialog shows `amount`, and only confirming it with a reason adds the line."""
    assert f"{amount:,}円（" in user.text()
    user.click("この内容で確定")
    assert (list(user.faults()), book.extras.where()) == (["理由"], [])
    user.fill("理由", "お客さまと確認済み")
    user.click("この内容で確定")
    assert [(extra.amount, extra.reason) for extra in book.extras.where()] == [(amount, "お客さまと確認済み")]


def test_misuse(office, user, visit):
    bill_two_months(office, "bulk-tokyo-2025")
    visit()
    user.menu(MENU, "不正使用の違約金")
    assert "まだ計算できません" in user.text()
    user.fill("計量されなかった使用量", "150")
    assert f"2026年2月分：本来の料金 {bulk_bill(350):,}円" in user.text()
    confirm(user, office.book, 3 * 2 * (bulk_bill(350) - bulk_bill(200)))

    user.menu(MENU, "不正使用の違約金")
    user.fill("免れた金額の求め方", "直接入力")
    user.fill("免れた金額", "1000")
    assert "3,000円" in user.text()
    assert "以前にも追加しています" in user.text()


def test_shrinking_within_a_year(office, user, visit):
    bill_two_months(office, "chubu-2025", **CHUBU)
    office.change("2026-03-10", "契約変更", 契約容量="6kVA")
    visit()
    user.menu(MENU, "1年未満")
    assert "× 4kVA ÷ 10kVA" in user.text()
    confirm(user, office.book, yen(2 * chubu_month(10) * F(4, 10) * F(10, 100)))


def test_early_termination(office, user, visit):
    office.building("hokuriku-hv-2019")
    prices = {"基本料金単価": 1650, "ピーク単価": 20, "昼間単価": 18, "夜間単価": 12}
    office.contract(契約種別="高圧", 契約容量="600kW", 開始指針=None, **prices)
    visit()
    user.menu(MENU, "中途解約")
    user.fill("解約日", "2026/10/1")
    assert user.input("契約期間の最終日").text() == "2027/07/31"
    confirm(user, office.book, yen(600 * 1650 * 10 * F("1.5")))


def test_loss_of_the_gas_set(office, user, visit):
    bill_two_months(office, "tokyo-2023", 契約種別="ガスセット割電灯B")
    visit()
    user.menu(MENU, "ガスセット割")
    assert "請求書に加える金額はありません" in user.text()
    user.fill("ガスは一度も", True)
    confirm(user, office.book, 2 * (PLAIN_MONTH - GAS_SET_MONTH))
    change = office.book.contracts.get("101").services[-1]
    assert (change.start, change.plan) == (day("2026-04-10"), "従量電灯B")


def test_construction(office, user, visit):
    office.building("tokyo-2023")
    office.contract()
    visit()
    user.menu(MENU, "工事費負担金")
    user.fill_in({"架空線の新設": "900", "架空線の張替え": "500"})
    confirm(user, office.book, (900 + 300 - 1000) * 3456)


def test_a_cost_is_passed_on(office, user, visit):
    office.building()
    office.contract()
    visit()
    user.menu(MENU, "実費の請求")
    user.fill_in({"費用の種類": "損害賠償金", "実費": "8,000"})
    assert "不課税" in user.text()
    confirm(user, office.book, 8000)


def test_a_deposit_is_taken_set_off_and_returned_when_its_time_is_up(office, user, visit):
    bill_two_months(office, "tohoku-2020", 契約種別="従量電灯", 契約容量="3kVA")
    visit("2028-06-01")
    user.menu(MENU, "保証金を預かる")
    user.fill_in({"預かり日": "2026/1/1", "予想月額料金": "10000", "保証金の額": "30001"})
    user.click("預かりを記録")
    assert "30,000円以下" in user.faults()["保証金の額"]
    user.fill("保証金の額", "30000")
    user.click("預かりを記録")

    owed, interest = office.account().balance, yen(30_000 * F("0.002"))
    user.menu(MENU, "保証金を充当する")
    user.fill("充当日", "2027/1/1")
    assert f"365日 ÷ 365日（2026年1月1日～2026年12月31日） = {interest}円" in user.text()
    user.click("充当を記録")
    left = 30_000 + interest - owed
    assert (office.account().balance, office.account().deposit) == (0, left)

    assert "預かり期限（2027/12/31）を過ぎています" in user.text()
    user.click("保証金を返す")
    user.fill("返還日", "2028/1/1")
    assert f"返還額\n{left + yen(left * F('0.002')):,}円" in user.text()
    user.click("返還を記録")
    assert office.account().deposit == 0
    assert "預かり期限" not in user.text()
