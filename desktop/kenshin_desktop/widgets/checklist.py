"""A field that picks some of many, each with a tick."""

from collections.abc import Collection, Iterable
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from kenshin.base.i18n import _
from kenshin_desktop.theme import TIGHT, Tone
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.field import Field
from kenshin_desktop.widgets.labels import Label
from kenshin_desktop.widgets.layout import STRETCH, boxed, column, row

T = TypeVar("T")

_HEIGHT = 170


class Checklist(Field[list[T]]):
    def __init__(self, key: str, label: str, height: int = _HEIGHT) -> None:
        self.list = QListWidget()
        self.list.setUniformItemSizes(True)
        self.list.setAccessibleName(label)
        self.list.setFixedHeight(height)
        self._count = Label(tone=Tone.MUTED)
        self.options: list[tuple[T, str]] = []
        every = Button(_("Tick every one"), lambda: self.set(self._values), "link")
        none = Button(_("Tick none"), lambda: self.set([]), "link")
        super().__init__(
            key, label, boxed(column(self.list, row(every, none, STRETCH, self._count), gap=TIGHT))
        )
        self.setFocusProxy(self.list)
        self.list.itemChanged.connect(self.changed)
        self.changed.connect(self._show_count)
        self._pressed = Qt.CheckState.Unchecked
        self.list.itemPressed.connect(self._note_press)
        self.list.itemClicked.connect(self._toggle_by_text)

    def set_options(self, options: Iterable[tuple[T, str]], ticked: Collection[T] = ()) -> None:
        self.list.clear()
        self.options = list(options)
        self.list.addItems([text for _value, text in self.options])
        self.set(list(ticked))

    @property
    def _values(self) -> list[T]:
        return [value for value, _text in self.options]

    def set(self, value: list[T] | None) -> None:
        ticked = set(value or ())
        self.list.blockSignals(True)
        for place, each in enumerate(self._values):
            state = Qt.CheckState.Checked if each in ticked else Qt.CheckState.Unchecked
            self.list.item(place).setCheckState(state)
        self.list.blockSignals(False)
        self.changed.emit()

    def _read(self) -> list[T]:
        states = (self.list.item(place).checkState() for place in range(len(self._values)))
        return [
            each for each, state in zip(self._values, states, strict=True) if state is Qt.CheckState.Checked
        ]

    def _note_press(self, item: QListWidgetItem) -> None:
        self._pressed = item.checkState()

    def _toggle_by_text(self, item: QListWidgetItem) -> None:
        """Qt toggles only on a click in the box itself."""
        was_ticked = self._pressed is Qt.CheckState.Checked
        item.setCheckState(Qt.CheckState.Unchecked if was_ticked else Qt.CheckState.Checked)

    def _show_count(self) -> None:
        self._count.setText(
            _("{count:,} of {total:,} ticked", count=len(self._read()), total=len(self._values))
        )
