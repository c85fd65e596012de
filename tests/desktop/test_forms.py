from datetime import date
from decimal import Decimal
from functools import partial

import pytest
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QCalendarWidget, QWidget

from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused
from kenshin.base.quantities import Size, SizeUnit
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.rows import InputRow, RowsField


def ask(user, *form_fields, save=None):
    """Open a dialog of these fields. The list returned gets their values once it is saved."""
    saved = []
    dialog = FormDialog(user.show(QWidget()), "入力")
    for field in form_fields:
        dialog.form.add(field)
    dialog.on_save(save or (lambda: [field.value() for field in form_fields]), saved.extend)
    dialog.present()
    user.wait()
    return saved


@pytest.mark.parametrize(
    ("kind", "typed", "value"),
    [
        (fields.text, " 𠮷田 <b>R&D</b> ", "𠮷田 <b>R&D</b>"),
        (fields.lines, "一行目\n二行目", "一行目\n二行目"),
        (fields.kana, "みほん ﾀﾛｳ", "ミホン タロウ"),
        (fields.identifier, "００１２", "0012"),
        (fields.postal_code, "１０００００１", "100-0001"),
        (fields.decimal, "▲１．２３", Decimal("-1.23")),
        (fields.integer, "１２０", 120),
        (fields.yen, "1,234円", 1234),
        (fields.percent, "０．８", Decimal("0.8")),
        (fields.day, "R8.11.5", date(2026, 11, 5)),
        (fields.month, "2026/11", Month("2026-11")),
        (fields.size, "３０アンペア", Size(Decimal(30), SizeUnit.AMPERE)),
    ],
)
def test_a_field_reads_what_a_clerk_types_and_its_own_spelling_of_it(user, kind, typed, value):
    saved = ask(user, kind("a", "項目"), kind("b", "初期値", value))
    user.fill("項目", typed)
    user.press("Tab")
    user.click("保存")
    assert saved == [value, value]
    assert user.dialog is None


def test_every_fault_is_shown_beside_its_field(user):
    saved = ask(user, fields.text("name", "氏名"), fields.yen("owed", "金額"), fields.day("day", "日付"))
    user.fill_in({"氏名": "\ue000田", "日付": "2026/2/30"})
    user.click("保存")
    assert set(user.faults()) == {"氏名", "金額", "日付"}
    assert "U+E000" in user.faults()["氏名"]
    assert saved == []
    user.fill("金額", "5")
    assert set(user.faults()) == {"氏名", "日付"}


def test_blanks_choices_and_check_boxes(user):
    saved = ask(
        user,
        fields.yen("a", "任意").optional(),
        fields.text("b", "備考").or_else(""),
        fields.choice("c", "方法", [(1, "振込"), (2, "現金")]),
        fields.check("d", "和暦"),
    )
    user.fill_in({"方法": "現金", "和暦": True})
    user.click("保存")
    assert saved == [None, "", 2, True]


def test_a_refused_save_keeps_the_dialog_and_what_was_typed(user):
    def save():
        raise Refused(Problem("使用済みです", "name"), Problem("<b>別の問題</b>", "elsewhere"))

    ask(user, fields.text("name", "氏名"), save=save)
    user.fill("氏名", "見本")
    user.press("Return")
    assert user.faults() == {"氏名": "使用済みです"}
    assert "<b>別の問題</b>" in user.text()
    assert user.input("氏名").text() == "見本"


def test_escape_asks_before_discarding(user):
    ask(user, fields.text("name", "氏名"))
    user.fill("氏名", "見本")
    user.press("Esc")
    user.click("キャンセル")
    assert user.input("氏名").text() == "見本"
    user.press("Esc")
    user.click("破棄")
    assert user.dialog is None


def test_a_long_save_comes_back_to_the_form_when_refused(user):
    def task(amount, progress):
        if amount > 100:
            raise Refused(Problem("多すぎます", "amount"))
        return amount

    saved = []
    dialog = FormDialog(user.show(QWidget()), "入力")
    field = dialog.form.add(fields.yen("amount", "金額", 500))
    dialog.on_save_task(lambda: partial(task, field.value()), saved.append)
    dialog.present()
    user.click("保存")
    assert user.faults() == {"金額": "多すぎます"}
    user.fill("金額", "50")
    user.click("保存")
    assert (saved, user.dialog) == ([50], None)


def test_a_date_can_be_picked(user):
    field = fields.day("day", "日付", date(2026, 11, 5))
    ask(user, field)
    field.findChild(QAction).trigger()
    calendar = QApplication.activePopupWidget().findChild(QCalendarWidget)
    calendar.clicked.emit(calendar.selectedDate().addDays(1))
    assert field.value() == date(2026, 11, 6)


def test_rows_are_added_removed_and_faulted_by_cell(user):
    def tier(value):
        limit = fields.integer("limit", "上限", value and value[0]).optional()
        price = fields.decimal("price", "単価", value and value[1])
        return InputRow([limit, price], lambda: (limit.value(), price.value()))

    saved = ask(user, RowsField("tiers", "段階", tier, [(120, Decimal(30)), (300, Decimal(36))]))
    user.click("行を追加")
    user.click("この行を削除", nth=1)
    user.click("保存")
    assert list(user.faults()) == ["単価"]
    user.fill("単価", "40.49", nth=1)
    user.click("保存")
    assert saved == [((120, Decimal(30)), (None, Decimal("40.49")))]
