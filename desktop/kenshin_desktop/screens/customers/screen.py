"""The customers screen: its lists, which give way to one customer's page."""

from functools import partial

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin_desktop.screens.customers.listing import CustomerList
from kenshin_desktop.session import Session, Target
from kenshin_desktop.views import Screen
from kenshin_desktop.widgets.buttons import Button, MenuButton
from kenshin_desktop.widgets.layout import Tabs
from kenshin_desktop.work import post


class CustomersScreen(Screen):
    def __init__(self, session: Session) -> None:
        super().__init__(session, _("Customers"))
        picker = self.add_building_picker()
        imports = [
            (_("Import buildings…"), partial(self._import, "buildings")),
            (_("Import customers…"), partial(self._import, "contracts")),
            (_("Import changes…"), partial(self._import, "changes")),
            (_("Import parking and dues…"), partial(self._import, "extras")),
        ]
        actions = MenuButton(_("Import"), imports), Button(_("Register a move-in…"), self._move_in, "primary")
        self.add_actions(*actions)
        self._list = CustomerList(session, self._open_customer, partial(self._import, "contracts"))
        self._tabs = Tabs()
        self._tabs.add("customers", _("Customers"), self._list)
        self._tabs.add("buildings", _("Buildings and rooms"), self._make_buildings)
        self._tabs.add("common_areas", _("Common areas"), self._make_common_areas)
        self._tabs.add("other_lines", _("Parking and dues"), self._make_other_lines)
        self._tabs.add("meters", _("Meter expiry"), self._make_meters)
        self._page: QWidget | None = None
        self._list_parts = (self.title, picker, *actions, self._tabs)
        self.add(self._tabs)

    def open_at(self, target: Target) -> None:
        if number := target.contract or target.customer:
            self._open_customer(number)
        elif target.tab or target.action or target.building:
            self._show_lists()
            self._tabs.open(target.tab or "customers")
        if target.action == "move_in":
            post(self, self._move_in)

    def show_front(self) -> None:
        if self._page:
            self._show_lists()

    def focus_search(self) -> None:
        self._show_lists()
        self._tabs.open("customers")
        super().focus_search()

    def _open_customer(self, number: str) -> None:
        from kenshin_desktop.screens.customers.page import CustomerPage

        self._show(CustomerPage(self.session, self.office.contracts.get(number), self._show_lists))

    def _show_lists(self) -> None:
        self._show(None)
        self._list.table.setFocus()

    def _show(self, page: QWidget | None) -> None:
        if self._page:
            self._page.hide()
            self._page.deleteLater()
        self._page = page
        for part in self._list_parts:
            part.setVisible(page is None)
        if page:
            self.add(page)
            page.show()
            page.setFocus()

    def _make_buildings(self) -> QWidget:
        from kenshin_desktop.screens.customers.buildings_tab import BuildingsTab

        return BuildingsTab(self.session)

    def _make_common_areas(self) -> QWidget:
        from kenshin_desktop.screens.customers.common_areas import CommonAreasView

        return CommonAreasView(self.session)

    def _make_other_lines(self) -> QWidget:
        from kenshin_desktop.dialogs.billing.extras import ExtrasView

        return ExtrasView(self.session)

    def _make_meters(self) -> QWidget:
        from kenshin_desktop.screens.customers.meters_tab import MetersTab

        return MetersTab(self.session)

    def _move_in(self) -> None:
        from kenshin_desktop.screens.customers.contract_form import move_in

        move_in(self, self.session)

    def _import(self, kind: str) -> None:
        from kenshin.office.door.imports import Kind
        from kenshin_desktop.dialogs.importing.wizard import import_table

        import_table(self, self.session, Kind(kind))
