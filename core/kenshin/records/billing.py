"""What goes into invoices, and what is kept of them."""

from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from msgspec import Struct

from kenshin.base.money import Yen
from kenshin.base.periods import Month, Period
from kenshin.base.quantities import Kwh
from kenshin.metering.usage import Basis, Dials, Mark
from kenshin.rating.bill import Line, LineKind, TaxClass
from kenshin.receivables.invoice import Invoice
from kenshin.receivables.parties import PaymentMethod
from kenshin.terms.commodities import Commodity
from kenshin.terms.model import Version

CARRIED, SHARED, REBILLING = "carry", "common", "rebilling"
"""With a colon and a month, these begin the `source` of that month's differences, shares and 再請求 fee."""


MONTHLY = "monthly"


class LineStage(StrEnum):
    """Of a change in a billed month's monthly line, whose `source` is stage:month:billed:label."""

    UNDECIDED = f"{MONTHLY}-undecided"
    POSTED = f"{MONTHLY}-posted"
    """It is on an invoice, or waits for the next."""
    LEFT = f"{MONTHLY}-left"


class Corrected(Struct, frozen=True):
    """A monthly line, and what stood billed of it for the month when it was changed."""

    label: str
    billed: Yen


_STAGES = {stage.value: stage for stage in LineStage}


class TermsName(Struct, frozen=True):
    id: str
    name: str


class StoredVersion(Struct, frozen=True, kw_only=True):
    id: int
    terms: str
    version: Version
    """A later row with the same date supersedes it."""
    used: bool = False
    """An invoice was priced with it, so it can no longer change."""
    checked: bool = False
    """The office has compared it with its own price list."""


class Extra(Struct, frozen=True, kw_only=True):
    """A line that waits for a contract's next invoice, or that recurs on each."""

    id: int
    contract: str
    kind: LineKind = LineKind.EXTRA
    label: str
    amount: Yen
    tax_class: TaxClass = TaxClass.TAXED
    account: str = ""
    """勘定科目; empty leaves it to the journal's settings."""
    commodity: Commodity | None = None
    """What it charges for, where that may not be what its contract meters."""
    tax_percent: Decimal | None = None
    """That of the line that it corrects; otherwise the invoice's."""
    working: str = ""
    clause: str = ""
    reason: str = ""
    """For the record; it is not printed."""
    recurring: bool = False
    first: Month | None = None
    """The earliest billing month that may carry it."""
    last: Month | None = None
    not_before: date | None = None
    """The earliest invoice date that may carry it."""
    source: str = ""
    """What raised it, where that must happen only once."""
    invoice: int | None = None
    """The invoice that carried it, unless it recurs."""

    @property
    def is_difference(self) -> bool:
        return self.source.startswith(f"{CARRIED}:") or self.stage is not None

    @property
    def stage(self) -> LineStage | None:
        return _STAGES.get(self.source.partition(":")[0])

    @property
    def is_held(self) -> bool:
        """It is only a record, and no invoice takes it."""
        return self.stage in (LineStage.UNDECIDED, LineStage.LEFT)

    @property
    def is_rebilling_fee(self) -> bool:
        return self.source.startswith(f"{REBILLING}:") and self.amount > 0

    @property
    def about(self) -> Month:
        """The month that a difference, a share or a 再請求 fee belongs to."""
        return Month(self.source.split(":")[1])

    @property
    def corrects(self) -> Corrected:
        """Only for a line that has a `stage`."""
        _stage, _month, billed, label = self.source.split(":", 3)
        return Corrected(label, Yen(int(billed)))

    def covers(self, month: Month) -> bool:
        return (self.first or month) <= month <= (self.last or month)

    def is_due(self, month: Month, issued_on: date) -> bool:
        waits = self.invoice is None and not self.is_held
        return waits and self.covers(month) and (self.not_before or issued_on) <= issued_on

    def line(self) -> Line:
        return Line(
            self.kind,
            self.label,
            Decimal(self.amount),
            self.working,
            self.clause,
            tax_class=self.tax_class,
            account=self.account,
            commodity=self.commodity,
            tax_percent=self.tax_percent,
        )


class Override(Struct, frozen=True):
    """The clerk's exceptions for one customer's invoice of one month."""

    customer: str
    month: Month
    reason: str
    obligation: date | None = None
    due: date | None = None
    gas_reading: date | None = None
    waived_fees: tuple[str, ...] = ()
    """By the label of the fee's line."""
    waives_interest: bool = False


class InvoiceSummary(Struct, frozen=True, kw_only=True):
    """What lists and searches need of an issued invoice."""

    number: int
    customer: str
    name: str
    building: str
    plan: str
    """Of its first bill; empty without one."""
    month: Month
    issued_on: date
    due: date
    method: PaymentMethod
    usage: Kwh
    levy: Yen
    interest: Yen
    tax: Yen
    total: Yen
    replaces: int | None = None


def summary_of(invoice: Invoice, building: str) -> InvoiceSummary:
    return InvoiceSummary(
        number=invoice.number,
        customer=invoice.recipient.number,
        name=invoice.recipient.name,
        building=building,
        plan=invoice.bills[0].plan if invoice.bills else "",
        month=invoice.month,
        issued_on=invoice.issued_on,
        due=invoice.due,
        method=invoice.method,
        usage=invoice.usage,
        levy=invoice.sum_of(LineKind.LEVY),
        interest=invoice.sum_of(LineKind.INTEREST),
        tax=invoice.tax,
        total=invoice.total,
        replaces=invoice.replaces,
    )


class Printing(Struct, frozen=True):
    """An invoice was printed or saved."""

    invoice: int
    at: datetime


class Billed(Struct, frozen=True, kw_only=True):
    """A contract's billing month as it now stands, corrections included."""

    contract: str
    month: Month
    invoice: int
    building: str
    plan: str
    start: date
    end: date
    basis: Basis
    usage: Kwh
    bands: Dials | None = None
    demand: Decimal | None = None
    amount: Yen
    """The bill's charge, with its levy and without the invoice's own lines."""
    levy: Yen
    mark: Mark
    commodity: Commodity = Commodity.ELECTRICITY
    """`usage` is in its unit."""

    @property
    def period(self) -> Period:
        return Period(self.start, self.end)


class Recheck(Struct, frozen=True):
    """Something that this contract's invoices rest on has changed since, from this billing month on."""

    contract: str
    month: Month
