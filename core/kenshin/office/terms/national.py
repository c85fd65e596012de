"""The government's tables as the clerk edits them: a levy year at a time, relief over some months."""

from decimal import Decimal

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.periods import DAY, Month
from kenshin.base.problems import Problem, Refused
from kenshin.office.rechecks import recheck_all
from kenshin.office.terms.prices import national_table, save_national_prices
from kenshin.rating.prices import NationalPrices, TaxRate, shipped_prices
from kenshin.store.book import Book

_LEVY_YEAR_STARTS = 5
_MOST_MONTHS = 24


def next_levy_year(book: Book) -> tuple[Month, Month]:
    """From the first month without a levy to the April bill that ends its year."""
    first = max(month for month, row in national_table(book).items() if row.levy is not None).plus(1)
    return first, first.plus((_LEVY_YEAR_STARTS - 1 - first.number) % 12)


def _rows(book: Book, first: Month, last: Month) -> list[NationalPrices]:
    if not 0 <= last.since(first) < _MOST_MONTHS:
        message = _("Enter a last month that is not before the first, and within two years of it.")
        raise Refused(Problem(message, "last"))
    table = national_table(book)
    return [table.get(month) or NationalPrices(month) for month in first.through(last)]


def save_levy(book: Book, first: Month, last: Month, levy: Decimal) -> None:
    save_national_prices(book, *(replace(row, levy=levy) for row in _rows(book, first, last)))


def save_relief(book: Book, first: Month, last: Month, low: Decimal, high: Decimal) -> None:
    rows = _rows(book, first, last)
    save_national_prices(book, *(replace(row, relief_low=low, relief_high=high) for row in rows))


def is_edited(row: NationalPrices) -> bool:
    return row != shipped_prices().get(row.month)


def restore_month(book: Book, month: Month) -> None:
    """Go back to what the program ships for the month."""
    if row := book.national_prices.get(month):
        with book.transaction():
            book.national_prices.remove(row)
            recheck_all(book, month)


def remove_tax_rate(book: Book, rate: TaxRate) -> None:
    """Only a rate that the office entered can go."""
    if book.tax_rates.get(rate.start) is None:
        raise Refused(_("This rate comes with the program, so it cannot be removed."))
    with book.transaction():
        book.tax_rates.remove(rate)
        recheck_all(book, Month.of(rate.start - DAY))
