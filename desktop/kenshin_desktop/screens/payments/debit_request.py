"""The dialog that makes a direct debit request."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.office.door.bank import Debitable, Planned, debit_day_problems, included
from kenshin.records.collection import DebitRequest
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Button, MenuItem
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import Dialog
from kenshin_desktop.widgets.files import choose_save_path
from kenshin_desktop.widgets.forms import Form
from kenshin_desktop.widgets.labels import Label, shown
from kenshin_desktop.widgets.layout import add, row
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import Loader, run_task

_DUE_DATES_NAMED = 4


def choose_request_path(parent: QWidget, day: date) -> Path | None:
    # Some banks' upload pages take only ASCII names.
    return choose_save_path(parent, _("Save the request file"), f"furikae_{day:%Y%m%d}", (".txt", ".dat"))


class RequestDialog(Dialog):
    def __init__(self, parent: QWidget, session: Session, on_made: Callable[[DebitRequest], object]) -> None:
        super().__init__(parent, _("Direct debit request"), width=960, height=640)
        self._session, self._on_made = session, on_made
        self._skipped: frozenset[str] = frozenset()
        self._loader, self._form = Loader(self), Form()
        self._day = self._form.add(fields.day("day", _("Debit day")))
        self._retry = self._form.add(
            fields.check("retry", _("Also debit what has failed or been chased before"))
        )
        self._total = Label(role="strong", wrap=True)
        self._skip = Button(_("Leave out or put back"), self._toggle)
        self._skip.setEnabled(False)
        self._table = DataTable[Planned](
            _("Direct debit request"),
            [
                Column(_("Customer"), lambda p: p.customer.label),
                Column(_("Billing month"), _months),
                Column(_("Amount"), lambda p: p.amount, "yen"),
                Column(_("State"), lambda p: _("Left out") if p.left_out else _("Included"), "badge", _tone),
                Column(_("Account, or why it is left out"), _account),
            ],
            key=lambda p: (p.customer.number, p.debts[0].invoice),
            empty=EmptyState(
                _("No invoice is due by this day"),
                _("Choose a later day, or issue invoices first. Those in an open request are not listed."),
            ),
            on_select=lambda planned: self._skip.setEnabled(planned is not None and not planned.faulty),
            menu=self._items,
        )
        add(self.body, self._form, self._table, row(self._total, self._skip))
        self.body.setStretchFactor(self._table, 1)
        self.add_button(_("Cancel"), self.reject)
        self._save = self.add_button(_("Save the request file"), self._make, "primary")
        self._save.setEnabled(False)
        self._form.changed.connect(self._plan)
        self._loader.load(session.office.bank.debitable, self._propose)

    def _propose(self, unpaid: Debitable) -> None:
        today = self._session.today()
        coming = [(due, count) for due, count in unpaid.due_dates() if due > today][:_DUE_DATES_NAMED]
        named = [_("{day} ({count:,} invoices)", day=due, count=count) for due, count in coming]
        self._day.hint(_("Coming due dates: {days}", days="　".join(named)) if named else "")
        self._day.set(unpaid.proposed_day(today))

    def _plan(self) -> None:
        self._save.setEnabled(False)
        if day := self._day.peek():
            plan = partial(self._session.office.bank.plan_debits, day, self._retry.value(), self._skipped)
            self._loader.load(plan, self._show)
        else:
            self._loader.cancel()

    def _show(self, plan: list[Planned]) -> None:
        self._table.set_rows(plan)
        amounts = [planned.amount for planned in included(plan)]
        total = _("{count:,} items, {amount:,} yen", count=len(amounts), amount=sum(amounts))
        left = len(plan) - len(amounts)
        self._total.setText(_("{total}; {count:,} left out", total=total, count=left) if left else total)
        self._save.setEnabled(bool(amounts))
        if day := self._day.peek():
            self._form.show_problems(debit_day_problems(day, self._session.today()), focus=False)

    def _items(self, planned: Planned) -> list[MenuItem]:
        def open_customer() -> None:
            self.reject()
            self._session.go(Page.CUSTOMERS, Target(customer=planned.customer.number))

        return [(_("Open the customer's page"), open_customer)]

    def _toggle(self) -> None:
        if planned := self._table.current:
            self._skipped ^= {planned.customer.number}
            self._plan()

    def _make(self) -> None:
        day, office, today = self._day.value(), self._session.office, self._session.today()
        if problems := list(debit_day_problems(day, today)):
            self._form.show_problems(problems)
        elif path := choose_request_path(self, day):
            make = partial(office.bank.request_debits, day, today, path, self._retry.value(), self._skipped)
            run_task(self, self.windowTitle(), lambda _progress: make(), self._made, self._form.show_refusal)

    def _made(self, request: DebitRequest) -> None:
        self.accept()
        self._on_made(request)


def _months(planned: Planned) -> str:
    return " ".join(shown(debt.month) for debt in planned.debts)


def _tone(planned: Planned) -> Tone:
    if planned.faulty:
        return Tone.DANGER
    return Tone.WARNING if planned.left_out else Tone.SUCCESS


def _account(planned: Planned) -> str:
    account = planned.customer.account
    if planned.left_out or account is None:
        return planned.left_out
    return " ".join((account.masked, _("(no late interest)"))) if planned.excused else account.masked
