"""The buildings, and the rooms of the one that is selected."""

from functools import partial

from kenshin.base.i18n import _
from kenshin.formats.tables import cells
from kenshin.office.door.buildings import BuildingRow, RoomRow
from kenshin.records.customers import Building, Room
from kenshin_desktop.dialogs.customers.buildings import edit_building, reading_day_text, reduction_text
from kenshin_desktop.dialogs.customers.room_meters import add_meters
from kenshin_desktop.dialogs.customers.terms_move import move_to_terms
from kenshin_desktop.dialogs.set_up.wizard import add_building
from kenshin_desktop.screens.customers.common_areas import edit_common_areas
from kenshin_desktop.screens.customers.contract_form import move_in
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.theme import GAP, Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Button, MenuItem
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import confirm
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.labels import Label
from kenshin_desktop.widgets.layout import STRETCH, column, row
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import attempt


class BuildingsTab(View):
    watches = frozenset({"buildings", "contracts", "terms"})

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._rooms = _RoomsPane(session)
        self._table: DataTable[BuildingRow] = DataTable(
            _("Building list"),
            [
                Column(_("Building code"), lambda r: r.building.code),
                Column(_("Building name"), lambda r: r.building.name),
                Column(_("Supply terms"), lambda r: r.terms_name),
                Column(_("Reading day"), lambda r: reading_day_text(r.building.reading_day)),
                Column(
                    _("Kind of reduction"), lambda r: "".join(map(reduction_text, r.building.reductions[-1:]))
                ),
                Column(_("Current contracts"), lambda r: r.contracts, "number"),
            ],
            key=lambda r: r.building.code,
            empty=EmptyState(
                _("No buildings yet"), _("Add a building and choose its terms, or import a list.")
            ),
            on_select=self._select,
            on_open=lambda _row: self._edit(),
        )
        self._buttons = (
            Button(_("Edit the building…"), self._edit),
            Button(_("Set the common areas…"), self._edit_common_areas),
            Button(_("Add water or gas…"), self._add_meters),
            Button(_("Move to other terms…"), self._move_to_terms),
            Button(_("Remove the building…"), self._remove),
        )
        new = Button(_("Add a building…"), lambda: add_building(self, session))
        self.add(column(row(new, *self._buttons, STRETCH), self._table, gap=GAP), self._rooms)
        self._select(None)

    def refresh(self) -> None:
        self.load(partial(self.office.buildings.building_rows, self.session.today()), self._show)

    def _show(self, rows: list[BuildingRow]) -> None:
        self._table.set_rows(rows)
        if self.session.building:
            self._table.select(self.session.building)
        elif self._table.current is None:
            self._table.select_first()

    def _select(self, chosen: BuildingRow | None) -> None:
        for button in self._buttons:
            button.setEnabled(chosen is not None)
        self._rooms.setVisible(chosen is not None)
        if chosen:
            self._rooms.show_building(chosen.building)

    def _edit(self) -> None:
        edit_building(self, self.session, self._table.selected[0].building.code)

    def _add_meters(self) -> None:
        add_meters(self, self.session, self._table.selected[0].building)

    def _move_to_terms(self) -> None:
        move_to_terms(self, self.session, self._table.selected[0].building.code)

    def _edit_common_areas(self) -> None:
        edit_common_areas(self, self.session, self._table.selected[0].building.code)

    def _remove(self) -> None:
        building = self._table.selected[0].building
        confirm(
            self,
            _("Remove the building"),
            _("{name} and its rooms are removed from the book.", name=building.name),
            _("Remove"),
            lambda: attempt(self, lambda: self.office.buildings.remove_building(building.code)),
            danger=True,
        )


class _RoomsPane(View):
    watches = frozenset({"rooms", "contracts"})

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._code = ""
        self._heading = Label(role="heading")
        self._heading.setMinimumWidth(1)  # a long name must not widen the window
        self._table: DataTable[RoomRow] = DataTable(
            _("Room list"),
            [
                Column(_("Walking order"), lambda r: r.room.walking_order, "number"),
                Column(_("Room"), lambda r: r.room.name),
                Column(_("Floor area (㎡)"), lambda r: r.room.floor_area, "number"),
                Column(_("Customer name"), lambda r: "、".join(dict.fromkeys(c.name for c in r.residents))),
                Column(
                    _("State"),
                    lambda r: None if r.residents else _("Vacant"),
                    "badge",
                    tone=lambda _r: Tone.WARNING,
                ),
            ],
            key=lambda r: r.room.name,
            empty=EmptyState(
                _("No rooms yet"), _("A room appears here when a customer is registered in it.")
            ),
            on_select=self._enable,
            on_open=lambda r: self._edit(r.room),
            menu=self._row_items,
        )
        self._buttons = (
            Button(_("Edit the room…"), lambda: self._edit(self._table.selected[0].room)),
            Button(
                _("Move in here…"),
                lambda: move_in(self, session, self._code, self._table.selected[0].room.name),
            ),
        )
        header = row(self._heading, Button(_("Add a room…"), lambda: self._edit(None)), *self._buttons)
        header.setStretch(0, 1)
        self.add(column(header, self._table, gap=GAP))
        self._enable(None)

    def show_building(self, building: Building) -> None:
        self._code = building.code
        self._heading.setText(_("Rooms of {name}", name=building.name))
        self.refresh_soon()

    def refresh(self) -> None:
        self.load(
            partial(self.office.buildings.room_rows, self._code, self.session.today()), self._table.set_rows
        )

    def _enable(self, chosen: RoomRow | None) -> None:
        for button in self._buttons:
            button.setEnabled(chosen is not None)

    def _row_items(self, chosen: RoomRow) -> list[MenuItem]:
        go = partial(self.session.go, Page.CUSTOMERS)
        return [
            *(
                (contract.label, partial(go, Target(customer=contract.number)))
                for contract in chosen.residents
            ),
            (
                _("Remove the room"),
                lambda: attempt(self, lambda: self.office.buildings.remove_room(chosen.room)),
            ),
        ]

    def _edit(self, old: Room | None) -> None:
        room = old or Room(self._code, "")
        dialog = FormDialog(self, _("Edit the room") if old else _("Add a room"))
        name = dialog.form.add(fields.ParsedField("name", _("Room"), room.name, cells.parse_room, width=260))
        name.setEnabled(old is None)
        order = dialog.form.add(
            fields.integer("walking_order", _("Walking order"), room.walking_order).optional()
        )
        order.hint(_("Readings are listed in this order, lowest first."))
        area = dialog.form.add(fields.decimal("floor_area", _("Floor area (㎡)"), room.floor_area).optional())
        dialog.on_save(
            lambda: self.office.buildings.save_room(
                Room(room.building, name.value(), order.value(), area.value()), old is None
            )
        )
        dialog.present()
