"""The ledger's entries. They are only ever added: a mistake is undone by another entry."""

from datetime import date
from decimal import Decimal
from enum import StrEnum

from msgspec import Struct
from msgspec.structs import replace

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
    EASING = "easing"
    """An invoice bears interest on less, since a decrease of it was carried to another."""
    HANDOVER = "handover"
    """What a payment left over passes to the account that the customer's invoices now go to."""


GIVING_UP = frozenset({EntryKind.WRITE_OFF, EntryKind.DISCOUNT})


class Channel(StrEnum):
    """How money came or went."""

    TRANSFER = "振込"
    DEBIT = "口座振替"
    CASH = "現金"
    CARD = "クレジットカード"


class Claim(Struct, frozen=True, omit_defaults=True, kw_only=True):
    """What the ledger needs to know of an invoice."""

    root: int
    """The number of the invoice that first billed this debt, however often that was replaced since."""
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
    increases: "tuple[Increase, ...]" = ()
    """What corrections have added to the invoice. The other fields describe the rest of it."""


class Increase(Struct, frozen=True):
    """A part of an invoice that is a debt of its own."""

    amount: Yen
    claim: Claim


class Bearing(Struct, frozen=True):
    """The part of an invoice that bears late interest, and that part without tax and levy."""

    amount: Yen
    base: Yen


class RatePart(Struct, frozen=True, array_like=True):
    percent: Decimal | None
    """Of the tax that it contains; empty for what was not taxed."""
    amount: Yen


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
    follows: int | None = None
    """The entry that it amends or passes on, and with which it is reversed."""
    due: date | None = None
    """Of an opening balance. Without one, it is due on its day."""
    claim: Claim | None = None
    bearing: Bearing | None = None
    """What an easing leaves."""
    rates: tuple[RatePart, ...] | None = None
    """A write-off's or a discount's amount, by the tax rates of what it gives up."""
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

    @property
    def gives_up(self) -> bool:
        return self.kind in GIVING_UP

    @property
    def amends(self) -> bool:
        """It changes what a write-off or a discount gave up."""
        return self.gives_up and self.follows is not None

    def parts(self) -> list[Increase]:
        """The debts that an invoice's entry raises, the first billed first."""
        assert self.claim, "only an invoice's entry has parts"
        first = Yen(self.amount - sum(increase.amount for increase in self.claim.increases))
        return [Increase(first, replace(self.claim, increases=())), *self.claim.increases]
