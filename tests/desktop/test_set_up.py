"""Each of the four ways of charging is set up in the window, and then bills what its trial invoice showed."""

import pytest
from PySide6.QtCore import QPoint

from kenshin.office.settings import INVOICING
from kenshin.office.terms.library import all_terms
from kenshin.office.terms.relief import switch_relief
from kenshin.terms.rules import Fees
from tests.desktop.papers import paper_in_view
from tests.offices import day
from tests.worked import BULK_30A, BULK_TIERS, F, sen, tiered, yen

LEVY = F("3.98")


@pytest.fixture
def asked(office, user):
    """At the question of how building A is charged, in a book as the first start makes it."""
    switch_relief(office.book, False, None)
    user.start(office.book, day("2026-03-15"))
    user.click("建物を登録")
    user.fill("建物名", "見本ハイツ")
    user.click("次へ")
    return office


def try_and_add(user, amount, **figures):
    user.fill_in(figures | {"これまでの請求額": str(amount + 1)})
    assert "-1円" in user.text()
    user.fill("これまでの請求額", str(amount))
    assert "1円まで一致" in user.text()
    user.click("建物を登録")
    assert user.dialog is None


def february(office, **contract):
    """300 kWh, on paper and paid by transfer, so that any fee would show."""
    office.contract(支払方法="払込", 紙の請求書="あり", **contract)
    office.read("2026-02-10", 1300)
    return office


def enter_prices(office, **columns):
    office.load("prices", {"約款": office.book.buildings.get("A").terms, "請求月": "2026-02"} | columns)


def test_one_price_a_kwh_charges_nothing_else_and_asks_for_no_prices(asked, user):
    user.click("次へ")
    assert list(user.faults()) == ["1kWhの単価"]
    user.fill("1kWhの単価", "27")
    user.click("次へ")
    assert all(amount in user.text() for amount in ("110", "330", "550", "4.50円"))
    user.click("次へ")
    user.click("請求書の形で見る")
    assert "8,100円" in paper_in_view(user)
    user.click("閉じる")
    try_and_add(user, 8100)

    (version,) = all_terms(asked.book)["一律料金"].versions
    assert (version.fees, version.interest.percent) == (Fees(), 0)
    assert "単価を入力" not in user.text()
    assert february(asked, 契約種別="一律", 契約容量=None).draft("2026-02").total == 8100
    user.go("料金・約款")
    assert user.rows(1) == [["一律", "電力量料金", "27.00"]]
    user.tab("毎月の単価")
    assert "毎月入力する単価はありません" in user.text()


def test_a_price_without_tax_takes_what_is_ticked(asked, user):
    user.fill_in({"1kWhの単価": "25.5", "消費税": "税抜", "消費税の1円未満": "切上げ", "再エネ賦課金": True})
    user.click("次へ")
    user.fill_in(
        {
            "振込1回ごとの手数料": True,
            "支払いが遅れたときの延滞利息": True,
            "国の電気料金支援": True,
            "支払う月": "検針した月",
        }
    )
    user.click("次へ")
    amount = 7650 + 765 - 1350 + yen(300 * LEVY) + 330
    try_and_add(user, amount)
    invoice = february(asked, 契約種別="一律", 契約容量=None).draft("2026-02")
    assert (invoice.total, invoice.tax, invoice.due) == (amount, -(-amount // 11), day("2026-02-27"))
    assert all_terms(asked.book)["一律料金"].versions[0].interest.percent == 10


def test_the_utilitys_table_with_a_discount(asked, user):
    user.click("電力会社と同じ料金表")
    user.click("次へ")
    assert list(user.faults()) == ["電力会社"]
    user.fill_in({"電力会社": "東京電力", "割引のしかた": "総額率", "割引率": "5"})
    assert "公表額と一致" in user.text()
    user.click("次へ")
    user.click("次へ")
    listed = BULK_30A + tiered(300, BULK_TIERS)
    amount = yen(listed - sen(listed / 20) - 300 * F("7.72")) + yen(300 * LEVY)
    try_and_add(user, amount, 燃料費調整="▲7.72")
    enter_prices(february(asked), 燃料費調整単価="-7.72")
    invoice = asked.draft("2026-02")
    assert (invoice.total, {line.clause for line in invoice.all_lines()}) == (amount, {""})
    switch_relief(asked.book, True, None)
    assert asked.draft("2026-02").total == amount - 1350


def test_the_suppliers_bill_shared_at_cost(asked, user):
    user.click("実費で分けている")
    user.click("次へ")
    assert "国の電気料金支援" not in user.text()
    user.click("次へ")
    try_and_add(user, 9999, 建物全体の請求額="100,000", 建物全体の使用量="3,000")
    february(asked, 契約種別="実費", 契約容量=None)
    asked.load("master", {"建物コード": "A", "請求月": "2026-02", "使用量": 3000, "請求額": 100_000})
    assert asked.draft("2026-02").total == 9999


def test_a_retailers_own_terms_start_from_a_preset_without_its_interest(asked, user):
    user.click("自社の約款")
    user.click("次へ")
    assert "単価がまだありません" in user.text()
    user.fill("元にする約款", "東京エリア")
    user.click("単価を入力・変更")
    user.fill("1kWhの単価", "20")
    user.click("保存")
    user.click("次へ")
    user.click("次へ")
    amount = yen(F("969.54") + tiered(300, ("20", "29.92", "34.54"))) + yen(300 * LEVY)
    try_and_add(user, amount)
    enter_prices(february(asked), 燃料費調整単価=0)
    assert asked.draft("2026-02").total == amount
    (version,) = all_terms(asked.book)["当社の約款"].versions
    assert (version.interest.percent, version.note) == (0, "")
    user.go("設定")
    user.go("今月の作業")
    assert "同梱" not in user.text()


def test_a_later_building_shares_the_terms_or_gets_its_own_without_the_offices_relief(office, user):
    office.building()
    user.start(office.book, day("2026-03-15"))
    for name, answers in (("二番館", ()), ("三番館", ("電力会社と同じ料金表",))):
        user.click("建物を登録")
        user.fill("建物名", name)
        user.click("次へ")
        assert ("330円" in user.text(), "年10%" in user.text()) == (True, True)
        for answer in answers:
            user.click(answer)
            user.fill("電力会社", "沖縄電力")
            user.click("次へ")
        user.click("次へ")
        assert ("国の支援による値引き" in user.text()) is not bool(answers)
        user.click("建物を登録")
    terms = {code: building.terms for code, building in office.book.buildings.by_key().items()}
    assert terms == {"A": "bulk-tokyo-2025", "B": "bulk-tokyo-2025", "C": "沖縄電力の料金表"}
    assert office.book.settings.get(INVOICING).takes_relief
    assert all_terms(office.book)["沖縄電力の料金表"].versions[0].adjustments == ("fuel", "levy")


def test_a_discount_in_yen_is_asked_for_in_yen_and_the_trials_inputs_line_up(asked, user):
    user.click("電力会社と同じ料金表")
    user.fill_in({"電力会社": "東京電力", "割引のしかた": "単価額", "割引額": "2"})
    assert ("円/kWh" in user.text(), "割引率" in user.text()) == (True, False)
    user.click("次へ")
    user.click("次へ")
    for label in ("使用量", "契約容量", "請求月", "燃料費調整単価", "賦課金単価", "これまでの請求額"):
        assert user.top.focusWidget().accessibleName() == label
        user.press("Tab")
    inputs = map(user.input, ("契約種別", "使用量", "これまでの請求額"))
    assert len({each.mapTo(user.top, QPoint()).x() for each in inputs}) == 1
    try_and_add(user, yen(BULK_30A + tiered(300, BULK_TIERS) - 600) + yen(300 * LEVY))


def test_own_terms_from_blank_start_without_a_fault_and_are_asked_for_their_due_day(asked, user):
    user.click("自社の約款")
    user.click("単価を入力・変更")
    assert user.faults() == {}
    user.click("キャンセル")
    user.click("単価を入力・変更")
    user.fill("1kWhの単価", "31.5")
    user.click("キャンセル")
    assert "破棄しますか" in user.text()
    user.click("キャンセル")
    user.fill("契約種別の名前", "おうち")
    user.click("保存")
    user.click("次へ")
    user.fill("支払う月", "検針した月")
    user.click("次へ")
    assert "支払期日は2026年2月27日" in user.text()
    try_and_add(user, 9450 + yen(300 * LEVY))


def test_a_second_flat_price_leaves_the_first_buildings_alone(asked, user):
    for price in (27, 30):
        user.click("一律に決めている")
        user.fill("1kWhの単価", str(price))
        user.click("次へ")
        user.click("次へ")
        try_and_add(user, 300 * price)
        user.click("建物を登録")
        user.fill("建物名", "二番館")
        user.click("次へ")
    prices = {
        name: terms.versions[0].plans[0].tiers[0].price for name, terms in all_terms(asked.book).items()
    }
    assert prices == {"一律料金": 27, "一律料金（二番館）": 30}
