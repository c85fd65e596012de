"""A short list of records edited in place, such as the tiers of a price."""

from collections.abc import Callable, Sequence
from typing import Any, Generic, Self, TypeVar

from msgspec import Struct
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin_desktop.theme import GAP, TIGHT, Tone
from kenshin_desktop.widgets.buttons import Button, icon_button
from kenshin_desktop.widgets.field import Field
from kenshin_desktop.widgets.labels import Label
from kenshin_desktop.widgets.layout import boxed, clear, column

T = TypeVar("T")


class InputRow(Struct, Generic[T], frozen=True, eq=False):
    fields: Sequence[Field[Any]]
    read: Callable[[], T]


class RowsField(Field[tuple[T, ...]]):
    """`make_row` gives the fields of a record, or of a new one for `None`.

    A problem whose key goes on with a position and a field, as `tiers.0.price`, is shown in that cell.
    """

    def __init__(
        self, key: str, label: str, make_row: Callable[[T | None], InputRow[T]], values: Sequence[T] = ()
    ) -> None:
        self._grid = QGridLayout()
        self._grid.setHorizontalSpacing(GAP)
        self._grid.setVerticalSpacing(TIGHT)
        self._adder = Button(_("Add a row"), self.add_blank, "link")
        super().__init__(key, label, boxed(column(self._grid, self._adder, gap=0)))
        self._make_row = make_row
        self.rows: list[InputRow[T]] = []
        self._if_blank = tuple
        self.set(tuple(values))

    def set(self, value: tuple[T, ...] | None) -> None:
        clear(self._grid)
        self.rows = []
        for record in value or ():
            self._add(record)
        self.changed.emit()

    def with_first_row(self) -> Self:
        """If there is none, show a row to type in. Left untouched, it counts for nothing."""
        if not self.rows:
            self._add(None)
        return self

    def _is_blank(self) -> bool:
        return len(self.rows) == 1 and all(field._is_blank() for field in self.rows[0].fields)

    def add_blank(self) -> None:
        self._add(None)
        self.rows[-1].fields[0].setFocus()
        self.changed.emit()

    def _add(self, record: T | None) -> None:
        new, line = self._make_row(record), self._grid.rowCount()
        if not self._grid.count():
            for place, field in enumerate(new.fields):
                self._grid.addWidget(Label(field.label, Tone.MUTED, role="note"), 0, place)
        previous = self._adder.previousInFocusChain() or self._adder
        remover = icon_button("remove", _("Remove this row"), lambda: self._remove(new, remover))
        for place, widget in enumerate([*new.fields, remover]):
            self._grid.addWidget(widget, line, place, Qt.AlignmentFlag.AlignTop)
            QWidget.setTabOrder(previous, widget)
            previous = widget
        for field in new.fields:
            field.changed.connect(self.changed)
        self.rows.append(new)

    def _remove(self, old: InputRow[T], remover: Button) -> None:
        self.rows.remove(old)
        for widget in [*old.fields, remover]:
            widget.hide()
            widget.deleteLater()
        self.changed.emit()

    def _read(self) -> tuple[T, ...]:
        problems = []
        for index, each in enumerate(self.rows):
            for field in each.fields:
                try:
                    field.value()
                except Refused as refusal:
                    key = f"{self.key}.{index}.{field.key}"
                    problems += [Problem(p.message, key, field.label) for p in refusal.problems]
        refuse_any(problems)
        return tuple(each.read() for each in self.rows)

    def show_problem(self, message: str, path: Sequence[str] = ()) -> None:
        for index, each in enumerate(self.rows):
            for field in each.fields:
                if list(path[:2]) == [str(index), field.key]:
                    field.show_problem(message, path[2:])
                    return
        super().show_problem(message)

    def clear_problem(self) -> None:
        super().clear_problem()
        for each in self.rows:
            for field in each.fields:
                field.clear_problem()
