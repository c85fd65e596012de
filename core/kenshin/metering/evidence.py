"""What the office knows about usage: readings, half hours, and figures settled without them."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from decimal import Decimal

from msgspec import Struct

from kenshin.base.periods import Month
from kenshin.metering.usage import Basis, Dials


class Reading(Struct, frozen=True):
    meter: str
    day: date
    dials: Dials | None = None
    """Empty where the reading only brings the date, the demand or the power factor."""
    demand: Decimal | None = None
    power_factor: int | None = None
    confirmed: bool = False
    """The clerk has checked a figure that looked doubtful."""


class Ruling(Struct, frozen=True):
    """A month's usage as agreed (協定) or estimated (推定)."""

    contract: str
    month: Month
    basis: Basis
    kwh: Dials
    reason: str
    """The method and its working, as the invoice prints them."""
    demand: Decimal | None = None


PackedMonths = Callable[[str, Month], bytes | None]
"""A meter's half hours for a calendar month, as `half_hours.pack` made them."""


class Evidence(Struct, frozen=True):
    readings: Sequence[Reading]
    """Of the contract's meters, in date order. Those of other residents may be among them."""
    rulings: Mapping[Month, Ruling]
    half_hours: PackedMonths
    has_half_hours: Callable[[str], object] = bool
    """Whether a meter has any at all. It is asked only once some are found missing."""
