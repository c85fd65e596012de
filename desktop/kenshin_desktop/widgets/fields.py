"""The kinds of field. Each takes a key, a label and a first value, and reads text as an import does."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from datetime import date
from decimal import Decimal
from typing import TypeVar

from PySide6.QtCore import QDate, QPoint, Qt
from PySide6.QtWidgets import QCalendarWidget, QCheckBox, QLineEdit, QMenu, QPlainTextEdit, QWidgetAction

from kenshin.base.i18n import _
from kenshin.base.money import Yen
from kenshin.base.periods import Month
from kenshin.base.quantities import Size
from kenshin.documents.glyphs import unprintable
from kenshin.formats.tables import cells
from kenshin_desktop.theme import Tone, icon
from kenshin_desktop.widgets.field import Field
from kenshin_desktop.widgets.inputs import LineEdit, Picker
from kenshin_desktop.widgets.labels import Label, caption, shown
from kenshin_desktop.widgets.layout import STRETCH, add

T = TypeVar("T")

_SHORT, _MEDIUM = 140, 260
_MONTH_AND_DAY = re.compile(r"\d{1,2}[/／月]\d{1,2}日?")


class ParsedField(Field[T]):
    """A line of text, read by `parse`, which may raise `BadValue`. Without a `width` it fills its row."""

    def __init__(
        self,
        key: str,
        label: str,
        value: T | None,
        parse: Callable[[str], T],
        spell: Callable[[T], str] = str,
        *,
        width: int = 0,
        unit: str = "",
        example: str = "",
    ) -> None:
        self.edit = LineEdit(placeholderText=example)
        super().__init__(key, label, self.edit)
        self._parse, self._spell = parse, spell
        if unit:
            add(self.line, Label(unit, Tone.MUTED))
        if width:
            self.edit.setMaximumWidth(width)
            self.line.setStretch(0, 100)
            add(self.line, STRETCH)
        self.set(value)
        self.edit.textChanged.connect(self.changed)
        self.edit.editingFinished.connect(self._review)

    def set(self, value: T | None) -> None:
        self.edit.setText("" if value is None else self._spell(value))

    def _is_blank(self) -> bool:
        return not self.edit.text().strip()

    def _read(self) -> T:
        try:
            return self._parse(self.edit.text().strip())
        except cells.BadValue as error:
            raise self.refusal(str(error)) from error

    def _review(self) -> None:
        """On leaving the field, show how its text was understood, or why it was not."""
        if self._is_blank() or self.fault:
            return
        try:
            spelled = self._spell(self._parse(self.edit.text().strip()))
        except cells.BadValue as error:
            self.show_problem(str(error))
        else:
            if spelled != self.edit.text():
                self.edit.setText(spelled)


def _printable(typed: str) -> str:
    if missing := unprintable(typed):
        named = " ".join(f"{char} (U+{ord(char):04X})" for char in missing)
        raise cells.BadValue(_("{characters} cannot be printed. Use another character.", characters=named))
    return typed


def text(key: str, label: str, value: str = "", example: str = "") -> Field[str]:
    return ParsedField(key, label, value, lambda typed: _printable(cells.parse_text(typed)), example=example)


def kana(key: str, label: str, value: str = "") -> Field[str]:
    return ParsedField(key, label, value, lambda typed: _printable(cells.parse_kana(typed)))


def identifier(key: str, label: str, value: str = "", example: str = "") -> Field[str]:
    return ParsedField(key, label, value, cells.parse_identifier, width=_MEDIUM, example=example)


def postal_code(key: str, label: str, value: str = "") -> Field[str]:
    return ParsedField(key, label, value, cells.parse_postal_code, width=_SHORT, example="000-0000")


def _numeric(field: ParsedField[T]) -> Field[T]:
    field.edit.setAlignment(Qt.AlignmentFlag.AlignRight)
    field.edit.setInputMethodHints(Qt.InputMethodHint.ImhPreferLatin)
    return field


def decimal(key: str, label: str, value: Decimal | None = None, unit: str = "") -> Field[Decimal]:
    spell = "{:,f}".format
    return _numeric(ParsedField(key, label, value, cells.parse_decimal, spell, width=_SHORT, unit=unit))


def integer(key: str, label: str, value: int | None = None, unit: str = "") -> Field[int]:
    return _numeric(ParsedField(key, label, value, cells.parse_int, width=_SHORT, unit=unit))


def yen(key: str, label: str, value: Yen | None = None) -> Field[Yen]:
    return _numeric(ParsedField(key, label, value, cells.parse_yen, shown, width=_SHORT, unit="円"))


def percent(key: str, label: str, value: Decimal | None = None) -> Field[Decimal]:
    def parse(typed: str) -> Decimal:
        """The sign stands beside the field, so a bare 0.8 is 0.8%."""
        return cells.parse_percent(f"{typed}%" if typed[-1].isdigit() else typed)

    return _numeric(ParsedField(key, label, value, parse, shown, width=_SHORT, unit="%"))


def month(key: str, label: str, value: Month | None = None) -> Field[Month]:
    return ParsedField(key, label, value, cells.parse_month, shown, width=_SHORT, example=_("YYYY/MM"))


def size(key: str, label: str, value: Size | None = None) -> Field[Size]:
    return ParsedField(key, label, value, cells.parse_size, width=_SHORT, example="30A, 8kVA, 5kW")


class _DateField(ParsedField[date]):
    def __init__(self, key: str, label: str, value: date | None) -> None:
        super().__init__(key, label, value, self._parse_day, shown, width=_SHORT, example=_("YYYY/MM/DD"))
        action = self.edit.addAction(icon("calendar"), QLineEdit.ActionPosition.TrailingPosition)
        action.triggered.connect(self._show_calendar)
        self.edit.setMinimumWidth(_SHORT)

    def set(self, value: date | None) -> None:
        self._near = value
        super().set(value)

    def _parse_day(self, typed: str) -> date:
        """10/5 is the one nearest to the date that it replaces."""
        if not ((near := self._near) and _MONTH_AND_DAY.fullmatch(typed)):
            return cells.parse_date(typed)
        days = []
        for year in range(near.year - 1, near.year + 2):
            with suppress(cells.BadValue):
                days.append(cells.parse_date(f"{year}/{typed}"))
        return (
            min(days, key=lambda day: abs(day - near)) if days else cells.parse_date(f"{near.year}/{typed}")
        )

    def _show_calendar(self) -> None:
        menu, calendar = QMenu(self), QCalendarWidget()
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        calendar.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
        if current := self.peek():
            calendar.setSelectedDate(QDate(current.year, current.month, current.day))

        def pick(picked: QDate) -> None:
            self.set(date(picked.year(), picked.month(), picked.day()))
            menu.close()

        calendar.clicked.connect(pick)
        calendar.activated.connect(pick)
        holder = QWidgetAction(menu)
        holder.setDefaultWidget(calendar)
        menu.addAction(holder)
        menu.popup(self.edit.mapToGlobal(QPoint(0, self.edit.height())))
        calendar.setFocus()


def day(key: str, label: str, value: date | None = None) -> Field[date]:
    """A date, typed in any usual way or picked from a calendar."""
    return _DateField(key, label, value)


class _LinesField(Field[str]):
    def __init__(self, key: str, label: str, value: str, height: int) -> None:
        self._edit = QPlainTextEdit(plainText=value, tabChangesFocus=True)
        super().__init__(key, label, self._edit)
        self._edit.setFixedHeight((height + 1) * self._edit.fontMetrics().lineSpacing())
        self._edit.textChanged.connect(self.changed)

    def set(self, value: str | None) -> None:
        self._edit.setPlainText(value or "")

    def _is_blank(self) -> bool:
        return not self._edit.toPlainText().strip()

    def _read(self) -> str:
        try:
            return _printable(self._edit.toPlainText().rstrip())
        except cells.BadValue as error:
            raise self.refusal(str(error)) from error


def lines(key: str, label: str, value: str = "", height: int = 3) -> Field[str]:
    return _LinesField(key, label, value, height)


class ChoiceField(Field[T]):
    def __init__(self, key: str, label: str, options: Iterable[tuple[T, str]]) -> None:
        self._picker = Picker(options)
        super().__init__(key, label, self._picker)
        self._picker.setMinimumWidth(_SHORT)
        add(self.line, STRETCH)
        self._picker.currentIndexChanged.connect(self.changed)

    def set_options(self, options: Iterable[tuple[T, str]]) -> None:
        self._picker.set_options(options)
        self.changed.emit()

    def set(self, value: T | None) -> None:
        self._picker.set_value(value)

    def _is_blank(self) -> bool:
        return self._picker.currentIndex() < 0

    def _read(self) -> T:
        return self._picker.value()


def choice(key: str, label: str, options: Iterable[tuple[T, str]], value: T | None = None) -> ChoiceField[T]:
    """Without a `value`, the first option is chosen."""
    field = ChoiceField(key, label, options)
    if value is not None:
        field.set(value)
    return field


class CheckField(Field[bool]):
    def __init__(self, key: str, label: str, value: bool) -> None:
        self._box = QCheckBox(caption(label))
        super().__init__(key, label, self._box)
        add(self.line, STRETCH)
        self.set(value)
        self._box.toggled.connect(self.changed)

    def set(self, value: bool | None) -> None:
        self._box.setChecked(bool(value))

    def _read(self) -> bool:
        return self._box.isChecked()


def check(key: str, label: str, value: bool = False) -> Field[bool]:
    return CheckField(key, label, value)
