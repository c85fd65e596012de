"""The last step of a move-out: what still blocks the final invoice, its draft, and issuing it."""

from functools import partial

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.office.door.contracts import Profile
from kenshin.office.door.settlements import Outstanding
from kenshin_desktop.dialogs.billing.cures import Cures
from kenshin_desktop.dialogs.billing.explanation import InvoiceExplanation
from kenshin_desktop.screens.customers.notices import deposit_banner, recheck_banner
from kenshin_desktop.session import Session
from kenshin_desktop.theme import GAP, Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Action
from kenshin_desktop.widgets.dialogs import Dialog
from kenshin_desktop.widgets.labels import Label, shown
from kenshin_desktop.widgets.layout import STRETCH, add, clear, column, row
from kenshin_desktop.widgets.panels import Banner
from kenshin_desktop.work import run_task


class _Watcher(View):
    """Hears of whatever the clerk enters to unblock the draft."""

    watches = frozenset(
        {"prices", "national_prices", "readings", "half_hours", "rulings", "extras", "invoices", "accounts"}
        | {"master_bills", "overrides"}
    )

    def __init__(self, session: Session, on_change: Action) -> None:
        super().__init__(session)
        self._on_change = on_change

    def refresh(self) -> None:
        self._on_change()


class FinalInvoiceDialog(Dialog):
    """Months that are still unbilled before the last are issued here too, one at a time."""

    def __init__(self, parent: QWidget, session: Session, number: str, go_back: Action) -> None:
        self._contract = session.office.contracts.get(number)
        super().__init__(parent, _("Final invoice") + f"　{self._contract.name}", width=860, height=660)
        self._parent, self._session, self._number, self._go_back = parent, session, number, go_back
        self._issued: list[int] = []
        self._issued_on = fields.day("issued_on", _("Invoice date"), session.today())
        self._notices, self._explanation = column(gap=GAP), InvoiceExplanation()
        self._view = _Watcher(session, self._load)
        self._view.add(row(Label(_("Invoice date")), self._issued_on), self._notices, self._explanation)
        self._view.body.setStretch(2, 100)
        self._view.add(STRETCH)
        add(self.body, self._view)
        self._issued_on.changed.connect(self._view.refresh_soon)
        self.add_button(_("Correct the move-out…"), partial(self._leave_for, go_back))
        self.add_button(_("Not now"), self.reject)
        self._issue_button = self.add_button(_("Issue the final invoice"), self._issue, "primary")
        self._issue_button.setEnabled(False)

    def _load(self) -> None:
        self._issue_button.setEnabled(False)
        office, number, today = self._session.office, self._number, self._session.today()
        if day := self._issued_on.peek():
            self._view.load(
                lambda: (
                    office.contracts.profile(number, today),
                    office.settlements.outstanding(number, day),
                ),
                lambda found: self._show(*found),
            )

    def _show(self, customer: Profile | None, waiting: Outstanding | None) -> None:
        assert customer, "nothing can remove the contract while this dialog is open"
        clear(self._notices)
        composed = waiting.draft.composed if waiting else None
        self._explanation.setVisible(composed is not None)
        if composed:
            self._explanation.show_invoice(composed.invoice)
        if waiting:
            self._show_waiting(waiting)
        else:
            add(self._notices, Banner(_("Nothing is left to bill."), Tone.SUCCESS))
        add(self._notices, *(Banner(warning.message, Tone.WARNING) for warning in customer.warnings))
        if customer.needs_recheck:
            add(self._notices, recheck_banner(self._session, self.reject))
        if customer.account.deposit:
            add(self._notices, deposit_banner(self, self._session, customer))

    def _show_waiting(self, waiting: Outstanding) -> None:
        draft, month = waiting.draft, shown(waiting.draft.month)
        verb = _("Issue the final invoice")
        if not waiting.is_final:
            verb = _("Issue the {month} invoice", month=month)
            add(
                self._notices,
                Banner(_("{month} is not billed yet. It comes first, then the final invoice.", month=month)),
            )
        self._issue_button.setText(verb)
        self._issue_button.setEnabled(draft.ready)
        add(self._notices, *Cures(self, self._session, draft.month, self.reject).items(draft))

    def _leave_for(self, action: Action) -> None:
        self.reject()
        action()

    def _issue(self) -> None:
        office, number, day = self._session.office, self._number, self._issued_on.value()
        run_task(
            self,
            self._issue_button.text(),
            lambda _progress: (
                office.settlements.issue_outstanding(number, day),
                office.settlements.outstanding(number, day),
            ),
            lambda result: self._go_on(*result),
        )

    def _go_on(self, numbers: list[int], waiting: Outstanding | None) -> None:
        from kenshin_desktop.dialogs.billing.papers import preview_invoices

        self._issued += numbers
        if waiting is None:
            self.accept()
            preview_invoices(self._parent, self._session, self._issued)
