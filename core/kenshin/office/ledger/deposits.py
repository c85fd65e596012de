"""Taking a deposit (保証金), setting it against what is owed, and giving it back."""

from collections import defaultdict
from datetime import date

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.money import NO_YEN, Yen, total_yen
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused
from kenshin.office.checks import refuse_future, refuse_unless_positive
from kenshin.office.ledger.posting import account_holder, account_of, account_on, post
from kenshin.office.terms.library import governing_version
from kenshin.receivables.arrears import root_of
from kenshin.receivables.deposits import Deposit, deposit_on, first_set_off_day
from kenshin.receivables.entries import Channel, Entry, EntryKind
from kenshin.store.book import Book
from kenshin.store.table import Span
from kenshin.terms.rules import DepositRules

_MONTHS_AVERAGED = 12


class Position(Struct, frozen=True):
    """A customer's deposit on one day, and what it could settle."""

    deposit: Deposit
    unpaid: Yen
    """Past its due date; once the contract has ended, all that is owed."""
    ripe: Yen
    """The part of `unpaid` that the terms allow to be set off."""
    obstacle: str = ""
    """Why nothing is `ripe`."""

    @property
    def set_off(self) -> Yen:
        return min(self.ripe, self.deposit.total)

    @property
    def returned(self) -> Yen:
        return Yen(self.deposit.total - self.set_off)


def holds_deposit(book: Book, customer: str) -> bool:
    return account_of(book, account_holder(book, customer)).deposit > 0


def deposit_rules(book: Book, customer: str, day: date) -> DepositRules:
    return governing_version(book, book.contracts.by_key()[customer], day).deposit


def expected_charge(book: Book, customer: str, day: date) -> Yen | None:
    """予想月額料金: the average of the past year's months on the customer's invoices, if there are any."""
    numbers = [c.number for c in book.contracts.by_key().values() if c.billed_to == customer]
    by_month: dict[Month, int] = defaultdict(int)
    for row in book.billed.where(contract=numbers, month=Span(Month.of(day).plus(-_MONTHS_AVERAGED))):
        by_month[row.month] += row.amount
    latest = [by_month[month] for month in sorted(by_month)[-_MONTHS_AVERAGED:]]
    return Yen(sum(latest) // len(latest)) if latest else None


def room_for_deposit(book: Book, customer: str, day: date, expected: Yen) -> Yen:
    """How much more the terms allow the office to hold."""
    limit = expected * deposit_rules(book, customer, day).max_months
    return Yen(max(0, limit - position(book, customer, day).deposit.principal))


def overstayed_since(book: Book, customer: str, day: date) -> date | None:
    """The last day allowed, if a deposit is still held after it."""
    entries = book.entries.where(customer=customer)
    last = deposit_on(entries, deposit_rules(book, customer, day), day).held_until
    return last if last and last < day else None


def position(book: Book, customer: str, day: date, offered_on: date | None = None) -> Position:
    """Interest stops at `offered_on`: a day announced for the return, which the customer let pass."""
    rules = deposit_rules(book, customer, day)
    deposit = deposit_on(book.entries.where(customer=customer), rules, min(day, offered_on or day))
    now = account_of(book, customer)
    account = account_on(book, now, day)
    ended = account.contract_end is not None and account.contract_end <= day
    debts = list(account.debts) if ended else account.overdue(day)
    # A set-off dated in the past must not settle what has been paid since.
    unpaid = Yen(min(sum(debt.unpaid for debt in debts), max(0, now.balance)))
    if not unpaid:
        return Position(deposit, NO_YEN, NO_YEN, _("Nothing is overdue, so there is nothing to set off."))
    if ended or rules.days_after_reminder is None:
        return Position(deposit, unpaid, unpaid)

    allowed_from: dict[int, date] = {}
    for notice in book.notices.where(customer=customer):
        for root in notice.step.roots:
            allowed_from.setdefault(root, first_set_off_day(rules, notice.issued_on))
    days = [allowed_from.get(root_of(debt), date.max) for debt in debts]
    if ripe := total_yen(debt.unpaid for debt, first in zip(debts, days, strict=True) if first <= day):
        return Position(deposit, unpaid, min(ripe, unpaid))
    if min(days) == date.max:
        obstacle = _(
            "The terms allow a set-off only {days} days after a reminder. Send a reminder first.",
            days=rules.days_after_reminder,
        )
    else:
        obstacle = _("After the reminder, the terms allow a set-off from {day}.", day=min(days))
    return Position(deposit, unpaid, NO_YEN, obstacle)


def _refuse_backdating(book: Book, customer: str, day: date, field: str = "day") -> None:
    """Interest that is booked already rests on the entries before it."""
    refuse_future(book, day)
    entries = book.entries.where(customer=customer)
    undone = {entry.undoes for entry in entries}
    latest = max((e.day for e in entries if e.held and not e.undoes and e.id not in undone), default=day)
    if day < latest:
        raise Refused(
            Problem(_("The deposit last changed on {day}. Enter that day or a later one.", day=latest), field)
        )


def take_deposit(book: Book, customer: str, day: date, amount: Yen, expected: Yen, channel: Channel) -> Entry:
    refuse_unless_positive(amount)
    with book.transaction():
        _refuse_backdating(book, customer, day)
        if amount > (room := room_for_deposit(book, customer, day, expected)):
            message = _(
                "The terms allow {months} months' expected charges in all. Enter {room:,} yen or less.",
                months=deposit_rules(book, customer, day).max_months,
                room=room,
            )
            raise Refused(Problem(message, "amount"))
        note = f"予想月額料金 {expected:,}円"
        entry = Entry(
            customer=customer, day=day, kind=EntryKind.DEPOSIT, held=amount, channel=channel, note=note
        )
        return post(book, [entry])[0]


def _position_to_use(book: Book, customer: str, day: date, offered_on: date | None = None) -> Position:
    _refuse_backdating(book, customer, day)
    if offered_on:
        _refuse_backdating(book, customer, offered_on, "offered_on")
    found = position(book, customer, day, offered_on)
    if not found.deposit.total:
        raise Refused(_("No deposit is held for this customer."))
    return found


def _interest_and_set_off(customer: str, day: date, deposit: Deposit, amount: Yen) -> list[Entry]:
    from_interest = min(amount, deposit.interest)
    note = f"利息から {from_interest:,}円、保証金から {amount - from_interest:,}円" if from_interest else ""
    entries = (
        Entry(
            customer=customer,
            day=day,
            kind=EntryKind.DEPOSIT_INTEREST,
            held=deposit.new_interest,
            note=deposit.working,
        ),
        Entry(
            customer=customer,
            day=day,
            kind=EntryKind.SET_OFF,
            amount=Yen(-amount),
            held=Yen(-amount),
            note=note,
        ),
    )
    return [entry for entry in entries if entry.held]


def set_off(book: Book, customer: str, day: date, amount: Yen) -> None:
    with book.transaction():
        found = _position_to_use(book, customer, day)
        if found.obstacle:
            raise Refused(found.obstacle)
        refuse_unless_positive(amount)
        if amount > found.set_off:
            raise Refused(
                Problem(
                    _("At most {most:,} yen can be set off. Enter that or less.", most=found.set_off),
                    "amount",
                )
            )
        post(book, _interest_and_set_off(customer, day, found.deposit, amount))


def return_deposit(
    book: Book, customer: str, day: date, channel: Channel, offered_on: date | None = None
) -> Yen:
    """With its interest, less what can be set off. Returns what the office pays out."""
    with book.transaction():
        found = _position_to_use(book, customer, day, offered_on)
        entries = _interest_and_set_off(customer, day, found.deposit, found.set_off)
        if found.returned:
            held = Yen(-found.returned)
            entries.append(
                Entry(customer=customer, day=day, kind=EntryKind.DEPOSIT_RETURN, held=held, channel=channel)
            )
        post(book, entries)
        return found.returned
