"""One contract's charge for one period, line by line. Labels and workings are paper text, so Japanese."""

from decimal import Decimal
from enum import StrEnum
from functools import cached_property

from msgspec import Struct

from kenshin.base.money import ONE, Rounding, Yen, cut_to_yen
from kenshin.base.periods import Month, Period
from kenshin.base.quantities import Kwh, Size
from kenshin.metering.usage import Basis, MeterSpan
from kenshin.terms.commodities import Commodity


class LineKind(StrEnum):
    BASIC = "basic"
    ENERGY = "energy"
    FUEL = "fuel"
    RELIEF = "relief"
    SURCHARGE = "surcharge"
    """An amount of the office's own, per kWh or kW."""
    MINIMUM = "minimum"
    REDUCTION = "reduction"
    ROUNDING = "rounding"
    TAX = "tax"
    """Added to prices that are listed without it."""
    LEVY = "levy"
    EXCESS = "excess"
    SETTLEMENT = "settlement"
    DISCOUNT = "discount"
    FEE = "fee"
    EXTRA = "extra"
    COMMON_AREA = "common_area"
    CORRECTION = "correction"
    GAS = "gas"
    PENALTY = "penalty"
    """Penalties, construction costs and damages."""
    INTEREST = "interest"


class TaxClass(StrEnum):
    TAXED = "課税"
    EXEMPT = "非課税"
    """Such as interest, or the rent of a home."""
    OUTSIDE = "不課税"
    """No sale at all, such as damages."""


class SideCharge(StrEnum):
    """It is cut to the yen and taxed apart from the bill's main charge."""

    SEWER = "sewer"
    EXCESS = "excess"


class Pricing(Struct, frozen=True, omit_defaults=True):
    """What a line's label and working tell a reader, as data by which two bills can be compared."""

    name: str = ""
    """Of its price, where the label also has a tier's limit, a season or dates."""
    plan: str = ""
    """Where the bill has several portions."""
    table: str = ""
    tier: int = 0
    edge: Decimal | None = None
    """Where its tier ends, or the last one begins."""
    summer: bool | None = None
    """Empty for a plan without seasons."""
    months: Decimal = ONE
    """How many months' worth of a monthly price it is: 15 days of 30 are a half."""
    prorated: bool = False
    halved: bool = False
    """For no use."""
    percents: tuple[Decimal, ...] = ()
    """The rates that it takes off."""
    side: SideCharge | None = None


PLAIN = Pricing()


class Line(Struct, frozen=True, omit_defaults=True, cache_hash=True):
    kind: LineKind
    label: str
    amount: Decimal
    """Yen, to the sen."""
    working: str = ""
    """How the amount came about: quantity × price, days, rounding."""
    clause: str = ""
    quantity: Decimal | None = None
    unit: str = ""
    price: Decimal | None = None
    tax_class: TaxClass = TaxClass.TAXED
    account: str = ""
    """勘定科目, where the line names one. Otherwise the journal's settings choose it."""
    commodity: Commodity | None = None
    """For a line outside a bill that is about water or gas, such as a share or a correction."""
    tax_percent: Decimal | None = None
    """For a line that corrects an earlier one, whose rate it keeps."""
    pricing: Pricing = PLAIN

    @property
    def taxable(self) -> bool:
        return self.tax_class is TaxClass.TAXED


class Bill(Struct, frozen=True, omit_defaults=True, kw_only=True, dict=True):
    contract: str
    """お客さま番号"""
    place: str
    """Building and room."""
    supply_point: str = ""
    month: Month
    period: Period
    plan: str
    size: Size | None = None
    """Plan and size are those of the period's last day."""
    usage: Kwh
    basis: Basis
    meters: tuple[MeterSpan, ...] = ()
    notes: tuple[str, ...] = ()
    """How the usage and the size came about, where the indexes do not say it all."""
    demand: Decimal | None = None
    power_factor: int | None = None
    final: bool = False
    commodity: Commodity = Commodity.ELECTRICITY
    """`usage` is in its unit."""
    tax_percent: Decimal
    tax_rounding: Rounding = Rounding.DOWN
    lines: tuple[Line, ...]
    """They add up to whole yen: the sen that are cut off stand on a line of their own."""

    @cached_property
    def amount(self) -> Yen:
        return cut_to_yen(sum([line.amount for line in self.lines], Decimal(0)))
