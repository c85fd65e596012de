"""Checking that the file is sound, that nothing issued was altered, and that the ledger adds up."""

from collections import defaultdict
from collections.abc import Iterator

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.base.progress import Progress, unwatched, watched
from kenshin.office.ledger.posting import seal_of
from kenshin.rating.lines import lines_total
from kenshin.receivables.account import Account, settle
from kenshin.receivables.entries import Entry
from kenshin.receivables.invoice import invoice_label
from kenshin.records.billing import summary_of
from kenshin.records.sales import sales_of
from kenshin.store.book import Book
from kenshin.store.connection import Damaged, suspecting
from kenshin.store.queries import cancelled_invoices, file_faults
from kenshin.store.table import Span

_INVOICES_AT_ONCE = 2000


class StaleCache(Problem, frozen=True):
    """No fault of the book's: the accounts only need working out again."""


def check_book(book: Book, progress: Progress = unwatched) -> list[Problem]:
    """Empty for a sound book whose cache is in step. It changes nothing."""
    try:
        with suspecting(book.path), book.connection.steady():
            if faults := file_faults(book):
                message = _(
                    "The file is damaged or was altered ({faults}). Restore a backup.",
                    faults="; ".join(faults[:5]),
                )
                return [Problem(message)]
            entries = book.entries.where()
            return [
                *_chain_problems(book, entries, ""),
                *_invoice_problems(book, entries, 1, progress),
                *_account_problems(book, entries),
            ]
    except Damaged as damage:
        return list(damage.problems)


def check_since(book: Book, entry: int, invoice: int, progress: Progress = unwatched) -> list[Problem]:
    """Only the ledger's entries and the invoices that come after these."""
    with suspecting(book.path):
        last, entries = book.entries.get(entry), book.entries.where(id=Span(entry + 1))
        return [
            *_chain_problems(book, entries, last.seal if last else ""),
            *_invoice_problems(book, entries, invoice + 1, progress),
        ]


def _altered(place: str) -> Problem:
    return Problem(_("This was changed or removed outside Kenshin. Restore a backup."), place=place)


def _invoice_place(number: int) -> str:
    return _("Invoice No. {number}", number=invoice_label(number))


def _chain_problems(book: Book, entries: list[Entry], previous: str) -> Iterator[Problem]:
    for entry in entries:
        paper = book.invoice_papers.stored(entry.invoice) if entry.claim and entry.invoice else None
        if entry.seal != seal_of(previous, entry, paper):
            yield _altered(_("Ledger entry {id} of {customer}", id=entry.id, customer=entry.customer))
        previous = entry.seal


def _invoice_problems(book: Book, entries: list[Entry], first: int, progress: Progress) -> Iterator[Problem]:
    raised = {entry.invoice: entry.amount for entry in entries if entry.claim}
    billed_though_cancelled = {n for (n,) in book.billed.values("invoice", invoice=cancelled_invoices(book))}
    unmatched_sales = book.sales.count(invoice=Span(first))
    for start in watched(range(first, book.invoices.next_id(), _INVOICES_AT_ONCE), progress):
        numbers = Span(start, start + _INVOICES_AT_ONCE - 1)
        summaries = book.invoices.where(number=numbers)
        for expected, summary in enumerate(summaries, start):
            if summary.number != expected:
                yield _altered(_invoice_place(expected))
                return
        papers = list(book.invoice_papers.each(summary.number for summary in summaries))
        stored_sales = book.sales.where(day={summary.issued_on for summary in summaries}, invoice=numbers)
        unmatched_sales -= len(stored_sales)
        sales, unsound = set(stored_sales), book.lines.unlike(papers)
        for summary, paper in zip(summaries, papers, strict=True):
            sales.symmetric_difference_update(sales_of(paper, summary.building))
            sound = (
                summary == summary_of(paper, summary.building)
                and lines_total(paper.all_lines()) == summary.total == raised.get(summary.number)
                and summary.number not in billed_though_cancelled
            )
            if not sound:
                unsound.add(summary.number)
        yield from (_altered(_invoice_place(n)) for n in sorted(unsound.union(s.invoice for s in sales)))
    if unmatched_sales:  # they lie on days without an invoice
        yield _altered("sales")


def _facts(account: Account) -> Account:
    """Without the sentences, which a later release may word differently."""
    return replace(account, accrued=tuple(replace(item, working="") for item in account.accrued))


def _cached_accounts(book: Book) -> dict[str, Account] | None:
    try:
        return {account.customer: _facts(account) for account in book.accounts.where()}
    except Damaged:
        return None


def _account_problems(book: Book, entries: list[Entry]) -> Iterator[Problem]:
    by_customer: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        by_customer[entry.customer].append(entry)
    contracts, accounts = book.contracts.by_key(), {}
    for customer, own in sorted(by_customer.items()):
        accounts[customer] = account = _facts(settle(customer, own, contracts[customer].end))
        unpaid = sum(debt.unpaid for debt in account.debts)
        if not sum(entry.amount for entry in own) == account.balance == unpaid - account.credit:
            message = _("The balance does not agree with the ledger's entries. Restore a backup.")
            yield Problem(message, place=contracts[customer].label)
    if accounts != _cached_accounts(book):
        yield StaleCache(
            _("Some stored balances do not agree with the ledger. Check the book in the window.")
        )
