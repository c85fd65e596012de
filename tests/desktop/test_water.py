"""Water, other lines and other terms, set up and worked from the window."""

import io

import pytest
from PIL import Image
from pypdf import PdfReader
from PySide6.QtCore import Qt

from kenshin.base.periods import Month
from kenshin.office.arrears.notices import draft_notices, write_notices
from kenshin.office.billing.invoices import write_invoices
from kenshin.office.billing.issuing import issue_month
from kenshin.office.billing.remedies import correct
from kenshin.office.collection.receipts import write_receipts_of
from kenshin.office.ledger.decisions import write_decisions
from kenshin.receivables.differences import Remedy
from tests.documents.reading import layout_faults
from tests.office.test_water import WATER
from tests.offices import day

ROOMS = ("101", "102", "103")
BILL = 8223


@pytest.fixture
def block(office):
    office.building()
    for room in ROOMS:
        office.contract(room, 氏名=f"見本 {room}")
    return office


def open_buildings(user, office, today):
    user.start(office.book, day(today))
    user.go("契約者")
    user.tab("建物・部屋")


def test_water_is_added_to_a_whole_building_and_read_in_the_same_grid(user, block):
    open_buildings(user, block, "2026-02-12")
    user.click("水道・ガスを追加")
    user.fill_in({"料金": "東京都", "前回検針日": "2025/12/10", "契約容量": "20mm"})
    assert "最初の請求は2026年2月分です" in user.text()
    user.click("追加")
    user.type("1000\n2000\n3000\n")
    user.select("M101")
    user.type("1200\n1200\n1200\n1043\n2043\n3043\n")
    assert [(row[1], row[6]) for row in user.rows()] == [("電気", "200 kWh")] * 3 + [("水道", "43 m³")] * 3
    assert [draft.invoice.total for draft in block.drafts("2026-02")] == [18990] * 3


def test_a_resident_list_brings_its_water_meters_along(user, office, tmp_path):
    office.building()
    rows = (
        "号室,入居者名,アンペア,入居日,電気,,水道,,",
        ",,,,メーター番号,指針,メーター番号,指針,口径",
        *(f"{room},見本 {room},30,2020/4/1,E{room},1000,W{room},1000,20" for room in ROOMS),
    )
    (tmp_path / "名簿.csv").write_text("\n".join(rows), encoding="utf-8")
    user.start(office.book, day("2026-02-12"))
    user.go("契約者")

    def choose_the_list():
        user.menu("取り込", "契約者を取り込む")
        user.will_choose(tmp_path / "名簿.csv")
        user.click("ファイルを選ぶ")

    choose_the_list()
    user.click("2026/01/10")
    user.fill("水道約款", "東京都")
    user.fill("水道前回検針日", "2025/12/10\n")
    before = office.book.contracts.where()
    office.load(
        "readings", *({"部屋番号": r, "検針日": "2026/2/10", "指針": 1200, "指針(水道)": 1043} for r in ROOMS)
    )
    assert [draft.invoice.total for draft in office.drafts("2026-02")] == [18990 + 330] * 3
    choose_the_list()
    user.click("取り込む")
    assert office.book.contracts.where() == before


def test_water_at_cost_waits_for_its_own_master_bill(user, block):
    open_buildings(user, block, "2026-02-12")
    user.click("水道・ガスを追加")
    user.fill_in({"料金": "水道：親メーター", "基本料金": "100", "前回検針日": "2025/12/10"})
    user.click("追加")
    user.type("0\n0\n0\n")
    user.select("M101")
    user.type("1200\n1200\n1200\n10\n20\n30\n")
    block.load("master", {"建物コード": "A", "請求月": "2026-02", "使用量": 700, "請求額": 14000})
    user.go("今月の作業")
    user.click("建物全体の請求を入力")
    assert "見本ハイツ（水道）" in user.text()
    user.fill_in({"使用量": "64", "額": "16000"})
    user.click("保存")
    assert [draft.invoice.total - BILL for draft in block.drafts("2026-02")] == [2700, 5200, 7700]
    user.go("集計")
    user.tab("親メーター")
    user.fill("種類", "水道")
    assert next(row for row in user.rows() if row[0] == "2026年2月")[1:5] == ["64", "60", "", "4"]


def test_a_household_leaves_and_arrives_with_its_water_and_its_dues(user, office):
    office.building()
    office.contract()
    office.contract("102")
    office.contract("101W", **WATER)
    lines = (("101", "管理費"), ("102", "管理費"), ("101", "駐車場"))
    usual = {"金額": 1000, "税区分": "課税", "開始月": "2026-02"}
    office.load("extras", *(usual | {"部屋番号": room, "項目": label} for room, label in lines))
    user.start(office.book, day("2026-01-25"))
    user.go("契約者")
    user.open("101")
    user.menu("変更・退去", "退去…")
    user.fill_in({"最終指針": "1100", "水道の最終指針": "1030"})
    user.click("保存して最終請求へ")
    user.click("最終請求書を発行")
    user.click("閉じる")
    assert [bill.usage for bill in office.book.invoice_papers.get(1).bills] == [100, 30]

    user.click("一覧に戻る")
    user.click("入居を登録")
    user.fill_in({"部屋": "101", "氏名": "見本 次郎", "開始日": "2026/2/1"})
    user.click("次へ")
    user.click("次へ")
    assert user.input("水道の開始指針").text() == "1,030"
    for button in ("次へ", "次へ", "登録"):
        user.click(button)
    office.read("2026-02-10", 1150)
    office.read("2026-02-10", 1033, "M101W")
    (draft,) = (each for each in office.drafts("2026-02") if each.customer.name == "見本 次郎")
    assert [(bill.contract, bill.usage) for bill in draft.invoice.bills] == [("103", 50), ("103W", 3)]
    labels = [line.label for line in draft.invoice.lines]
    assert ("管理費" in labels, "駐車場" in labels) == (True, False)


def test_dues_go_to_a_whole_building_and_are_changed_for_a_selection(user, block):
    for room in ROOMS:
        block.read("2026-02-10", 1200, f"M{room}")
    user.start(block.book, day("2026-02-12"))
    user.go("契約者")
    user.tab("駐車場・管理費など")
    for _twice in range(2):
        user.click("明細を追加")
        user.click("すべて")
        user.fill_in({"名称": "管理費", "金額": "5000", "税区分": "不課税", "勘定科目": "管理費収入"})
        user.click("保存")
    assert "すでに毎月請求しています" in user.faults()["請求書に載せる名称"]
    user.click("キャンセル")
    user.select("102")
    user.select("103", Qt.KeyboardModifier.ControlModifier)
    user.click("この明細を変更")
    user.fill("金額", "6000")
    user.click("保存")
    drafts = [draft.invoice for draft in block.drafts("2026-02")]
    assert [(each.total - BILL, each.tax) for each in drafts] == [(5000, 747), (6000, 747), (6000, 747)]


def test_a_building_moves_to_other_terms_after_its_invoices(user, block):
    for room in ROOMS:
        block.read("2026-02-10", 1200, f"M{room}")
    block.issue("2026-02")
    open_buildings(user, block, "2026-02-20")
    user.click("約款を切り替える")
    user.fill("新しい約款", "中部")
    user.fill("従量電灯B（3件）", "従量電灯C")
    user.click("切り替える")
    assert "見本 101" in user.text()
    user.fill("合わない契約の容量", "6kVA")
    user.click("切り替える")
    building = block.book.buildings.get("A")
    assert [(move.first, move.terms) for move in building.terms_moves] == [("2026-03", "bulk-chubu-2025")]
    assert [str(service.size) for service in block.book.contracts.get("101").services] == ["30A", "6kVA"]


def test_a_reprint_keeps_the_seal_that_it_was_issued_with(user, block, tmp_path):
    Image.new("RGB", (200, 200), "red").save(tmp_path / "印.jpg")
    (tmp_path / "印.png").write_text("no picture", encoding="utf-8")
    for room in ROOMS:
        block.read("2026-02-10", 1200, f"M{room}")
    user.start(block.book, day("2026-02-12"))
    user.go("設定")
    user.will_choose(tmp_path / "印.png")
    user.click("画像を選ぶ")
    assert "画像として読めません" in user.text()
    user.click("閉じる")
    user.will_choose(tmp_path / "印.jpg")
    user.click("画像を選ぶ")
    user.click("保存")
    block.issue("2026-02")
    user.click("印刷しない")
    user.click("保存")
    block.read("2026-03-10", 1400)
    issue_month(block.book, Month("2026-03"), day("2026-03-15"))
    write_invoices(block.book, [1, 2, 4], tmp_path / "a.pdf")
    assert [len(page.images) for page in PdfReader(tmp_path / "a.pdf").pages] == [1, 1, 0]


def test_the_seal_and_the_logo_are_on_every_paper_that_names_the_office(user, block, tmp_path):
    user.start(block.book, day("2026-04-20"))
    user.go("設定")
    for place, colour in enumerate(("red", "blue")):
        Image.new("RGB", (200, 200), colour).save(tmp_path / "印.png")
        user.will_choose(tmp_path / "印.png")
        user.click("画像を選ぶ", place)
    user.click("保存して、紙面で確かめる")
    papers = [io.BytesIO(user.dialog.data), *(tmp_path / f"{name}.pdf" for name in "abcd")]
    user.click("閉じる")

    book, today = block.book, day("2026-04-20")
    for room in ROOMS:
        block.read("2026-02-10", 1200, f"M{room}")
    block.issue("2026-02")
    write_receipts_of(book, [block.pay("2026-03-01", 60_000).id], today, papers[1])
    write_notices(book, draft_notices(book, today, ["102"]), papers[2])
    block.read("2026-02-10", 1190)
    correct(book, ["101"], Remedy.CARRY, "指針の誤り", today)
    write_decisions(book, book.decisions.where(), papers[3])
    user.go("契約者")
    user.open("見本 101")
    user.menu("書類", "契約書面")
    user.press("Return")
    papers[4] = io.BytesIO(user.dialog.data)
    assert [len(PdfReader(paper).pages[0].images) for paper in papers] == [2] * 5
    assert [fault for paper in papers for fault in layout_faults(paper)] == []


def test_gas_is_billed_at_the_offices_own_price_with_its_own_words(user, block):
    open_buildings(user, block, "2026-02-12")
    user.click("水道・ガスを追加")
    user.fill_in({"料金": "ガス：自分", "基本料金": "1500", "1m³": "600", "前回検針日": "2026/1/10"})
    user.click("追加")
    user.type("0\n0\n0\n")
    user.select("M101")
    user.type("1200\n1200\n1200\n5\n6\n7\n")
    assert [(row[1], row[6]) for row in user.rows()][-1] == ("ガス", "7 m³")
    user.go("請求")
    assert user.rows()[0][4:7] == ["200", "5", f"{BILL + 4500:,}円"]
    assert "5m³ × 600.00円" in user.text()
