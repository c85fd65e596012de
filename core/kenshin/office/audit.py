"""Checking that the file is sound, that nothing issued was altered, and that the ledger adds up."""

from collections import defaultdict
from collections.abc import Iterator

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.base.progress import Progress, unwatched, watched
from kenshin.office.ledger.posting import seal_of
from kenshin.rating.lines import lines_total
from kenshin.receivables.account import settle
from kenshin.receivables.entries import Entry
from kenshin.receivables.invoice import invoice_label
from kenshin.records.billing import summary_of
from kenshin.store.book import Book
from kenshin.store.queries import cancelled_invoices, file_faults


def check_book(book: Book, progress: Progress = unwatched) -> list[Problem]:
    """Empty for a sound book."""
    with book.connection.exclusive():
        if faults := file_faults(book):
            message = _(
                "The file is damaged or was altered ({faults}). Restore a backup.",
                faults="; ".join(faults[:5]),
            )
            return [Problem(message)]
        entries = book.entries.where()
        return [
            *_chain_problems(book, entries, progress),
            *_invoice_problems(book, entries),
            *_account_problems(book, entries),
        ]


def _altered(place: str) -> Problem:
    return Problem(_("This was changed or removed outside Kenshin. Restore a backup."), place=place)


def _invoice_place(number: int) -> str:
    return _("Invoice No. {number}", number=invoice_label(number))


def _chain_problems(book: Book, entries: list[Entry], progress: Progress) -> Iterator[Problem]:
    previous = ""
    for entry in watched(entries, progress):
        paper = book.invoice_papers.stored(entry.invoice) if entry.claim and entry.invoice else None
        if entry.seal != seal_of(previous, entry, paper):
            yield _altered(_("Ledger entry {id} of {customer}", id=entry.id, customer=entry.customer))
        previous = entry.seal


def _invoice_problems(book: Book, entries: list[Entry]) -> Iterator[Problem]:
    raised = {entry.invoice: entry.amount for entry in entries if entry.claim}
    billed = {number for (number,) in book.billed.values("invoice")}
    cancelled = cancelled_invoices(book)
    for expected, summary in enumerate(book.invoices.where(), 1):
        invoice = book.invoice_papers.get(summary.number)
        sound = (
            summary.number == expected
            and summary == summary_of(invoice, summary.building)
            and lines_total(invoice.all_lines()) == summary.total == raised.get(summary.number)
            and not (summary.number in cancelled and summary.number in billed)
        )
        if not sound:
            yield _altered(_invoice_place(expected))
            if summary.number != expected:
                return


def _account_problems(book: Book, entries: list[Entry]) -> Iterator[Problem]:
    by_customer: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        by_customer[entry.customer].append(entry)
    stored = {account.customer: account for account in book.accounts.where()}
    contracts = book.contracts.by_key()
    for customer in sorted(by_customer.keys() | stored.keys()):
        own = by_customer[customer]
        account = settle(customer, own, contracts[customer].end)
        balance = sum(entry.amount for entry in own)
        unpaid = sum(debt.unpaid for debt in account.debts)
        if account != stored.get(customer) or not balance == account.balance == unpaid - account.credit:
            message = _("The balance does not agree with the ledger's entries. Restore a backup.")
            yield Problem(message, place=contracts[customer].label)
