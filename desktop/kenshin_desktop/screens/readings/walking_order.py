"""The order in which a building's rooms are read."""

from functools import partial

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.office.door.readings import room_key, top_floor_first
from kenshin.records.customers import Building
from kenshin_desktop.session import Session
from kenshin_desktop.theme import GAP, WIDE
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import Dialog
from kenshin_desktop.widgets.labels import note
from kenshin_desktop.widgets.layout import STRETCH, add, column, row
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import attempt


class WalkingOrderDialog(Dialog):
    def __init__(self, parent: QWidget, session: Session, building: Building) -> None:
        super().__init__(parent, _("Walking order of {building}", building=building.name), 520, 560)
        self._office, self._code = session.office, building.code
        self._rooms: list[str] = []
        self._table = DataTable[tuple[int, str]](
            _("Walking order"),
            [
                Column(_("Walking order"), lambda stop: stop[0], "number"),
                Column(_("Room"), lambda stop: stop[1]),
            ],
            key=lambda stop: stop[1],
            empty=EmptyState(_("No contract of this building has a room.")),
            multiple=True,
        )
        self._table.view.horizontalHeader().setSectionsClickable(False)
        moves = column(
            Button(_("Move up"), lambda: self._move(-1)),
            Button(_("Move down"), lambda: self._move(1)),
            Button(_("Reverse the selected"), self._reverse),
            STRETCH,
            Button(_("By room number"), lambda: self._show(sorted(self._rooms, key=room_key))),
            Button(_("Top floor first"), lambda: self._show(top_floor_first(self._rooms))),
            gap=GAP,
        )
        for keys, places in (("Alt+Up", -1), ("Alt+Down", 1)):
            QShortcut(QKeySequence(keys), self).activated.connect(partial(self._move, places))
        advice = _("Select rooms and move them (Alt+↑, Alt+↓). The grid and the sheet follow this order.")
        add(self.body, note(advice), row(self._table, moves, gap=WIDE))
        self.add_button(_("Cancel"), self.reject)
        self.add_button(_("Save"), self._save, "primary")
        self._show(self._office.readings.walking_order(self._code))
        self._table.select_first()
        self._table.setFocus()

    def _show(self, rooms: list[str]) -> None:
        self._rooms = rooms
        self._table.set_rows(enumerate(rooms, 1))
        self._table.view.scrollTo(self._table.view.currentIndex())

    def _move(self, by: int) -> None:
        """The selected rooms end up together."""
        if selected := self._table.selected:
            moved = [name for _place, name in selected]
            others = [name for name in self._rooms if name not in moved]
            first = max(0, selected[0][0] - 1 + by)
            self._show([*others[:first], *moved, *others[first:]])

    def _reverse(self) -> None:
        names = [name for _place, name in self._table.selected]
        swapped = dict(zip(names, reversed(names), strict=True))
        self._show([swapped.get(name, name) for name in self._rooms])

    def _save(self) -> None:
        if attempt(self, lambda: self._office.readings.save_walking_order(self._code, self._rooms)):
            self.accept()
