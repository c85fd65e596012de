"""How every yen of an invoice came about."""

from collections.abc import Iterator
from decimal import Decimal

from PySide6.QtCore import Qt

from kenshin.base.i18n import _
from kenshin.base.japanese import number, price, yen
from kenshin.documents import bill_texts
from kenshin.rating.bill import Bill, Line
from kenshin.receivables.invoice import DRAFT, Invoice, invoice_label
from kenshin.terms.commodities import Commodity
from kenshin_desktop.theme import GAP, TIGHT, WIDE, Tone
from kenshin_desktop.widgets.labels import Label, Role, Value, heading, note, paragraph, shown
from kenshin_desktop.widgets.layout import STRETCH, Card, Item, Rule, add, clear, column, row, scrolled
from kenshin_desktop.widgets.panels import Details


class InvoiceExplanation(Card):
    """It scrolls by itself."""

    def __init__(self) -> None:
        super().__init__()
        self._items = column(gap=GAP, margin=WIDE - TIGHT)
        self._area = scrolled(self._items)
        self.body.setContentsMargins(TIGHT, TIGHT, TIGHT, TIGHT)
        add(self.body, self._area)
        self.setMinimumSize(260, 160)
        self.show_invoice(None)

    def show_invoice(self, invoice: Invoice | None) -> None:
        if invoice:
            self.show_items(*invoice_items(invoice))
        else:
            self.show_items(note(_("Select a row to see how each of its lines came about.")))

    def show_items(self, *items: Item) -> None:
        clear(self._items)
        add(self._items, *items, STRETCH)
        self._area.verticalScrollBar().setValue(0)


def invoice_items(invoice: Invoice) -> Iterator[Item]:
    recipient = invoice.recipient
    which = _("Draft") if invoice.number == DRAFT else f"No.{invoice_label(invoice.number)}"
    name = heading(f"{recipient.name} {recipient.honorific}")
    name.setWordWrap(True)
    yield row(
        column(name, note(f"{recipient.number}　{shown(invoice.month)}　{which}"), gap=0),
        _right(yen(invoice.total), "figure"),
    )
    if invoice.replaces:
        old = invoice_label(invoice.replaces)
        yield paragraph(_("Replaces No.{number}: {reason}", number=old, reason=invoice.reason), Tone.INFO)
    for bill in invoice.bills:
        yield from bill_items(bill)
    if invoice.lines:
        yield _section(_("Fees and other lines"))
        yield from map(_line, invoice.lines)
    yield Rule()
    yield _sum(_("Amount of this invoice"), yen(invoice.total), "strong")
    for tax in invoice.taxes:
        working = _(
            "{amount} × {percent} ÷ {whole}, cut to the yen",
            amount=yen(tax.amount),
            percent=number(tax.percent),
            whole=number(100 + tax.percent),
        )
        yield _explained(_("Of which tax at {percent}%", percent=number(tax.percent)), yen(tax.tax), working)
    if invoice.untaxed:
        yield _sum(_("Of which not taxed"), yen(invoice.untaxed))
    yield from _payment_items(invoice)


def bill_items(bill: Bill) -> Iterator[Item]:
    yield _section(
        bill.place
        if bill.commodity is Commodity.ELECTRICITY
        else f"{bill.place}（{bill.commodity.words.name}）"
    )
    facts: list[tuple[str, Value]] = [
        (_("Plan"), bill_texts.plan_text(bill)),
        (_("Period of use"), bill_texts.period_text(bill, era=False)),
        (_("Usage"), bill_texts.usage_text(bill)),
    ]
    for meter, span in zip(bill_texts.meter_texts(bill), bill.meters, strict=True):
        current, previous = bill_texts.index_text(span.current), bill_texts.index_text(span.previous)
        indexes = f"{previous} → {current}" + (
            f" × {number(span.multiplier)}" if span.multiplier != 1 else ""
        )
        facts.append((_("Index"), f"{indexes}　{meter}"))
    if bill.demand is not None:
        facts.append((_("Maximum demand"), f"{number(bill.demand)}kW"))
    if bill.power_factor is not None:
        facts.append((_("Power factor"), f"{bill.power_factor}%"))
    yield Details(facts)
    yield from map(note, bill.notes)
    yield Rule()
    yield from map(_line, bill.lines)
    yield _sum(bill.commodity.charge_name, yen(bill.amount), "strong")


def _payment_items(invoice: Invoice) -> Iterator[Item]:
    yield _section(_("Dates and payment"))
    yield _sum(_("Invoice date"), shown(invoice.issued_on))
    yield _sum(_("Obligation date"), shown(invoice.obligation))
    yield _explained(_("Due date"), shown(invoice.due), invoice.due_working)
    yield _explained(_("Payment method"), invoice.method.word, invoice.debit_account)
    standing = invoice.standing
    yield _section(_("Earlier balance"))
    yield _sum(_("Owed after the previous invoice"), yen(standing.previous))
    yield _sum(_("Received since"), yen(-standing.received))
    if standing.adjusted:
        yield _sum(_("Adjusted since"), yen(standing.adjusted))
    yield _sum(_("Owed with this invoice"), yen(invoice.total_owed), "strong")


def _section(title: str) -> Item:
    box = row(Label(title, Tone.INFO, role="strong", wrap=True))
    box.setContentsMargins(0, GAP, 0, 0)
    return box


def _right(text: str, role: Role) -> Label:
    label = Label(text, role=role)
    label.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignTop)
    return label


def _sum(name: str, amount: str, role: Role = "body") -> Item:
    box = row(Label(name, role=role, wrap=True), _right(amount, role))
    box.setStretch(0, 1)
    return box


def _explained(name: str, amount: str, *remarks: str) -> Item:
    remark = "　".join(each for each in remarks if each not in ("", amount))
    return column(_sum(name, amount), *([note(remark)] if remark else []), gap=0)


def _line(line: Line) -> Item:
    clause = f"〔{line.clause}〕" if line.clause else ""
    untaxed = "" if line.taxable else _("Not taxed")
    return _explained(line.label, _amount(line.amount), line.working, untaxed, clause)


def _amount(amount: Decimal) -> str:
    return f"{price(amount)}円"
