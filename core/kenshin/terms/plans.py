"""A plan (契約種別): its sizes and its prices, in yen."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from enum import StrEnum
from functools import cached_property

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.money import ZERO
from kenshin.base.periods import Month
from kenshin.base.quantities import Size, SizeUnit

HALF_HOURS = 48

# Each price has a name, by which contracts and buildings refer to it. Tiers and bands add theirs.
BASIC = "基本料金"
MINIMUM_CHARGE = "最低料金"
MINIMUM_MONTHLY = "最低月額料金"
SEWER = "下水道"
SEWER_BASIC = f"{SEWER} {BASIC}"
FIXED_PRICES = frozenset({BASIC, MINIMUM_CHARGE, MINIMUM_MONTHLY, SEWER_BASIC})

Repricing = Callable[[str, Decimal], Decimal]


def tier_name(position: int, count: int) -> str:
    return f"第{position + 1}段階" if count > 1 else "電力量料金"


def table_name(position: int) -> str:
    return f"{chr(ord('A') + position)}表"


def summer_name(name: str) -> str:
    return f"{name}(夏季)"


def is_summer(day: date) -> bool:
    return 7 <= day.month <= 9


class Section(Struct, frozen=True, forbid_unknown_fields=True):
    """A part of a terms file. A misspelt key is refused, since ignoring it would bill wrongly."""


class Tier(Section, frozen=True):
    price: Decimal
    up_to: Decimal | None = None
    """Upper limit of one month's usage; the last tier has none."""
    summer_price: Decimal | None = None


class SizeTiers(Section, frozen=True):
    """Tiers that take the place of the plan's own, from one size up."""

    from_size: Decimal
    tiers: tuple[Tier, ...]


class PriceTable(Section, frozen=True, kw_only=True):
    """One of city gas's tables. The month's usage picks one, which then prices all of it."""

    up_to: Decimal | None = None
    basic: Decimal
    price: Decimal


class Sewer(Section, frozen=True):
    """A second charge on the same usage, rounded and taxed by itself."""

    tiers: tuple[Tier, ...]
    basic: Decimal | None = None


class DayKind(StrEnum):
    ALL = "all"
    WORKING = "working"
    OFF = "off"


class Season(StrEnum):
    ALL = "all"
    SUMMER = "summer"
    OTHER = "other"


class Hours(Section, frozen=True):
    """From `start` to `end`, as `HH:MM` on the half hour. It may pass midnight."""

    start: str
    end: str
    days: DayKind = DayKind.ALL
    season: Season = Season.ALL

    def half_hours(self, off: bool, summer: bool) -> list[int]:
        """Positions 0 to 47 that it covers on such a day."""
        other_days = DayKind.WORKING if off else DayKind.OFF
        other_season = Season.OTHER if summer else Season.SUMMER
        if self.days is other_days or self.season is other_season:
            return []
        first, last = (int(time[:2]) * 2 + int(time[3:]) // 30 for time in (self.start, self.end))
        return [slot % HALF_HOURS for slot in range(first, last if last > first else last + HALF_HOURS)]


class Band(Section, frozen=True, cache_hash=True):
    name: str
    hours: tuple[Hours, ...]
    price: Decimal | None = None
    """Empty where the band has tiers, or each contract agrees its own."""
    summer_price: Decimal | None = None
    tiers: tuple[Tier, ...] = ()

    @property
    def scale(self) -> tuple[Tier, ...]:
        """Its tiers, or its one price as a tier without a limit."""
        return self.tiers if self.price is None else (Tier(self.price, None, self.summer_price),)


class SizePrice(Section, frozen=True):
    size: Decimal
    price: Decimal


class Sizing(StrEnum):
    AGREED = "agreed"
    DEMAND = "demand"
    """The largest maximum demand of twelve billing months."""
    AGREED_OR_DEMAND = "agreed_or_demand"


class Plan(Section, frozen=True, cache_hash=True, dict=True):
    name: str

    size_unit: SizeUnit | None = None
    """Empty for a plan with no contract size."""
    sizing: Sizing = Sizing.AGREED
    min_size: Decimal | None = None
    """The smallest agreed size; where demand sets the size, the least that is charged for."""
    max_size: Decimal | None = None

    basic_by_size: tuple[SizePrice, ...] = ()
    """The only sizes on offer, each with its basic charge."""
    basic_flat: Decimal | None = None
    basic_flat_up_to: Decimal = ZERO
    """The size that `basic_flat` covers."""
    basic_per_unit: Decimal | None = None

    minimum_charge: Decimal | None = None
    minimum_kwh: Decimal = ZERO
    """The first block, which 最低料金 covers."""
    minimum_monthly: Decimal | None = None

    tiers: tuple[Tier, ...] = ()
    tiers_per_kw: bool = False
    """The tiers' limits are multiplied by the contract size."""
    tiers_by_size: tuple[SizeTiers, ...] = ()
    """Smallest first."""
    bands: tuple[Band, ...] = ()
    tables: tuple[PriceTable, ...] = ()
    sewer: Sewer | None = None

    awaits_prices: bool = False
    """Contracts can be on it, and their bills wait until the office enters its prices."""
    agreed_prices: bool = False
    """Each contract agrees its own basic and energy prices."""
    at_cost: bool = False
    """Energy costs what the building paid for it, fuel adjustment, relief and levy included."""
    power_factor: bool = False
    excess_from_kw: Decimal | None = None
    """Agreed sizes from this one up pay 契約超過金."""
    power: bool = False
    """動力, not lighting."""
    offered_from: Month | None = None
    without_gas: str | None = None
    """For a gas-set plan, the plan that applies once the gas is gone."""
    clause: str = ""

    @cached_property
    def seasonal(self) -> bool:
        scaled: tuple[Band | SizeTiers, ...] = (*self.bands, *self.tiers_by_size)
        inner = (tier for part in scaled for tier in part.tiers)
        priced: tuple[Tier | Band, ...] = (*self.tiers, *self.bands, *inner)
        return any(part.summer_price is not None for part in priced)

    @property
    def energy_names(self) -> list[str]:
        if self.bands:
            return [band.name for band in self.bands]
        return [tier_name(i, len(self.tiers)) for i in range(len(self.tiers))]

    def needs_demand(self, size: Size | None) -> bool:
        """Whether the month's maximum demand sets the size, or is held against the agreed one."""
        if size is None:
            return self.size_unit is not None
        return self.excess_from_kw is not None and size.amount >= self.excess_from_kw

    def looks_at_demand(self, agreed: Size | None) -> bool:
        sets_size = agreed is None and self.size_unit is not None
        return sets_size or self.power_factor or self.excess_from_kw is not None

    def basic_charge(self, size: Size | None) -> Decimal | None:
        """For a whole month; None if the plan has no basic charge."""
        amount = size.amount if size else ZERO
        if self.basic_by_size:
            return next(listed.price for listed in self.basic_by_size if listed.size == amount)
        if self.basic_per_unit is None:
            return self.basic_flat
        return (self.basic_flat or ZERO) + self.basic_per_unit * max(ZERO, amount - self.basic_flat_up_to)

    def tiers_at(self, size: Size | None) -> tuple[Tier, ...]:
        reached = [group.tiers for group in self.tiers_by_size if size and group.from_size <= size.amount]
        return reached[-1] if reached else self.tiers

    def repriced(self, new_price: Repricing) -> "Plan":
        """This plan with each listed price passed, with its name, through `new_price`."""

        def optional(name: str, price: Decimal | None) -> Decimal | None:
            return None if price is None else new_price(name, price)

        def tiers(listed: tuple[Tier, ...], name: str = "") -> tuple[Tier, ...]:
            """Those of a band, or of the sewer, all go by its `name`."""
            names = (name or tier_name(position, len(listed)) for position in range(len(listed)))
            return tuple(
                Tier(new_price(own, t.price), t.up_to, optional(summer_name(own), t.summer_price))
                for own, t in zip(names, listed, strict=True)
            )

        def band(old: Band) -> Band:
            prices = optional(old.name, old.price), optional(summer_name(old.name), old.summer_price)
            return Band(old.name, old.hours, *prices, tiers(old.tiers, old.name))

        sewer = self.sewer
        return replace(
            self,
            basic_by_size=tuple(replace(s, price=new_price(BASIC, s.price)) for s in self.basic_by_size),
            basic_flat=optional(BASIC, self.basic_flat),
            basic_per_unit=optional(BASIC, self.basic_per_unit),
            minimum_charge=optional(MINIMUM_CHARGE, self.minimum_charge),
            minimum_monthly=optional(MINIMUM_MONTHLY, self.minimum_monthly),
            tiers=tiers(self.tiers),
            tiers_by_size=tuple(replace(group, tiers=tiers(group.tiers)) for group in self.tiers_by_size),
            bands=tuple(map(band, self.bands)),
            tables=tuple(
                replace(t, basic=new_price(BASIC, t.basic), price=new_price(table_name(i), t.price))
                for i, t in enumerate(self.tables)
            ),
            sewer=sewer and Sewer(tiers(sewer.tiers, SEWER), optional(SEWER_BASIC, sewer.basic)),
        )

    def with_agreed(self, prices: dict[str, Decimal]) -> "Plan":
        """This plan at one contract's own prices. `prices` holds the basic price and each energy price."""
        tiers = zip(self.energy_names, self.tiers, strict=False)
        return replace(
            self,
            basic_per_unit=prices[BASIC],
            tiers=tuple(Tier(prices[name], t.up_to, prices.get(summer_name(name))) for name, t in tiers),
            bands=tuple(
                Band(b.name, b.hours, prices[b.name], prices.get(summer_name(b.name))) for b in self.bands
            ),
        )
