"""The import wizard, as a clerk works it."""

from decimal import Decimal

import pytest
import xlsxwriter
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QTableView

from kenshin.formats.tables.reader import column_letters, read_sheets
from kenshin.formats.tables.writer import OutputTable, write_tables
from kenshin.office.imports.running import Kind
from kenshin_desktop.dialogs.importing.wizard import import_table
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from tests.offices import TODAY, day, door_to


@pytest.fixture
def begin(office, user, tmp_path):
    """Opens the wizard on a small office, and chooses a file of these lines."""
    office.building()
    office.contract()
    window = user.start(office.book, TODAY)

    def begin(kind, *lines):
        if not user.dialog:
            import_table(window, Session(door_to(office.book, TODAY)), kind)
            user.wait()
        if lines:
            path = tmp_path / "表.csv"
            path.write_text("\n".join(lines), encoding="cp932")
            user.will_choose(path)
            user.click("ファイルを選")

    return begin


def sheet_view(user):
    return next(view for view in user.visible(QTableView) if view.accessibleName() == "ファイルの内容")


def marked_cells(user, tone=Tone.DANGER):
    model = sheet_view(user).model()
    return {
        f"{column_letters(column)}{row + 1}"
        for row in range(model.rowCount())
        for column in range(model.columnCount())
        if model.index(row, column).data(Qt.ItemDataRole.UserRole) == tone
    }


def click_cell(user, cell):
    view = sheet_view(user)
    index = view.model().index(int(cell[1:]) - 1, ord(cell[0]) - ord("A"))
    view.setFocus()
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=view.visualRect(index).center())
    user.wait()


def mend(user, cell, text):
    click_cell(user, cell)
    user.press("F2")
    user.type(f"{text}\n")
    user.wait()


def indexes(book):
    return [(reading.day, *reading.dials.values()) for reading in book.readings.where()]


def test_a_managers_untidy_list_takes_one_more_click_than_a_perfect_one(office, user, tmp_path):
    office.building()
    rows = [
        ["No.", "号室", "入居者名", "アンペア", "入居日", "メーター値", "住所", "備考"],
        [1, "101号室", "髙橋 𠮷子", 30, "R1.5.1", 1200, "見本市1-2\n見本ビル", "犬"],
        [2, 102, "（空室）", "", "", "", "", ""],
        [3, 103, "例示 花子", "〃", "2020/4/1", 800, "ー", ""],
        ["", "※ 2026年11月現在", "", "", "", "", "", ""],
    ]
    title = ["見本ハイツ 入居者名簿", *[""] * 7]
    write_tables(
        tmp_path / "名簿.xlsx", [OutputTable("表紙", ["管理会社"], []), OutputTable("名簿", title, rows)]
    )
    user.start(office.book, TODAY)
    user.go("契約者")
    user.menu("取り込", "契約者を取り込む")
    user.will_choose(tmp_path / "名簿.xlsx")
    user.click("ファイルを選ぶ")
    assert not user.button("取り込む").isEnabled()
    user.click("2026/11/10")
    assert all(word in user.text() for word in ("空室のため", "「備考」の列", "シート「表紙」", "注記"))
    assert {"H3", "C4", "B6"} <= marked_cells(user, Tone.MUTED)
    assert office.book.contracts.count() == 0
    user.click("取り込む")
    assert [
        (c.room, c.name, c.first_day, str(c.services[0].size), c.meters[0].opening, c.address)
        for c in office.book.contracts.where()
    ] == [
        ("101", "髙橋 𠮷子", day("2026-11-10"), "30A", {"": 1200}, "見本市1-2 見本ビル"),
        ("103", "例示 花子", day("2026-11-10"), "30A", {"": 800}, ""),
    ]


def test_a_value_for_every_row_is_just_typed(begin, user, book):
    begin(Kind.PAYMENTS, "お客さま番号,金額", "101,500")
    user.type("2026/3/2\n")
    assert [(entry.day, entry.amount) for entry in book.entries.where()] == [(day("2026-03-02"), -500)]


FAULTY = ("計器番号,検針日,指針", "M101,2026/2/10,1200", "M999,2026/3/10,1300", "M101,2026/4/31,14O0")


def test_cells_are_mended_and_rows_left_out_in_the_preview(begin, user, book):
    begin(Kind.READINGS, *FAULTY)
    assert marked_cells(user) == {"A3", "B4", "C4"}
    assert not user.button("取り込む").isEnabled()
    mend(user, "B4", "2026/4/10")
    mend(user, "C4", "1400")
    assert (marked_cells(user), marked_cells(user, Tone.INFO)) == ({"A3"}, {"B4", "C4"})
    user.click("誤りのある1行を除く")
    assert indexes(book) == []
    user.click("取り込む")
    assert indexes(book) == [(day("2026-02-10"), 1200), (day("2026-04-10"), 1400)]
    assert "M999" in user.text()


def test_answers_follow_their_rows_when_the_file_is_chosen_again(begin, user, book):
    begin(Kind.READINGS, *FAULTY)
    mend(user, "B4", "2026/4/10")
    mend(user, "C4", "1400")
    click_cell(user, "A3")
    user.click("この行を除く")
    begin(Kind.READINGS, "検針表", FAULTY[0], "M101,2026/3/10,1300", *FAULTY[1:])
    user.click("取り込む")
    assert [index for _day, index in indexes(book)] == [1200, 1300, 1400]


def test_next_month_needs_no_answer_again(begin, user, book, office):
    office.contract("102")
    header = "号室,検針日,指針,確定値"
    begin(Kind.READINGS, header, "1O1,2026/2/10,1111,1200", "900,2026/2/10,1,2", "102,2026/2/10,1111,1100")
    click_cell(user, "D2")
    user.fill("この列の項目", "指針")
    mend(user, "A2", "101")
    user.click("誤りのある1行を除く")
    user.click("取り込む")
    user.click("閉じる")

    begin(Kind.READINGS, header, "900,2026/3/10,3,4", "1O1,2026/3/10,2222,1300")
    user.click("取り込む")
    user.click("閉じる")
    assert [index for _day, index in indexes(book)] == [1200, 1300, 1100]

    office.contract("900", 前回検針日="2026-03-10")
    begin(Kind.READINGS, header, "900,2026/4/10,0,1050")
    user.click("取り込む")
    assert indexes(book)[-1] == (day("2026-04-10"), 1050)


def test_a_doubt_that_changes_an_amount_waits_for_an_answer(begin, user, book):
    begin(Kind.READINGS, "号室,検針日,前回,今回", "101,2026/2/10,1100,1300")
    assert ("1,100" in user.text(), user.button("取り込む").isEnabled()) == (True, False)
    user.click("このままでよい")
    user.click("取り込む")
    assert indexes(book) == [(day("2026-02-10"), 1300)]


def test_of_two_columns_the_clerk_chooses_one(begin, user, book):
    begin(Kind.READINGS, "号室,検針日,指針,指針", "101,2026/2/10,1100,1300")
    user.click("D列「指針」")
    user.click("取り込む")
    assert indexes(book) == [(day("2026-02-10"), 1300)]


def test_rooms_and_indexes_alone_take_the_month_in_hand(begin, user, book):
    begin(Kind.READINGS, "号室,今回指針", "101,1200")
    assert user.input("請求月").text() == "2026-11"
    user.click("取り込む")
    assert indexes(book) == [(day("2026-11-10"), 1200)]


def test_months_with_no_year_are_the_latest_and_say_so(begin, user, book):
    begin(Kind.READINGS, "号室,2月,3月,4月", "101,1200,13O0,")
    assert (marked_cells(user), "2026-02～2026-04" in user.text()) == ({"C2"}, True)
    mend(user, "C2", "1300")
    user.click("取り込む")
    assert indexes(book) == [(day("2026-02-10"), 1200), (day("2026-03-10"), 1300)]


def test_of_a_sheet_and_its_copy_the_clerk_chooses_one(begin, user, book, tmp_path):
    begin(Kind.PAYMENTS)
    headers = ["お客さま番号", "入金日", "金額"]
    sheets = [
        OutputTable(name, headers, [["101", "2026/3/5", yen]]) for name, yen in (("旧", 300), ("新", 400))
    ]
    write_tables(tmp_path / "入金.xlsx", sheets)
    user.will_choose(tmp_path / "入金.xlsx")
    user.click("ファイルを選ぶ")
    user.click("「旧」を除く")
    user.click("取り込む")
    assert [entry.amount for entry in book.entries.where()] == [-400]


def test_an_unreadable_file_or_cancelling_changes_nothing(begin, user, book):
    begin(Kind.READINGS, "")
    assert "ファイルが空です" in user.text()
    user.click("閉じる")
    begin(Kind.READINGS, "計器番号,検針日,指針", "M101,2026/2/10,1200")
    user.click("キャンセル")
    assert (user.dialog, indexes(book)) == (None, [])


def test_the_template_is_saved_from_the_first_page(begin, user, tmp_path):
    begin(Kind.READINGS)
    user.will_choose(tmp_path / "検針.csv")
    user.click("ひな形を保存")
    assert "検針.csv を保存しました" in user.text()
    assert "M101" in read_sheets(tmp_path / "検針.csv")[0].rows[1]


def test_half_hours_ask_for_what_the_file_does_not_say(begin, user, office):
    office.contract("201", 開始指針=None)
    begin(Kind.INTERVALS, "日付,時刻,使用量", "2026/2/1,10:00,0.25", "2026/2/1,10:30,0.5")
    user.fill("時刻の意味", "終了時刻")
    user.click("内容を確認する")
    user.fill("計器番号", "M201")
    user.click("内容を確認する")
    assert user.rows()[0] == ["M201", "2026/02/01", "0.75", "46"]
    user.click("取り込む")
    by_start = {19: Decimal("0.25"), 20: Decimal("0.5")}
    again = office.half_hours("2026-02-01", "2026-02-01", lambda _day, slot: by_start.get(slot), "M201")
    assert again.changed == 0


def test_failed_debits_and_struck_out_rows_are_left_out_in_one_click(begin, user, book, tmp_path):
    begin(Kind.PAYMENTS)
    with xlsxwriter.Workbook(tmp_path / "結果.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, ["部屋", "入金日", "金額", "結果"])
        sheet.write_row(1, 0, [101, "2026/3/2", 100, "資金不足"])
        sheet.write_row(2, 0, [101, "2026/3/3", 200], workbook.add_format({"font_strikeout": True}))
        sheet.write_row(3, 0, [101, "2026/3/4", 400, "振替済"])
    user.will_choose(tmp_path / "結果.xlsx")
    user.click("ファイルを選")
    assert marked_cells(user, Tone.WARNING) == {"D2", "A3"}
    user.click("同じような2行をすべて除く")
    user.click("取り込む")
    assert [entry.amount for entry in book.entries.where()] == [-400]


def test_a_list_of_swaps_needs_no_column_that_says_so(begin, user, book):
    begin(Kind.CHANGES, "部屋,交換日,旧指針,新計器番号,新指針", "101,2026/2/1,1100,N101,0")
    assert user.input("異動").currentText() == "計器取替"
    user.click("取り込む")
    assert [meter.number for meter in book.contracts.where()[0].meters] == ["M101", "N101"]


def test_the_month_in_hand_is_not_proposed_against_the_title(begin, user, book):
    begin(Kind.READINGS, "使用期間,2026/1/10～2026/2/10", "部屋,今回指針", "101,1200")
    assert not user.button("取り込む").isEnabled()
    user.fill("請求月", "2026-02")
    user.click("取り込む")
    assert indexes(book) == [(day("2026-02-10"), 1200)]
