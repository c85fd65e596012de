"""What each billing month needs entered for a set of terms, and what has been."""

from decimal import Decimal
from enum import StrEnum

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.money import ZERO
from kenshin.base.periods import DAY, Month
from kenshin.office.terms.library import all_terms, terms_by_building, terms_in_use, terms_of
from kenshin.office.terms.prices import entered_prices, prices_with, shared_trade_prices, table_relief
from kenshin.rating.prices import EnteredPrices, TradePrices, UnitPrices
from kenshin.store.book import Book
from kenshin.terms.model import Terms, Version


class Quoted(StrEnum):
    """Whether a published fuel adjustment already has the government's relief taken off."""

    BEFORE_RELIEF = "before_relief"
    AFTER_RELIEF = "after_relief"


class MonthPrices(Struct, frozen=True, kw_only=True):
    terms: Terms
    version: Version
    """The one that prices the month's regular bills."""
    entered: EnteredPrices
    table_relief: Decimal | None
    """The government's, whether or not this office passes it on."""
    prices: UnitPrices
    block_kwh: Decimal | None
    """What 最低料金 covers, if a plan has one."""
    has_island: bool
    shared_trade: TradePrices | None
    """As entered for any terms."""

    @property
    def month(self) -> Month:
        return self.entered.month

    @property
    def always_needs_block(self) -> bool:
        """Whether the usual plan, which stands first, has a 最低料金."""
        return self.version.plans[0].minimum_charge is not None

    @property
    def net_unit(self) -> Decimal | None:
        """Fuel adjustment less relief: what a utility's notice prints."""
        fuel = self.prices.fuel
        return None if fuel is None else fuel.unit - (self.prices.relief or ZERO)

    @property
    def net_block(self) -> Decimal | None:
        fuel = self.prices.fuel
        if fuel is None or fuel.block is None or self.block_kwh is None:
            return None
        return fuel.block - (self.prices.relief or ZERO) * self.block_kwh

    @property
    def complete(self) -> bool:
        adjustments = filter(None, (self.prices.fuel, self.prices.island))
        lacks_block = self.always_needs_block and any(found.block is None for found in adjustments)
        return not (lacks_block or self.prices.lack_any(self.version))

    def published_relief(self, override: Decimal | None) -> Decimal:
        """What a utility has taken off its figure, even if this office passes no relief on."""
        return override or self.table_relief or ZERO

    def before_relief(self, typed: EnteredPrices, quoted: Quoted) -> EnteredPrices:
        """Relief is a line of its own on the bill, so a figure that holds it gets it added back."""
        if quoted is Quoted.BEFORE_RELIEF or typed.fuel_unit is None:
            return typed
        relief, block = self.published_relief(typed.relief), typed.fuel_block
        return replace(
            typed,
            fuel_unit=typed.fuel_unit + relief,
            fuel_block=None if block is None else block + relief * (self.block_kwh or ZERO),
        )


def month_prices(book: Book, terms: str, month: Month) -> MonthPrices:
    return priced_with(book, entered_prices(book, terms, month))


def priced_with(book: Book, entered: EnteredPrices) -> MonthPrices:
    """The month as it would stand with `entered` saved."""
    terms, month = terms_of(book, entered.terms), entered.month
    in_use = terms_by_building(book, month)
    buildings = [b for b in book.buildings.by_key().values() if terms.id in in_use[b.code]]
    reading_day = max((b.reading_day or 0 for b in buildings), default=None)
    last_day = max((b.schedule.closing(month) - DAY for b in buildings), default=month.day(1))
    version = terms.on(last_day)
    # A revision can leave some of the month's days, or its final bills, with the version before.
    near = (version, terms.on(month.plus(-1).day(1)))
    blocks = (p.minimum_kwh for each in near for p in each.plans if p.minimum_charge is not None)
    return MonthPrices(
        terms=terms,
        version=version,
        entered=entered,
        table_relief=table_relief(book, month, version, reading_day),
        prices=prices_with(book, entered, version, last_day, reading_day),
        block_kwh=next(blocks, None),
        has_island=any(each.island for each in near) or entered.island_unit is not None,
        shared_trade=shared_trade_prices(book, month),
    )


def price_history(book: Book, current: Month) -> list[MonthPrices]:
    """Newest first: each month that has prices, and `current` and the next for the terms in use."""
    in_use = terms_in_use(book, current) | terms_in_use(book, current.plus(1)) or set(all_terms(book))
    keys = {(month, terms) for terms, month in book.prices.by_key()}
    keys |= {(month, terms) for terms in in_use for month in (current, current.plus(1))}
    ordered = sorted(keys, key=lambda key: (current.since(key[0]), key[1]))
    months = (month_prices(book, terms, month) for month, terms in ordered)
    return [month for month in months if month.version.has_monthly_prices]
