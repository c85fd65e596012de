"""What each customer owes, and the entries behind it."""

from datetime import date
from itertools import accumulate

from msgspec import Struct

from kenshin.base.money import NO_YEN, Yen, total_yen
from kenshin.office.collection.debit_results import debit_remarks
from kenshin.office.ledger.posting import account_holder, account_of
from kenshin.receivables.account import Account
from kenshin.receivables.entries import Entry, EntryKind
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.store.table import Span


class Balance(Struct, frozen=True):
    customer: Contract
    place: str
    owed: Yen = NO_YEN
    overdue: Yen = NO_YEN
    credit: Yen = NO_YEN
    due: date | None = None
    """Of the oldest debt."""


def place_of(book: Book, customer: Contract) -> str:
    return customer.place(book.buildings.by_key()[customer.building])


def balance_of(book: Book, customer: str, today: date) -> Balance:
    """Of the account that the customer's invoices go to."""
    contracts = book.contracts.by_key()
    payer = contracts[account_holder(book, customer)]
    return _balance(payer, place_of(book, payer), book.accounts.get(payer.number), today)


def list_balances(
    book: Book, today: date, building: str | None = None, settled: bool = False
) -> list[Balance]:
    """With `settled`, also those who owe nothing and are owed nothing."""
    accounts, buildings = book.accounts.by_key(), book.buildings.by_key()
    pairs = (
        (c, accounts.get(n)) for n, c in book.contracts.by_key().items() if building in (None, c.building)
    )
    return [
        _balance(contract, contract.place(buildings[contract.building]), account, today)
        for contract, account in pairs
        if (account and account.balance) or (settled and not contract.payer)
    ]


def _balance(customer: Contract, place: str, account: Account | None, today: date) -> Balance:
    if account is None:
        return Balance(customer, place)
    overdue = total_yen(debt.unpaid for debt in account.overdue(today))
    due = min((debt.due for debt in account.debts), default=None)
    return Balance(customer, place, Yen(max(0, account.balance)), overdue, account.credit, due)


class LedgerRow(Struct, frozen=True):
    entry: Entry
    balance: Yen
    undone: bool

    @property
    def reversible(self) -> bool:
        return not (
            self.undone or self.entry.undoes or self.entry.follows or self.entry.kind is EntryKind.INVOICE
        )


class Ledger(Struct, frozen=True):
    customer: Contract
    """Whose account it is: the payer's, for a contract on another's invoice."""
    account: Account
    rows: list[LedgerRow]
    """The latest first."""
    debit_remarks: dict[int, str]

    @property
    def pending_interest(self) -> Yen:
        return total_yen(item.pending for item in self.account.accrued)


def ledger_of(book: Book, number: str) -> Ledger:
    contracts = book.contracts.by_key()
    customer = contracts[account_holder(book, number)]
    entries = sorted(book.entries.where(customer=customer.number), key=lambda entry: entry.day)
    undone = {entry.undoes for entry in entries}
    balances = accumulate(entry.amount for entry in entries)
    rows = [LedgerRow(e, Yen(balance), e.id in undone) for e, balance in zip(entries, balances, strict=True)]
    remarks = debit_remarks(book, [customer.number])
    return Ledger(customer, account_of(book, customer.number), rows[::-1], remarks)


class Received(Struct, frozen=True):
    entry: Entry
    customer: Contract
    undone: bool
    has_receipt: bool


def list_received(book: Book, first: date, last: date, building: str | None = None) -> list[Received]:
    """The payments of those days, the latest first."""
    contracts = book.contracts.by_key()
    payments = book.entries.where(kind=EntryKind.PAYMENT, day=Span(first, last))
    undone = {id_ for (id_,) in book.entries.values("undoes", kind=EntryKind.REVERSAL, day=Span(first))}
    receipts = book.receipts.by_key()
    return [
        Received(entry, contracts[entry.customer], entry.id in undone, entry.id in receipts)
        for entry in sorted(payments, key=lambda entry: (entry.day, entry.id), reverse=True)
        if building in (None, contracts[entry.customer].building)
    ]
