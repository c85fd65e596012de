"""Cancelling an invoice, alone or with a linked 修正 invoice. The cancelled one stays in the book."""

from collections.abc import Sequence
from datetime import date

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import Yen
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.base.quantities import Kwh
from kenshin.office.billing.composer import Composed
from kenshin.office.billing.issuing import invoice_entry, record
from kenshin.office.checks import reason_problems
from kenshin.office.ledger.posting import account_of, post, undoing
from kenshin.office.settings import ISSUER
from kenshin.office.terms.library import governing_terms
from kenshin.office.terms.prices import tax_percent
from kenshin.rating.bill import Bill, Line
from kenshin.rating.rater import Rated
from kenshin.receivables.due import due_date
from kenshin.receivables.entries import Entry
from kenshin.receivables.invoice import DRAFT, Invoice
from kenshin.receivables.invoicing import tax_totals
from kenshin.records.billing import Billed, InvoiceSummary
from kenshin.store.book import Book
from kenshin.store.queries import cancelled_invoices


def _cancel(book: Book, number: int, reason: str, day: date) -> Entry:
    """Returns the entry that had raised the invoice."""
    refuse_any(reason_problems(reason))
    if number in cancelled_invoices(book):
        raise Refused(_("This invoice is cancelled already."))
    raised = invoice_entry(book, number)
    if day < raised.day:
        raise Refused(
            Problem(_("The invoice is dated {day}. Choose that day or a later one.", day=raised.day), "day")
        )
    post(book, [undoing(raised, day, reason)])
    return raised


def cancel_invoice(book: Book, number: int, reason: str, day: date) -> None:
    """Its month becomes a draft again, and its lines and interest wait for the next invoice."""
    with book.transaction():
        _cancel(book, number, reason, day)
        book.billed.discard(_billed_on(book, book.invoice_papers.get(number)))
        book.extras.put([replace(extra, invoice=None) for extra in book.extras.where(invoice=number)])


def reissue_invoice(book: Book, number: int, reason: str, day: date) -> InvoiceSummary:
    """With the same amounts, under today's names and addresses."""
    with book.transaction():
        old = book.invoice_papers.get(number)
        return replace_invoice(book, old, old.bills, old.lines, (), reason, day)


def replace_invoice(
    book: Book,
    old: Invoice,
    bills: Sequence[Bill],
    lines: Sequence[Line],
    rated: Sequence[Rated],
    reason: str,
    day: date,
) -> InvoiceSummary:
    raised = _cancel(book, old.number, reason, day)
    assert raised.claim, "an invoice's entry has its claim"
    customer = book.contracts.by_key()[raised.customer]
    version = replace(
        governing_terms(book, customer, old.month).on(old.obligation), interest=raised.claim.rules
    )
    total = Yen(sum(bill.amount for bill in bills) + sum(int(line.amount) for line in lines))
    percent = old.taxes[-1].percent if old.taxes else tax_percent(book, old.issued_on)
    change = sum(bill.usage for bill in bills) - old.usage
    history = old.history and {
        m: Kwh(kwh + change) if m == old.month else kwh for m, kwh in old.history.items()
    }
    new = replace(
        old,
        number=DRAFT,
        issued_on=day,
        issuer=book.settings.get(ISSUER),
        recipient=customer.recipient(book.buildings.by_key()[customer.building]),
        bills=tuple(bills),
        lines=tuple(lines),
        taxes=tax_totals(bills, lines, percent),
        total=total,
        standing=account_of(book, customer.number).standing,
        history=history,
        replaces=old.number,
        reason=reason,
    )
    if total > old.total and old.due < day:
        # Nobody is late with an amount that they had not been told.
        due = due_date(version.due, day, old.method)
        new = replace(new, due=max(day, due.day), due_working=due.working)
    extras = book.extras.where(invoice=old.number)
    (summary,) = record(book, [Composed(new, version, rated, extras, raised.interest)])
    book.billed.put([replace(row, invoice=summary.number) for row in _billed_on(book, old)])
    return summary


def _billed_on(book: Book, invoice: Invoice) -> list[Billed]:
    rows = (book.billed.get(bill.contract, bill.month) for bill in invoice.bills)
    return [row for row in rows if row and row.invoice == invoice.number]
