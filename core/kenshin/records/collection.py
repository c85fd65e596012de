"""How money comes in: requests for direct debits, and the transfers on the bank's statements."""

from datetime import date
from enum import StrEnum
from typing import Any

from msgspec import Struct

from kenshin.base.money import Yen
from kenshin.receivables.parties import BankAccount


class RequestState(StrEnum):
    OPEN = "open"
    ANSWERED = "answered"
    WITHDRAWN = "withdrawn"


class DebitRequest(Struct, frozen=True, kw_only=True):
    id: int
    day: date
    """Of the debit."""
    made_on: date
    collector: dict[str, Any]
    """The office's bank settings as they then were. Their record belongs to the bank formats."""
    count: int
    total: Yen
    failures: int = 0
    state: RequestState = RequestState.OPEN


class DebitLine(Struct, frozen=True, kw_only=True):
    """What a request asks of one customer."""

    request: int
    customer: str
    code: str
    """顧客番号"""
    account: BankAccount
    mandate: str
    """新規コード"""
    amount: Yen
    roots: tuple[int, ...]
    """The invoices that it collects, each by the first number in its chain of corrections."""
    excused: bool
    """The office chose a day after the due date, so the customer is not late."""
    result: str | None = None
    """振替結果コード"""


class TransferState(StrEnum):
    WAITING = "waiting"
    RETURNED = "returned"
    """Waiting again, after a decision on it was undone."""
    POSTED = "posted"
    NOT_OURS = "not_ours"
    REPEAT = "repeat"
    """The same money as a transfer that was known already."""
    CANCELLED = "cancelled"
    """Taken back by the bank, or the line that took it back."""


class BankTransfer(Struct, frozen=True, kw_only=True):
    id: int
    day: date
    amount: Yen
    payer: str
    cancellation: bool
    line: dict[str, Any]
    """All that the statement said of it. Its record belongs to the bank formats."""
    doubtful: bool = False
    """It looks like a known transfer, yet may be a second payment."""
    state: TransferState = TransferState.WAITING
    customers: tuple[str, ...] = ()
    """Whom it is posted to."""


class PayerName(Struct, frozen=True):
    """Another name under which a customer's transfers come, as the clerk confirmed it."""

    customer: str
    name: str
    transfer: int


class IssuedReceipt(Struct, frozen=True):
    entry: int
    issued_on: date
