"""A correction as the customer is told of it: all that its letter and its 適格返還請求書 print."""

from collections import Counter
from datetime import date
from decimal import Decimal

from msgspec import Struct

from kenshin.base.money import Yen, tax_contained, total_yen
from kenshin.base.periods import Month, Period
from kenshin.base.quantities import Kwh
from kenshin.receivables.differences import Remedy
from kenshin.receivables.entries import RatePart
from kenshin.receivables.invoice import TaxTotal
from kenshin.receivables.parties import Issuer, Recipient

RETURN_INVOICE_FROM = 10_000
"""Yen with tax. A smaller reduction needs no 適格返還請求書."""


class CorrectedMonth(Struct, frozen=True, omit_defaults=True, kw_only=True):
    month: Month
    subject: str
    """What was billed, such as 電気料金."""
    invoice: int
    sold: Period
    """The days of supply."""
    unit: str = ""
    old_usage: Kwh | None = None
    new_usage: Kwh | None = None
    billed: Yen
    changes: tuple[RatePart, ...]
    """The difference, by the tax rates at which it was billed."""
    remedy: Remedy | None
    """Empty for a discount."""
    deferred: bool = False
    """The difference in usage falls into the next period."""

    @property
    def difference(self) -> Yen:
        return total_yen(part.amount for part in self.changes)


class Apology(Struct, frozen=True, omit_defaults=True, kw_only=True):
    issued_on: date
    issuer: Issuer
    recipient: Recipient
    place: str
    reason: str
    months: tuple[CorrectedMonth, ...]
    balance: Yen
    """Of the account, once the remedies were posted."""
    invoiced_apart: bool = False
    """There is no next invoice, so what is carried has one of its own."""
    era: bool = False

    def total(self, *remedies: Remedy | None) -> Yen:
        return total_yen(month.difference for month in self.months if month.remedy in remedies)

    @property
    def reductions(self) -> list[CorrectedMonth]:
        return [month for month in self.months if month.difference < 0 and month.remedy is not Remedy.LEAVE]

    @property
    def returned(self) -> list[TaxTotal]:
        """The taxed reductions by rate, as positive amounts."""
        sums = Counter[Decimal]()
        for month in self.reductions:
            for part in month.changes:
                if part.percent is not None:
                    sums[part.percent] -= part.amount
        return [TaxTotal(rate, Yen(amount), tax_contained(amount, rate)) for rate, amount in sums.items()]

    @property
    def needs_return_invoice(self) -> bool:
        return bool(self.issuer.registration) and sum(t.amount for t in self.returned) >= RETURN_INVOICE_FROM

    @property
    def is_correction(self) -> bool:
        """A discount calls for no apology."""
        return any(month.remedy for month in self.months)
