"""What a new office has to do before its first invoice."""

from msgspec import Struct

from kenshin.base.periods import Month
from kenshin.office.agenda.month import unpriced_terms, versions_of
from kenshin.office.settings import ISSUER
from kenshin.store.book import Book


class Setup(Struct, frozen=True, kw_only=True):
    has_issuer: bool
    has_building: bool
    has_residents: bool
    has_monthly_prices: bool
    """Some building's terms have any."""
    unpriced_building: str | None
    """The code of one whose terms lack the month's prices."""

    @property
    def has_prices(self) -> bool:
        return self.has_building and self.unpriced_building is None


def unfinished_setup(book: Book, month: Month) -> Setup | None:
    """None once an invoice is issued. Until then water or parking may still be wanted on the first."""
    if book.invoices.latest(1):
        return None
    issuer, buildings = book.settings.get(ISSUER), book.buildings.by_key().values()
    return Setup(
        has_issuer=bool(issuer.name and issuer.address),
        has_building=bool(buildings),
        has_residents=book.contracts.count() > 0,
        has_monthly_prices=any(v.has_monthly_prices for b in buildings for v in versions_of(book, b, month)),
        unpriced_building=next((b.code for b in buildings if unpriced_terms(book, b, month)), None),
    )
