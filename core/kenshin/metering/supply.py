"""One contract's supply over time: its plans, its meters and its stops."""

from datetime import date
from decimal import Decimal
from enum import StrEnum

from msgspec import Struct, field

from kenshin.base.money import ONE
from kenshin.base.periods import Month, Period
from kenshin.base.quantities import Size
from kenshin.metering.usage import Dials
from kenshin.terms.commodities import Commodity


class Service(Struct, frozen=True, omit_defaults=True):
    """The plan and size from one date."""

    start: date
    plan: str
    size: Size | None = None
    prices: dict[str, Decimal] = field(default_factory=dict)
    """By the price's name, where the plan is priced per contract."""
    demand_floor: Decimal | None = None
    """An agreed reduction of a contract power that demand sets."""
    month: Month | None = None
    """After a move to other terms: it starts with this billing month, on whichever day that is read."""

    def has_begun(self, day: date, month: Month | None) -> bool:
        return self.month <= month if self.month and month else self.start <= day


class Meter(Struct, frozen=True, omit_defaults=True):
    """A meter from the day that it began to serve the contract until the next one took over."""

    number: str
    installed: date
    opening: Dials | None
    """Empty for a meter that is billed from half-hourly data."""
    multiplier: Decimal = ONE
    digits: int | None = None
    closing: Dials | None = None
    """取外指針"""
    expires: Month | None = None
    """検定満了"""
    opening_is_read: bool = False
    """The opening index is that of the reading on its first day, and follows that reading."""

    @property
    def opens_by_reading(self) -> bool:
        return self.opening is None or self.opening_is_read

    @property
    def half_hourly(self) -> bool:
        return self.opening is None


class Stop(Struct, frozen=True, omit_defaults=True):
    start: date
    end: date | None = None
    """The day of the restart, which is a day of supply."""

    def __contains__(self, day: date) -> bool:
        return self.start <= day < (self.end or date.max)


class Refit(Struct, frozen=True, omit_defaults=True):
    """A change of the customer's equipment, with the figures of its period's days before it."""

    day: date
    demand_before: Decimal | None = None
    """Empty where half hours show it, or where those days stayed within the old contract power."""
    power_factor_before: int | None = None


class ReadingMonths(StrEnum):
    """検針月: the billing months that close a period of two months."""

    ODD = "奇数月"
    EVEN = "偶数月"

    @staticmethod
    def including(month: Month) -> "ReadingMonths":
        return ReadingMonths.ODD if month.number % 2 else ReadingMonths.EVEN


class Supply(Struct, frozen=True, kw_only=True):
    """Each history is in date order."""

    commodity: Commodity = Commodity.ELECTRICITY
    """That of its terms. Every usage, though typed as kWh, is in this one's unit."""
    start: date
    end: date | None = None
    billed_from: date | None = None
    """前回検針日: where billing starts for a contract older than the book."""
    cooled_off: date | None = None
    """The day of a notice of cooling off, after which none of the contract's days is charged for."""
    interval: int = 1
    """検針間隔: the months from one reading to the next, 1 or 2."""
    reading_months: ReadingMonths | None = None
    """Empty where they count from the first day."""
    services: tuple[Service, ...]
    meters: tuple[Meter, ...]
    stops: tuple[Stop, ...] = ()
    refits: tuple[Refit, ...] = ()
    loss_percent: Decimal | None = None
    """Added to usage and demand that are metered at another voltage."""
    earlier_demand: dict[Month, Decimal] = field(default_factory=dict)

    @property
    def first_day(self) -> date:
        """The first day that this book bills."""
        return self.billed_from or self.start

    @property
    def life(self) -> Period:
        return Period(self.start, self.end or date.max)

    def service_on(self, day: date, month: Month | None = None) -> Service:
        """`month` is the billing month that `day` is billed in, where that is known."""
        for service in reversed(self.services):
            if service.has_begun(day, month):
                return service
        return self.services[0]

    def meter_on(self, day: date) -> Meter:
        for meter in reversed(self.meters):
            if meter.installed <= day:
                return meter
        return self.meters[0]

    def opening_day(self, meter: Meter) -> date:
        """The day of its opening index."""
        return max(meter.installed, self.first_day)

    def refits_after(self, day: date, period: Period) -> list[Refit]:
        return [refit for refit in self.refits if day < refit.day < period.end]

    def is_stopped(self, day: date) -> bool:
        return bool(self.stops) and any(day in stop for stop in self.stops)

    def tenures(self) -> list[tuple[Meter, Period]]:
        """Each meter with the days that it served."""
        found, end = [], self.end or date.max
        for meter in reversed(self.meters):
            found.append((meter, Period(meter.installed, end)))
            end = meter.installed
        return found[::-1]

    def position_of(self, number: str, day: date) -> int | None:
        """Which of `meters` a reading is from. On the day of a swap both the old and the new can be read."""
        position, end = len(self.meters), self.end or date.max
        for meter in reversed(self.meters):
            position -= 1
            if meter.number == number and meter.installed <= day <= end:
                return position
            end = meter.installed
        return None

    def with_loss(self, figure: Decimal) -> Decimal:
        return figure if self.loss_percent is None else figure * (100 + self.loss_percent) / 100
