"""What waits apart from the month's steps."""

from datetime import date, datetime

from msgspec import Struct

from kenshin.base.money import Yen, total_yen
from kenshin.base.periods import Month
from kenshin.office.agenda.month import unbilled_elsewhere
from kenshin.office.arrears.notices import list_arrears
from kenshin.office.backups import last_backup
from kenshin.office.billing.issuing import draft_supplements
from kenshin.office.collection.pending import unposted, waiting_count
from kenshin.office.contracts.meters import expiring_meters
from kenshin.office.settings import ISSUER
from kenshin.office.terms.library import all_terms, terms_in_use, versions_in_force
from kenshin.receivables.parties import PaymentMethod
from kenshin.store.book import Book
from kenshin.store.tallies import unpaid_tallies
from kenshin.terms.shipped import has_shipped_prices


class Reminders(Struct, frozen=True, kw_only=True):
    unbilled_elsewhere: tuple[Month, int] | None
    last_month_awaited: int
    """Last month's invoices that are unpaid but not due yet. They are often due after the next reading."""
    supplements: int
    """Invoices that wait after a final one."""
    unposted: list[str]
    transfers_wait: bool
    overdue_customers: int
    overdue_total: Yen
    expiring_meters: int
    unchecked_terms: list[str]
    """By name."""
    lacks_account: bool
    """Someone is to pay by transfer, yet invoices name no account."""
    last_backup: datetime | None


def reminders(book: Book, month: Month, today: date) -> Reminders:
    arrears = list_arrears(book, today)
    return Reminders(
        unbilled_elsewhere=unbilled_elsewhere(book, month, today),
        last_month_awaited=sum(t.count for t in unpaid_tallies(book, month.plus(-1)) if t.due >= today),
        supplements=len(draft_supplements(book, today)),
        unposted=unposted(book, today),
        transfers_wait=waiting_count(book) > 0,
        overdue_customers=len(arrears),
        overdue_total=total_yen(each.unpaid for each in arrears),
        expiring_meters=len(expiring_meters(book, today)),
        unchecked_terms=_unchecked_terms(book, today),
        lacks_account=book.settings.get(ISSUER).account is None
        and book.contracts.count(method=PaymentMethod.SLIP, payer=None, end=None) > 0,
        last_backup=last_backup(book),
    )


def _unchecked_terms(book: Book, today: date) -> list[str]:
    """Terms in use whose prices are as shipped, and not yet compared with the office's own price list."""
    names = []
    for id_ in sorted(terms_in_use(book, Month.of(today))):
        terms = all_terms(book)[id_]
        version = terms.on(today)
        unchecked = any(row.version == version and not row.checked for row in versions_in_force(book, id_))
        if unchecked and has_shipped_prices(version):
            names.append(terms.name)
    return names
