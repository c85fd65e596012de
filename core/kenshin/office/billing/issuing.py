"""Issuing: drafts become numbered invoices and ledger entries, all at once or not at all."""

from collections.abc import Collection, Sequence
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.money import cut_to_yen
from kenshin.base.periods import Month
from kenshin.base.problems import refuse_any
from kenshin.base.progress import Progress, unwatched
from kenshin.office.backups import Reason, backed_up
from kenshin.office.billing.composer import Composed, Composer
from kenshin.office.billing.drafts import Draft, draft_month, due_problems
from kenshin.office.ledger.posting import post
from kenshin.office.shared_meters.shares import save_shares
from kenshin.office.terms.library import freeze
from kenshin.rating.bill import LineKind
from kenshin.rating.lines import lines_total
from kenshin.rating.rater import Rated
from kenshin.receivables.entries import Entry, EntryKind
from kenshin.receivables.invoice import Invoice
from kenshin.receivables.invoicing import claim_of
from kenshin.records.billing import Billed, InvoiceSummary, summary_of
from kenshin.records.customers import Contract
from kenshin.records.sales import sales_of
from kenshin.store.book import Book
from kenshin.store.queries import cancelled_invoices, last_billed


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
        drafts = draft_month(book, month, issued_on, building, numbers, progress)
        if save_shares(book, _contracts_on(book, drafts), month):
            drafts = draft_month(book, month, issued_on, building, numbers, progress)
        ready = [draft.composed for draft in drafts if draft.ready and draft.composed]
        return Issued(record(book, _linked_to_cancelled(book, month, ready)), drafts)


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
    composer = Composer(book, customers, month, issued_on, {})
    composed = [(every[number], composer.compose(every[number], ())) for number in customers]
    return [Draft(who, month, part, due_problems(who, part)) for who, part in composed if part.invoice.lines]


def issue_supplements(book: Book, issued_on: date, customers: Collection[str]) -> list[InvoiceSummary]:
    with backed_up(book, Reason.ISSUE):
        drafts = [draft for draft in draft_supplements(book, issued_on) if draft.customer.number in customers]
        refuse_any(problem for draft in drafts for problem in draft.problems)
        return record(book, [draft.composed for draft in drafts if draft.composed])


def _linked_to_cancelled(book: Book, month: Month, ready: list[Composed]) -> list[Composed]:
    """A month that is billed again after a cancellation gets a 修正 invoice, which payments follow."""
    cancelled = book.invoices.where(number=cancelled_invoices(book), month=month)
    if not cancelled:
        return ready
    replaced = {number for (number,) in book.invoices.values("replaces", month=month)}
    open_ends = {old.customer: old.number for old in cancelled if old.number not in replaced}
    linked = []
    for part in ready:
        if old := open_ends.pop(part.invoice.recipient.number, None):
            (cancellation,) = book.entries.where(kind=EntryKind.CANCELLATION, invoice=old)
            part = replace(part, invoice=replace(part.invoice, replaces=old, reason=cancellation.note))
        linked.append(part)
    return linked


def invoice_entry(book: Book, number: int) -> Entry:
    """The ledger entry that raised an invoice."""
    summary = book.invoices.get(number)
    assert summary, "the caller has the number from the book"
    return book.entries.where(customer=summary.customer, kind=EntryKind.INVOICE, invoice=number)[0]


def record(book: Book, composed: Sequence[Composed]) -> list[InvoiceSummary]:
    """Write invoices under the next numbers, with all that follows from them."""
    contracts, buildings = book.contracts.by_key(), book.buildings.by_key()
    numbered = [
        (part, replace(part.invoice, number=n)) for n, part in enumerate(composed, book.invoices.next_id())
    ]
    summaries = [
        summary_of(invoice, contracts[invoice.recipient.number].building) for _part, invoice in numbered
    ]
    book.invoices.add(summaries)
    book.sales.add(
        sale
        for _part, invoice in numbered
        for sale in sales_of(invoice, contracts[invoice.recipient.number].building)
    )
    book.lines.record(invoice for _part, invoice in numbered)
    papers = book.invoice_papers.add(invoice for _part, invoice in numbered)
    book.billed.put(
        [
            billed_row(rated, invoice.number, contracts[rated.bill.contract].building)
            for part, invoice in numbered
            for rated in part.rated
        ]
    )
    book.extras.put(
        [
            replace(extra, invoice=invoice.number)
            for part, invoice in numbered
            for extra in part.extras
            if not extra.recurring
        ]
    )
    freeze(
        book,
        (
            (contract.terms_in(buildings[contract.building], rated.bill.month), piece.version)
            for part in composed
            for rated in part.rated
            for contract in [contracts[rated.bill.contract]]
            for piece in rated.pieces
        ),
    )
    post(book, [entry for part, invoice in numbered for entry in _entries(book, part, invoice)], papers)
    return summaries


def _entries(book: Book, part: Composed, invoice: Invoice) -> list[Entry]:
    replaced = invoice_entry(book, invoice.replaces).claim if invoice.replaces else None
    raised = Entry(
        customer=invoice.recipient.number,
        day=invoice.issued_on,
        kind=EntryKind.INVOICE,
        amount=invoice.total,
        invoice=invoice.number,
        claim=claim_of(invoice, part.version.interest, replaced),
        interest=part.interest,
    )
    if not (part.waived and part.override):
        return [raised]
    waiver = Entry(
        customer=raised.customer,
        day=raised.day,
        kind=EntryKind.INTEREST_WAIVER,
        interest={item.root: item.pending for item in part.waived},
        note=part.override.reason,
    )
    return [waiver, raised]


def billed_row(rated: Rated, invoice: int, building: str) -> Billed:
    bill = rated.bill
    return Billed(
        contract=bill.contract,
        month=bill.month,
        invoice=invoice,
        building=building,
        plan=bill.plan,
        start=bill.period.start,
        end=bill.period.end,
        basis=bill.basis,
        usage=bill.usage,
        bands=rated.bands,
        demand=rated.metered.demand,
        amount=bill.amount,
        levy=cut_to_yen(lines_total(line for line in bill.lines if line.kind is LineKind.LEVY)),
        mark=rated.metered.mark,
        commodity=bill.commodity,
    )
