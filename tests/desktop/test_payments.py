"""Money in, on the payments screen: by hand, by direct debit and by transfer."""

import pytest
from PySide6.QtCore import Qt

from kenshin.office.audit import check_book
from tests.desktop.collecting import enter_collector, read_statement, save_request
from tests.desktop.papers import paper_in_view
from tests.formats.bank import zengin_files as bank
from tests.offices import DEBIT, day
from tests.worked import bulk_bill

SMALL, LARGE = bulk_bill(100), bulk_bill(300)


@pytest.fixture
def owing(office, user):
    """Two residents who pay by debit, and owe invoices that are due on 27 March. It is the 20th."""
    office.building()
    office.contract("101", **DEBIT)
    office.contract("102", 氏名="例示 花子", フリガナ="レイジ ハナコ", **DEBIT)
    office.read("2026-02-10", 1100)
    office.read("2026-02-10", 1300, "M102")
    office.issue("2026-02")
    user.start(office.book, day("2026-03-20"))
    user.go("入金")
    yield office
    assert check_book(office.book) == []


def balances(office):
    return [office.account(number).balance for number in ("101", "102")]


@pytest.mark.parametrize(("choice", "left"), [("440円を未収として残す", 440), ("440円を値引きする", 0)])
def test_a_short_payment_leaves_the_rest_owed_or_books_a_discount(owing, user, choice, left):
    user.click("入金を記録")
    user.fill("契約者", "はなこ")
    user.fill_in({"入金額": str(LARGE - 440), "不足分": choice, "領収書を作る": True})
    user.click("記録する")
    paper = paper_in_view(user)
    assert ("領収書" in paper.replace("　", ""), f"{LARGE - 440:,}" in paper) == (True, True)
    assert balances(owing) == [SMALL, left]


def test_a_wrong_payment_is_reversed_and_stays_in_the_ledger(owing, user):
    owing.pay("2026-03-05", SMALL)
    user.tab("入金履歴")
    user.select("見本 太郎")
    user.click("取り消す")
    user.fill("理由", "別の方の入金")
    user.click("取り消す")
    user.open("見本 太郎")
    assert sorted(row[1] for row in user.rows()) == ["入金（取消済み）", "取消", "請求"]
    assert balances(owing) == [SMALL, LARGE]


def test_receipts_are_made_for_a_selection_in_room_order(owing, user, tmp_path):
    owing.pay("2026-03-05", LARGE, "102")
    owing.pay("2026-03-06", SMALL)
    user.tab("入金履歴")
    assert sorted(row[2] for row in user.rows()) == ["101", "102"]
    user.select("例示 花子")
    user.select("見本 太郎", Qt.KeyboardModifier.ControlModifier)
    assert not user.button("取り消す").isEnabled()
    user.click("領収書")
    paper = paper_in_view(user)
    assert (paper.index("101号室") < paper.index("102号室"), owing.book.receipts.count()) == (True, 0)
    user.will_choose(tmp_path / "領収書.pdf")
    user.click("PDFで保存")
    assert owing.book.receipts.count() == 2


def test_an_opening_balance_a_write_off_a_prepayment_and_its_refund(owing, user):
    user.open("見本 太郎")
    for item, typed in ("開始残高", {"金額": "1,000"}), ("貸倒", {"金額": "300", "理由": "少額"}):
        user.menu("その他の処理", item)
        user.fill_in(typed)
        user.click("記帳する")
    user.click("入金を記録")
    assert user.input("入金額").text() == f"{SMALL + 700:,}"
    user.fill("入金額", str(SMALL + 2700))
    user.click("記録する")
    user.menu("その他の処理", "前受金を返金")
    user.fill("金額", "2001")
    user.click("記帳する")
    assert "2,000" in user.faults()["金額"]
    user.fill("金額", "500")
    user.click("記帳する")
    assert "前受金 1,500円" in user.text()


def test_interest_shows_its_working_and_can_be_waived(owing, user):
    owing.book.today = lambda: day("2026-06-10")
    owing.pay("2026-06-05", LARGE, "102")
    user.start(owing.book, day("2026-06-10"))
    user.go("入金")
    user.fill("表示する契約者", "全員")
    user.open("例示 花子")
    user.tab("請求待ちの延滞利息")
    assert "70日" in user.text()
    user.menu("その他の処理", "延滞利息を免除")
    user.fill("理由", "入院のため")
    user.click("記帳する")
    assert "請求待ちの延滞利息はありません" in user.text()


@pytest.fixture
def requested(owing, user, tmp_path):
    user.tab("口座振替")
    user.click("依頼ファイルを作る")
    enter_collector(user)
    return save_request(user, tmp_path)


def test_no_invoice_is_in_two_open_requests(owing, requested, user, tmp_path):
    amounts = [int(record[80:90]) for record in requested.read_bytes().splitlines() if record[:1] == b"2"]
    assert amounts == [SMALL, LARGE]
    user.click("依頼ファイルを作る")
    user.fill("振替日", "2026/3/27")
    assert not user.button("依頼ファイルを保存").isEnabled()
    user.click("キャンセル")

    user.will_choose(tmp_path / "again.txt")
    user.menu("この依頼の操作", "もう一度保存")
    assert (tmp_path / "again.txt").read_bytes() == requested.read_bytes()
    owing.pay("2026-03-20", SMALL)
    user.wait()
    assert "依頼を作ったあとで入金や訂正のあった方が1件" in user.text()
    user.menu("この依頼の操作", "取り下げる")
    user.click("取り下げる")
    user.click("依頼ファイルを作る")
    assert [row[0] for row in user.rows()] == ["102 例示 花子"]


def test_the_request_fed_back_as_a_result_is_refused_and_the_result_can_be_typed(owing, requested, user):
    user.start(owing.book, day("2026-03-30"))
    user.go("入金")
    user.tab("口座振替")
    user.will_choose(requested)
    user.click("結果ファイルを読み込む")
    assert ("依頼" in user.text(), balances(owing)) == (True, [SMALL, LARGE])
    user.click("閉じる")
    user.menu("この依頼の操作", "結果を手入力")
    user.select("例示 花子")
    user.menu("結果を変更", "資金不足")
    user.click("記帳する")
    assert balances(owing) == [0, LARGE]


def test_overlapping_statements_book_nothing_twice_yet_two_equal_payments_count(owing, user, tmp_path):
    first = ("000001", "080318", SMALL, "ﾐﾎﾝ ﾀﾛｳ")
    read_statement(user, tmp_path, first)
    user.click("一致した振込を記帳")
    read_statement(user, tmp_path, first, ("000002", *first[1:]))
    assert len(user.rows()) == 1
    user.open("ﾐﾎﾝ ﾀﾛｳ")
    user.click("記帳する")
    assert balances(owing) == [-SMALL, LARGE]


def test_an_amount_alone_goes_to_the_clerk_and_the_other_name_is_remembered(owing, user, tmp_path):
    read_statement(user, tmp_path, ("000001", "080318", LARGE, "ｶ)ﾚｲｼﾞｼﾖｳｼﾞ"))
    assert (user.rows()[0][3], balances(owing)) == ("金額だけ一致", [SMALL, LARGE])
    user.open("金額だけ一致")
    user.fill("契約者", "102")
    user.click("記帳する")
    owing.read("2026-03-10", 1200)
    owing.read("2026-03-10", 1500, "M102")
    owing.issue("2026-03")
    read_statement(user, tmp_path, ("000002", "080319", bulk_bill(200), "ｶ)ﾚｲｼﾞ ｼﾖｳｼﾞ"))
    assert user.rows()[0][3:] == ["名義・金額が一致", "102 例示 花子"]
    user.click("覚えた名義")
    user.select("例示 花子")
    user.click("この名義を削除")
    user.click("閉じる")
    assert user.rows()[0][3] == "金額だけ一致"


def test_a_transfer_is_split_taken_back_and_set_aside(owing, user, tmp_path):
    read_statement(user, tmp_path, ("000001", "080318", SMALL + LARGE, "ｵｵﾔ"))
    user.select("ｵｵﾔ")
    user.click("複数の契約者に分ける")
    user.fill("契約者", "101")
    user.fill("契約者", "102", 1)
    user.click("記帳する")
    assert balances(owing) == [0, 0]
    user.click("処理済みの振込")
    user.select("ｵｵﾔ")
    user.click("未処理に戻す")
    user.fill("理由", "家賃だった")
    user.click("取り消す")
    user.click("閉じる")
    user.select("ｵｵﾔ")
    user.menu("対象外にする", "電気料金の入金ではない")
    assert ("未処理の振込はありません" in user.text(), balances(owing)) == (True, [SMALL, LARGE])


def test_a_truncated_statement_is_refused_whole(owing, user, tmp_path):
    user.tab("振込")
    records = bank.notice(("000001", "080318", SMALL, "ﾐﾎﾝ ﾀﾛｳ"))
    user.will_choose(bank.saved(tmp_path, bank.joined(records[:-2])))
    user.click("入出金明細を読み込む")
    assert ("bank.txt" in user.text(), owing.book.transfers.count()) == (True, 0)
