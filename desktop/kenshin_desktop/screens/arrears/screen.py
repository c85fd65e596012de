"""The arrears screen."""

from kenshin.base.i18n import _
from kenshin_desktop.screens.arrears.forms import edit_wording
from kenshin_desktop.screens.arrears.history import HistoryView
from kenshin_desktop.screens.arrears.overdue import OverdueView
from kenshin_desktop.screens.base import Screen
from kenshin_desktop.session import Session, Target
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.layout import Tabs


class ArrearsScreen(Screen):
    def __init__(self, session: Session) -> None:
        super().__init__(session, _("Arrears"))
        self.add_building_picker()
        self._overdue, self._tabs = OverdueView(session), Tabs()
        self.add_actions(
            Button(_("Edit the wording…"), lambda: edit_wording(self, session)),
            Button(_("Make notices…"), self._overdue.notify_all, "primary"),
        )
        self._tabs.add("overdue", _("Overdue customers"), self._overdue)
        self._tabs.add("history", _("Notices issued"), lambda: HistoryView(session))
        self.add(self._tabs)

    def open_at(self, target: Target) -> None:
        self._tabs.open(target.tab or "overdue")
        if target.customer:
            self._overdue.select(target.customer)
