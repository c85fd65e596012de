"""A correction as the customer is told of it: all that its letter and its 適格返還請求書 print."""

from collections import Counter
from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from msgspec import Struct

from kenshin.base.money import Yen, tax_contained, total_yen
from kenshin.base.periods import DAY, Month, Period
from kenshin.base.quantities import Kwh
from kenshin.receivables.differences import Remedy
from kenshin.receivables.entries import RatePart
from kenshin.receivables.invoice import Invoice, TaxTotal
from kenshin.receivables.parties import Issuer, Recipient
from kenshin.terms.commodities import charges_name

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


def row_of(invoice: Invoice, changes: tuple[RatePart, ...], remedy: Remedy | None) -> CorrectedMonth:
    """For a change to an invoice as a whole."""
    periods = [bill.period for bill in invoice.bills] or [Period(invoice.issued_on, invoice.issued_on + DAY)]
    return CorrectedMonth(
        month=invoice.month,
        subject=charges_name(bill.commodity for bill in invoice.bills) if invoice.bills else "精算額など",
        invoice=invoice.number,
        sold=Period(min(period.start for period in periods), max(period.end for period in periods)),
        billed=invoice.total,
        changes=changes,
        remedy=remedy,
    )


def reductions(months: Iterable[CorrectedMonth]) -> list[CorrectedMonth]:
    return [month for month in months if month.difference < 0 and month.remedy is not Remedy.LEAVE]


def returned(months: Iterable[CorrectedMonth]) -> list[TaxTotal]:
    """The taxed reductions by rate, as positive amounts."""
    sums = Counter[Decimal]()
    for month in reductions(months):
        for part in month.changes:
            if part.percent is not None:
                sums[part.percent] -= part.amount
    return [TaxTotal(rate, Yen(amount), tax_contained(amount, rate)) for rate, amount in sums.items()]


def needs_return_invoice(issuer: Issuer, months: Iterable[CorrectedMonth]) -> bool:
    return (
        bool(issuer.registration) and sum(total.amount for total in returned(months)) >= RETURN_INVOICE_FROM
    )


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
    def needs_return_invoice(self) -> bool:
        return needs_return_invoice(self.issuer, self.months)

    @property
    def is_correction(self) -> bool:
        """A discount calls for no apology."""
        return any(month.remedy for month in self.months)
