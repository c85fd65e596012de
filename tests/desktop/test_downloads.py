"""Statements, half hours and passbooks, from the window."""

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QTableView

from kenshin.receivables.parties import PaymentMethod
from tests.desktop.driving import LEFT, PLAIN
from tests.offices import day
from tests.worked import bulk_bill

BILL = bulk_bill(200)


@pytest.fixture
def billed(office, user):
    office.building()
    for room, kana in (("201", "シケン"), ("101", "ミホン タロウ"), ("102", "レイジ")):
        office.contract(room, フリガナ=kana)
        office.read("2026-02-10", 1200, f"M{room}")
    office.issue("2026-02")
    user.start(office.book, day("2026-03-20"))
    user.go("入金")
    return office


def choose(user, folder, text):
    (path := folder / "download.csv").write_bytes(text.encode("cp932"))
    user.will_choose(path)


def payments(office):
    return [(e.customer, str(e.day), -e.amount) for e in office.book.entries.where(kind="payment")]


def type_in_cell(user, row, column, text):
    (view,) = user.visible(QTableView)
    QTest.mouseClick(view.viewport(), LEFT, PLAIN, view.visualRect(view.model().index(row, column)).center())
    user.type(text)


def test_everybody_is_ticked_off_in_three_clicks(billed, user):
    for button in ("まとめて入金", "全員にチェック", "入金を登録"):
        user.click(button)
    assert payments(billed) == [(room, "2026-03-20", BILL) for room in ("101", "102", "201")]


def test_who_pays_cash_is_pointed_out_among_the_transfers(billed, user):
    billed.edit("102", method=PaymentMethod.CASH)
    user.click("まとめて入金")
    assert [row[-1] for row in user.rows()] == ["", "ふだんは現金払い", ""]


def test_a_passbook_is_gone_down_by_room_day_and_amount(billed, user):
    user.click("まとめて入金")
    user.fill("入金日", "2026/3/2")
    user.fill("部屋番号を入れて", "２０１\n999\n")
    assert "未収のない部屋" in user.text()
    user.click("登録して別の日へ")
    assert [row[0] for row in user.rows()] == ["101", "102"]
    user.fill("入金日", "2026/3/21")
    user.select("101")
    type_in_cell(user, 1, 3, "8000\n")
    type_in_cell(user, 1, 4, "3/5\n")
    assert f"{BILL - 8000}円不足" in user.text()
    user.click("入金を登録")
    assert (len(payments(billed)), "101" in user.text()) == (1, True)
    user.fill("入金日", "2026/3/9")
    user.click("入金を登録")
    assert payments(billed) == [
        ("201", "2026-03-02", BILL),
        ("102", "2026-03-05", 8000),
        ("101", "2026-03-09", BILL),
    ]


def test_an_unknown_statement_is_asked_about_once(billed, user, tmp_path):
    user.tab("振込")
    choose(user, tmp_path, f"いつ,だれ,出,入\n2026/3/2,ﾐﾎﾝ ﾀﾛｳ,,{BILL}\n2026/3/3,ﾃｽｳﾘﾖｳ,500,\n")
    user.click("入出金明細を読み込む")
    user.fill_in({"日付": "A: いつ", "入金額": "D: 入", "振込人名・摘要": "B: だれ", "出金額": "C: 出"})
    user.click("内容を確認する")
    assert user.rows()[0][1:] == [f"{BILL:,}円", "ﾐﾎﾝ ﾀﾛｳ"]
    user.click("取り込む")
    choose(user, tmp_path, f"4月の明細\nいつ,だれ,出,入\n2026/3/12,ﾚｲｼﾞ,,{BILL}\n")
    user.click("入出金明細を読み込む")
    user.click("一致した振込を記帳")
    assert payments(billed) == [("101", "2026-03-02", BILL), ("102", "2026-03-12", BILL)]


def test_a_corrected_table_replaces_the_earlier_one(billed, user, tmp_path):
    billed.load("payments", {"部屋番号": "101", "入金日": "2026/3/2", "金額": 8232})
    choose(user, tmp_path, "部屋番号,入金日,金額\n101,2026/3/2,8223\n")
    user.menu("取り込み", "入金の表")
    user.click("ファイルを選ぶ")
    assert "8,232" in user.text()
    user.click("前のファイルと差し替える")
    user.click("取り込む")
    assert billed.account().balance == BILL - 8223


def test_half_hours_in_kw_under_unknown_headers_are_asked_about_once(office, user, tmp_path):
    office.building()
    office.contract(開始日="2026-02-08", 前回検針日=None, 開始指針=None)
    user.start(office.book, day("2026-02-12"))
    user.go("検針")
    for number in (8, 9):
        rows = "".join(f"2026/2/{number},{n // 2}:{n % 2 * 30:02},2\n" for n in range(48))
        choose(user, tmp_path, f"計器番号：M101\n単位：kW\n年月日,時分,系統A\n{rows}")
        user.menu("取り込み", "30分値")
        user.click("ファイルを選ぶ")
        if number == 8:
            user.fill_in({"時刻": "B: 時分", "使用量": "C: 系統A"})
            user.click("内容を確認する")
            assert "単位：kW" in user.text()
            user.fill("数値の意味", "デマンド")
            user.click("内容を確認する")
        user.click("取り込む")
    assert office.draft("2026-02").usage == 96


def test_a_statements_faulty_row_can_be_left_out_this_once(billed, user, tmp_path):
    user.tab("振込")
    choose(user, tmp_path, f"日付,摘要,入金額\n未確定,ﾚｲｼﾞ,500\n2026/3/2,ﾐﾎﾝ ﾀﾛｳ,{BILL}\n")
    user.click("入出金明細を読み込む")
    user.click("列の対応を変える")
    assert "2行目" in user.text()
    user.fill("誤りのある1行を除く", True)
    user.click("内容を確認する")
    assert "未確定" in user.text()
    user.click("取り込む")
    choose(user, tmp_path, f"日付,摘要,入金額\n2026/3/12,ﾚｲｼﾞ,{BILL}\n")
    user.click("入出金明細を読み込む")
    user.click("一致した振込を記帳")
    assert payments(billed) == [("101", "2026-03-02", BILL), ("102", "2026-03-12", BILL)]


def test_a_statements_column_with_no_header_can_be_chosen(billed, user, tmp_path):
    user.tab("振込")
    choose(user, tmp_path, f"明細\n日付,入金額\n2026/3/2,{BILL},ﾐﾎﾝ ﾀﾛｳ\n")
    user.click("入出金明細を読み込む")
    user.fill("振込人名・摘要", "C")
    user.click("内容を確認する")
    assert user.rows()[0][1:] == [f"{BILL:,}円", "ﾐﾎﾝ ﾀﾛｳ"]


@pytest.fixture
def import_half_hours(office, user, tmp_path):
    office.building()
    office.contract(開始日="2026-02-08", 前回検針日=None, 開始指針=None)
    user.start(office.book, day("2026-02-12"))
    user.go("検針")

    def begin(text):
        choose(user, tmp_path, text)
        user.menu("取り込み", "30分値")
        user.click("ファイルを選ぶ")

    return begin


@pytest.mark.parametrize("is_daily", [True, False])
def test_half_hours_with_no_header_lose_no_row(import_half_hours, office, user, is_daily):
    for number in (8, 9):
        rows = "".join(f"M101,2026/2/{number},{n // 2}:{n % 2 * 30:02},{number}\n" for n in range(48))
        import_half_hours(f"M101,2026/2/{number}{f',{number}' * 48}\n" if is_daily else rows)
        if number == 8:
            user.fill_in({"計器番号": "A", "日付": "B"})
            user.fill_in({"横に並ぶ": "C"} if is_daily else {"時刻": "C", "使用量": "D"})
            user.click("内容を確認する")
        user.click("取り込む")
    assert office.draft("2026-02").usage == 48 * (8 + 9)


def test_a_loggers_date_in_five_columns_and_its_faulty_row(import_half_hours, office, user):
    rows = [f"2026,2,{number},{n // 2},{n % 2 * 30},1" for number in (8, 9) for n in range(48)]
    import_half_hours("\n".join(["計器番号：M101", "年,月,日,時,分,使用量", *rows, "2026,2,10,0,0,故障"]))
    user.click("列の対応を変える")
    user.fill("誤りのある1行を除く", True)
    user.click("内容を確認する")
    assert "故障" in user.text()
    user.click("取り込む")
    assert office.draft("2026-02").usage == 96


def test_the_answers_for_a_statement_with_no_header_fit_none_that_has_one(billed, user, tmp_path):
    user.tab("振込")
    choose(user, tmp_path, f"2026/3/2,ﾐﾎﾝ ﾀﾛｳ,{BILL},\n")
    user.click("入出金明細を読み込む")
    user.fill_in({"日付": "A", "振込人名・摘要": "B", "入金額": "C", "出金額": "D"})
    user.click("内容を確認する")
    user.click("取り込む")
    choose(user, tmp_path, f"日付,摘要,出金額,入金額\n2026/3/11,ｼｹﾝ,{BILL},\n2026/3/12,ﾚｲｼﾞ,,{BILL}\n")
    user.click("入出金明細を読み込む")
    user.click("一致した振込を記帳")
    assert payments(billed) == [("101", "2026-03-02", BILL), ("102", "2026-03-12", BILL)]
