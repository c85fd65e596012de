"""The month's fuel adjustment and the national tables, entered on the terms screen."""

import pytest

from kenshin.rating.bill import LineKind
from tests.offices import day
from tests.worked import F, amounts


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
