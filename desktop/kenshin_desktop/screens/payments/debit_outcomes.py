"""The dialog for a debit's result that comes without a usable file."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.formats.bank.debit_result import PAID, REASONS, result_reason
from kenshin.office.door.bank import Collected, RequestedDebit
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets.buttons import MenuButton, MenuItem
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import Dialog
from kenshin_desktop.widgets.labels import Label, note
from kenshin_desktop.widgets.layout import STRETCH, add, row
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import run_task


class OutcomesDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        session: Session,
        debits: Sequence[RequestedDebit],
        on_posted: Callable[[list[Collected]], object],
    ) -> None:
        super().__init__(parent, _("Enter the result by hand"), width=720, height=600)
        self._session, self._debits, self._on_posted = session, debits, on_posted
        self._results = {debit.customer.number: PAID for debit in debits}
        self._total = Label(role="strong", wrap=True)
        items: list[MenuItem] = [(result_reason(code), partial(self._mark, code)) for code in REASONS]
        marker = MenuButton(_("Change the result"), items)
        marker.setEnabled(False)
        self._table = DataTable[RequestedDebit](
            _("Enter the result by hand"),
            [
                Column(_("Customer"), lambda d: d.customer.label),
                Column(_("Amount"), lambda d: d.line.amount, "yen"),
                Column(_("Debit result"), lambda d: result_reason(self._results[d.customer.number])),
            ],
            keywords=lambda d: d.line.account.holder,
            tone=lambda d: None if self._is_paid(d) else Tone.DANGER,
            on_select=lambda debit: marker.setEnabled(debit is not None),
            menu=lambda _debit: items,
            multiple=True,
        )
        advice = _("Mark the debits that failed, and check the total against the bank's report.")
        add(self.body, note(advice), row(self._table.search_box(), STRETCH, marker), self._table, self._total)
        self.add_button(_("Cancel"), self.reject)
        self.add_button(_("Book it"), self._post, "primary")
        self._show()

    def _is_paid(self, debit: RequestedDebit) -> bool:
        return self._results[debit.customer.number] == PAID

    def _mark(self, code: str) -> None:
        self._results |= {debit.customer.number: code for debit in self._table.selected}
        self._show()

    def _show(self) -> None:
        self._table.set_rows(self._debits)
        paid = [debit.line.amount for debit in self._debits if self._is_paid(debit)]
        self._total.setText(outcome_text(len(paid), sum(paid), len(self._debits) - len(paid)))

    def _post(self) -> None:
        request, session = self._debits[0].line.request, self._session
        task = partial(session.office.bank.post_outcomes, request, self._results, session.today())
        run_task(self, self.windowTitle(), lambda _progress: task(), self._posted)

    def _posted(self, collected: Collected) -> None:
        self.accept()
        self._on_posted([collected])


def outcome_text(paid: int, amount: int, failed: int) -> str:
    return _("{paid:,} debited ({amount:,} yen), {failed:,} failed", paid=paid, amount=amount, failed=failed)
