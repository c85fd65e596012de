"""The lines of issued invoices as rows. Amounts and quantities are integers, which SQL sums exactly."""

from datetime import date
from decimal import Decimal

from msgspec import Struct

from kenshin.base.periods import Month
from kenshin.rating.bill import LineKind, TaxClass
from kenshin.terms.commodities import Commodity

QUANTITY_SCALE = 10_000


class IssuedLine(Struct, frozen=True, kw_only=True):
    invoice: int
    position: int
    customer: str
    building: str
    month: Month
    issued_on: date
    """These four are the invoice's."""
    contract: str | None
    """Whose bill holds it; empty for a line that follows the bills."""
    kind: LineKind
    label: str
    unit: str
    price: Decimal | None
    tax_class: TaxClass
    account: str
    commodity: Commodity | None
    """Of the bill that it is on, or corrects."""
    quantity_e4: int | None
    """In ten-thousandths of `unit`."""
    sen: int

    @property
    def quantity(self) -> Decimal | None:
        return None if self.quantity_e4 is None else Decimal(self.quantity_e4) / QUANTITY_SCALE

    @property
    def amount(self) -> Decimal:
        """Yen, to the sen."""
        return Decimal(self.sen).scaleb(-2)
