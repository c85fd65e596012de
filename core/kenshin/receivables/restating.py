"""What the ledger does when an invoice is replaced: it posts only the difference.

What was billed first keeps its dates, and an increase is a debt of its own. A decrease reduces what is
unpaid, then what was given up, so that only real money becomes a prepayment.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.money import NO_YEN, Yen, total_yen
from kenshin.receivables.account import Account, Debt, settle, steps
from kenshin.receivables.entries import GIVING_UP, Bearing, Claim, Entry, EntryKind, Increase, RatePart


def restated(old: Entry, whole: Claim, total: int, kept: int, due: date | None = None) -> Claim:
    """The claim of the invoice that replaces `old`. `whole` is what it would be for a first invoice.

    Up to `kept` yen stay the debts that they were, except that the clerk may have set them another `due`.
    """
    parts: list[Increase] = []
    room = min(total, kept)
    for part in old.parts():
        if (amount := min(part.amount, room)) > 0 or not parts:
            parts.append(Increase(Yen(amount), replace(part.claim, due=due or part.claim.due)))
            room -= amount
    if increase := total - sum(part.amount for part in parts):
        parts.append(Increase(Yen(increase), whole))

    gas, bearing, base = int(whole.gas), int(whole.bearing), int(whole.base)
    for position, part in enumerate(parts):
        own, size = whole if part is parts[-1] else part.claim, max(0, part.amount)
        its_gas = min(gas, own.gas, size)
        its_bearing = min(bearing, own.bearing, size - its_gas)
        its_base = min(base, own.base, its_bearing)
        claim = replace(part.claim, gas=its_gas, bearing=its_bearing, base=its_base)
        parts[position] = replace(part, claim=claim)
        gas, bearing, base = gas - its_gas, bearing - its_bearing, base - its_base
    return replace(parts[0].claim, increases=tuple(parts[1:]))


def spent_since(entries: Sequence[Entry], cancelled: Entry) -> Yen:
    """Of the money that cancelling an invoice freed, what was refunded or has paid a later one."""
    cancellation = next(entry.id for entry in entries if entry.undoes == cancelled.id)
    before = [entry for entry in entries if entry.id < cancellation]
    after = [*before, *(entry for entry in entries if _cancels(entry, [cancelled]))]
    was, became, now = (max(0, -sum(entry.amount for entry in some)) for some in (before, after, entries))
    return Yen(max(0, became - was - now))


def still_in_place(entries: Sequence[Entry], cancelled: Entry, day: date) -> Yen:
    """How much of a cancelled invoice keeps its dates when it is billed again on `day`.

    Spent money has paid nothing of it, and nobody is late with what was not asked for when it fell due.
    """
    since = next(entry.day for entry in entries if entry.undoes == cancelled.id)

    def fallen_due(some: Sequence[Entry]) -> int:
        debts = settle(cancelled.customer, some, None).debts if since < day else ()
        return sum(debt.unpaid for debt in debts if debt.claim and since <= debt.due < day)

    unasked = fallen_due([e for e in entries if not _cancels(e, [cancelled])]) - fallen_due(entries)
    lost = spent_since(entries, cancelled) + max(0, unasked)
    return Yen(cancelled.amount - min(lost, max(0, cancelled.amount)))


def _cancels(entry: Entry, invoices: Collection[Entry]) -> bool:
    """It is the cancellation of one of these, or takes back what was given up of one."""
    return any(
        entry.undoes == raised.id or (entry.amends and entry.invoice == raised.invoice) for raised in invoices
    )


class GivenUp(Struct, frozen=True):
    """What a write-off or a discount settled of one debt; or, with no debt, what it found nothing for."""

    entry: Entry
    debt: Debt | None
    amount: Yen

    @property
    def invoice(self) -> int | None:
        return self.debt.invoice if self.debt else None


def given_up(entries: Sequence[Entry]) -> Iterator[GivenUp]:
    for entry, before, after in steps(entries) if any(e.kind in GIVING_UP for e in entries) else ():
        if entry.kind in GIVING_UP:
            left = Counter[Debt]()
            for debt in after.debts:
                left[_identity(debt)] += debt.unpaid
            rest = -entry.amount
            for debt in reversed(before.debts):
                still = min(debt.unpaid, left[_identity(debt)])
                left[_identity(debt)] -= still
                if settled := debt.unpaid - still:
                    rest -= settled
                    yield GivenUp(entry, debt, Yen(settled))
            if rest:
                yield GivenUp(entry, None, Yen(rest))


def _identity(debt: Debt) -> Debt:
    return replace(debt, unpaid=NO_YEN, late=())


class Before(Struct, frozen=True):
    """How some invoices of one customer stood until they were cancelled."""

    invoices: Sequence[Entry]
    account: Account
    given_up: list[GivenUp]
    taken_back: Counter[int]
    """What their cancelling has taken back already, by the entry that had given it up."""

    def paid(self, raised: Entry) -> Yen:
        waived = sum(each.amount for each in self.given_up if each.invoice == raised.invoice)
        return Yen(max(0, raised.amount - unpaid_of(self.account, [raised.invoice]) - waived))

    def to_take_back(self, total: int) -> dict[int, Yen]:
        """For the invoices to come to `total` in all. Negative where it is given up again."""
        numbers = [raised.invoice for raised in self.invoices]
        since = min(part.claim.since for raised in self.invoices for part in raised.parts())
        own = [each for each in self.given_up if each.invoice in numbers]
        others = [
            each
            for each in self.given_up
            if each not in own and each.entry.kind is EntryKind.WRITE_OFF and each.entry.day >= since
        ]
        rest = sum(raised.amount for raised in self.invoices) - total
        unpaid = unpaid_of(self.account, numbers)
        wanted = Counter[int]()
        for first, then in ((unpaid, own), (max(0, self.account.balance) - unpaid, others)):
            rest -= first
            for each in reversed(then):
                taken = max(0, min(rest, each.amount))
                wanted[each.entry.id] += taken
                rest -= taken
        wanted.subtract(self.taken_back)
        return {id_: Yen(amount) for id_, amount in wanted.items() if amount}


def before_cancelling(entries: Sequence[Entry], invoices: Sequence[Entry]) -> Before:
    """`entries` are the customer's, whether `invoices` are cancelled in them yet or not."""
    undone = {entry.undoes for entry in entries}
    standing = [entry for entry in entries if not _cancels(entry, invoices)]
    taken_back = Counter[int]()
    for entry in entries:
        if entry.follows and entry.id not in undone and _cancels(entry, invoices):
            taken_back[entry.follows] += entry.amount
    return Before(
        invoices, settle(invoices[0].customer, standing, None), list(given_up(standing)), taken_back
    )


def unpaid_of(account: Account, invoices: Collection[int | None]) -> Yen:
    return total_yen(debt.unpaid for debt in account.debts if debt.invoice in invoices)


def taking_back(
    entries: Sequence[Entry], amounts: dict[int, Yen], invoice: int | None, day: date, reason: str
) -> Iterator[Entry]:
    """An entry for each write-off or discount that `amounts` makes smaller, because of `invoice`."""
    undone = {entry.undoes for entry in entries}
    for subject in entries:
        if amount := amounts.get(subject.id):
            earlier = [e for e in entries if e.follows == subject.id and e.id not in undone]
            # Tax comes back out of what still stands given up, and goes again as it had come back.
            sources = [subject, *earlier] if amount > 0 else earlier
            yield Entry(
                customer=subject.customer,
                day=max(day, subject.day),
                kind=subject.kind,
                amount=amount,
                invoice=invoice,
                follows=subject.id,
                rates=tuple(_opposite(sources, amount)) if subject.rates else None,
                note=reason,
            )


def _opposite(entries: Sequence[Entry], amount: int) -> Iterator[RatePart]:
    """`amount` by tax rate, against what `entries` come to. Charges go first, as they are what changes."""
    sums = Counter(dict.fromkeys((part.percent for e in entries for part in e.rates or ()), 0))
    for entry in entries:
        for part in entry.rates or ():
            sums[part.percent] -= part.amount
    for percent in sorted(sums, key=lambda percent: percent is None):
        if taken := min(amount, sums[percent], key=abs):
            amount -= taken
            yield RatePart(percent, Yen(taken))


def easing(raised: Entry, entries: Sequence[Entry], bearing: Bearing, day: date) -> Entry | None:
    """The entry that leaves interest on `bearing` alone, after a decrease was carried to another invoice."""
    parts = [part.claim for part in raised.parts()]
    whole = Bearing(total_yen(part.bearing for part in parts), total_yen(part.base for part in parts))
    now = next((e.bearing for e in reversed(entries) if e.follows == raised.id and e.bearing), whole)
    if (wanted := bearing if bearing.amount < whole.amount else whole) == now:
        return None
    return Entry(
        customer=raised.customer,
        day=day,
        kind=EntryKind.EASING,
        invoice=raised.invoice,
        follows=raised.id,
        bearing=wanted,
    )
