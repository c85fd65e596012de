from datetime import date
from decimal import Decimal

import pytest
from msgspec import Struct, structs
from PySide6.QtWidgets import QApplication

from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.layout import boxed, column
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.table import DataTable


class Resident(Struct, frozen=True):
    room: str
    name: str
    kana: str
    owed: int | None
    unit: Decimal = Decimal("29.8")
    due: date = date(2026, 11, 5)


RESIDENTS = [
    Resident("1001", "見本 太郎", "ミホン タロウ", 12000),
    Resident("201", "=<b>R&D</b>", "アールアンドディー", None),
    Resident("305", "試験 花子", "シケン ハナコ", 900),
]
COLUMNS = [
    Column("部屋", lambda r: r.room),
    Column("氏名", lambda r: r.name),
    Column("未収", lambda r: r.owed, "yen"),
    Column("単価", lambda r: r.unit, "price"),
    Column("期日", lambda r: r.due, "date"),
]


def show_table(user, **options):
    table = DataTable("一覧", COLUMNS, key=lambda r: r.room, keywords=lambda r: r.kana, **options)
    user.show(boxed(column(table.search_box(), table)))
    table.set_rows(RESIDENTS)
    user.wait()
    return table


def rooms(user):
    return [row[0] for row in user.rows()]


def test_cells_are_spelled_by_kind_and_a_missing_value_is_blank(user):
    show_table(user)
    assert user.rows()[:2] == [
        ["1001", "見本 太郎", "12,000円", "29.80", "2026/11/05"],
        ["201", "=<b>R&D</b>", "", "29.80", "2026/11/05"],
    ]


def test_rooms_and_amounts_sort_as_numbers_with_blanks_last(user):
    show_table(user)
    user.sort("部屋")
    assert rooms(user) == ["201", "305", "1001"]
    user.sort("未収")
    assert rooms(user) == ["305", "1001", "201"]
    user.sort("未収")
    assert rooms(user) == ["1001", "305", "201"]


@pytest.mark.parametrize("query", ["しけん", "ｼｹﾝﾊﾅｺ", "３０５", "試験花子", "花子　試験"])
def test_search_ignores_width_kana_and_spaces(user, query):
    show_table(user)
    user.fill("検索", query)
    assert rooms(user) == ["305"]


def test_enter_in_the_search_box_first_confirms_the_conversion(user):
    table = show_table(user)
    user.fill("検索", "")
    user.compose("しけん")
    user.press("Return")
    assert table.current is None
    user.type("試験")
    user.press("Return")
    assert table.current.room == "305"


def test_selection_follows_its_record_through_refresh_and_sorting(user):
    heard = []
    table = show_table(user, on_select=heard.append)
    user.select("試験 花子")
    paid = structs.replace(RESIDENTS[2], owed=0)
    table.set_rows([paid, *RESIDENTS[:2]])
    user.sort("部屋")
    assert table.selected == [paid]
    table.set_rows(RESIDENTS[:2])
    assert heard == [RESIDENTS[2], paid, None]


def test_a_record_can_be_selected_before_it_is_loaded(user):
    table = show_table(user)
    table.select("999")
    table.set_rows([*RESIDENTS, Resident("999", "新規", "シンキ", 0)])
    assert table.current.name == "新規"


def test_double_click_and_enter_open_a_row(user):
    opened = []
    show_table(user, on_open=lambda resident: opened.append(resident.room))
    user.open("305")
    user.press("Up")
    user.press("Return")
    assert opened == ["305", "201"]


def test_an_empty_table_says_what_to_do(user):
    table = show_table(user, empty=EmptyState("まだありません", "登録してください"))
    user.fill("検索", "zzz")
    assert "見つかりません" in user.text()
    table.set_rows([])
    assert "登録してください" in user.text()


def test_copy_and_export_hold_plain_values_and_no_formula(user, tmp_path):
    show_table(user, multiple=True)
    user.select("1001")
    user.press("Ctrl+A")
    user.press("Ctrl+C")
    copied = QApplication.clipboard().text().splitlines()
    assert copied[0] == "1001\t見本 太郎\t12000\t29.8\t2026-11-05"
    assert "\t=" not in copied[1]
    user.fill("検索", "見本")
    user.will_choose(tmp_path / "一覧.csv")
    user.row_menu("1001", "CSV")
    assert (tmp_path / "一覧.csv").read_text(encoding="utf-8-sig").splitlines() == [
        "部屋,氏名,未収,単価,期日",
        "1001,見本 太郎,12000,29.8,2026-11-05",
    ]


def test_a_dragged_width_is_remembered(user):
    show_table(user).view.setColumnWidth(1, 333)
    assert show_table(user).view.columnWidth(1) == 333
