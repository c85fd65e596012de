"""Which months and which building a report covers."""

from datetime import date

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused
from kenshin.store.book import Book
from kenshin.store.table import Span

_APRIL = 4
_MOST_YEARS = 10


class Scope(Struct, frozen=True):
    first: Month
    last: Month
    building: str | None = None
    """Empty for all of them."""

    @property
    def months(self) -> list[Month]:
        return self.first.through(self.last)

    @property
    def first_day(self) -> date:
        return self.first.day(1)

    @property
    def last_day(self) -> date:
        return self.last.day(self.last.length)

    @property
    def days(self) -> Span:
        return Span(self.first_day, self.last_day)

    def of_customers(self, book: Book) -> dict[str, object]:
        """The filter for the ledger, which names only the customer."""
        if self.building is None:
            return {}
        return {"customer": [n for n, c in book.contracts.by_key().items() if c.building == self.building]}


def checked_scope(first: Month, last: Month, building: str | None = None) -> Scope:
    if last < first:
        raise Refused(Problem(_("The last month is before the first. Correct one of them."), "last"))
    if last.since(first) >= 12 * _MOST_YEARS:
        message = _("A report covers up to {years} years. Choose a shorter period.", years=_MOST_YEARS)
        raise Refused(Problem(message, "first"))
    return Scope(first, last, building)


def year_until(last: Month) -> Scope:
    return Scope(last.plus(-11), last)


def fiscal_year_of(month: Month) -> Scope:
    """年度: from April to March."""
    return year_until(month.plus((_APRIL - 1 - month.number) % 12))


def calendar_year_of(month: Month) -> Scope:
    return year_until(month.plus(12 - month.number))
