"""The payments screen."""

from functools import partial

from kenshin.base.i18n import _
from kenshin_desktop.dialogs.payments.by_hand import record_payment
from kenshin_desktop.screens.payments.balances import BalancesView
from kenshin_desktop.screens.payments.debits import DebitsView
from kenshin_desktop.screens.payments.received import ReceivedView
from kenshin_desktop.screens.payments.transfers import TransfersView
from kenshin_desktop.session import Session, Target
from kenshin_desktop.views import Screen
from kenshin_desktop.widgets.buttons import Button, MenuButton, MenuItem
from kenshin_desktop.widgets.layout import Tabs


class PaymentsScreen(Screen):
    watches = frozenset({"transfers", "debit_requests"})

    def __init__(self, session: Session) -> None:
        super().__init__(session, _("Payments"))
        tables: list[MenuItem] = [
            (_("A table of payments…"), partial(self._import, "payments")),
            (_("A table of opening balances…"), partial(self._import, "opening")),
        ]
        self.add_actions(
            MenuButton(_("Import a table"), tables),
            Button(_("Record a payment…"), self._record),
            Button(_("Tick off payments…"), self._tick_off),
        )
        self._balances, self._tabs = BalancesView(session), Tabs()
        self._tabs.add("balances", _("Balances"), self._balances)
        self._tabs.add("debits", _("Direct debit"), lambda: DebitsView(session))
        self._tabs.add("transfers", _("Bank transfer"), lambda: TransfersView(session))
        self._tabs.add("received", _("Payments received"), lambda: ReceivedView(session))
        self.add(self._tabs)

    def open_at(self, target: Target) -> None:
        if target.customer:
            self._balances.select(target.customer)
        if tab := target.tab or (target.customer and "balances"):
            self._tabs.open(tab)

    def refresh(self) -> None:
        office, today = self.office, self.session.today()
        self.load(
            lambda: (len(office.bank.awaited_results(today)), office.bank.waiting_count()), self._show_counts
        )

    def _show_counts(self, counts: tuple[int, int]) -> None:
        titles = {"debits": _("Direct debit"), "transfers": _("Bank transfer")}
        for (key, title), count in zip(titles.items(), counts, strict=True):
            self._tabs.set_title(key, f"{title} ({count:,})" if count else title)

    def _record(self) -> None:
        record_payment(self, self.session, self._balances.customer if self._balances.isVisible() else None)

    def _tick_off(self) -> None:
        from kenshin_desktop.dialogs.payments.ticking import tick_off

        tick_off(self, self.session)

    def _import(self, kind: str) -> None:
        from kenshin.office.door.imports import Kind
        from kenshin_desktop.dialogs.importing.wizard import import_table

        import_table(self, self.session, Kind(kind))
