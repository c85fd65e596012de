"""The list of customers, and all that one customer's page shows."""

from datetime import date
from enum import Enum, auto

from msgspec import Struct

from kenshin.base.money import NO_YEN, Yen
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused
from kenshin.base.quantities import Kwh
from kenshin.formats.tables.identifiers import Identifiers
from kenshin.formats.tables.values import BadValue
from kenshin.office.contracts.bank_accounts import missing_account
from kenshin.office.contracts.checks import ContractChecks
from kenshin.office.contracts.proposals import next_renewal
from kenshin.office.contracts.usage import usage_history
from kenshin.office.ledger.posting import account_of
from kenshin.office.terms.library import governing_version
from kenshin.receivables.account import Account
from kenshin.receivables.entries import EntryKind
from kenshin.receivables.invoice import HISTORY_MONTHS
from kenshin.records.billing import InvoiceSummary
from kenshin.records.customers import Building, Contract
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity
from kenshin.terms.model import Version


class ContractState(Enum):
    COMING = auto()
    SUPPLIED = auto()
    STOPPED = auto()
    LEAVING = auto()
    ENDED = auto()
    COOLED_OFF = auto()


class CustomerRow(Struct, frozen=True):
    contract: Contract
    building: str
    state: ContractState
    balance: Yen


class InvoiceRow(Struct, frozen=True):
    invoice: InvoiceSummary
    usage: Kwh | None
    """Of the contract's own commodity."""
    cancelled: bool
    unpaid: Yen


class Profile(Struct, frozen=True, kw_only=True):
    contract: Contract
    building: Building
    version: Version
    state: ContractState
    account: Account
    payer: Contract | None
    paid_for: tuple[Contract, ...]
    """The other contracts on this customer's invoice."""
    renewal: date | None
    usage: dict[Month, Kwh | None]
    """The thirteen months up to the last one billed."""
    warnings: tuple[Problem, ...]
    needs_recheck: bool
    needs_final_invoice: bool


def state_of(contract: Contract, today: date) -> ContractState:
    if contract.cooled_off:
        return ContractState.COOLED_OFF
    if contract.end:
        return ContractState.ENDED if contract.end <= today else ContractState.LEAVING
    if today < contract.start:
        return ContractState.COMING
    return ContractState.STOPPED if contract.stops and contract.is_stopped(today) else ContractState.SUPPLIED


def customer_rows(book: Book, today: date, building: str | None, ended: bool | None) -> list[CustomerRow]:
    """With `ended` None, both the current and the ended."""
    buildings, balances = book.buildings.by_key(), dict(book.accounts.values("customer", "balance"))
    return [
        CustomerRow(c, buildings[c.building].name, state_of(c, today), balances.get(c.number, NO_YEN))
        for c in book.contracts.by_key().values()
        if building in (None, c.building) and ended in (None, c.end is not None and c.end <= today)
    ]


def profile(book: Book, number: str, today: date) -> Profile | None:
    """None once the contract has been removed."""
    every = book.contracts.by_key()
    if (contract := every.get(number)) is None:
        return None
    last = next(iter(book.billed.latest(1, contract=number)), None)
    until = last.month if last else Month.of(min(today, contract.life.end))
    usage = usage_history(book, [contract], until.plus(-2 * HISTORY_MONTHS), until, until.plus(1))[number]
    months = max(usage).plus(1 - HISTORY_MONTHS).through(max(usage)) if usage else []
    version = governing_version(book, contract, max(today, contract.start))
    is_billed_out = contract.cooled_off or (last and last.end >= contract.life.end)
    return Profile(
        contract=contract,
        building=book.buildings.by_key()[contract.building],
        version=version,
        state=state_of(contract, today),
        account=account_of(book, number),
        payer=every.get(contract.payer),
        paid_for=tuple(book.contracts.where(payer=number)),
        renewal=next_renewal(contract, version, today),
        usage={month: usage.get(month) for month in months},
        warnings=() if is_billed_out else _warnings(book, contract),
        needs_recheck=book.rechecks.get(number) is not None,
        needs_final_invoice=contract.end is not None and not is_billed_out,
    )


def _warnings(book: Book, contract: Contract) -> tuple[Problem, ...]:
    return (*ContractChecks(book, []).warnings(contract), *missing_account(contract))


def invoice_rows(book: Book, number: str) -> list[InvoiceRow]:
    """Addressed to the customer or carrying their contract, newest first."""
    numbers = {n for (n,) in book.invoices.values("number", customer=number)}
    numbers.update(n for (n,) in book.billed.values("invoice", contract=number))
    invoices = book.invoices.where(number=numbers)[::-1]
    customers = {invoice.customer for invoice in invoices}
    cancelled = {
        n for (n,) in book.entries.values("invoice", customer=customers, kind=EntryKind.CANCELLATION)
    }
    unpaid = {debt.invoice: debt.unpaid for who in customers for debt in account_of(book, who).debts}
    usage: dict[int, Kwh] = {invoice.number: invoice.usage for invoice in invoices}
    if book.contracts.by_key()[number].commodity is not Commodity.ELECTRICITY:
        usage = {row.invoice: row.usage for row in book.billed.where(contract=number)}
    return [
        InvoiceRow(i, usage.get(i.number), i.number in cancelled, unpaid.get(i.number, NO_YEN))
        for i in invoices
    ]


def customer_number(book: Book, typed: str) -> str:
    """As the book has it, also where its leading zeros were left out."""
    contracts = book.contracts.by_key()
    try:
        return typed if typed in contracts else contracts[Identifiers(contracts).find(typed) or typed].number
    except BadValue as error:
        raise Refused(str(error)) from error
