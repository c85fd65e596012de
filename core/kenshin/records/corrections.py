"""What the office has decided about invoices that turned out wrong."""

from datetime import date
from enum import StrEnum

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.periods import Month
from kenshin.metering.evidence import Reading
from kenshin.metering.usage import Dials
from kenshin.receivables.apology import Apology
from kenshin.receivables.differences import Waiver


class Waived(StrEnum):
    BILL = "bill"
    SHARE = "share"
    """Of the common areas."""
    VOID = "void"
    """The invoice stands, though the contract has no period in its month."""
    FEE = "fee"
    """The 再請求 fee for the month's invoice, which the clerk has deleted."""


class Forgiven(Struct, frozen=True, kw_only=True):
    """A difference that the office left as it was."""

    id: int
    contract: str
    month: Month
    subject: Waived
    waiver: Waiver


class KeptIndex(Struct, frozen=True):
    """A misread index that stays billed as printed, so that the next period makes up for it.

    It lapses if the reading changes again.
    """

    meter: str
    day: date
    read: Dials
    printed: Dials

    def applied_to(self, reading: Reading) -> Reading:
        is_misread = (reading.day, reading.dials) == (self.day, self.read)
        return replace(reading, dials=self.printed) if is_misread else reading


class Decision(Struct, frozen=True):
    id: int
    customer: str
    day: date
    paper: Apology


class Inherited(Struct, frozen=True):
    """A customer whose invoices the first release corrected, and whose balance is still to be looked at."""

    customer: str
