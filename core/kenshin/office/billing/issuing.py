"""Issuing: drafts become numbered invoices and ledger entries, all at once or not at all."""

from collections.abc import Collection, Sequence
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.money import Yen
from kenshin.base.periods import Month
from kenshin.base.problems import refuse_any
from kenshin.base.progress import Progress, unwatched
from kenshin.office.backups import Reason, backed_up
from kenshin.office.billing.composer import Composer
from kenshin.office.billing.drafts import Draft, draft_month, due_problems
from kenshin.office.billing.recording import record
from kenshin.office.ledger.decisions import save_decisions
from kenshin.office.shared_meters.shares import amendments, renew, save_shares, stranded_shares
from kenshin.rating.bill import LineKind
from kenshin.receivables.apology import row_of
from kenshin.receivables.differences import Remedy
from kenshin.receivables.entries import RatePart
from kenshin.receivables.invoice import Invoice
from kenshin.records.billing import InvoiceSummary
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.store.queries import last_billed


class Issued(Struct, frozen=True):
    invoices: list[InvoiceSummary]
    drafts: list[Draft]
    """All that were looked at, the blocked ones included."""

    @property
    def blocked(self) -> list[Draft]:
        return [draft for draft in self.drafts if not draft.ready]


def issue_month(
    book: Book,
    month: Month,
    issued_on: date,
    building: str | None = None,
    numbers: Collection[str] | None = None,
    progress: Progress = unwatched,
) -> Issued:
    """Issue every draft that is ready. They are drafted again here, so nobody is billed twice."""
    with backed_up(book, Reason.ISSUE):
        renew(book, stranded_shares(book, month))
        drafts = draft_month(book, month, issued_on, building, numbers, progress)
        if save_shares(book, _contracts_on(book, drafts), month):
            drafts = draft_month(book, month, issued_on, building, numbers, progress)
        ready = [draft.composed for draft in drafts if draft.ready and draft.composed]
        issued = record(book, ready)
        for part in ready:
            if part.invoice.replaces:
                _tell_of_change(book, book.invoice_papers.get(part.invoice.replaces), part.invoice)
        return Issued(issued, drafts)


def _tell_of_change(book: Book, old: Invoice, new: Invoice) -> None:
    """A month that costs something else when it is billed again is a correction too, with its papers."""
    if {(bill.contract, bill.month) for bill in old.bills} != {(b.contract, b.month) for b in new.bills}:
        return
    customer, told = old.recipient.number, 0
    for row in (row for decision in book.decisions.where(customer=customer) for row in decision.paper.months):
        if row.month == old.month:
            told = 0 if row.remedy is Remedy.REISSUE else told + row.difference * (row.old_usage is not None)
    if difference := sum(bill.amount for bill in new.bills) - sum(bill.amount for bill in old.bills) - told:
        row = row_of(old, (RatePart(old.tax_percent, Yen(difference)),), Remedy.REISSUE)
        save_decisions(
            book, {customer: [replace(row, billed=Yen(old.total + told))]}, new.reason, new.issued_on
        )


def _contracts_on(book: Book, drafts: Sequence[Draft]) -> list[Contract]:
    """Those with a bill or a line on a draft that is ready."""
    every = book.contracts.by_key()
    ready = [draft.composed for draft in drafts if draft.ready and draft.composed]
    billed = [every[bill.contract] for part in ready for bill in part.invoice.bills]
    return billed + [every[extra.contract] for part in ready for extra in part.extras]


def draft_supplements(book: Book, issued_on: date) -> list[Draft]:
    """Invoices for interest and lines that have arisen after a customer's final invoice."""
    every = book.contracts.by_key()
    waiting = {every[extra.contract].billed_to for extra in book.extras.where(invoice=None, recurring=False)}
    waiting.update(account.customer for account in book.accounts.by_key().values() if account.accrued)
    members = [contract for contract in every.values() if contract.billed_to in waiting]
    still_billed = {contract.billed_to for contract in members if contract.end is None}
    ended = [contract for contract in members if contract.billed_to not in still_billed]
    last = last_billed(book, [contract.number for contract in ended])
    for contract in ended:
        row = book.billed.get(contract.number, last[contract.number]) if contract.number in last else None
        if row is None or row.end < contract.life.end:
            still_billed.add(contract.billed_to)

    customers, month = sorted(waiting - still_billed), Month.of(issued_on)
    unsaved = amendments(stranded_shares(book)) if customers else []
    composer = Composer(book, customers, month, issued_on, {}, unsaved)
    composed = [(every[number], composer.compose(every[number], ())) for number in customers]
    return [
        Draft(who, month, part, due_problems(who, part))
        for who, part in composed
        if part.invoice.total or any(line.kind is not LineKind.COMMON_AREA for line in part.invoice.lines)
    ]


def issue_supplements(book: Book, issued_on: date, customers: Collection[str]) -> list[InvoiceSummary]:
    with backed_up(book, Reason.ISSUE):
        renew(book, stranded_shares(book))
        drafts = [draft for draft in draft_supplements(book, issued_on) if draft.customer.number in customers]
        refuse_any(problem for draft in drafts for problem in draft.problems)
        return record(book, [draft.composed for draft in drafts if draft.composed])
