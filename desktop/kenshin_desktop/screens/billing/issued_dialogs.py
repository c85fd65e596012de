"""Searching for issued invoices, cancelling one, and reissuing one."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import yen
from kenshin.office.door.billing import InvoiceSearch, checked_search
from kenshin.receivables.invoice import invoice_label
from kenshin.records.billing import InvoiceSummary
from kenshin_desktop.dialogs.billing.papers import preview_invoices
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.labels import Label, shown


def ask_search(parent: QWidget, old: InvoiceSearch, then: Callable[[InvoiceSearch], object]) -> None:
    intro = _("Fill in any of these. Cancelled invoices are found too.")
    dialog = FormDialog(parent, _("Search the invoices of all months"), _("Find them"), intro)
    form = dialog.form
    customer = form.add(fields.text("customer", _("Customer's name or number"), old.customer).or_else(""))
    first = form.add(fields.day("first_day", _("Invoice date, from"), old.first_day).optional())
    last = form.add(fields.day("last_day", _("Invoice date, to"), old.last_day).optional())
    least = form.add(fields.yen("least", _("Amount, at least"), old.least).optional())
    most = form.add(fields.yen("most", _("Amount, at most"), old.most).optional())
    dialog.on_save(
        lambda: checked_search(
            InvoiceSearch(first.value(), last.value(), least.value(), most.value(), customer.value())
        ),
        then,
    )
    dialog.present()


def _about(invoice: InvoiceSummary) -> Label:
    parts = (f"No.{invoice_label(invoice.number)}", invoice.name, shown(invoice.month), yen(invoice.total))
    return Label("　".join(parts), role="strong", wrap=True)


def ask_cancel(parent: QWidget, session: Session, invoice: InvoiceSummary) -> None:
    intro = _(
        "The invoice stays on record as cancelled, and its month becomes a draft again. "
        "If a reading or a price was wrong, correct that instead, and see the corrections tab."
    )
    dialog = FormDialog(parent, _("Cancel an invoice"), _("Cancel this invoice"), intro)
    dialog.form.add_widget(_about(invoice))
    reason = dialog.form.add(fields.text("reason", _("Reason")))
    day = dialog.form.add(fields.day("day", _("Day of cancelling"), max(session.today(), invoice.issued_on)))
    dialog.on_save(
        lambda: session.office.corrections.cancel_invoice(invoice.number, reason.value(), day.value()),
        lambda _none: session.notify(_("The invoice was cancelled.")),
    )
    dialog.present()


def ask_reissue(parent: QWidget, session: Session, invoice: InvoiceSummary) -> None:
    intro = _(
        "The invoice is cancelled, and an amended one for the same amount is issued under the name and "
        "address now on the contract. Correct those first. Payments follow the new invoice."
    )
    dialog = FormDialog(parent, _("Reissue an invoice"), _("Reissue it"), intro)
    dialog.form.add_widget(_about(invoice))
    name = session.office.contracts.get(invoice.customer).name
    dialog.form.add_widget(Label(name, wrap=True), _("New addressee"))
    reason = dialog.form.add(fields.text("reason", _("Reason")))
    reason.hint(_("It is printed on an amended invoice."))
    day = dialog.form.add(fields.day("day", _("Invoice date"), max(session.today(), invoice.issued_on)))
    dialog.on_save(
        lambda: session.office.corrections.reissue_invoice(invoice.number, reason.value(), day.value()),
        lambda new: preview_invoices(parent, session, [new.number]),
    )
    dialog.present()
