"""The import wizard, as a clerk works it."""

from decimal import Decimal

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTableView

from kenshin.formats.tables.reader import read_sheets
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


def marked_cells(user):
    """The row's number and the header of each cell of the preview that is marked as faulty."""
    model = user.visible(QTableView)[0].model()
    return {
        (model.index(row, 0).data(), model.headerData(column, Qt.Orientation.Horizontal))
        for row in range(model.rowCount())
        for column in range(2, model.columnCount())
        if model.index(row, column).data(Qt.ItemDataRole.UserRole) == Tone.DANGER
    }


def indexes(book):
    return [(reading.day, *reading.dials.values()) for reading in book.readings.where()]


def test_a_managers_excel_list_is_completed_and_imported(office, user, tmp_path):
    office.building()
    path = tmp_path / "入居者名簿.xlsx"
    rows = [
        ["号室", "入居者名", "アンペア", "メーター値"],
        ["101号室", "髙橋 𠮷子", 30, 1200],
        [102, "空室", "", ""],
    ]
    write_tables(
        path, [OutputTable("表紙", ["管理会社"], []), OutputTable("名簿", ["見本ハイツ", "", "", ""], rows)]
    )
    user.start(office.book, TODAY)
    user.go("契約者")
    user.menu("取り込", "契約者を取り込む")
    user.will_choose(path)
    user.click("ファイルを選ぶ")
    assert "取り込まない列：メーター値" in user.text()
    user.click("内容を確認する")
    assert user.faults().keys() == {"契約種別", "開始日"}

    user.fill_in({"契約種別の値": "従量電灯B", "開始日の値": "R8.11.1", "開始指針": "メーター値"})
    user.click("内容を確認する")
    assert "空室のため" in user.text()
    assert office.book.contracts.count() == 0
    user.click("取り込む")
    (contract,) = office.book.contracts.where()
    assert (contract.room, contract.start, str(contract.services[0].size)) == (
        "101",
        day("2026-11-01"),
        "30A",
    )
    assert list(contract.meters[0].opening.values()) == [1200]
    assert "髙橋 𠮷子" in user.text()


def test_faults_are_marked_on_their_cells_and_hold_back_the_whole_file(begin, user, book):
    good = ("計器番号,検針日,指針", "M101,2026/2/10,1200")
    begin(Kind.READINGS, *good, "M999,2026/3/10,1300", "M101,2026/4/31,？")
    assert marked_cells(user) == {("3", "計器番号"), ("4", "検針日"), ("4", "指針")}
    assert "誤りが3件" in user.text()
    assert not user.button("取り込む").isEnabled()
    assert indexes(book) == []

    begin(Kind.READINGS, *good)
    user.press("Return")
    assert (user.dialog, indexes(book)) == (None, [(day("2026-02-10"), 1200)])


def test_a_changed_column_is_remembered(begin, user, book):
    begin(Kind.READINGS, "計器番号,検針日,指針,確定値", "M101,2026/2/10,1111,1200")
    assert "取り込まない列：確定値" in user.text()
    user.click("列の対応を変える")
    user.fill("指針", "確定値")
    user.click("内容を確認する")
    user.click("取り込む")

    begin(Kind.READINGS, "確定値,指針,計器番号,検針日", "1300,2222,M101,2026/3/10")
    user.click("取り込む")
    assert indexes(book) == [(day("2026-02-10"), 1200), (day("2026-03-10"), 1300)]


def test_rooms_and_indexes_alone_take_the_building_and_month_in_hand(begin, user, book):
    begin(Kind.READINGS, "号室,今回指針", "101,1200")
    user.click("内容を確認する")
    user.click("取り込む")
    assert indexes(book) == [(day("2026-11-10"), 1200)]


def test_a_sheet_of_rooms_by_months_points_at_the_cell_of_the_file(begin, user, book):
    begin(Kind.READINGS, "号室,2026年2月,2026年3月", "101,1200,不在")
    user.click("内容を確認する")
    assert "セル C2" in user.text()
    begin(Kind.READINGS, "号室,2026年2月,2026年3月", "101,1200,1300")
    user.click("内容を確認する")
    user.click("取り込む")
    assert indexes(book) == [(day("2026-02-10"), 1200), (day("2026-03-10"), 1300)]


def test_of_two_sheets_the_clerk_chooses_one(begin, user, book, tmp_path):
    begin(Kind.PAYMENTS)
    headers = ["お客さま番号", "入金日", "金額"]
    sheets = [
        OutputTable(f"{month}月", headers, [["101", f"2026/{month}/5", month * 100]]) for month in (3, 4)
    ]
    write_tables(tmp_path / "入金.xlsx", sheets)
    user.will_choose(tmp_path / "入金.xlsx")
    user.click("ファイルを選ぶ")
    assert "3月、4月" in user.text()
    user.fill("シート", "4月")
    user.click("内容を確認する")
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
    assert user.rows()[0][2:] == ["M201", "2026/02/01", "0.75", "46"]
    user.click("取り込む")
    by_start = {19: Decimal("0.25"), 20: Decimal("0.5")}
    again = office.half_hours("2026-02-01", "2026-02-01", lambda _day, slot: by_start.get(slot), "M201")
    assert again.changed == 0
