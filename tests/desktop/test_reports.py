import pytest

from kenshin.formats.tables.reader import read_sheets
from kenshin.rating.bill import LineKind
from tests.desktop.papers import paper_in_view
from tests.offices import TODAY, day
from tests.worked import amounts, bulk_bill

BILL = bulk_bill(200)


@pytest.fixture
def billed(office, user):
    office.building()
    office.contract(氏名="=見本")
    office.read("2026-02-10", 1200)
    office.issue("2026-02")
    office.pay("2026-03-01", 5000)
    user.start(office.book, day("2026-03-20"))
    user.go("集計")


@pytest.fixture
def block(office, user):
    """Three rooms billed at cost, which have used 100, 200 and 300 kWh."""
    office.building("bulk-unit-cost")
    for position, room in enumerate(("101", "102", "103"), 1):
        office.contract(room, 契約種別="実費", 契約容量=None)
        office.read("2026-02-10", 1000 + 100 * position, f"M{room}")
    user.start(office.book, day("2026-02-15"))
    user.go("集計")
    return office


def enter_master(user, kwh, amount):
    user.tab("親メーター")
    user.click("電力会社の請求を入力")
    user.fill_in({"請求書の使用量": kwh, "税込金額": amount})
    user.click("保存")


def test_totals_by_month_building_and_plan_go_to_excel_and_paper(billed, user, tmp_path):
    figures = ["1", "200", f"{BILL:,}円", "5,000円", f"{BILL - 5000:,}円"]
    for grouping, name in ("月別", "2026年2月"), ("建物別", "見本ハイツ"), ("契約種別", "従量電灯B"):
        user.fill("集計の単位", grouping)
        assert user.rows() == [[name, *figures]]
    user.will_choose(tmp_path / "集計.xlsx")
    user.click("Excelに保存")
    by_plan = read_sheets(tmp_path / "集計.xlsx")[2]
    assert by_plan.rows[1] == ("従量電灯B", "1", "200", str(BILL), "5000", str(BILL - 5000))
    user.click("印刷・PDF")
    assert f"{BILL - 5000:,}" in paper_in_view(user)


def test_receivables_and_tax_follow_the_period(billed, user):
    user.tab("売掛金")
    user.fill("期間", "今月")
    assert user.rows() == [["2026年3月", f"{BILL:,}円", "0円", "5,000円", "0円", f"{BILL - 5000:,}円"]]
    user.fill("集計の単位", "契約者別")
    user.click("印刷・PDF")
    assert "101 =見本" in paper_in_view(user)
    user.click("閉じる")
    user.tab("消費税")
    assert "この期間に発行した請求書はありません" in user.text()
    user.fill("期間", "期間を指定")
    user.fill_in({"最初の月": "2026/2", "最後の月": "2026/1"})
    user.click("この期間で表示")
    assert "最後の月" in user.faults()
    user.fill("最後の月", "R8.2")
    user.click("この期間で表示")
    assert user.rows()[0][:5] == ["期間の合計", "課税売上", "10", f"{BILL:,}円", f"{BILL // 11:,}円"]


@pytest.mark.parametrize(
    ("product", "encoding"), [("弥生", "cp932"), ("freee", "utf-8-sig"), ("マネーフォワード", "utf-8-sig")]
)
def test_the_journal_is_exported_under_the_offices_account_names(billed, user, tmp_path, product, encoding):
    user.click("仕訳を書き出す")
    user.fill_in({"会計ソフト": product, "電気料金の売上": "=SUM(1)"})
    user.click("書き出す")
    assert list(user.faults()) == ["電気料金の売上"]
    user.fill("電気料金の売上", "電力売上")
    user.will_choose(tmp_path / "仕訳.csv")
    user.click("書き出す")
    sale, receipt = (tmp_path / "仕訳.csv").read_text(encoding).splitlines()[-2:]
    assert ("電力売上" in sale, f",{BILL}," in sale, ",5000," in receipt) == (True, True, True)
    user.click("仕訳を書き出す")
    assert user.input("電気料金の売上").text() == "電力売上"


def test_the_master_meter_stands_beside_the_sub_meters(block, user):
    enter_master(user, "625", "15625")
    assert user.rows()[0][1:] == ["625", "600", "", "25", "4.0", "15,625円", "15,000円", "-625円", "通常"]
    enter_master(user, "590", "15625")
    assert "子メーターの合計が親メーターを上回っています" in user.text()
    user.click("印刷・PDF")
    assert "差がマイナス" in paper_in_view(user)
    user.click("閉じる")
    user.row_menu("2026年2月", "この請求を削除")
    user.click("この請求を削除")
    assert user.rows()[0][-1] == "未入力"


def test_common_areas_are_shared_and_shared_again(block, user):
    user.go("契約者")
    user.tab("建物・部屋")
    user.click("共用部を設定")
    user.fill("負担のしかた", "均等")
    user.click("保存")
    assert "共用部のメーター" in user.faults()
    user.fill("親メーターの残り", True)
    user.click("保存")
    user.tab("共用部")
    assert "親メーターの請求" in user.text()
    user.go("集計")
    enter_master(user, "1000", "25000")
    user.go("契約者")
    assert [row[2] for row in user.rows()] == ["3,334円", "3,333円", "3,333円"]

    assert amounts(block.issue("2026-02"), LineKind.COMMON_AREA) == [3334]
    user.go("集計")
    enter_master(user, "1003", "25075")
    user.go("契約者")
    user.click("訂正を確認")
    assert [row[3] for row in user.rows()] == ["+25円"] * 3


def test_a_vacancy_is_billed_to_the_owner(block, user):
    at_cost = {"契約種別": "実費", "契約容量": None}
    block.contract("104", 終了日="2026-01-20", **at_cost)
    block.read("2026-01-20", 1040, "M104")
    room = {"部屋番号": "104", "計器番号": "M104", "前回検針日": None}
    block.contract("105", 開始日="2026-01-30", 開始指針=1050, **room, **at_cost)
    enter_master(user, "1000", "25000")
    user.tab("空室の使用量")
    user.open("104")
    user.fill("管理組合・オーナー", "101")
    user.click("明細に追加")
    assert user.rows() == [["104", "2026/01/20", "2026/01/30", "10 kWh", "250円", "250円", "オーナーに請求"]]
    assert [(extra.contract, extra.amount) for extra in block.book.extras.where()] == [("101", 250)]


@pytest.mark.parametrize("tab", ["請求と入金", "売掛金", "消費税", "親メーター"])
def test_each_report_of_the_sample_office_fits_its_paper(sample, user, tab):
    user.start(sample, TODAY)
    user.go("集計")
    user.tab(tab)
    user.click("印刷・PDF")
    assert "2025年12月～2026年11月" in paper_in_view(user)


def test_a_table_without_a_search_box_is_filtered_from_its_menu(billed, user):
    user.tab("親メーター")
    user.row_menu("2026年2月", "この表を絞り込む")
    user.type("2025年")
    assert len(user.rows()) == 9
