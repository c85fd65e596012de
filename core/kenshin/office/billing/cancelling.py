"""Cancelling an invoice, or issuing it again as it is. The cancelled one stays in the book."""

from collections.abc import Iterator, Sequence
from datetime import date

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.base.quantities import Kwh
from kenshin.office.billing.carried import MonthLines, issued_elsewhere, offsetting
from kenshin.office.billing.composer import Composed
from kenshin.office.billing.invoices import invoices_in_force
from kenshin.office.billing.recording import record
from kenshin.office.billing.replacing import dated, raising, with_lines
from kenshin.office.checks import reason_problems
from kenshin.office.extras import add_extras
from kenshin.office.ledger.posting import account_of, post, undoing
from kenshin.office.monthly_lines import line_changes
from kenshin.office.rechecks import recheck
from kenshin.office.settings import ISSUER
from kenshin.office.terms.library import governing_terms
from kenshin.rating.bill import Bill, Line
from kenshin.receivables.entries import Entry
from kenshin.receivables.invoice import DRAFT, LAYOUT, Invoice, invoice_label
from kenshin.receivables.restating import before_cancelling, taking_back
from kenshin.records.billing import Billed, InvoiceSummary
from kenshin.records.corrections import Waived
from kenshin.store.book import Book
from kenshin.store.queries import last_billed


def cancellation(history: Sequence[Entry], number: int, reason: str, day: date) -> Entry:
    """Of an invoice that another is about to replace."""
    raised = raising(history, number)
    if any(entry.undoes == raised.id for entry in history):
        raise Refused(_("This invoice is cancelled already."))
    if day < raised.day:
        message = _("The invoice is dated {day}. Choose that day or a later one.", day=raised.day)
        raise Refused(Problem(message, "day", f"No.{invoice_label(number)}"))
    return undoing(raised, day, reason)


def withdrawal(history: Sequence[Entry], number: int, reason: str, day: date) -> Iterator[Entry]:
    """Of an invoice that none replaces for now. What was given up of it is no prepayment."""
    yield cancellation(history, number, reason, day)
    amounts = before_cancelling(history, [raising(history, number)]).to_take_back(0)
    yield from taking_back(history, amounts, number, day, reason)


def cancel_invoice(book: Book, number: int, reason: str, day: date) -> None:
    """Its months stand unbilled again, and its other lines and interest wait for the next invoice."""
    refuse_any(reason_problems(reason))
    with book.transaction():
        paper = book.invoice_papers.get(number)
        post(book, list(withdrawal(book.entries.where(customer=paper.recipient.number), number, reason, day)))
        rows, lines = billed_on(book, paper), MonthLines(book, [bill.contract for bill in paper.bills])
        changes = line_changes(book, contract=[bill.contract for bill in paper.bills])
        for bill in paper.bills:
            elsewhere = issued_elsewhere(lines.carried(bill), number)
            own = changes[bill.contract, bill.month]
            book.extras.remove(*(line for line in lines.carried(bill) if line not in elsewhere))
            book.extras.remove(*own.lapsing(number))
            offsets = (*offsetting(bill, elsewhere, reason), *own.offsetting(number))
            add_extras(book, [replace(line, first=bill.month) for line in offsets])
        _reopen(book, rows)
        book.extras.put([replace(extra, invoice=None) for extra in book.extras.where(invoice=number)])


def _reopen(book: Book, rows: Sequence[Billed]) -> None:
    """A misread index stays as printed only where a later invoice has gone on from it."""
    latest = last_billed(book, [row.contract for row in rows])
    for row in rows:
        point = row.mark.point if latest[row.contract] == row.month else None
        if kept := point and book.kept_indexes.get(point.meter, point.day):
            book.kept_indexes.discard([kept])
            recheck(book, {row.contract: row.month})
        book.forgiven.discard(
            book.forgiven.where(contract=row.contract, month=row.month, subject=Waived.VOID)
        )
    book.billed.discard(rows)


def cancel_month(book: Book, contract: str, month: Month, reason: str, day: date) -> InvoiceSummary:
    """Cancel the invoice that bills a contract's month, or else the customer's supplement of that month."""
    with book.transaction():
        customer, row = book.contracts.by_key()[contract], book.billed.get(contract, month)
        found = invoices_in_force(
            book, **{"number": row.invoice} if row else {"customer": contract, "month": month}
        )
        if not found:
            message = _("No invoice is in force for {month}. Check the month and the number.", month=month)
            raise Refused(Problem(message, place=customer.label))
        cancel_invoice(book, found[-1].number, reason, day)
        return found[-1]


def reissue_invoice(book: Book, number: int, reason: str, day: date) -> InvoiceSummary:
    """With the same amounts, under today's names and addresses."""
    refuse_any(reason_problems(reason))
    with book.transaction():
        old = book.invoice_papers.get(number)
        history = book.entries.where(customer=old.recipient.number)
        part = successor(book, old, raising(history, number), old.bills, old.lines, reason, day)
        cancelled, rows = cancellation(history, number, reason, day), billed_on(book, old)
        (summary,) = record(book, [replace(part, extras=book.extras.where(invoice=number))], [cancelled])
        book.billed.put([replace(row, invoice=summary.number) for row in rows])
        return summary


def successor(
    book: Book,
    old: Invoice,
    raised: Entry,
    bills: Sequence[Bill],
    lines: Sequence[Line],
    reason: str,
    day: date,
) -> Composed:
    """The 修正 invoice that has these bills and lines, and is otherwise `old`."""
    customer = book.contracts.by_key()[raised.customer]
    version = governing_terms(book, customer, old.month).on(old.obligation)
    history = old.history
    if history and old.month in history:
        charted = old.bills[0].commodity
        change = sum(bill.usage for bill in bills if bill.commodity is charted) - old.usage_of(charted)
        history = history | {old.month: Kwh(history[old.month] + change)}
    new = replace(
        with_lines(old, bills, lines),
        number=DRAFT,
        layout=LAYOUT,
        issued_on=day,
        next_reading=old.next_reading if old.next_reading and old.next_reading >= day else None,
        issuer=book.settings.get(ISSUER),
        recipient=customer.recipient(book.buildings.by_key()[customer.building]),
        standing=account_of(book, customer.number).standing,
        history=history if bills else None,
        replaces=old.number,
        reason=reason,
    )
    return dated(Composed(new, version, interest=raised.interest), raised, raised.amount)


def billed_on(book: Book, invoice: Invoice) -> list[Billed]:
    rows = (book.billed.get(bill.contract, bill.month) for bill in invoice.bills)
    return [row for row in rows if row and row.invoice == invoice.number]
