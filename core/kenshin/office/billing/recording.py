"""Writing invoices under the next numbers, with all that follows from them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from msgspec.structs import replace

from kenshin.office.billing.carried import MonthLines, charge_of
from kenshin.office.billing.composer import Composed
from kenshin.office.billing.replacing import Posted, continued, raising, replacement, with_lines
from kenshin.office.extras import NEW, add_extras
from kenshin.office.ledger.posting import entries_of, post
from kenshin.office.rechecks import recheck_shares
from kenshin.office.terms.library import freeze
from kenshin.rating.rater import Rated
from kenshin.receivables.account import settle
from kenshin.receivables.entries import Bearing, Entry, EntryKind
from kenshin.receivables.invoice import Invoice
from kenshin.receivables.invoicing import claim_of
from kenshin.receivables.restating import easing, unpaid_of
from kenshin.records.billing import Billed, InvoiceSummary, summary_of
from kenshin.records.sales import sales_of
from kenshin.store.book import Book


def numbered(book: Book, composed: Sequence[Composed]) -> list[Posted]:
    posted = []
    for number, part in enumerate(composed, book.invoices.next_id()):
        invoice = replace(part.invoice, number=number)
        raised = Entry(
            customer=invoice.recipient.number,
            day=invoice.issued_on,
            kind=EntryKind.INVOICE,
            amount=invoice.total,
            invoice=number,
            claim=claim_of(invoice, part.version.interest),
            interest=part.interest,
        )
        posted.append(Posted(invoice, raised, part.redated))
    return posted


def _in_place_of_cancelled(
    book: Book, posted: list[Posted], preceding: Sequence[Entry]
) -> tuple[list[Entry], list[Posted]]:
    """Returns also the entries to post first: `preceding`, and those that take back what was given up."""
    by_customer = defaultdict[str, list[Posted]](list)
    for each in posted:
        if each.invoice.replaces:
            by_customer[each.entry.customer].append(each)
    histories = entries_of(book, by_customer)
    for entry in preceding:
        histories[entry.customer] = continued(histories[entry.customer], [entry])
    replacements = [replacement(histories[customer], own) for customer, own in by_customer.items()]
    amended = {each.invoice.number: each for done in replacements for each in done.posted}
    taken_back = [entry for done in replacements for entry in done.taken_back]
    return [*preceding, *taken_back], [amended.get(each.invoice.number, each) for each in posted]


def record(book: Book, composed: Sequence[Composed], preceding: Sequence[Entry] = ()) -> list[InvoiceSummary]:
    """`preceding` cancel those that they replace. All is posted at once, so no month stands unbilled."""
    contracts, buildings = book.contracts.by_key(), book.buildings.by_key()
    entries, posted = _in_place_of_cancelled(book, numbered(book, composed), preceding)
    invoices = [each.invoice for each in posted]
    summaries = [summary_of(invoice, contracts[invoice.recipient.number].building) for invoice in invoices]
    book.invoices.add(summaries)
    book.sales.add(
        sale
        for invoice in invoices
        for sale in sales_of(invoice, contracts[invoice.recipient.number].building)
    )
    book.lines.record(invoices)
    papers = book.invoice_papers.add(invoices)
    pairs = list(zip(composed, posted, strict=True))
    billed = [(rated, each.invoice.number) for part, each in pairs for rated in part.rated]
    book.billed.put([billed_row(rated, n, contracts[rated.bill.contract].building) for rated, n in billed])
    extras = [
        replace(extra, invoice=each.invoice.number)
        for part, each in pairs
        for extra in part.extras
        if not extra.recurring
    ]
    book.extras.put([extra for extra in extras if extra.id != NEW])
    add_extras(book, [extra for extra in extras if extra.id == NEW])
    freeze(
        book,
        (
            (contract.terms_in(buildings[contract.building], rated.bill.month), piece.version)
            for rated, _number in billed
            for contract in [contracts[rated.bill.contract]]
            for piece in rated.pieces
        ),
    )
    for part, each in pairs:
        entries += (*_interest_waivers(part, each.entry), each.entry)
    post(book, entries, papers)
    if replacing := [invoice for invoice in invoices if invoice.replaces]:
        ease_interest(book, replacing, max(invoice.issued_on for invoice in replacing))
    # The real usage of estimated months is known now, and the rooms' shares rest on it.
    settled = (rated for rated, _number in billed if rated.metered.settled)
    recheck_shares(book, {rated.bill.contract: rated.metered.settled[0][0].cycle.month for rated in settled})
    return summaries


def _interest_waivers(part: Composed, raised: Entry) -> Iterator[Entry]:
    if part.waived and part.override:
        yield Entry(
            customer=raised.customer,
            day=raised.day,
            kind=EntryKind.INTEREST_WAIVER,
            interest={item.root: item.pending for item in part.waived},
            note=part.override.reason,
        )


def ease_interest(book: Book, invoices: Sequence[Invoice], day: date) -> None:
    """Interest follows the lower amount, also where a decrease is a line on another invoice."""
    lines = MonthLines(book, {bill.contract for invoice in invoices for bill in invoice.bills})
    lowered = []
    for invoice in invoices:
        kinds = (lines.carried, lines.shared, lines.monthly)
        own = (line for bill in invoice.bills for kind in kinds for line in kind(bill))
        lowered.append([line.line() for line in own if line.invoice != invoice.number])
    pairs = list(zip(invoices, lowered, strict=True))
    eased = {number for (number,) in book.entries.values("invoice", kind=EntryKind.EASING)}
    pairs = [(i, more) for i, more in pairs if sum(line.amount for line in more) < 0 or i.number in eased]
    histories, entries = entries_of(book, {invoice.recipient.number for invoice, _more in pairs}), []
    for invoice, more in pairs:
        history = histories[invoice.recipient.number]
        raised = raising(history, invoice.number)
        if (claim := raised.claim) and claim.rules.percent and not _was_paid_in_time(history, raised):
            right = claim_of(with_lines(invoice, invoice.bills, [*invoice.lines, *more]), claim.rules)
            entries.append(easing(raised, history, Bearing(right.bearing, right.base), day))
    if posted := list(filter(None, entries)):
        post(book, posted)


def _was_paid_in_time(history: Sequence[Entry], raised: Entry) -> bool:
    due = raised.parts()[0].claim.due
    in_time = [entry for entry in history if entry.claim or entry.undoes or entry.day <= due]
    return not unpaid_of(settle(raised.customer, in_time, None), [raised.invoice])


def billed_row(rated: Rated, invoice: int, building: str) -> Billed:
    bill, charge = rated.bill, charge_of(rated.bill)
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
        amount=charge.amount,
        levy=charge.levy,
        mark=rated.metered.mark,
        commodity=bill.commodity,
    )
