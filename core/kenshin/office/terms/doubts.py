"""A month's prices held against last month's and the national table, however they were entered."""

from collections.abc import Iterator
from decimal import Decimal

from kenshin.base.i18n import _
from kenshin.base.japanese import number
from kenshin.base.problems import Problem
from kenshin.office.checks import slipped_digit
from kenshin.office.terms.library import terms_of
from kenshin.office.terms.prices import entered_prices, national_table, trade_prices_entered
from kenshin.rating.prices import EnteredPrices
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity
from kenshin.terms.rules import AdjustmentKind

_SIGNED = ("fuel_unit", "fuel_block")
_STEADY = ("levy", "crude", "lng", "coal")
_MOST_RELIEF = 12
"""In yen a kWh. The most that was ever given is 7."""
_NEAR = Decimal("0.25")
_NOTICEABLE = 2
"""In yen. A unit nearer to zero changes its sign and its size freely."""


def _is_near(figure: Decimal, other: Decimal) -> bool:
    return abs(figure - other) <= abs(other) * _NEAR


def _is_shifted(figure: Decimal, usual: Decimal) -> bool:
    """As if its decimal point had slipped."""
    return any(_is_near(abs(figure).scaleb(places), abs(usual)) for places in (-2, -1, 1, 2))


def slipped_points(book: Book, entered: EnteredPrices) -> Iterator[Problem]:
    """Prices that never move tenfold from one month to the next, and have."""
    last = entered_prices(book, entered.terms, entered.month.plus(-1))
    national = national_table(book).get(entered.month)
    for field in _STEADY:
        usual = (national.levy if national and field == "levy" else None) or getattr(last, field)
        if (figure := getattr(entered, field)) and usual and _is_shifted(figure, usual):
            yield slipped_digit(figure, usual, field)
    is_electric = terms_of(book, entered.terms).commodity is Commodity.ELECTRICITY
    if is_electric and entered.relief and entered.relief > _MOST_RELIEF:
        yield slipped_digit(entered.relief, entered.relief.scaleb(-1), "relief")


def price_warnings(book: Book, entered: EnteredPrices) -> Iterator[Problem]:
    """Prices that no bill will use, and fuel prices that break from a steady run. This stops nothing."""
    yield from _unused(book, entered)
    last, older = (entered_prices(book, entered.terms, entered.month.plus(-back)) for back in (1, 2))
    for field in _SIGNED:
        figure, usual, before = (getattr(prices, field) for prices in (entered, last, older))
        if not figure or not usual or abs(usual) < _NOTICEABLE or (before and not _is_near(before, usual)):
            continue
        if _is_near(-figure, usual):
            message = _(
                "{figure} has the opposite sign to last month's {usual}. Check for a lost or a needless ▲.",
                figure=number(figure),
                usual=number(usual),
            )
            yield Problem(message, field)
        elif figure * usual > 0 and _is_shifted(figure, usual):
            yield slipped_digit(figure, usual, field)


def _unused(book: Book, entered: EnteredPrices) -> Iterator[Problem]:
    versions = terms_of(book, entered.terms).versions
    figures = {
        AdjustmentKind.FUEL: ("fuel_unit", entered.fuel_unit),
        AdjustmentKind.RELIEF: ("relief", entered.relief),
        AdjustmentKind.LEVY: ("levy", entered.levy),
    }
    for kind, (field, figure) in figures.items():
        if figure and not any(version.charges(kind) for version in versions):
            yield Problem(_("These terms do not charge this, so no bill will use it."), field)


def rival_trade_prices(book: Book, entered: EnteredPrices) -> Iterator[Problem]:
    """For a month as it is saved."""
    if entered.trade and len(trade_prices_entered(book, entered.month)) > 1:
        message = _(
            "Other terms have other trade prices for {month}. They are the same for the whole country: "
            "check both.",
            month=entered.month,
        )
        yield Problem(message, "crude")


def price_doubts(book: Book, entered: EnteredPrices) -> list[Problem]:
    """For a form, while it is filled in."""
    return [*slipped_points(book, entered), *price_warnings(book, entered)]
