"""The values that the clerk gives once for all the rows."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise

from PySide6.QtWidgets import QGridLayout, QWidget

from kenshin.base.i18n import N_, _
from kenshin.office.door.imports import Wanted
from kenshin_desktop.theme import GAP, TIGHT, restyle
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.inputs import LineEdit, Picker
from kenshin_desktop.widgets.labels import Label, note
from kenshin_desktop.widgets.layout import boxed, row

_FOR_GAPS = N_("For the rows where it is empty.")
_HINTS = {
    "tax_class": N_("Parking is usually 課税, and the 管理費 of a home 非課税. The amounts include any tax."),
    "billed_from": N_("For those who live there already: the reading from which this book starts billing."),
    "start": N_("For rows with no date. For those who live there already, the last reading day will do."),
}

_Input = Picker[str] | LineEdit
OnValue = Callable[[str, str, bool], None]


class _Item:
    """One value's name, its input with the proposals, and its hint."""

    def __init__(self, wanted: Wanted, on_value: OnValue) -> None:
        self.shape, self._give = _shape(wanted), partial(on_value, wanted.key)
        self.box = self._input(wanted)
        proposals = (Button(text, partial(self._propose, text), "link") for text in wanted.proposals)
        self.name, self.line, self.hint = Label(wanted.header), boxed(row(self.box, *proposals)), note()

    def _input(self, wanted: Wanted) -> _Input:
        box: _Input
        if wanted.options:
            box = Picker([("", _("(choose)")), *wanted.options.items()], lambda text: self._give(text, False))
        else:
            box = typed = LineEdit(
                wanted.text, placeholderText=wanted.example and _("e.g. {example}", example=wanted.example)
            )
            typed.textEdited.connect(lambda text: self._give(text.strip(), True))
            typed.editingFinished.connect(lambda: self._give(typed.text().strip(), False))
        box.setAccessibleName(wanted.header)
        return box

    def _propose(self, text: str) -> None:
        if isinstance(self.box, LineEdit):
            self.box.setText(text)
        self._give(text, False)

    def show(self, wanted: Wanted, is_faulty: bool) -> None:
        box = self.box
        if isinstance(box, Picker):
            box.set_value(wanted.text)
        elif box.text().strip() != wanted.text and not (box.hasFocus() and box.isModified()):
            box.setText(wanted.text)
        restyle(box, "invalid", is_faulty)
        hint = _HINTS.get(wanted.key) or (_FOR_GAPS if wanted.has_column else "")
        self.hint.setText(hint and _(hint))
        self.hint.setVisible(bool(hint))

    def remove(self) -> None:
        self.box.blockSignals(True)
        for part in (self.name, self.line, self.hint):
            part.hide()
            part.deleteLater()


def _shape(wanted: Wanted) -> tuple[object, ...]:
    return wanted.options, wanted.proposals


class LackingValues(QWidget):
    """`on_value` hears of a key and its text, and whether the clerk is still typing.

    Each key may bring other items or take some away, so an input that stays is never made anew.
    """

    def __init__(self, on_value: OnValue) -> None:
        super().__init__()
        self._on_value = on_value
        self._items: dict[str, _Item] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(GAP)
        self._grid.setVerticalSpacing(TIGHT)
        self._grid.setColumnStretch(1, 1)

    def show_values(self, wanted: Sequence[Wanted], faulty: set[str | None]) -> None:
        shapes = {each.key: _shape(each) for each in wanted}
        kept = {key: item for key, item in self._items.items() if item.shape == shapes.get(key)}
        for key in self._items.keys() - kept.keys():
            self._items[key].remove()
        self._items = {each.key: kept.get(each.key) or _Item(each, self._on_value) for each in wanted}
        for at, each in enumerate(wanted):
            item = self._items[each.key]
            self._grid.addWidget(item.name, 2 * at, 0)
            self._grid.addWidget(item.line, 2 * at, 1)
            self._grid.addWidget(item.hint, 2 * at + 1, 1)
            item.show(each, each.key in faulty)
        for one, following in pairwise(self._items.values()):
            self.setTabOrder(one.box, following.box)
        self.setVisible(bool(wanted))

    def focus_on(self, key: str | None) -> bool:
        if item := self._items.get(key or ""):
            item.box.setFocus()
        return item is not None
