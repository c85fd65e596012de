"""Invoices that a later change has touched, as issued and as they would be now."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from msgspec import Struct
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import yen
from kenshin.base.money import total_yen
from kenshin.base.progress import Progress
from kenshin.office.door.corrections import Correction, Remedy, Touched
from kenshin.receivables.invoice import Invoice, invoice_label
from kenshin.records.billing import InvoiceSummary
from kenshin_desktop.dialogs.billing.explanation import InvoiceExplanation, bill_items
from kenshin_desktop.dialogs.billing.papers import preview_invoices
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.theme import WIDE, Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.labels import Value, heading, note
from kenshin_desktop.widgets.layout import STRETCH, Item, boxed, row
from kenshin_desktop.widgets.panels import Banner, EmptyState
from kenshin_desktop.widgets.table import DataTable


class _Row(Struct, frozen=True):
    correction: Correction
    touched: Touched | None
    """Empty on the row for a customer's months that cannot be worked out again."""


def _rows(corrections: Sequence[Correction]) -> Iterator[_Row]:
    for correction in corrections:
        if correction.problems:
            yield _Row(correction, None)
        yield from (_Row(correction, touched) for touched in correction.touched)


def _columns() -> list[Column[_Row]]:
    def of_touched(value: Callable[[Touched], Value]) -> Callable[[_Row], Value]:
        return lambda each: value(each.touched) if each.touched else None

    return [
        Column(_("Customer no."), lambda each: each.correction.customer.number),
        Column(_("Customer name"), lambda each: each.correction.customer.name),
        Column(_("Billing month"), of_touched(lambda touched: touched.invoice.month)),
        Column("No.", of_touched(lambda touched: invoice_label(touched.invoice.number))),
        Column(_("As issued"), of_touched(lambda touched: touched.invoice.total), "yen"),
        Column(_("As corrected"), of_touched(lambda touched: touched.new_total), "yen"),
        Column(
            _("Difference in yen"),
            of_touched(lambda touched: touched.difference),
            "yen",
            text=lambda each: f"{each.touched.difference:+,}円" if each.touched else "",
        ),
        Column(
            _("State"),
            lambda e: None if e.touched else _("Cannot be worked out"),
            "badge",
            lambda _e: Tone.DANGER,
        ),
    ]


class CorrectionsView(View):
    """The screen finds the corrections, since its tab's title counts them."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._old, self._new = InvoiceExplanation(), InvoiceExplanation()
        self._comparison = boxed(row(self._old, self._new, gap=WIDE))
        self._table = DataTable[_Row](
            _("Corrections"),
            _columns(),
            key=lambda each: (each.correction.customer.number, each.touched and each.touched.invoice.number),
            keywords=lambda each: each.correction.customer.kana,
            empty=EmptyState(""),
            on_select=self._explain,
            on_open=lambda each: self._decide([each]),
            multiple=True,
        )
        self._one = Button(
            _("Decide for the selected…"), lambda: self._decide(self._table.selected), "primary"
        )
        self._all = Button(_("Decide for all listed…"), lambda: self._decide(self._table.rows))
        self.add(row(self._table.search_box(), STRETCH, self._all, self._one), self._table, self._comparison)
        self.body.setStretch(1, 2)
        self.body.setStretch(2, 3)
        self._explain(None)

    def show_searching(self) -> None:
        self._table.empty.set(_("Checking the issued invoices…"))
        self.setEnabled(False)

    def show_corrections(self, corrections: Sequence[Correction]) -> None:
        self.setEnabled(True)
        self._table.empty.set(
            _("No invoice needs correcting"),
            _("When you correct a reading, a contract or a price, the invoices that it changes appear here."),
        )
        self._table.set_rows(_rows(corrections))
        self._all.setEnabled(bool(corrections))
        if self._table.current is None:
            self._table.select_first()

    def _explain(self, each: _Row | None) -> None:
        self._one.setEnabled(each is not None)
        self._comparison.setVisible(each is not None)
        self._old.setVisible(each is not None and each.touched is not None)
        if each and (touched := each.touched):
            self._new.show_items(*_corrected_items(touched))
            paper = partial(self.office.billing.invoice, touched.invoice.number)
            self.load(paper, lambda invoice: self._old.show_items(*_issued_items(touched, invoice)))
        elif each:
            target = Target(customer=each.correction.customer.number)
            self._new.show_items(
                *(Banner(str(problem), Tone.DANGER) for problem in each.correction.problems),
                Button(_("Open the customer"), lambda: self.session.go(Page.CUSTOMERS, target)),
            )

    def _decide(self, rows: Sequence[_Row]) -> None:
        if corrections := {each.correction.customer.number: each.correction for each in rows}:
            _ask_remedy(self, self.session, list(corrections.values()))


def _issued_items(touched: Touched, invoice: Invoice) -> Iterator[Item]:
    yield row(heading(_("As issued")), STRETCH, heading(yen(invoice.total)))
    standing = {(month.old.contract, month.old.month): month.old for month in touched.months}
    for bill in invoice.bills:
        if billed := standing.get((bill.contract, bill.month)):
            yield from bill_items(bill)
            if carried := billed.amount - bill.amount:
                yield note(_("An earlier correction has already carried {amount}.", amount=yen(carried)))


def _corrected_items(touched: Touched) -> Iterator[Item]:
    yield row(heading(_("As corrected")), STRETCH, heading(yen(touched.new_total)))
    for month in touched.months:
        if month.rated:
            yield from bill_items(month.rated.bill)
        else:
            yield note(
                _("Contract {number} no longer has a period in this month.", number=month.old.contract)
            )


def _ask_remedy(parent: QWidget, session: Session, corrections: Sequence[Correction]) -> None:
    intro = _(
        "Customers: {customers}. Invoices: {invoices}. Difference in all: {difference:+,} yen. "
        "One decision covers all of a customer's invoices.",
        customers=len(corrections),
        invoices=sum(len(correction.touched) for correction in corrections),
        difference=total_yen(correction.difference for correction in corrections),
    )
    dialog = FormDialog(parent, _("Decide how to correct"), _("Carry it out"), intro, width=620)
    remedies = {
        Remedy.REISSUE: _("Cancel and issue amended invoices"),
        Remedy.CARRY: _("Carry the difference to the next invoice"),
        Remedy.LEAVE: _("Leave the invoices as they are"),
    }
    effects = {
        Remedy.REISSUE: _("Payments follow the amended invoices, which print the reason."),
        Remedy.CARRY: _(
            "The difference becomes an extra line. Credit that is left over stays as a prepayment."
        ),
        Remedy.LEAVE: _("Nothing is charged or credited. The next month goes on from the indexes printed."),
    }
    remedy = dialog.form.add(fields.choice("remedy", _("Way to correct"), remedies.items()))
    reason = dialog.form.add(fields.text("reason", _("Reason")))
    day = dialog.form.add(fields.day("day", _("Invoice date"), session.today()))

    def describe() -> None:
        remedy.hint(effects[remedy.value()])
        dialog.form.set_shown(day, remedy.value() is Remedy.REISSUE)

    def prepare() -> Callable[[Progress], list[InvoiceSummary]]:
        customers = {correction.customer.number for correction in corrections}
        decision = (remedy.value(), reason.value(), day.peek() or session.today())
        return lambda _progress: session.office.corrections.correct(customers, *decision)

    def report(amended: list[InvoiceSummary]) -> None:
        session.notify(_("The decision was carried out."))
        preview_invoices(parent, session, [invoice.number for invoice in amended])

    remedy.changed.connect(describe)
    describe()
    dialog.on_save_task(prepare, report)
    dialog.present()
