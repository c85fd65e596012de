"""The arrears screen."""

from functools import partial

from kenshin.base.i18n import _
from kenshin.records.customers import Contract
from kenshin_desktop.screens.arrears.forms import edit_wording
from kenshin_desktop.screens.arrears.history import NoticeHistoryView
from kenshin_desktop.screens.arrears.overdue import OverdueView
from kenshin_desktop.session import Session, Target
from kenshin_desktop.theme import Tone
from kenshin_desktop.views import Screen
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.layout import Tabs
from kenshin_desktop.widgets.panels import Banner


class ArrearsScreen(Screen):
    watches = frozenset({"accounts", "contracts"})

    def __init__(self, session: Session) -> None:
        super().__init__(session, _("Reminders"))
        self.add_building_picker()
        self._overdue, self._tabs = OverdueView(session), Tabs()
        self.add_actions(
            Button(_("Edit the wording…"), lambda: edit_wording(self, session)),
            self._overdue.notify,
        )
        self._tabs.add("overdue", _("Overdue customers"), self._overdue)
        self._tabs.add("history", _("Notices issued"), lambda: NoticeHistoryView(session))
        self._in_the_dark: list[Contract] = []
        self._banner = Banner("", Tone.DANGER, Button(_("Record the restart…"), self._restart))
        self.add(self._banner, self._tabs)

    def refresh(self) -> None:
        self.load(partial(self.office.arrears.paid_up_but_stopped, self.session.today()), self._show)

    def _show(self, contracts: list[Contract]) -> None:
        self._in_the_dark = contracts
        names = "、".join(contract.label for contract in contracts)
        text = _("Nothing is overdue any more, but supply is still stopped: {names}", names=names)
        self._banner.set(text if contracts else "", Tone.DANGER)

    def _restart(self) -> None:
        from kenshin_desktop.dialogs.customers.changes import restart_supply

        restart_supply(self, self.session, self._in_the_dark[0].number)

    def open_at(self, target: Target) -> None:
        self._tabs.open(target.tab or "overdue")
        if target.customer:
            self._overdue.select(target.customer)
