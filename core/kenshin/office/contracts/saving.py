"""Saving contracts, and what follows from a change to one."""

from collections.abc import Iterator, Sequence
from datetime import date

from kenshin.base.i18n import _
from kenshin.base.money import NO_YEN, Yen
from kenshin.base.periods import DAY, Month
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.metering.schedule import Schedule
from kenshin.office.contracts.bank_accounts import account_doubts
from kenshin.office.contracts.checks import ContractChecks
from kenshin.office.contracts.commodities import completed
from kenshin.office.contracts.meters import follow_renumbered_meters, follow_swap, opening_doubts
from kenshin.office.contracts.openings import with_read_openings
from kenshin.office.contracts.rooms import followers
from kenshin.office.extras import save_extras
from kenshin.office.ledger.payments import record_opening
from kenshin.office.ledger.posting import rework_accounts
from kenshin.office.rechecks import recheck, recheck_shares
from kenshin.records.billing import Extra
from kenshin.records.customers import Contract
from kenshin.store.book import Book


def save_contract(book: Book, contract: Contract, new: bool = False) -> list[Problem]:
    """Returns warnings. With `new`, a number that is in use is refused."""
    with book.transaction():
        (contract,) = completed(book, [contract])
        old = book.contracts.by_key().get(contract.number)
        if old and new:
            raise Refused(Problem(_("{name} has this number. Choose another.", name=old.name), "number"))
        if old and old.building != contract.building and book.billed.count(contract=old.number):
            message = _(
                "This contract has invoices, so its building is fixed. End it and register a new one."
            )
            raise Refused(Problem(message, "building"))
        checks = ContractChecks(book, [contract, *(followers(book, old, contract) if old else ())])
        refuse_any(checks.problems(contract))
        store_contracts(book, [contract])
        if old:
            follow_renumbered_meters(book, old, contract)
        known = set(_warnings(book, checks, old)) if old else set()
        return [warning for warning in _warnings(book, checks, contract) if warning not in known]


def _warnings(book: Book, checks: ContractChecks, contract: Contract) -> list[Problem]:
    return [*checks.warnings(contract), *account_doubts(contract), *opening_doubts(book, contract)]


def register(book: Book, contract: Contract, opening_balance: Yen = NO_YEN) -> list[Problem]:
    """A new contract, with what an earlier system left owed. Returns warnings."""
    with book.transaction():
        warnings = save_contract(book, contract, new=True)
        if opening_balance:
            record_opening(book, contract.billed_to, contract.first_day, opening_balance)
    return warnings


def save_change(book: Book, contract: Contract, fee: Extra | None) -> list[Problem]:
    """A changed contract, with the fee that the clerk has chosen to charge for it. Returns warnings."""
    with book.transaction():
        warnings = save_contract(book, contract)
        if fee:
            save_extras(book, fee)
    return warnings


def store_contracts(book: Book, contracts: Sequence[Contract]) -> int:
    """For contracts that have passed their checks. Returns how many changed."""
    before, buildings = book.contracts.by_key(), book.buildings.by_key()
    edited = [(before[c.number], c) for c in contracts if c.number in before and before[c.number] != c]
    given = {contract.number for contract in contracts}
    following = [
        each for old, new in edited for each in followers(book, old, new) if each.number not in given
    ]
    book.contracts.save(*following)
    added = {c.number: c for c in with_read_openings(book, (c for c in contracts if c.number not in before))}
    changed = book.contracts.save(*(added.get(c.number, c) for c in contracts))
    for old, new in edited:
        follow_swap(book, old, new)
    months = {
        new.number: month
        for old, new in edited
        if (month := min(_months_touched(old, new, buildings[new.building].schedule), default=None))
    }
    recheck(book, months)
    recheck_shares(
        book, {n: buildings[c.building].schedule.nearest_month(c.first_day) for n, c in added.items()}
    )
    # Some terms stop the interest clock at the contract's end.
    rework_accounts(book, [new.number for old, new in edited if old.end != new.end])
    return changed


def _months_touched(old: Contract, new: Contract, schedule: Schedule) -> Iterator[Month]:
    days: list[date] = []
    whole = ("start", "billed_from", "building", "terms", "interval", "loss_percent", "earlier_demand")
    if any(getattr(old, name) != getattr(new, name) for name in whole):
        days.append(min(old.start, new.start))
    if old.end != new.end:
        days.append(min(old.life.end, new.life.end) - DAY)
    for one, other in ((old, new), (new, old)):
        days += (service.start for service in one.services if service not in other.services)
        days += (refit.day for refit in one.refits if refit not in other.refits)
        days += (stop.start for stop in one.stops if stop not in other.stops)
        kept = [(m.number, m.installed, m.opening, m.multiplier, m.digits) for m in other.meters]
        days += (
            m.installed
            for m in one.meters
            if (m.number, m.installed, m.opening, m.multiplier, m.digits) not in kept
        )
        yield from (allowance.first for allowance in one.allowances if allowance not in other.allowances)
    swaps = zip(old.meters, new.meters, new.meters[1:], strict=False)
    days += (successor.installed for was, now, successor in swaps if was.closing != now.closing)
    # A late reading can put a day into the month before the one that the schedule gives it.
    yield from (schedule.nearest_month(day) for day in days)


def next_number(book: Book) -> str:
    """One more than the highest customer number that is all digits, and as long."""
    numbers = [number for number in book.contracts.by_key() if number.isascii() and number.isdigit()]
    highest = max(numbers, key=int, default="000000")
    return str(int(highest) + 1).zfill(len(highest))


def remove_contract(book: Book, number: str) -> None:
    """For one that was registered by mistake."""
    with book.transaction():
        if book.entries.count(customer=number) or book.billed.count(contract=number):
            raise Refused(_("This customer has invoices or payments, so the contract can only be ended."))
        if book.contracts.count(payer=number):
            raise Refused(_("Other contracts are billed to this customer. Change those first."))
        book.rulings.remove(*book.rulings.where(contract=number))
        book.extras.remove(*book.extras.where(contract=number))
        book.overrides.remove(*book.overrides.where(customer=number))
        book.holds.remove(*book.holds.where(customer=number))
        book.rechecks.discard(book.rechecks.where(contract=number))
        book.contracts.remove(book.contracts.by_key()[number])
