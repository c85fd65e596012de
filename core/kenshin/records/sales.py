"""What invoices come to by tax rate, kept beside them so that a year's totals need no paper."""

from datetime import date
from decimal import Decimal

from msgspec import Struct

from kenshin.base.money import NO_YEN, Yen
from kenshin.rating.bill import LineKind
from kenshin.receivables.invoice import Invoice


class Sale(Struct, frozen=True):
    """The part of an invoice at one tax rate, its interest, or what else it bills without tax."""

    day: date
    invoice: int
    position: int
    building: str
    percent: Decimal | None
    is_interest: bool
    amount: Yen
    """With tax."""
    tax: Yen


def sales_of(invoice: Invoice, building: str) -> list[Sale]:
    """They add up to the invoice's total."""
    parts: list[tuple[Decimal | None, bool, Yen, Yen]]
    parts = [(total.percent, False, total.amount, total.tax) for total in invoice.taxes]
    interest = Yen(sum(int(line.amount) for line in invoice.lines if line.kind is LineKind.INTEREST))
    for is_interest, amount in ((True, interest), (False, Yen(invoice.untaxed - interest))):
        if amount:
            parts.append((None, is_interest, amount, NO_YEN))
    return [Sale(invoice.issued_on, invoice.number, n, building, *part) for n, part in enumerate(parts)]
