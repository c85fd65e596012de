"""The month's fuel adjustment and the national tables, entered on the terms screen."""

import pytest

from kenshin.office.terms.relief import switch_relief
from kenshin.rating.bill import LineKind
from tests.offices import day
from tests.worked import F, amounts, bulk_bill


@pytest.fixture
def september(office, user):
    """100 kWh in a month whose shipped relief is 4.50 yen, and whose levy is 4.18."""
    office.load("buildings", {"建物コード": "A", "建物名": "見本", "約款": "bulk-tokyo-2025", "検針日": 10})
    office.contract(前回検針日="2026-08-10")
    office.read("2026-09-10", 1100)
    user.start(office.book, day("2026-09-15"))
    user.go("料金・約款")

    def lines():
        draft = office.draft("2026-09")
        return [sum(amounts(draft, kind)) for kind in (LineKind.FUEL, LineKind.RELIEF, LineKind.LEVY)]

    return lines


@pytest.mark.parametrize(("quoted", "fuel"), [("値引き後", -650), ("値引き前", -1100)])
def test_relief_is_never_deducted_twice(september, user, quoted, fuel):
    user.click("単価を入力")
    user.fill("燃料費調整単価", "▲11.00")
    user.click("保存")
    assert "二重" in user.faults()["入力した数字は"]
    user.fill("入力した数字は", quoted)
    user.click("保存")
    assert september() == [fuel, -450, 418]


def test_an_office_without_relief_is_told_which_figure_it_bills(september, user, office):
    switch_relief(office.book, False, None)
    user.click("単価を入力")
    user.fill_in({"燃料費調整単価": "▲11.00", "入力した数字は": "値引き後"})
    assert "値引き前の単価で請求します" in user.text()
    user.click("保存")
    assert september() == [-650, 0, 418]


def test_three_trade_prices_give_the_unit(september, user):
    user.click("単価を入力")
    user.fill_in({"入力方法": "貿易統計", "原油価格": "70,000", "LNG価格": "90,000", "石炭価格": "20,000"})
    # 336 + 34,443 + 13,168 is 47,900 to the hundred, and (47,900 − 86,100) × 0.183 ÷ 1,000 is −6.9906.
    assert "-6.99円/kWh" in user.text()
    user.click("保存")
    assert september()[0] == 100 * F("-6.99")


def test_the_shipped_tables_are_edited_and_restored(september, user, office):
    office.load("prices", {"約款": "bulk-tokyo-2025", "請求月": "2026-09", "燃料費調整単価": 1})
    user.tab("賦課金・値引き・消費税")
    user.open("2026年9月")
    user.fill_in({"再エネ賦課金単価": "5", "値引き（低圧）": "1"})
    user.click("保存")
    assert september() == [100, -100, 500]
    user.row_menu("2026年9月", "最初から入っている値に戻す")
    assert september() == [100, -450, 418]

    user.click("賦課金の年度を追加")
    user.fill("再エネ賦課金単価", "4.4")
    user.click("保存")
    assert user.rows()[0][:2] == ["2028年4月", "4.40"]
    user.click("値引きを入力")
    user.fill_in({"値引き（低圧）": "2", "値引き（高圧）": "1"})
    user.click("保存")
    assert september()[1] == -200
    user.click("税率を追加")
    user.fill_in({"適用開始日": "2026/9/1", "税率": "12"})
    user.click("保存")
    draft = office.draft("2026-09")
    assert draft.tax == draft.total * 12 // 112


def test_trade_prices_are_entered_once_and_corrected_for_all_terms(september, user, office):
    trade = {"請求月": "2026-09", "原油価格": 70000, "LNG価格": 90000, "石炭価格": 2000}
    office.load("prices", trade | {"約款": "bulk-kyushu-2025"})
    office.issue("2026-09")
    user.wait()
    user.open("一括受電 九州")
    user.fill("石炭価格", "20,000")
    user.click("保存")
    user.go("請求")
    user.tab("訂正")
    # Tokyo's average rises from 36,100 to 47,900, and its unit from −9.15 to −6.99.
    assert "+216円" in user.text()


def test_relief_is_stopped_from_a_month_and_the_invoices_since_are_listed(office, user):
    office.load("buildings", {"建物コード": "A", "建物名": "見本", "約款": "bulk-tokyo-2025", "検針日": 10})
    office.contract()
    for month, index in (("2026-02", 1100), ("2026-03", 1300)):
        office.load("prices", {"約款": "bulk-tokyo-2025", "請求月": month, "燃料費調整単価": 0})
        office.read(f"{month}-10", index)
        office.issue(month)
    user.start(office.book, day("2026-03-20"))
    user.go("設定")
    user.tab("請求書")
    user.click("国の値引きをする・やめる")
    assert "検針日が1日" not in user.text()
    user.fill_in({"変更後": "しない", "開始請求月": "2026/3"})
    user.click("保存")
    user.click("訂正")
    assert ("+900円" in user.text(), "+450円" in user.text(), "+1,350円" in user.text()) == (
        True,
        False,
        False,
    )


def test_a_meter_read_on_the_first_can_take_relief_a_month_later(office, user):
    office.load("buildings", {"建物コード": "A", "建物名": "見本", "約款": "bulk-tokyo-2025", "検針日": 1})
    office.contract(前回検針日="2026-04-01")
    office.load("prices", {"約款": "bulk-tokyo-2025", "請求月": "2026-05", "燃料費調整単価": 0})
    office.read("2026-05-01", 1100)
    assert amounts(office.draft("2026-05"), LineKind.RELIEF) == []
    user.start(office.book, day("2026-05-10"))
    user.go("料金・約款")
    user.tab("賦課金・値引き・消費税")
    user.click("国の値引きをする・やめる")
    user.fill("検針日が1日", True)
    user.click("保存")
    assert amounts(office.draft("2026-05"), LineKind.RELIEF) == [-150]


def test_a_plan_that_came_without_prices_asks_for_them_at_its_first_bill(office, user):
    office.building("bulk-kyushu-2025")
    office.contract(契約種別="低圧電力", 契約容量="5kW")
    office.read("2026-02-10", 1100)
    user.start(office.book, day("2026-02-15"))
    user.go("請求")
    user.select("見本 太郎")
    user.click("この契約種別の単価を入力")
    user.fill("1か月の基本料金", "1,000")
    user.click("保存")
    assert user.dialog, "saved without a price for a kWh"
    user.fill_in({"1kWhの単価": "20", "夏季の単価": "22", "上限": "100"})
    user.click("保存")
    assert "最後の段階" in user.text()
    user.fill("上限", "")
    user.click("保存")
    assert office.draft("2026-02").total == 5000 + 2000 + 400


def test_an_amount_of_the_offices_own_is_added_to_the_terms_and_entered_by_the_month(office, user):
    office.building(office.own_terms("bulk-tokyo-2025"))
    office.contract()
    office.read("2026-02-10", 1200)
    user.start(office.book, day("2026-02-15"))
    user.go("料金・約款")
    user.tab("約款・料金表")
    user.click("この版を編集")
    user.tab("毎月の加算")
    user.fill_in({"燃料費調整": False, "再エネ賦課金": False, "国の支援による値引き": False})
    user.click("加算額を追加")
    user.fill("請求書に載せる名前", "容量拠出金相当額")
    user.click("保存")
    user.go("今月の作業")
    user.click("単価を入力")
    assert "燃料費" not in user.text()
    user.fill("容量拠出金相当額", "▲1.5")
    user.click("保存")
    draft = office.draft("2026-02")
    assert (amounts(draft, LineKind.SURCHARGE), draft.total) == ([-300], bulk_bill(200) - 800 - 300)
    exported = user.window.session.office.exports.csv("prices")
    assert ("容量拠出金相当額単価" in exported, "-1.5" in exported) == (True, True)


def test_a_slipped_decimal_point_is_named_while_it_is_typed(september, user):
    user.click("単価を入力")
    user.fill_in({"燃料費調整単価": "1", "入力した数字は": "値引き前", "再エネ賦課金単価": "41.8"})
    assert "小数点" in user.text()
