"""The billing screen: drafts, issued invoices and corrections."""

from collections.abc import Sequence
from functools import cached_property

from kenshin.base.i18n import _
from kenshin.office.door.corrections import Correction
from kenshin_desktop.costly import CostlyLoader
from kenshin_desktop.screens.billing.corrections import CorrectionsView
from kenshin_desktop.screens.billing.drafts import DraftsView
from kenshin_desktop.screens.billing.issued import IssuedView
from kenshin_desktop.session import Session, Target
from kenshin_desktop.views import Screen
from kenshin_desktop.widgets.layout import Tabs


class BillingScreen(Screen):
    def __init__(self, session: Session) -> None:
        super().__init__(session, _("Billing"))
        self.add_month_stepper()
        self.add_building_picker()
        self._drafts = DraftsView(session)
        self._corrections, self._rechecking = CorrectionsView(session), CostlyLoader(self)
        self._tabs = Tabs()
        self._tabs.add("drafts", _("Drafts"), self._drafts)
        self._tabs.add("issued", _("Issued invoices"), lambda: self._issued)
        self._tabs.add("corrections", _("Corrections"), self._corrections)
        self.add(self._tabs)

    @cached_property
    def _issued(self) -> IssuedView:
        return IssuedView(self.session)

    def open_at(self, target: Target) -> None:
        self._tabs.open(target.tab or "drafts")
        if self._tabs.current == "issued":
            self._issued.show_month(unprinted=target.action == "print")
        elif number := target.customer or target.contract:
            view = self._corrections if self._tabs.current == "corrections" else self._drafts
            view.select_customer(self.office.contracts.get(number).billed_to)

    def refresh(self) -> None:
        find = self.office.corrections.forget_harmless_changes
        if self._rechecking.load_once(self.office, find, self._show_corrections):
            self._corrections.show_searching()

    def _show_corrections(self, corrections: Sequence[Correction]) -> None:
        self._corrections.show_corrections(corrections)
        waiting = _("Corrections ({count} waiting)", count=len(corrections))
        self._tabs.set_title("corrections", waiting if corrections else _("Corrections"))
