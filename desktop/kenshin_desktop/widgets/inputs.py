"""Bare inputs, for tool bars and for the fields of a form."""

from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QInputMethodEvent, QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QSizePolicy, QStyledItemDelegate, QWidget

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin_desktop.theme import TIGHT, icon
from kenshin_desktop.widgets.buttons import icon_button, is_enter
from kenshin_desktop.widgets.labels import Label, shown
from kenshin_desktop.widgets.layout import row

T = TypeVar("T")


class LineEdit(QLineEdit):
    """While an IME is composing, Enter belongs to the conversion and does nothing else."""

    composing = False

    def inputMethodEvent(self, event: QInputMethodEvent, /) -> None:
        self.composing = bool(event.preeditString())
        super().inputMethodEvent(event)

    def keyPressEvent(self, event: QKeyEvent, /) -> None:
        if not (self.composing and is_enter(event)):
            super().keyPressEvent(event)


class SearchBox(LineEdit):
    """Searches as the user types. Enter or Down says `entered`, and Esc clears."""

    entered = Signal()

    def __init__(self, placeholder: str = "", on_search: Callable[[str], object] | None = None) -> None:
        super().__init__()
        self.setPlaceholderText(placeholder or _("Search"))
        self.setAccessibleName(_("Search"))
        self.setClearButtonEnabled(True)
        self.addAction(icon("search"), QLineEdit.ActionPosition.LeadingPosition)
        self.setMinimumWidth(150)
        self.setMaximumWidth(320)
        if on_search:
            self.textChanged.connect(on_search)

    def sizeHint(self) -> QSize:
        return QSize(240, super().sizeHint().height())

    def keyPressEvent(self, event: QKeyEvent, /) -> None:
        if self.composing:
            super().keyPressEvent(event)
        elif is_enter(event) or event.key() == Qt.Key.Key_Down:
            self.entered.emit()
        elif event.key() == Qt.Key.Key_Escape and self.text():
            self.clear()
        else:
            super().keyPressEvent(event)


class Picker(QComboBox, Generic[T]):
    """One of some values, each with its text. `on_pick` hears only of the user's own choices."""

    def __init__(
        self,
        options: Iterable[tuple[T, str]] = (),
        on_pick: Callable[[T], object] | None = None,
        name: str = "",
    ) -> None:
        super().__init__()
        self._values: list[T] = []
        self.setAccessibleName(name)
        self.setItemDelegate(QStyledItemDelegate(self))  # the default one ignores the style sheet
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setMaxVisibleItems(16)
        self.setMaximumWidth(360)
        self.set_options(options)
        if on_pick:
            self.activated.connect(lambda index: on_pick(self._values[index]))

    def set_options(self, options: Iterable[tuple[T, str]]) -> None:
        """Keeps the current value if it is still among them, and else takes the first."""
        pairs = list(options)
        values = [value for value, _text in pairs]
        kept = values.index(self.value()) if self.currentIndex() >= 0 and self.value() in values else 0
        self.blockSignals(True)
        self._values = values
        self.clear()
        self.addItems([text for _value, text in pairs])
        self.setCurrentIndex(kept)
        self.blockSignals(False)

    def value(self) -> T:
        return self._values[self.currentIndex()]

    def set_value(self, value: T | None) -> None:
        """A value that is not on offer leaves nothing chosen."""
        self.setCurrentIndex(next((i for i, each in enumerate(self._values) if each == value), -1))

    def wheelEvent(self, event: QWheelEvent, /) -> None:
        event.ignore()  # scrolling a form must not change what is chosen in it


class MonthStepper(QWidget):
    def __init__(self, month: Month, on_step: Callable[[Month], object]) -> None:
        super().__init__()
        self._on_step = on_step
        self._label = Label(role="heading")
        self._label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._label.setFixedWidth(96)
        earlier = icon_button("left", _("Previous month"), lambda: self.step(-1))
        later = icon_button("right", _("Next month"), lambda: self.step(1))
        row(earlier, self._label, later, gap=TIGHT, on=self)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.set_month(month)

    def set_month(self, month: Month) -> None:
        self.month = month
        self._label.setText(shown(month))

    def step(self, months: int) -> None:
        self.set_month(self.month.plus(months))
        self._on_step(self.month)
