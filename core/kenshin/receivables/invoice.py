"""An invoice: all that its paper prints, so that a reprint years later is the same paper."""

from datetime import date
from decimal import Decimal

from msgspec import Struct, field

from kenshin.base.money import NO_YEN, ZERO, Rounding, Yen, cut_to_yen, total_yen
from kenshin.base.periods import Month
from kenshin.base.quantities import Kwh, total_kwh
from kenshin.rating.bill import Bill, Line, LineKind
from kenshin.receivables.parties import Issuer, PaymentMethod, Recipient
from kenshin.terms.commodities import Commodity

HISTORY_MONTHS = 13
DRAFT = 0
"""The number of an invoice that is not issued yet."""

LAYOUT = 2
"""The layout that invoices are issued in. A change to what a paper says raises it, and spares older ones."""


def invoice_label(number: int) -> str:
    return f"{number:06}"


class TaxTotal(Struct, frozen=True, omit_defaults=True):
    percent: Decimal
    amount: Yen
    """With tax."""
    tax: Yen
    rounding: Rounding = Rounding.DOWN


class Standing(Struct, frozen=True, omit_defaults=True):
    """The customer's account as this invoice found it. It is shown beside the amount, never inside."""

    previous: Yen = NO_YEN
    """The balance just after the previous invoice."""
    received: Yen = NO_YEN
    adjusted: Yen = NO_YEN
    """Refunds, write-offs, cancellations and the like; positive if they add to the balance."""

    @property
    def carried(self) -> Yen:
        """Still unpaid; negative for a prepayment."""
        return Yen(self.previous - self.received + self.adjusted)


class Payable(Struct, frozen=True, array_like=True):
    due: date
    amount: Yen


class Amendment(Struct, frozen=True, omit_defaults=True):
    """What a 修正 invoice says of the one that it replaces, and of what is left to pay."""

    old_total: Yen
    paid: Yen
    given_up: Yen
    """Written off or discounted, and still so."""
    left: tuple[Payable, ...]

    @property
    def unpaid(self) -> Yen:
        return total_yen(payable.amount for payable in self.left)


class Invoice(Struct, frozen=True, omit_defaults=True, kw_only=True):
    number: int
    layout: int = field(default_factory=lambda: LAYOUT)  # a plain default would not be stored
    issued_on: date
    month: Month
    obligation: date
    due: date
    due_working: str = ""
    issuer: Issuer
    recipient: Recipient
    bills: tuple[Bill, ...]
    """Usually one; several for contracts paid together; none for what arises after a final invoice."""
    lines: tuple[Line, ...] = ()
    """What follows the bills: discounts, fees, other lines and interest. Whole yen."""
    taxes: tuple[TaxTotal, ...]
    total: Yen
    """請求額: every line, interest included. Negative if a credit outweighs the charges."""
    standing: Standing = Standing()
    method: PaymentMethod
    debit_account: str = ""
    """Already masked."""
    next_reading: date | None = None
    history: dict[Month, Kwh] | None = None
    """Usage of the thirteen months up to this one, as far as it is known."""
    era: bool = False
    """Dates print in 和暦."""
    remarks: str = ""
    replaces: int | None = None
    """The cancelled invoice that this 修正 invoice stands for."""
    reason: str = ""
    """Why it was replaced."""
    amendment: Amendment | None = None

    def all_lines(self) -> tuple[Line, ...]:
        return sum([bill.lines for bill in self.bills], ()) + self.lines

    def sum_of(self, *kinds: LineKind) -> Yen:
        return cut_to_yen(sum([line.amount for line in self.all_lines() if line.kind in kinds], ZERO))

    @property
    def usage(self) -> Kwh:
        """Of electricity alone."""
        return self.usage_of(Commodity.ELECTRICITY)

    def usage_of(self, commodity: Commodity) -> Kwh:
        return total_kwh(bill.usage for bill in self.bills if bill.commodity is commodity)

    @property
    def tax(self) -> Yen:
        return total_yen(total.tax for total in self.taxes)

    @property
    def tax_percent(self) -> Decimal | None:
        """Of its own month. A line that corrects another month may have another."""
        if self.bills:
            return self.bills[-1].tax_percent
        return self.taxes[-1].percent if self.taxes else None

    @property
    def tax_rounding(self) -> Rounding:
        return self.taxes[0].rounding if self.taxes else Rounding.DOWN

    @property
    def untaxed(self) -> Yen:
        """Interest and other lines that carry no tax."""
        return Yen(self.total - total_yen(total.amount for total in self.taxes))

    @property
    def total_owed(self) -> Yen:
        return Yen(self.total + self.standing.carried)
