"""Write-offs and discounts. Tax goes back only where it was charged, and at that rate."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import Yen
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.office.checks import reason_problems, refuse_future, refuse_unless_positive
from kenshin.office.ledger.posting import account_of, post
from kenshin.office.terms.prices import tax_percent
from kenshin.receivables.account import Account, steps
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
        amount = owed if amount is None else amount
        refuse_unless_positive(amount)
        if amount > owed:
            raise Refused(Problem(_("Only {owed:,} yen is owed. Enter that or less.", owed=owed), "amount"))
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
        return post(book, [replace(entry, rates=_by_rate(book, entries, entry))])[0]


def _by_rate(book: Book, entries: Sequence[Entry], entry: Entry) -> tuple[RatePart, ...]:
    before = next(account for each, account, _after in steps(entries) if each.id == entry.id)
    by_invoice, sums = Counter[int](), Counter[Decimal | None]()
    for each in given_up(entries):
        if each.entry.id != entry.id:
            continue
        if each.debt is None:
            message = _("That much was not billed yet on this day. Enter a later day, or a smaller amount.")
            raise Refused(Problem(message, "day"))
        if each.invoice:
            by_invoice[each.invoice] += each.amount
        else:
            # What an earlier system left owed was a taxed charge. Money refunded in error was not.
            refunded = any(e.kind is EntryKind.REFUND and e.day == each.debt.due for e in entries)
            sums[None if refunded else tax_percent(book, each.debt.due)] += each.amount
    for number, amount in by_invoice.items():
        for part in _of_invoice(book, before, number, amount):
            sums[part.percent] += part.amount
    return tuple(RatePart(percent, Yen(-amount)) for percent, amount in sums.items() if amount)


def _of_invoice(book: Book, account: Account, number: int, amount: int) -> Iterator[RatePart]:
    """Like money, it settles the charges first, and interest and other untaxed lines last."""
    invoice = book.invoice_papers.get(number)
    settled = invoice.total - unpaid_of(account, [number])
    for total in invoice.taxes:
        taken = max(0, min(amount, total.amount - settled))
        amount, settled = amount - taken, max(0, settled - total.amount)
        yield RatePart(total.percent, Yen(taken))
    yield RatePart(None, Yen(amount))
