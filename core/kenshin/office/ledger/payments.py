"""Money in and out."""

from collections.abc import Iterator
from datetime import date

from kenshin.base.i18n import _
from kenshin.base.money import Yen
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.office.checks import reason_problems, refuse_future, refuse_unless_positive
from kenshin.office.ledger.giving_up import forgive
from kenshin.office.ledger.posting import account_of, post, undoing
from kenshin.receivables.entries import Channel, Entry, EntryKind
from kenshin.records.customers import Contract
from kenshin.store.book import Book

_EARLIEST_DAYS = 180


def payment_entry(
    book: Book,
    customer: str,
    day: date,
    amount: Yen,
    channel: Channel,
    note: str = "",
    excused: bool = False,
    source: str = "",
) -> Entry:
    """Not posted yet. It goes to the contract's payer, unless the contract's own account still owes."""
    refuse_unless_positive(amount)
    contract = book.contracts.by_key()[customer]
    owes = contract.payer and account_of(book, customer).balance > 0
    return Entry(
        customer=customer if owes else contract.billed_to,
        day=day,
        kind=EntryKind.PAYMENT,
        amount=Yen(-amount),
        channel=channel,
        excused=excused,
        note=note,
        source=source,
    )


def payment_doubts(book: Book, contract: Contract, day: date, amount: int) -> Iterator[Problem]:
    """Money may come ahead of a contract or an invoice, though not by a year or a digit."""
    if (contract.start - day).days > _EARLIEST_DAYS:
        message = _(
            "{day} is long before the contract's start on {start}. Check the date and the customer.",
            day=day,
            start=contract.start,
        )
        yield Problem(message, "day")
    if not amount % 10 and amount // 10 == (owed := account_of(book, contract.billed_to).balance):
        message = _(
            "{amount:,} yen is ten times the {owed:,} yen that is owed. Check its digits.",
            amount=amount,
            owed=owed,
        )
        yield Problem(message, "amount")


def record_payment(
    book: Book,
    customer: str,
    day: date,
    amount: Yen,
    channel: Channel,
    note: str = "",
    excused: bool = False,
    discount_rest: bool = False,
    source: str = "",
) -> Entry:
    """With `discount_rest`, what it leaves unpaid of the last invoice that it reaches is given up."""
    refuse_future(book, day)
    with book.transaction():
        entry = payment_entry(book, customer, day, amount, channel, note, excused, source)
        rest = shortfall(book, entry.customer, amount) if discount_rest else 0
        (posted,) = post(book, [entry])
        if rest:
            link = _discount_source(posted)
            forgive(book, entry.customer, day, Yen(rest), EntryKind.DISCOUNT, "入金額との差額", source=link)
    return posted


def _discount_source(payment: Entry) -> str:
    return f"shortfall {payment.id}"


def discount_with(book: Book, payment: Entry) -> Entry | None:
    """The discount of what the payment left unpaid, while it stands."""
    discounts = book.entries.where(customer=payment.customer, source=_discount_source(payment))
    return next((entry for entry in discounts if not book.entries.count(undoes=entry.id)), None)


def shortfall(book: Book, customer: str, amount: int) -> Yen:
    """What a payment would leave unpaid of the last invoice that it reaches."""
    for debt in account_of(book, customer).debts:
        if amount <= debt.unpaid:
            return Yen(debt.unpaid - amount)
        amount -= debt.unpaid
    return Yen(0)


def waive_interest(book: Book, customer: str, root: int, day: date, reason: str) -> Entry:
    """Give up the late interest of the invoice `root` that waits for the next invoice."""
    refuse_any(reason_problems(reason))
    refuse_future(book, day)
    with book.transaction():
        account = account_of(book, customer)
        pending = {
            item.root: item.pending for item in account.accrued if item.root == root and item.pending > 0
        }
        if not pending:
            raise Refused(_("No late interest is waiting to be billed."))
        entry = Entry(
            customer=customer, day=day, kind=EntryKind.INTEREST_WAIVER, interest=pending, note=reason
        )
        return post(book, [entry])[0]


def refund(
    book: Book, customer: str, day: date, amount: Yen | None, channel: Channel, note: str = ""
) -> Entry:
    """Without an `amount`, all of the prepayment."""
    refuse_future(book, day)
    with book.transaction():
        credit = account_of(book, customer).credit
        if not credit:
            raise Refused(_("This customer has no prepayment, so there is nothing to refund."))
        amount = credit if amount is None else amount
        refuse_unless_positive(amount)
        if amount > credit:
            message = _("Only {credit:,} yen is paid in advance. Enter that or less.", credit=credit)
            raise Refused(Problem(message, "amount"))
        entry = Entry(
            customer=customer, day=day, kind=EntryKind.REFUND, amount=amount, channel=channel, note=note
        )
        return post(book, [entry])[0]


def opening_entry(customer: str, day: date, balance: Yen) -> Entry:
    """What an earlier system left owed, or if negative, paid in advance. It bears no interest."""
    return Entry(customer=customer, day=day, kind=EntryKind.OPENING, amount=balance)


def record_opening(book: Book, customer: str, day: date, balance: Yen) -> Entry:
    refuse_unless_positive(abs(balance))
    refuse_future(book, day)
    with book.transaction():
        return post(book, [opening_entry(customer, day, balance)])[0]


def reverse(book: Book, entry_id: int, day: date, reason: str) -> Entry:
    """Undo an entry, with those that follow it and the discount of its shortfall.

    Allocation and interest are worked out again as if it had never been.
    """
    refuse_any(reason_problems(reason))
    refuse_future(book, day)
    with book.transaction():
        entry = book.entries.get(entry_id)
        if entry is None or entry.undoes or entry.kind is EntryKind.INVOICE:
            raise Refused(_("This entry cannot be reversed. An invoice is cancelled on the billing screen."))
        if entry.follows:
            raise Refused(_("This entry follows from another, and is reversed only with that one."))
        if book.entries.count(undoes=entry_id):
            raise Refused(_("This entry is reversed already."))
        if entry.held > account_of(book, entry.customer).deposit:
            raise Refused(_("This deposit has been returned or set off. Reverse that first."))
        undone = list(filter(None, (entry, discount_with(book, entry))))
        undone += book.entries.where(follows=[each.id for each in undone])
        return post(book, [undoing(each, max(day, each.day), reason) for each in undone])[0]
