"""A customer's account: what the ledger's entries add up to, debt by debt."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.money import NO_YEN, Yen
from kenshin.base.periods import Month
from kenshin.receivables.entries import Bearing, Claim, Entry, EntryKind
from kenshin.receivables.interest import LatePart, interest_on, interest_working, late_days
from kenshin.receivables.invoice import Standing

_MONEY = frozenset({EntryKind.PAYMENT, EntryKind.SET_OFF, EntryKind.HANDOVER})


class Debt(Struct, frozen=True, omit_defaults=True, kw_only=True):
    """An invoice, an opening balance or an overpaid refund that is not settled yet."""

    invoice: int | None = None
    claim: Claim | None = None
    obligation: date
    due: date
    billed: Yen
    unpaid: Yen
    late: tuple[LatePart, ...] = ()

    @property
    def month(self) -> Month | None:
        return self.claim.month if self.claim else None

    @property
    def bearing_unpaid(self) -> int:
        """Money goes to gas first, then to the charge, and last to interest and the like."""
        if self.claim is None:
            return 0
        return self.claim.bearing - min(
            self.claim.bearing, max(0, self.billed - self.unpaid - self.claim.gas)
        )

    def interest_if_paid(self, day: date, contract_end: date | None) -> Yen:
        if self.claim is None or not self.bearing_unpaid:
            return NO_YEN
        rest = LatePart(Yen(self.bearing_unpaid), late_days(self.claim, day, contract_end))
        return interest_on(self.claim, [*self.late, rest])


class Accrued(Struct, frozen=True, omit_defaults=True):
    """The late interest of one invoice, while what is billed differs from what is earned."""

    root: int
    month: Month | None = None
    paid_on: date | None = None
    """Empty while the charge is not paid off, or if it was paid in time."""
    earned: Yen = NO_YEN
    waived: Yen = NO_YEN
    billed: Yen = NO_YEN
    working: str = ""
    until_end: bool = False
    """It ran to the contract's end, paid or not, and `paid_on` is that day."""

    @property
    def pending(self) -> Yen:
        """For the next invoice; negative if a reversal or a late entry has lowered what was billed."""
        return Yen(max(0, self.earned - self.waived) - self.billed)


class Account(Struct, frozen=True, kw_only=True):
    customer: str
    contract_end: date | None = None
    as_of: date | None = None
    """The day of the latest entry."""
    balance: Yen = NO_YEN
    """Issued less paid; negative for a prepayment."""
    deposit: Yen = NO_YEN
    debts: tuple[Debt, ...] = ()
    """In the order in which money settles them."""
    accrued: tuple[Accrued, ...] = ()
    standing: Standing = Standing()
    """As the next invoice will show it."""

    @property
    def credit(self) -> Yen:
        """前受金"""
        return Yen(max(0, -self.balance))

    def overdue(self, day: date) -> list[Debt]:
        return [debt for debt in self.debts if debt.due < day]

    def interest_to_come(self, debt: Debt, day: date) -> Yen:
        """What paying it on `day` would add to the interest that is billed."""
        billed = sum(
            i.billed for i in self.accrued if i.until_end and debt.claim and i.root == debt.claim.root
        )
        return Yen(max(0, debt.interest_if_paid(day, self.contract_end) - billed))


def settle(customer: str, entries: Sequence[Entry], contract_end: date | None) -> Account:
    """The account that a customer's `entries`, in the order they were written, come to."""
    account = Account(customer=customer, contract_end=contract_end)
    for entry in _in_force(entries):
        account = _applied(account, entry)
    kinds = {entry.id: entry.kind for entry in entries}
    standing = Standing()
    for entry in entries:
        standing = _standing_after(standing, entry, kinds.get(entry.undoes or 0, entry.kind))
    return replace(account, standing=standing, as_of=max((entry.day for entry in entries), default=None))


def steps(entries: Sequence[Entry]) -> Iterator[tuple[Entry, Account, Account]]:
    """Each entry in force as `settle` applies it, with the account before and after."""
    before = Account(customer="")
    for entry in _in_force(entries):
        after = _applied(before, entry)
        yield entry, before, after
        before = after


def _in_force(entries: Sequence[Entry]) -> list[Entry]:
    """As if all had been right from the start: amendments are merged, and each debt has an entry."""
    undone = {entry.undoes for entry in entries if entry.undoes}
    standing = {entry.id: entry for entry in entries if entry.id not in undone and not entry.undoes}
    amended, eased, plain = Counter[int](), dict[int, Bearing](), list[Entry]()
    for entry in standing.values():
        if entry.follows and entry.bearing:
            eased[entry.follows] = entry.bearing
        elif entry.follows in standing and entry.follows:
            amended[entry.follows] += entry.amount
        else:
            plain.append(entry)
    found: list[Entry] = []
    for entry in plain:
        if entry.claim and (entry.claim.increases or entry.id in eased):
            found += _debts_raised(entry, eased.get(entry.id))
        else:
            found.append(replace(entry, amount=entry.amount + amended[entry.id]) if amended else entry)
    # A replacement sorts where its original did, which keeps it ahead of that day's later entries.
    first_id = {entry.invoice: entry.id for entry in entries if entry.claim}
    found.sort(key=lambda e: (effective_day(e), first_id.get(e.claim.root, e.id) if e.claim else e.id))
    return found


def _debts_raised(entry: Entry, most: Bearing | None) -> Iterator[Entry]:
    interest = entry.interest
    for part in entry.parts():
        claim = part.claim
        if most:
            claim = replace(claim, bearing=min(claim.bearing, most.amount), base=min(claim.base, most.base))
            most = Bearing(Yen(most.amount - claim.bearing), Yen(most.base - claim.base))
        yield replace(entry, amount=part.amount, claim=claim, interest=interest)
        interest = None


def advance(account: Account, entry: Entry) -> Account | None:
    """What `settle` would give with one more entry; None if that entry reaches into the past."""
    replaces = entry.claim is not None and entry.claim.root != entry.invoice
    if entry.undoes or entry.follows or replaces or (account.as_of and entry.day < account.as_of):
        return None
    standing = _standing_after(account.standing, entry, entry.kind)
    return replace(_applied(account, entry), standing=standing, as_of=entry.day)


def effective_day(entry: Entry) -> date:
    return entry.claim.since if entry.claim else entry.day


def _standing_after(standing: Standing, entry: Entry, about: EntryKind) -> Standing:
    if entry.kind is EntryKind.INVOICE:
        return Standing(Yen(standing.carried + entry.amount))
    if entry.kind is EntryKind.OPENING:
        return replace(standing, previous=standing.previous + entry.amount)
    if about is EntryKind.PAYMENT:
        return replace(standing, received=standing.received - entry.amount)
    return replace(standing, adjusted=standing.adjusted + entry.amount)


def _applied(account: Account, entry: Entry) -> Account:
    accrued = {item.root: item for item in account.accrued}
    for root, amount in (entry.interest or {}).items():
        item = accrued.get(root, Accrued(root))
        if entry.kind is EntryKind.INTEREST_WAIVER:
            accrued[root] = replace(item, waived=item.waived + amount)
        else:
            accrued[root] = replace(item, billed=item.billed + amount)

    debts, day, money = list(account.debts), effective_day(entry), -int(entry.amount)
    if entry.amount > 0:
        claim = entry.claim
        obligation, due = (claim.obligation, claim.due) if claim else (day, entry.due or day)
        debts.append(
            Debt(
                invoice=entry.invoice,
                claim=claim,
                obligation=obligation,
                due=due,
                billed=entry.amount,
                unpaid=entry.amount,
            )
        )
        debts.sort(key=lambda debt: debt.obligation)
        money = account.credit
    bears = entry.kind in _MONEY and not entry.excused

    for position in _settling_order(debts, entry) if money else ():
        debt = debts[position]
        paid = min(money, debt.unpaid)
        money -= paid
        debts[position] = after = replace(debt, unpaid=debt.unpaid - paid)
        part = debt.bearing_unpaid - after.bearing_unpaid
        if debt.claim and part:
            claim, end = debt.claim, _clock_stopped(debt.claim, account.contract_end, day)
            # What was earned by the contract's end stays earned, whatever becomes of the debt.
            is_late = bears or (end and not entry.excused)
            if is_late and (days := late_days(claim, day, account.contract_end)):
                debts[position] = after = replace(after, late=(*debt.late, LatePart(Yen(part), days)))
            if not after.bearing_unpaid and (after.late or end):
                _earn(accrued, claim, after.late, end or day, end is not None)
    running = _earn_until_end(accrued, debts, account.contract_end, day)
    return replace(
        account,
        balance=account.balance + entry.amount,
        deposit=account.deposit + entry.held,
        debts=tuple(debt for debt in debts if debt.unpaid),
        accrued=tuple(
            item for item in accrued.values() if item.pending or item.root in running or _awaits_payment(item)
        ),
    )


def _clock_stopped(claim: Claim, contract_end: date | None, day: date) -> date | None:
    """The contract's end, if by `day` it has stopped the interest of an overdue claim."""
    has_stopped = claim.rules.stops_at_contract_end and contract_end and claim.due < contract_end <= day
    return contract_end if has_stopped else None


def _earn(
    accrued: dict[int, Accrued], claim: Claim, late: Sequence[LatePart], day: date, until_end: bool
) -> None:
    accrued[claim.root] = replace(
        accrued.get(claim.root, Accrued(claim.root)),
        month=claim.month,
        paid_on=day,
        earned=interest_on(claim, late),
        working=interest_working(claim, late) if late else "",
        until_end=until_end,
    )


def _earn_until_end(
    accrued: dict[int, Accrued], debts: Iterable[Debt], contract_end: date | None, day: date
) -> set[int]:
    """Once the clock has stopped, a debt's interest is known before it is paid. Returns their roots."""
    roots = set()
    for debt in debts if contract_end else ():
        claim = debt.claim
        if claim and (end := _clock_stopped(claim, contract_end, day)) and debt.bearing_unpaid:
            days = late_days(claim, end, end)
            rest = [LatePart(Yen(debt.bearing_unpaid), days)] if days else []
            _earn(accrued, claim, [*debt.late, *rest], end, True)
            roots.add(claim.root)
    return roots


def accrued_on(account: Account, day: date) -> Iterable[Accrued]:
    """With what the contract's end has fixed by `day`, though no entry has come since."""
    accrued = {item.root: item for item in account.accrued}
    _earn_until_end(accrued, account.debts, account.contract_end, day)
    return accrued.values()


def _awaits_payment(item: Accrued) -> bool:
    return item.paid_on is None and item.waived > 0


def _settling_order(debts: list[Debt], entry: Entry) -> Iterable[int]:
    """Oldest first, except that a write-off or a discount starts with the invoice that it names."""
    if entry.claim or entry.invoice is None:
        return range(len(debts))
    roots = [debt.claim.root if debt.claim else None for debt in debts]
    return sorted(range(len(debts)), key=lambda position: roots[position] != entry.invoice)
