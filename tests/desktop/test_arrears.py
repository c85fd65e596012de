import pytest

from kenshin.rating.bill import LineKind
from tests.desktop.collecting import enter_collector, read_statement, save_request
from tests.desktop.papers import paper_in_view
from tests.formats.bank import zengin_files as bank
from tests.offices import DEBIT, day
from tests.worked import amounts, bulk_bill

BILL, LEVY = bulk_bill(300), 1200


@pytest.fixture
def on(office, user):
    """One resident owes an invoice that is due on 27 March. Opens a screen on a day."""
    office.building()
    office.contract(**DEBIT)
    office.read("2026-02-10", 1300)
    office.issue("2026-02")

    def open_on(today, screen):
        if user.window:
            user.window.close()
        user.start(office.book, day(today))
        user.go(screen)

    return open_on


def issue_notice(user):
    user.click("督促を作る")
    user.click("発行して印刷")
    paper = paper_in_view(user)
    user.click("閉じる")
    return paper.replace("　", "")


def test_from_a_failed_debit_through_notices_and_a_late_transfer_to_interest(on, office, user, tmp_path):
    on("2026-03-20", "入金")
    user.tab("口座振替")
    user.click("依頼ファイルを作る")
    enter_collector(user)
    save_request(user, tmp_path)

    on("2026-03-30", "督促")
    user.click("督促を作る")
    assert "口座振替の結果が、まだ記帳されていません" in user.text()
    user.click("入金画面へ")
    result = bank.patched(bank.result((101, BILL, "1")), 0, 54, "0327")
    user.will_choose(bank.saved(tmp_path, bank.joined(result)))
    user.click("結果ファイルを読み込む")
    assert user.rows(1) == [["101 見本 太郎", f"{BILL:,}円", "資金不足"]]
    user.go("督促")
    assert "督促状" in issue_notice(user)

    on("2026-04-09", "督促")
    user.click("督促を作る")
    assert "今日発行できる督促はありません" in user.text()
    user.click("閉じる")
    on("2026-04-10", "督促")
    assert "催告書" in issue_notice(user)
    on("2026-04-20", "督促")
    assert "供給停止予告" in issue_notice(user)

    on("2026-04-23", "入金")
    read_statement(user, tmp_path, ("000001", "080422", BILL, "ﾐﾎﾝ ﾀﾛｳ"))
    user.click("一致した振込を記帳")
    user.go("督促")
    assert "支払期日を過ぎた方はいません" in user.text()

    for month, index in ("03", 1400), ("04", 1500), ("05", 1600):
        office.read(f"2026-{month}-10", index)
    office.issue("2026-03", "2026-04-23")
    office.issue("2026-04", "2026-04-23")
    on("2026-05-15", "請求")
    user.click("1件を発行")
    user.click("発行")
    march, april, may = office.book.invoice_papers.each([2, 3, 4])
    base = BILL - (BILL // 11 - LEVY // 11) - LEVY
    assert [amounts(invoice, LineKind.FEE) for invoice in (march, april, may)] == [[550], [], []]
    assert [amounts(invoice, LineKind.INTEREST) for invoice in (april, may)] == [[], [base * 26 // 3650]]


def test_a_hold_keeps_a_customer_from_notices_until_it_is_lifted(on, user):
    on("2026-04-01", "督促")
    user.select("見本 太郎")
    user.menu("選んだ契約者の操作", "督促を保留")
    user.fill_in({"理由": "10日に支払う約束", "保留の最終日": "2026/4/10"})
    user.click("保存")
    user.click("督促を作る")
    assert "今日発行できる督促はありません" in user.text()
    user.click("閉じる")
    user.menu("選んだ契約者の操作", "保留を解除")
    assert user.rows()[0][5] == "督促状を発行できます"


def test_the_offices_wording_is_printed_and_a_reprint_is_the_same_paper(on, office, user):
    on("2026-04-01", "督促")
    user.click("文面を編集")
    user.fill("督促状", "お忘れではありませんか。")
    user.click("保存")
    paper = issue_notice(user)
    assert ("お忘れではありませんか。" in paper, f"{BILL:,}" in paper) == (True, True)
    office.pay("2026-04-01", BILL)
    user.tab("発行履歴")
    user.open("見本 太郎")
    assert paper_in_view(user).replace("　", "") == paper


def test_interest_is_spoken_of_only_where_there_is_some_and_the_batch_names_the_room(on, office, user):
    office.contract("102", 氏名="例示 花子")
    office.load("opening", {"お客さま番号": "102", "金額": 100, "支払期日": "2026-04-28"})
    on("2026-04-30", "督促")
    for name, bears in ("例示 花子", False), ("見本 太郎", True):
        user.select(name)
        assert ("未払いの請求は1件" in user.text(), "延滞利息は" in user.text()) == (True, bears)
    user.click("督促を作る")
    assert user.rows()[0][1] == "見本ハイツ 101号室"
