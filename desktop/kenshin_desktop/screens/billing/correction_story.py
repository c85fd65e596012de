"""One customer's correction: what changed, each month's amounts, and what each remedy would do."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import number, yen
from kenshin.office.door.corrections import Advice, Correction, Outlook, Touched
from kenshin.receivables.invoice import Invoice, invoice_label
from kenshin_desktop.dialogs.billing.explanation import InvoiceExplanation, bill_items
from kenshin_desktop.screens.billing.remedy_words import hindrance_text, remedy_name, signed
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.theme import WIDE, Tone
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import Dialog
from kenshin_desktop.widgets.labels import Label, heading, note, paragraph, shown
from kenshin_desktop.widgets.layout import STRETCH, Item, add, row
from kenshin_desktop.widgets.panels import Banner
from kenshin_desktop.widgets.table import DataTable

_MOST_CAUSES = 8


def story_items(parent: QWidget, session: Session, correction: Correction, advice: Advice) -> Iterator[Item]:
    compare = partial(_compare, parent, session)
    months = DataTable[Touched](_("Months to correct"), _month_columns(), on_open=compare)
    button = Button(_("Compare the workings…"), lambda: compare(months.current or correction.touched[0]))
    yield row(heading(correction.customer.label), STRETCH, *([button] if correction.touched else []))
    yield from (Banner(str(problem), Tone.DANGER) for problem in correction.problems)
    if correction.problems:
        target = Target(customer=correction.customer.number)
        yield row(Button(_("Open the customer"), lambda: session.go(Page.CUSTOMERS, target)), STRETCH)
    if advice.causes:
        told = [f"・{cause}" for cause in advice.causes[:_MOST_CAUSES]]
        yield paragraph("\n".join(told + (["…"] if advice.causes[_MOST_CAUSES:] else [])))
    if not correction.problems:
        way = remedy_name(advice.remedies, short=True)
        yield Banner(_("Recommended: {way}. {why}", way=way, why=advice.why), Tone.INFO)
    if correction.touched:
        months.set_rows(correction.touched)
        months.fit_height()
        yield months
    if not correction.problems:
        yield from _remedy_items(advice)


def _month_columns() -> list[Column[Touched]]:
    return [
        Column(_("Billing month"), lambda touched: touched.invoice.month),
        Column(_("Invoice number"), lambda touched: invoice_label(touched.invoice.number), need="spare"),
        Column(_("Usage"), _usage),
        Column(_("As issued"), lambda touched: touched.invoice.total, "yen"),
        Column(_("As corrected"), lambda touched: touched.new_total, "yen"),
        Column(
            _("Difference in yen"),
            lambda t: t.difference,
            "yen",
            text=lambda t: signed(t.difference),
            need="vital",
        ),
    ]


def _usage(touched: Touched) -> str:
    def spelled(old: object, new: object, unit: str) -> str:
        return f"{old}{unit}" if old == new else f"{old} → {new}{unit}"

    return "、".join(
        spelled(number(m.old.usage), number(m.rated.bill.usage) if m.rated else 0, m.old.commodity.unit)
        for m in touched.months
    )


def _remedy_items(advice: Advice) -> Iterator[Item]:
    yield Label(
        _("What each way would do. The balance is now {amount}.", amount=yen(advice.balance)),
        role="strong",
        wrap=True,
    )
    table = DataTable[Outlook](
        _("Way to correct"),
        [
            Column(_("Way to correct"), lambda outlook: remedy_name(outlook.remedies, short=True)),
            Column(_("Balance after"), lambda outlook: outlook.balance, "yen"),
            Column(_("Next debit or payment"), _next_payment),
            Column(_("On the next invoice"), lambda o: o.next_invoice, "yen", text=_next_invoice),
            Column(
                _("Left as it is"), lambda o: o.left, "yen", text=lambda o: signed(o.left) if o.left else ""
            ),
        ],
        bold=lambda outlook: outlook.remedies == advice.remedies,
    )
    table.set_rows(advice.outlooks)
    table.fit_height()
    yield table
    if hindrance := next((outlook.hindrance for outlook in advice.outlooks if outlook.hindrance), None):
        yield note(hindrance_text(hindrance))


def _next_payment(outlook: Outlook) -> str:
    payment = outlook.next_payment
    return f"{payment.due.month}/{payment.due.day}　{yen(payment.amount)}" if payment else _("none")


def _next_invoice(outlook: Outlook) -> str:
    amount = signed(outlook.next_invoice) if outlook.next_invoice else ""
    return _("{amount} settled by usage", amount=amount).strip() if outlook.deferred else amount


def _compare(parent: QWidget, session: Session, touched: Touched) -> None:
    invoice = session.office.billing.invoice(touched.invoice.number)
    dialog = Dialog(parent, _("The workings of {month}", month=shown(invoice.month)), 980, 600)
    old, new = InvoiceExplanation(), InvoiceExplanation()
    old.show_items(*_issued_items(touched, invoice))
    new.show_items(*_corrected_items(touched))
    add(dialog.body, row(old, new, gap=WIDE))
    dialog.add_button(_("Close"), dialog.reject)
    dialog.present()


def _issued_items(touched: Touched, invoice: Invoice) -> Iterator[Item]:
    yield row(heading(_("As issued")), STRETCH, heading(yen(invoice.total)))
    months = {(month.old.contract, month.old.month): month for month in touched.months}
    for bill in invoice.bills:
        if month := months.get((bill.contract, bill.month)):
            yield from bill_items(bill)
            if earlier := month.bill.billed.amount - bill.amount:
                yield note(_("Earlier corrections have changed this by {amount}.", amount=signed(earlier)))
            if month.share:
                yield note(
                    _("Share of the common areas: {amount}", amount=yen(month.share.reckoning.billed.amount))
                )


def _corrected_items(touched: Touched) -> Iterator[Item]:
    yield row(heading(_("As corrected")), STRETCH, heading(yen(touched.new_total)))
    for month in touched.months:
        if month.rated:
            yield from bill_items(month.rated.bill)
        else:
            yield note(
                _("Contract {number} no longer has a period in this month.", number=month.old.contract)
            )
        if forgiven := month.bill.forgiven.amount:
            yield note(
                _("Of this, {amount} was left uncorrected before, and stays so.", amount=signed(forgiven))
            )
        if month.share:
            yield note(
                _("Share of the common areas: {amount}", amount=yen(month.share.reckoning.payable.amount))
            )
    lines = [line for month in touched.months for line in month.line_differences]
    if fees := touched.fees + sum(line.amount for line in (*lines, *(f.credit for f in touched.withdrawn))):
        yield note(_("Fees and monthly lines change by {amount}.", amount=signed(fees)))
