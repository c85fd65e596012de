"""The one way into the ledger. It seals each entry and keeps the accounts in step."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date
from types import MappingProxyType

from msgspec.structs import replace

from kenshin.base.codec import to_json
from kenshin.base.money import Yen
from kenshin.office.ledger.rebilling import follow_causes
from kenshin.receivables.account import Account, advance, settle
from kenshin.receivables.entries import Claim, Entry, EntryKind, RatePart
from kenshin.store.book import Book

_CREDITS = (
    EntryKind.CANCELLATION,
    EntryKind.PAYMENT,
    EntryKind.WRITE_OFF,
    EntryKind.DISCOUNT,
    EntryKind.DEPOSIT_RETURN,
    EntryKind.SET_OFF,
)


def seal_of(previous: str, entry: Entry, paper: bytes | None) -> str:
    """Books keep these hashes, so what goes into one can never change."""
    claim, rules = entry.claim, entry.claim and entry.claim.rules
    facts = (
        (previous, entry.id, entry.customer, entry.day, entry.kind, entry.amount, entry.held, entry.invoice),
        (entry.undoes, entry.interest, entry.channel, entry.excused, entry.note),
        claim and _dated(claim),
        rules and (rules.percent, rules.per, rules.grace_days, rules.stops_at_contract_end),
    )
    increases = [(each.amount, *_dated(each.claim)) for each in claim.increases] if claim else None
    bearing = entry.bearing and (entry.bearing.amount, entry.bearing.base)
    # Entries of format 1 have none of these, and keep their seals.
    later = (entry.follows, increases, bearing, entry.rates, entry.due)
    sealed = to_json(facts) + (to_json(later) if any(later) else b"") + (paper or b"")
    return hashlib.sha256(sealed).hexdigest()[:32]


def _dated(claim: Claim) -> tuple[object, ...]:
    return claim.root, claim.since, claim.obligation, claim.due, claim.gas, claim.bearing, claim.base


def accounts_of(book: Book, customers: Collection[str]) -> dict[str, Account]:
    stored, contracts = book.accounts.by_key(), book.contracts.by_key()
    return {n: stored.get(n) or Account(customer=n, contract_end=contracts[n].end) for n in customers}


def account_of(book: Book, customer: str) -> Account:
    return accounts_of(book, [customer])[customer]


def account_holder(book: Book, customer: str) -> str:
    """Whose account a contract's money is in: its payer's, once its own is settled."""
    contract = book.contracts.by_key()[customer]
    own = book.accounts.by_key().get(customer) if contract.payer else None
    return customer if own and (own.balance or own.deposit) else contract.billed_to


def entries_of(book: Book, customers: Collection[str]) -> dict[str, list[Entry]]:
    by_customer: dict[str, list[Entry]] = defaultdict(list)
    for entry in book.entries.where(customer=customers) if customers else ():
        by_customer[entry.customer].append(entry)
    return by_customer


def account_on(book: Book, account: Account, day: date) -> Account:
    """As it stood at the end of `day`."""
    if account.as_of is None or account.as_of <= day:
        return account
    entries = [entry for entry in book.entries.where(customer=account.customer) if entry.day <= day]
    return settle(account.customer, entries, account.contract_end)


def undoing(entry: Entry, day: date, reason: str) -> Entry:
    return Entry(
        customer=entry.customer,
        day=day,
        kind=EntryKind.CANCELLATION if entry.kind is EntryKind.INVOICE else EntryKind.REVERSAL,
        amount=Yen(-entry.amount),
        held=Yen(-entry.held),
        invoice=entry.invoice,
        undoes=entry.id,
        rates=entry.rates and tuple(RatePart(part.percent, Yen(-part.amount)) for part in entry.rates),
        channel=entry.channel,
        note=reason,
    )


def post(
    book: Book, entries: Sequence[Entry], papers: Mapping[int, bytes] = MappingProxyType({})
) -> list[Entry]:
    """Returns the entries with their ids. `papers` are those of the invoices that they raise."""
    last = book.entries.latest(1)
    first_id, seal = (last[0].id + 1, last[0].seal) if last else (1, "")
    sealed = []
    for id_, entry in enumerate(entries, first_id):
        numbered = replace(entry, id=id_)
        seal = seal_of(seal, numbered, papers[entry.invoice] if entry.claim and entry.invoice else None)
        sealed.append(replace(numbered, seal=seal))
    book.entries.add(sealed)
    _log_postings(book, sealed)

    accounts = accounts_of(book, {entry.customer for entry in sealed})
    reworked = set()
    for entry in sealed:
        if entry.customer not in reworked and (advanced := advance(accounts[entry.customer], entry)):
            accounts[entry.customer] = advanced
        else:
            reworked.add(entry.customer)
    book.accounts.put([account for number, account in accounts.items() if number not in reworked])
    rework_accounts(book, reworked)
    follow_causes(book, sealed)
    if handovers := list(_handovers(book, sealed)):
        post(book, handovers)
    return sealed


def _handovers(book: Book, entries: Sequence[Entry]) -> Iterator[Entry]:
    """Who has joined another's invoice pays off their own debts first. The rest is for that invoice."""
    contracts, passed = book.contracts.by_key(), Counter[str]()
    for payment in reversed(entries):
        own = payment.customer
        if payment.kind is EntryKind.PAYMENT and (payer := contracts[own].payer):
            rest = min(-payment.amount, account_of(book, own).credit - passed[own])
            passed[own] += rest
            for customer, amount in ((own, rest), (payer, -rest)) if rest else ():
                yield Entry(
                    customer=customer,
                    day=payment.day,
                    kind=EntryKind.HANDOVER,
                    amount=Yen(amount),
                    follows=payment.id,
                    excused=payment.excused,
                    note=f"{own} → {payer}",
                )


def rework_accounts(book: Book, customers: Collection[str]) -> None:
    """Work allocation and interest out again from the first entry."""
    if not customers:
        return
    contracts, by_customer = book.contracts.by_key(), entries_of(book, customers)
    book.accounts.put(
        [settle(number, entries, contracts[number].end) for number, entries in by_customer.items()]
    )


def _amount(entry: Entry) -> int:
    """As a clerk says it: a payment of 5,000 yen, not of -5,000."""
    amount = entry.amount or entry.held or sum((entry.interest or {}).values())
    return -amount if entry.kind in _CREDITS else amount


def _log_postings(book: Book, entries: Sequence[Entry]) -> None:
    """Who posted, and when: a line in the change log for each kind of entry."""
    by_kind: dict[EntryKind, list[Entry]] = defaultdict(list)
    for entry in entries:
        by_kind[entry.kind].append(entry)
    for kind, own in by_kind.items():
        topic, first, total = f"ledger_{kind}", own[0], sum(map(_amount, own))
        if len(own) == 1:
            facts = {"day": first.day, "invoice": first.invoice, "channel": first.channel, "note": first.note}
            book.connection.log_event(topic, first.customer, amount=total, **facts)
        else:
            invoices = {"first_invoice": first.invoice, "last_invoice": own[-1].invoice}
            book.connection.log_event(topic, count=len(own), total=total, **invoices)
