"""Write-offs and discounts. Tax goes back only where it was charged, and at that rate."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import chain

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import Yen
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.office.checks import reason_problems, refuse_future, refuse_unless_positive
from kenshin.office.ledger.decisions import save_decisions
from kenshin.office.ledger.posting import account_of, post
from kenshin.office.settings import ISSUER
from kenshin.office.terms.prices import tax_percent
from kenshin.receivables.account import Account, steps
from kenshin.receivables.apology import needs_return_invoice, row_of
from kenshin.receivables.entries import Entry, EntryKind, RatePart
from kenshin.receivables.restating import given_up, unpaid_of
from kenshin.store.book import Book


def forgive(
    book: Book,
    customer: str,
    day: date,
    amount: Yen | None,
    kind: EntryKind,
    reason: str,
    root: int | None = None,
    source: str = "",
) -> Entry:
    """Of the invoice `root` first, or else of the oldest. Without an `amount`, all that is owed."""
    refuse_any(reason_problems(reason))
    refuse_future(book, day)
    with book.transaction():
        owed = Yen(max(0, account_of(book, customer).balance))
        if not owed:
            raise Refused(_("This customer owes nothing, so there is nothing to give up."))
        coming = _decreases_to_come(book, customer)
        amount = Yen(max(1, owed - coming)) if amount is None else amount
        refuse_unless_positive(amount)
        if amount > owed:
            raise Refused(Problem(_("Only {owed:,} yen is owed. Enter that or less.", owed=owed), "amount"))
        if amount > owed - coming:
            message = _(
                "A decrease of {coming:,} yen waits for the next invoice, "
                "so only {most:,} yen can be given up.",
                coming=coming,
                most=max(0, owed - coming),
            )
            raise Refused(Problem(message, "amount"))
        entry = Entry(
            id=book.entries.next_id(),
            customer=customer,
            day=day,
            kind=kind,
            amount=Yen(-amount),
            invoice=root,
            note=reason,
            source=source,
        )
        entries = [*book.entries.where(customer=customer), entry]
        parts = _by_invoice(book, entries, entry)
        sums = Counter[Decimal | None]()
        for part in chain.from_iterable(parts.values()):
            sums[part.percent] += part.amount
        rates = tuple(RatePart(percent, Yen(total)) for percent, total in sums.items())
        (posted,) = post(book, [replace(entry, rates=rates)])
        if kind is EntryKind.DISCOUNT:
            _record_return(book, posted, parts)
        return posted


def _decreases_to_come(book: Book, customer: str) -> int:
    """Given up now and carried later, the same yen would come off twice."""
    contracts = [customer, *(number for (number,) in book.contracts.values("number", payer=customer))]
    waiting = [line for line in book.extras.where(contract=contracts, invoice=None) if not line.is_held]
    return max(0, -sum(line.amount for line in waiting if line.is_difference and line.first is None))


def _by_invoice(book: Book, entries: Sequence[Entry], entry: Entry) -> dict[int | None, list[RatePart]]:
    """What `entry` gives up of each invoice, by tax rate, as negative amounts."""
    before = next(account for each, account, _after in steps(entries) if each.id == entry.id)
    amounts, parts = Counter[int](), defaultdict[int | None, list[RatePart]](list)
    for each in given_up(entries):
        if each.entry.id != entry.id:
            continue
        if each.debt is None:
            message = _("That much was not billed yet on this day. Enter a later day, or a smaller amount.")
            raise Refused(Problem(message, "day"))
        if each.invoice:
            amounts[each.invoice] += each.amount
        else:
            # What an earlier system left owed was a taxed charge. Money refunded in error was not.
            refunded = any(e.kind is EntryKind.REFUND and e.day == each.debt.due for e in entries)
            parts[None].append(
                RatePart(None if refunded else tax_percent(book, each.debt.due), Yen(-each.amount))
            )
    for number, amount in amounts.items():
        parts[number] += (part for part in _of_invoice(book, before, number, amount) if part.amount)
    return parts


def _record_return(book: Book, entry: Entry, parts: dict[int | None, list[RatePart]]) -> None:
    """A large discount comes with a 適格返還請求書."""
    rows = [
        row_of(book.invoice_papers.get(number), tuple(changes), None)
        for number, changes in parts.items()
        if number
    ]
    if needs_return_invoice(book.settings.get(ISSUER), rows):
        save_decisions(book, {entry.customer: rows}, entry.note, entry.day)


def _of_invoice(book: Book, account: Account, number: int, amount: int) -> Iterator[RatePart]:
    """Like money, it settles the charges first, and interest and other untaxed lines last."""
    invoice = book.invoice_papers.get(number)
    settled = invoice.total - unpaid_of(account, [number])
    for total in invoice.taxes:
        taken = max(0, min(amount, total.amount - settled))
        amount, settled = amount - taken, max(0, settled - total.amount)
        yield RatePart(total.percent, Yen(-taken))
    yield RatePart(None, Yen(-amount))
