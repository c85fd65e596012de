"""Entering and looking up each month's fuel adjustment, relief, levy and tax rate."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.periods import DAY, Month
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.office.rechecks import recheck_all, recheck_terms
from kenshin.office.settings import INVOICING
from kenshin.office.terms.library import adopt
from kenshin.rating.prices import (
    EnteredPrices,
    NationalPrices,
    TaxRate,
    UnitPrices,
    shipped_prices,
    shipped_tax_rates,
    unit_prices,
)
from kenshin.store.book import Book
from kenshin.terms.model import Terms, Version

_LARGEST_UNIT = 100
_TRADE_PRICES = (1_000, 1_000_000)


def national_table(book: Book) -> dict[Month, NationalPrices]:
    """The shipped table, with the months that the office has edited in place of its own."""
    return book.national_prices.remembered("table", lambda: shipped_prices() | book.national_prices.by_key())


def tax_rates(book: Book) -> list[TaxRate]:
    def merged() -> list[TaxRate]:
        rates = {rate.start: rate for rate in shipped_tax_rates()} | book.tax_rates.by_key()
        return [rates[start] for start in sorted(rates)]

    return book.tax_rates.remembered("rates", merged)


def tax_percent(book: Book, day: date) -> Decimal:
    rates = tax_rates(book)
    return next((rate for rate in reversed(rates) if rate.start <= day), rates[0]).percent


def entered_prices(book: Book, terms: str, month: Month) -> EnteredPrices:
    return book.prices.by_key().get((terms, month)) or EnteredPrices(terms, month)


def prices_with(book: Book, entered: EnteredPrices, version: Version, last_day: date) -> UnitPrices:
    """What a period that ends with `last_day` is priced at, given `entered`."""
    national = national_table(book).get(entered.month) or NationalPrices(entered.month)
    takes_relief = book.settings.get(INVOICING).takes_relief
    return unit_prices(entered, version, national, takes_relief, tax_percent(book, last_day))


def price_problems(entered: EnteredPrices, terms: Terms) -> Iterator[Problem]:
    trade = {"crude": entered.crude, "lng": entered.lng, "coal": entered.coal}
    if any(value is not None for value in trade.values()):
        if not any(version.fuel or version.island for version in terms.versions):
            yield Problem(_("These terms have no fuel formula. Enter the unit instead."), "crude")
        for field, value in trade.items():
            if value is None:
                yield Problem(_("Enter all three trade prices, or none of them."), field)
            elif value and not _TRADE_PRICES[0] <= value < _TRADE_PRICES[1]:
                yield Problem(
                    _("Enter the trade price in yen for a kilolitre or a tonne, such as 68,874."), field
                )
    if entered.fuel_block is not None and entered.fuel_unit is None:
        yield Problem(
            _("The amount for the minimum charge goes with a unit. Enter the unit too."), "fuel_unit"
        )
    for field in ("fuel_unit", "island_unit"):
        if abs(getattr(entered, field) or 0) >= _LARGEST_UNIT:
            yield Problem(_("Enter the unit in yen for one kWh, such as -6.77."), field)
    yield from _unit_problems(relief=entered.relief, levy=entered.levy)


def _unit_problems(**units: Decimal | None) -> Iterator[Problem]:
    for field, unit in units.items():
        if unit is not None and not 0 <= unit < _LARGEST_UNIT:
            yield Problem(_("Enter this in yen for one kWh, without a minus sign, such as 3.5."), field)


def save_prices(book: Book, entered: EnteredPrices) -> bool:
    """Returns whether anything changed."""
    with book.transaction():
        terms = adopt(book, entered.terms)
        refuse_any(price_problems(entered, terms))
        changed = bool(book.prices.save(replace(entered, terms=terms.id)))
        if changed:
            recheck_terms(book, terms.id, entered.month)
    return changed


def save_national_prices(book: Book, *months: NationalPrices) -> None:
    for row in months:
        refuse_any(_unit_problems(levy=row.levy, relief_low=row.relief_low, relief_high=row.relief_high))
    table = national_table(book)
    if changed := [row for row in months if table.get(row.month) != row]:
        with book.transaction():
            book.national_prices.save(*changed)
            recheck_all(book, min(row.month for row in changed))


def save_tax_rate(book: Book, rate: TaxRate) -> None:
    if not 0 <= rate.percent < 100:
        raise Refused(Problem(_("Enter a rate from 0% to below 100%."), "percent"))
    with book.transaction():
        if book.tax_rates.save(rate):
            recheck_all(book, Month.of(rate.start - DAY))
