"""What the office has done about unpaid invoices."""

from datetime import date

from msgspec import Struct

from kenshin.receivables.arrears import NoticeStep
from kenshin.receivables.notice import Notice


class SentNotice(Struct, frozen=True):
    id: int
    customer: str
    issued_on: date
    step: NoticeStep
    paper: Notice


class Hold(Struct, frozen=True):
    """No notice goes out, because of a dispute or a promise to pay."""

    customer: str
    reason: str
    until: date | None = None
    """Its last day."""

    def holds_on(self, day: date) -> bool:
        return day <= (self.until or day)
