"""The last step of a move-out: what still blocks the final invoice, its draft, and issuing it."""

from functools import partial

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import Problem
from kenshin.metering.blocks import Cause
from kenshin.office.contracts.directory import Profile, profile
from kenshin.office.settlements.moving_out import Outstanding, issue_outstanding, outstanding
from kenshin_desktop.dialogs.billing.explanation import InvoiceExplanation
from kenshin_desktop.screens.customers.notices import deposit_banner, recheck_banner
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.theme import GAP, Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Action, Button
from kenshin_desktop.widgets.dialogs import Dialog
from kenshin_desktop.widgets.labels import Label, shown
from kenshin_desktop.widgets.layout import STRETCH, add, clear, column, row
from kenshin_desktop.widgets.panels import Banner
from kenshin_desktop.work import run_task


class _Watcher(View):
    """Hears of whatever the clerk enters to unblock the draft."""

    watches = frozenset(
        {"prices", "national_prices", "readings", "half_hours", "rulings", "extras", "invoices", "accounts"}
    )

    def __init__(self, session: Session, on_change: Action) -> None:
        super().__init__(session)
        self._on_change = on_change

    def refresh(self) -> None:
        self._on_change()


class FinalInvoiceDialog(Dialog):
    """Months that are still unbilled before the last are issued here too, one at a time."""

    def __init__(self, parent: QWidget, session: Session, number: str, go_back: Action) -> None:
        self._contract = session.book.contracts.by_key()[number]
        super().__init__(parent, f"{_('Final invoice')}　{self._contract.name}", width=860, height=660)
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
        book, number, today = self._session.book, self._number, self._session.today()
        if day := self._issued_on.peek():
            self._view.load(
                lambda: (profile(book, number, today), outstanding(book, number, day)),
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
        for problem in draft.problems:
            add(self._notices, Banner(str(problem), Tone.DANGER, *self._cures(problem, waiting)))
        add(self._notices, *(Banner(warning.message, Tone.WARNING) for warning in draft.warnings))

    def _cures(self, problem: Problem, waiting: Outstanding) -> list[Button]:
        month = waiting.draft.month
        if problem.field == Cause.PRICES:
            return [Button(_("Enter the prices…"), partial(self._enter_prices, month))]
        if problem.field not in (Cause.NO_READING, Cause.BAD_READING):
            return []
        target = Target(building=self._contract.building, month=month, contract=self._number)
        return [
            Button(
                _("Open the readings"),
                partial(self._leave_for, partial(self._session.go, Page.READINGS, target)),
            ),
            Button(_("Agree on the usage…"), partial(self._agree_usage, month)),
        ]

    def _enter_prices(self, month: Month) -> None:
        from kenshin_desktop.dialogs.terms.month_prices import enter_prices

        enter_prices(
            self, self._session, self._session.book.buildings.by_key()[self._contract.building].terms, month
        )

    def _agree_usage(self, month: Month) -> None:
        from kenshin_desktop.dialogs.readings.rulings import rule_usage

        rule_usage(self, self._session, self._number, month)

    def _leave_for(self, action: Action) -> None:
        self.reject()
        action()

    def _issue(self) -> None:
        book, number, day = self._session.book, self._number, self._issued_on.value()
        run_task(
            self,
            self._issue_button.text(),
            lambda _progress: (issue_outstanding(book, number, day), outstanding(book, number, day)),
            lambda result: self._go_on(*result),
        )

    def _go_on(self, numbers: list[int], waiting: Outstanding | None) -> None:
        from kenshin_desktop.dialogs.billing.papers import preview_invoices

        self._issued += numbers
        if waiting is None:
            self.accept()
            preview_invoices(self._parent, self._session, self._issued)
