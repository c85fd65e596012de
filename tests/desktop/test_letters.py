"""The lists and papers that offices are asked for, from where a clerk looks for them."""

import pytest
from msgspec.structs import replace
from PySide6.QtCore import Qt

from kenshin.formats.tables.reader import read_sheets
from kenshin.office.terms.editing import add_version
from kenshin.office.terms.library import terms_of
from tests.desktop.billing import billing_on
from tests.desktop.papers import paper_in_view
from tests.desktop.test_reports import enter_master
from tests.office.test_water import WATER
from tests.offices import day
from tests.worked import bulk_bill

FEBRUARY, MARCH = bulk_bill(200) - 900, bulk_bill(250)


@pytest.fixture
def billed(office, user):
    """February had 200 kWh and relief, and is paid. March had 250 kWh."""
    office.building()
    office.load("prices", {"約款": "bulk-tokyo-2025", "請求月": "2026-02", "値引き単価": 4.5})
    office.contract(氏名="=見本")
    for month, index in ("2026-02", 1200), ("2026-03", 1450):
        office.read(f"{month}-10", index)
        office.issue(month)
    office.pay("2026-03-16", FEBRUARY)
    user.start(office.book, day("2026-03-20"))
    return office


@pytest.mark.parametrize(
    ("tab", "figure"), [("請求一覧", MARCH), ("年間一覧", FEBRUARY + MARCH), ("国の支援", 900)]
)
def test_a_list_is_shown_saved_and_printed(billed, user, tmp_path, tab, figure):
    user.go("集計")
    user.tab(tab)
    totals, _row = user.rows()
    assert totals[0] == "合計"
    assert f"{figure:,}" in [cell.removesuffix(".00") for cell in totals]
    user.will_choose(tmp_path / "一覧.xlsx")
    user.click("Excelに保存")
    assert str(figure) in read_sheets(tmp_path / "一覧.xlsx")[0].rows[-1]
    user.click("印刷・PDF")
    assert f"{figure:,}" in paper_in_view(user)


def test_the_year_shows_usage_and_leads_to_everybodys_certificate(billed, user):
    user.go("集計")
    user.tab("年間一覧")
    user.fill("表示する数字", "電気の使用量")
    assert user.rows()[1][:3] == ["101", "=見本", "450"]
    user.click("支払証明書")
    user.click("プレビュー")
    assert f"{FEBRUARY:,}円" in paper_in_view(user)


def test_a_customers_page_says_why_and_certifies_payments(billed, user):
    user.go("契約者")
    user.open("=見本")
    user.tab("前月との比較")
    assert [row[:2] for row in user.rows()] == [["使用量", "+1,795円"], ["国の支援", "+1,125円"]]
    user.click("説明の紙を作る")
    assert "2,920円高くなりました" in paper_in_view(user)
    assert "※「国の支援」は、単価が変わった" in paper_in_view(user)
    user.click("閉じる")
    user.menu("書類", "支払証明書")
    user.click("プレビュー")
    assert "入金はありません" in user.text()
    user.fill_in({"最初の月": "2026/1", "最後の月": "2026/12"})
    user.click("プレビュー")
    assert "2026年1月1日～2026年3月20日" in paper_in_view(user)


def test_a_saved_revision_leads_to_its_notices(billed, user):
    old = terms_of(billed.book, "bulk-tokyo-2025").versions[0]
    plans = tuple(plan.repriced(lambda _name, price: price + 1) for plan in old.plans)
    add_version(billed.book, "bulk-tokyo-2025", replace(old, effective=day("2026-05-01"), plans=plans))
    user.go("料金・約款")
    user.tab("約款")
    user.select("2026/05/01")
    user.click("この改定の影響とお知らせ")
    user.click("お知らせを作る")
    user.fill("あいさつ文", "仕入れ値が上がりました。")
    user.click("プレビュー")
    paper = paper_in_view(user)
    expected = ("仕入れ値が上がりました。", "2026年5月1日", "月額936.25円", "+201円", "+251円", "平均 +226円")
    assert [part for part in expected if part not in paper] == []


def test_the_supplier_is_entered_once_and_a_month_above_cost_says_why(office, user):
    office.building()
    office.contract()
    office.read("2026-02-10", 1200)
    office.issue("2026-02")
    user.start(office.book, day("2026-02-15"))
    user.go("集計")
    enter_master(user, "300", "8000")
    user.click("立替金精算書")
    assert f"{bulk_bill(200) - 8000}円上回っています" in user.text()
    user.click("キャンセル")
    enter_master(user, "300", "9000")
    user.click("立替金精算書")
    user.fill_in({"支払先の名称": "みほん電力", "支払先の登録番号": "T7000012050003"})
    user.click("プレビュー")
    assert list(user.faults()) == ["支払先の登録番号"]
    user.fill("支払先の登録番号", "T7000012050002")
    user.click("プレビュー")
    user.click("閉じる")
    user.go("契約者")
    user.open("見本 太郎")
    user.menu("書類", "立替金精算書")
    user.click("プレビュー")
    assert all(part in paper_in_view(user) for part in ("T7000012050002", f"{bulk_bill(200):,}円"))


def test_statements_of_advances_are_made_for_the_invoices_selected(office, user):
    office.building()
    for room in ("101", "102", "103"):
        office.contract(room, 氏名=f"店舗{room}")
        office.read("2026-02-10", 1200, f"M{room}")
    office.issue("2026-02")
    office.load("master", {"建物コード": "A", "請求月": "2026-02", "使用量": 700, "請求額": 30_000})
    billing_on(user, office, "2026-02-15", "発行済み")
    assert all(f"\t{room}\t店舗{room}" in user.text() for room in ("101", "102", "103"))
    user.select("店舗101")
    user.select("店舗103", Qt.KeyboardModifier.ControlModifier)
    user.menu("選択した分の操作", "立替金精算書")
    user.fill_in({"支払先の名称": "みほん電力", "支払先の登録番号": "T7000012050002"})
    user.click("プレビュー")
    assert [f"店舗{room}" in paper_in_view(user) for room in ("101", "102", "103")] == [True, False, True]


def test_water_is_compared_to_the_hundredth_without_a_word_of_fuel(office, user):
    office.building()
    office.contract("101W", **WATER | {"請求先": None})
    for month, index in ("2026-02", 1043), ("2026-04", 1087):
        office.read(f"{month}-10", index, "M101W")
        office.issue(month)
    user.start(office.book, day("2026-04-20"))
    user.go("契約者")
    user.open("101W")
    user.tab("前月との比較")
    assert "燃料費" not in user.text()
    user.click("説明の紙を作る")
    paper = paper_in_view(user)
    assert ("0.75m³" in paper, "燃料費" in paper) == (True, False)
