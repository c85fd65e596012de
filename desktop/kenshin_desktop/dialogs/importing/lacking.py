"""The values that the clerk gives once for all the rows."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QGridLayout, QWidget

from kenshin.base.i18n import N_, _
from kenshin.office.door.imports import Wanted
from kenshin_desktop.theme import GAP, TIGHT, restyle
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.inputs import LineEdit, Picker
from kenshin_desktop.widgets.labels import Label, note
from kenshin_desktop.widgets.layout import add, clear, row

_FOR_GAPS = N_("For the rows where it is empty.")
_HINTS = {
    "billed_from": N_("For those who live there already: the reading from which this book starts billing."),
    "start": N_("For rows with no date. For those who live there already, the last reading day will do."),
}

_Input = Picker[str] | LineEdit


class LackingValues(QWidget):
    """`on_value` hears of a key and its text, and whether the clerk is still typing."""

    def __init__(self, on_value: Callable[[str, str, bool], None]) -> None:
        super().__init__()
        self._on_value = on_value
        self._inputs: dict[str, _Input] = {}
        self._shape: list[tuple[str, dict[str, str], tuple[str, ...]]] = []
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(GAP)
        self._grid.setVerticalSpacing(TIGHT)
        self._grid.setColumnStretch(1, 1)

    def show_values(self, wanted: Sequence[Wanted], faulty: set[str | None]) -> None:
        shape = [(each.key, each.options, each.proposals) for each in wanted]
        if shape != self._shape:
            typing = next((key for key, box in self._inputs.items() if box.hasFocus()), None)
            self._shape = shape
            self._build(wanted)
            if typing in self._inputs:
                self._inputs[typing].setFocus()
        for each in wanted:
            box = self._inputs[each.key]
            if isinstance(box, Picker):
                box.set_value(each.text)
            elif box.text().strip() != each.text:
                box.setText(each.text)
            restyle(box, "invalid", each.key in faulty)
        self.setVisible(bool(wanted))

    def focus_on(self, key: str | None) -> bool:
        if box := self._inputs.get(key or ""):
            box.setFocus()
        return box is not None

    def _build(self, wanted: Sequence[Wanted]) -> None:
        for box in self._inputs.values():
            box.blockSignals(True)
        clear(self._grid)
        self._inputs = {each.key: self._input(each) for each in wanted}
        for at, each in enumerate(wanted):
            line = row(self._inputs[each.key])
            add(
                line,
                *(
                    Button(day, partial(self._on_value, each.key, day, False), "link")
                    for day in each.proposals
                ),
            )
            self._grid.addWidget(Label(each.header), 2 * at, 0)
            self._grid.addLayout(line, 2 * at, 1)
            if hint := _HINTS.get(each.key) or (_FOR_GAPS if each.has_column else ""):
                self._grid.addWidget(note(_(hint)), 2 * at + 1, 1)

    def _input(self, wanted: Wanted) -> _Input:
        def give(text: str, is_typing: bool = False) -> None:
            self._on_value(wanted.key, text.strip(), is_typing)

        box: _Input
        if wanted.options:
            box = Picker([("", _("(choose)")), *wanted.options.items()], give)
        else:
            box = typed = LineEdit(
                wanted.text, placeholderText=wanted.example and _("e.g. {example}", example=wanted.example)
            )
            typed.textEdited.connect(lambda text: give(text, is_typing=True))
            typed.editingFinished.connect(lambda: give(typed.text()))
        box.setAccessibleName(wanted.header)
        return box
