"""A choice whose options are all in view, each with a line that explains it."""

from collections.abc import Iterable
from typing import TypeVar

from PySide6.QtWidgets import QButtonGroup, QRadioButton

from kenshin_desktop.theme import GAP, MARGIN
from kenshin_desktop.widgets.field import Field
from kenshin_desktop.widgets.labels import caption, note
from kenshin_desktop.widgets.layout import STRETCH, add, boxed, column, row

T = TypeVar("T")


class RadiosField(Field[T]):
    """The first option starts chosen."""

    def __init__(self, key: str, label: str, options: Iterable[tuple[T, str, str]]) -> None:
        lines = column(gap=GAP)
        super().__init__(key, label, boxed(lines))
        self._group, self._values = QButtonGroup(self), list[T]()
        for position, (value, name, remark) in enumerate(options):
            button, explanation = QRadioButton(caption(name)), note(remark)
            explanation.setContentsMargins(MARGIN, 0, 0, 0)
            self._group.addButton(button, position)
            self._values.append(value)
            add(lines, column(row(button, STRETCH), explanation, gap=0))
        self.set(self._values[0])
        self._group.idClicked.connect(self.changed)

    def set(self, value: T | None) -> None:
        button = self._group.button(0 if value is None else self._values.index(value))
        button.setChecked(True)
        self.setFocusProxy(button)
        self.changed.emit()

    def _read(self) -> T:
        return self._values[self._group.checkedId()]
