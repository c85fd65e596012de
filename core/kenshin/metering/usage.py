"""What metering finds for one billing month, and where it leaves off."""

from datetime import date
from decimal import Decimal
from enum import StrEnum

from msgspec import Struct

from kenshin.base.periods import Month, Period
from kenshin.base.quantities import Kwh

WHOLE = ""
"""The name of a meter's only register, and of the usage of a plan without time bands."""

Dials = dict[str, Decimal]
"""A figure for each register: for `WHOLE`, or for each time band by its name."""


class Basis(StrEnum):
    REGISTER = "register"
    HALF_HOURLY = "half_hourly"
    AGREED = "agreed"
    """協定"""
    ESTIMATED = "estimated"
    """推定"""


class MeterSpan(Struct, frozen=True, omit_defaults=True):
    """One register between two indexes, as the invoice prints it."""

    meter: str
    previous: Decimal
    current: Decimal
    multiplier: Decimal
    kwh: Kwh
    band: str = WHOLE
    rolled_over: bool = False


class Point(Struct, frozen=True):
    """A known state of a register meter."""

    meter: str
    day: date
    dials: Dials


class Cycle(Struct, frozen=True, omit_defaults=True):
    """The period that a billing month covers for one contract."""

    month: Month
    period: Period
    reading_days: int
    """Days of the whole reading period, of which a move covers a part."""
    moved_in: bool = False
    final: bool = False
    months: int = 1
    """How many months `reading_days` stand for. Basic charges and tier limits are multiplied by it."""


class Estimate(Struct, frozen=True):
    """A month billed without a reading, until a real one settles it."""

    cycle: Cycle
    kwh: Dials


class Mark(Struct, frozen=True, omit_defaults=True):
    """Where a billing month left off. The next one starts here, so no kWh is billed twice or lost."""

    month: Month
    day: date
    """The first day not yet billed."""
    point: Point | None = None
    carry: Dials | None = None
    """Metered up to `point` and not yet billed; negative if billed ahead."""
    estimates: tuple[Estimate, ...] = ()
