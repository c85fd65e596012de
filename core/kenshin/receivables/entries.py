"""The ledger's entries. They are only ever added: a mistake is undone by another entry."""

from datetime import date
from enum import StrEnum

from msgspec import Struct

from kenshin.base.money import NO_YEN, Yen
from kenshin.base.periods import Month
from kenshin.terms.rules import InterestRules


class EntryKind(StrEnum):
    INVOICE = "invoice"
    CANCELLATION = "cancellation"
    """Of an invoice."""
    OPENING = "opening"
    """A balance brought from an earlier system."""
    PAYMENT = "payment"
    REVERSAL = "reversal"
    """Of any entry but an invoice."""
    REFUND = "refund"
    WRITE_OFF = "write_off"
    DISCOUNT = "discount"
    INTEREST_WAIVER = "interest_waiver"
    DEPOSIT = "deposit"
    DEPOSIT_INTEREST = "deposit_interest"
    DEPOSIT_RETURN = "deposit_return"
    SET_OFF = "set_off"
    """Of a deposit against what is owed."""


class Channel(StrEnum):
    """How money came or went."""

    TRANSFER = "振込"
    DEBIT = "口座振替"
    CASH = "現金"
    CARD = "クレジットカード"


class Claim(Struct, frozen=True, omit_defaults=True, kw_only=True):
    """What the ledger needs to know of an invoice."""

    root: int
    """The number of the first invoice in its chain of corrections."""
    since: date
    """That invoice's date. A replacement takes its place in time, so payments follow it."""
    month: Month
    obligation: date
    due: date
    gas: Yen = NO_YEN
    bearing: Yen = NO_YEN
    """The part that bears late interest."""
    base: Yen = NO_YEN
    """`bearing` without tax and levy."""
    rules: InterestRules


class Entry(Struct, frozen=True, kw_only=True):
    id: int = 0
    customer: str
    day: date
    kind: EntryKind
    amount: Yen = NO_YEN
    """What it adds to the balance: a payment is negative."""
    held: Yen = NO_YEN
    """What it adds to the deposit."""
    invoice: int | None = None
    """The invoice that it raises or cancels, or the root of the one that it forgives."""
    undoes: int | None = None
    """The entry that it cancels or reverses."""
    claim: Claim | None = None
    interest: dict[int, Yen] | None = None
    """Late interest that it bills or waives, by the root of the invoice that was paid late."""
    channel: Channel | None = None
    excused: bool = False
    """The delay was the office's, so this payment bears no interest."""
    note: str = ""
    source: str = ""
    """Names the row of a file that it came from, so that it is booked once."""
    seal: str = ""
    """A hash of the entry and of all before it."""
