"""One customer's invoices."""

from functools import partial

from kenshin.base.i18n import _
from kenshin.office.door.contracts import InvoiceRow
from kenshin.receivables.invoice import invoice_label
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.layout import STRETCH, row
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.table import DataTable


class InvoicesView(View):
    watches = frozenset({"invoices", "accounts"})

    def __init__(self, session: Session, number: str) -> None:
        super().__init__(session)
        self._number, unit = number, self.office.contracts.get(number).commodity.unit
        show = Button(_("Show the invoice"), self._preview)
        show.setEnabled(False)
        self._table = DataTable[InvoiceRow](
            _("This customer's invoices"),
            [
                Column(_("Billing month"), lambda r: r.invoice.month),
                Column(_("Invoice number"), lambda r: invoice_label(r.invoice.number)),
                Column(_("Invoice date"), lambda r: r.invoice.issued_on, "date"),
                Column(_("Due date"), lambda r: r.invoice.due, "date"),
                Column(_("Used {unit}", unit=unit), lambda r: r.usage, "number"),
                Column(_("Amount billed"), lambda r: r.invoice.total, "yen"),
                Column(_("Unpaid"), lambda r: r.unpaid or None, "yen"),
                Column(_("State"), lambda r: self._state(r)[0], "badge", tone=lambda r: self._state(r)[1]),
            ],
            key=lambda r: r.invoice.number,
            empty=EmptyState(_("No invoices yet"), _("They appear here once they are issued.")),
            tone=lambda r: Tone.MUTED if r.cancelled else None,
            on_select=lambda r: show.setEnabled(r is not None),
            on_open=lambda _row: self._preview(),
            multiple=True,
        )
        self.add(self._table, row(show, STRETCH))

    def refresh(self) -> None:
        self.load(partial(self.office.contracts.invoice_rows, self._number), self._table.set_rows)

    def _state(self, invoice: InvoiceRow) -> tuple[str, Tone]:
        if invoice.cancelled:
            return _("Cancelled"), Tone.MUTED
        if not invoice.unpaid:
            return _("Paid"), Tone.SUCCESS
        if invoice.invoice.due < self.session.today():
            return _("Overdue"), Tone.DANGER
        return _("Awaiting payment"), Tone.INFO

    def _preview(self) -> None:
        from kenshin_desktop.dialogs.billing.papers import preview_invoices

        preview_invoices(self, self.session, [each.invoice.number for each in self._table.selected])
