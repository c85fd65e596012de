"""支払証明書: the money that a customer paid in some months, by the day on which it came."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

from kenshin.base.i18n import _
from kenshin.base.japanese import long_month, yen
from kenshin.base.money import Yen
from kenshin.base.periods import DAY, Month, Period
from kenshin.base.problems import Refused
from kenshin.base.progress import Progress, unwatched, watched
from kenshin.documents import certificate as paper
from kenshin.documents.certificate import Certificate, CertifiedPayment
from kenshin.office.contracts.commodities import charges_of
from kenshin.office.ledger.posting import entries_of
from kenshin.office.letters.head import letterhead
from kenshin.office.reports.scope import Scope
from kenshin.office.settings import INVOICING
from kenshin.receivables.account import Account, steps
from kenshin.receivables.entries import Entry, EntryKind
from kenshin.store.book import Book

_METHODS = {EntryKind.PAYMENT: "", EntryKind.SET_OFF: "保証金の充当", EntryKind.REFUND: "ご返金"}


def certificates(
    book: Book, scope: Scope, customers: Collection[str] | None = None, progress: Progress = unwatched
) -> list[Certificate]:
    """For those of `customers`, or else of the scope's building, who paid anything. Up to today at most."""
    contracts, buildings = book.contracts.by_key(), book.buildings.by_key()
    if customers is None:
        customers = [number for number, each in contracts.items() if scope.building in (None, each.building)]
    last, era, found = min(scope.last_day, book.today()), book.settings.get(INVOICING).era, []
    for number, entries in watched(entries_of(book, customers).items(), progress):
        payments = [each for each in _payments(entries, era) if scope.first_day <= each.day <= last]
        if any(each.amount > 0 for each in payments):
            customer = contracts[number]
            found.append(
                Certificate(
                    recipient=customer.recipient(buildings[customer.building]),
                    place=customer.place(buildings[customer.building]),
                    purpose=charges_of(book, customer),
                    period=Period(scope.first_day, last + DAY),
                    payments=payments,
                )
            )
    if not found:
        raise Refused(_("No payment was received in these months. Choose other months."))
    return found


def _payments(entries: Sequence[Entry], era: bool) -> Iterator[CertifiedPayment]:
    """One that was reversed was never paid."""
    for entry, before, after in steps(entries):
        if entry.kind in _METHODS:
            settles = _settled(before, after, -entry.amount, era) if entry.amount < 0 else ""
            method = _METHODS[entry.kind] or entry.channel or ""
            yield CertifiedPayment(entry.day, method, settles, Yen(-entry.amount))


def _settled(before: Account, after: Account, amount: int, era: bool) -> str:
    paid = Counter[Month | None]()
    for sign, account in ((1, before), (-1, after)):
        for debt in account.debts:
            paid[debt.month] += sign * debt.unpaid
    parts = {
        f"{long_month(month, era)}分" if month else "繰越残高など": part for month, part in (+paid).items()
    }
    if rest := amount - sum(parts.values()):
        parts["前受金"] = rest
    return "、".join(name if len(parts) == 1 else f"{name} {yen(part)}" for name, part in parts.items())


def write_certificates(
    book: Book, found: Sequence[Certificate], path: Path, progress: Progress = unwatched
) -> None:
    paper.write_certificates(path, letterhead(book), found, progress)
