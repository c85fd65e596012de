"""An overdue notice: all that its paper prints."""

from datetime import date

from msgspec import Struct

from kenshin.base.money import NO_YEN, Yen, total_yen
from kenshin.base.periods import Month
from kenshin.receivables.parties import Issuer, Recipient
from kenshin.terms.rules import NoticeKind

TITLES = {
    NoticeKind.REMINDER: "督促状",
    NoticeKind.DEMAND: "催告書",
    NoticeKind.STOP: "供給停止予告",
    NoticeKind.TERMINATION: "解約予告",
}


class Overdue(Struct, frozen=True):
    """One debt past its due date."""

    invoice: int | None
    """None for a debt that no invoice here raised, such as an opening balance."""
    month: Month | None
    due: date
    billed: Yen
    unpaid: Yen
    interest: Yen
    """What it would bear if it were paid on the day of the notice."""


class Notice(Struct, frozen=True, kw_only=True):
    kind: NoticeKind
    issued_on: date
    deadline: date
    issuer: Issuer
    recipient: Recipient
    place: str
    """Where the electricity is used."""
    debts: tuple[Overdue, ...]
    wording: str
    """The letter's body as the office has worded it; a line break starts a paragraph."""
    era: bool = False
    fee: Yen = NO_YEN
    """The 再請求 fees that it puts on the next invoice."""
    not_due: Yen = NO_YEN
    """The rest of the same invoices, which a correction has given a later due date."""

    @property
    def unpaid(self) -> Yen:
        return total_yen(debt.unpaid for debt in self.debts)

    @property
    def interest(self) -> Yen:
        return total_yen(debt.interest for debt in self.debts)
