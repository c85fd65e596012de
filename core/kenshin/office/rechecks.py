"""Noting that something has changed under invoices already issued. `corrections` then finds what it costs."""

from collections.abc import Mapping

from kenshin.base.periods import Month
from kenshin.records.billing import SHARED, Recheck
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.store.queries import last_billed
from kenshin.store.table import Span


def recheck(book: Book, first_months: Mapping[str, Month]) -> None:
    """For each contract, from its month on. One that is not billed that far is passed over.

    Where a building shares its common areas, what one contract uses changes what all the others bear.
    """
    noted, sharing = book.rechecks.by_key(), _sharing_with(book, first_months)
    first_months = {**first_months, **sharing}
    reached = last_billed(book, first_months)
    for contract, month in months_with_issued_shares(book, sharing):
        reached[contract] = max(month, reached.get(contract, month))
    book.rechecks.put(
        [
            Recheck(contract, first)
            for contract, last in reached.items()
            if (first := first_months[contract]) <= last
            and (contract not in noted or first < noted[contract].month)
        ]
    )


def months_with_issued_shares(book: Book, first_months: Mapping[str, Month]) -> dict[tuple[str, Month], int]:
    """Of each contract from its month on, with an invoice that carried the share."""
    if not (first_months and book.common_areas.by_key()):
        return {}
    sources = Span(f"{SHARED}:{min(first_months.values())}", f"{SHARED};")
    return {
        (contract, month): invoice
        for contract, source, invoice in book.extras.values("contract", "source", "invoice", source=sources)
        if invoice
        and contract in first_months
        and (month := Month(source.split(":")[1])) >= first_months[contract]
    }


def recheck_shares(book: Book, first_months: Mapping[str, Month]) -> None:
    """For a change that leaves these contracts' own bills as they are."""
    if sharing := _sharing_with(book, first_months):
        recheck(book, sharing)


def _sharing_with(book: Book, first_months: Mapping[str, Month]) -> dict[str, Month]:
    sharing = {code for code, _first in book.common_areas.by_key()}
    if not (sharing and first_months):
        return {}
    every, since = book.contracts.by_key(), dict[str, Month]()
    for number, month in first_months.items():
        if (code := every[number].building) in sharing:
            since[code] = min(month, since.get(code, month))
    return {c.number: since[c.building] for c in every.values() if c.building in since} if since else {}


def contracts_on(book: Book, terms: str) -> list[Contract]:
    """Those of which these terms govern some month, past or future."""
    buildings = book.buildings.by_key()
    return [c for c in book.contracts.by_key().values() if c.is_ever_on(buildings[c.building], terms)]


def recheck_terms(book: Book, terms: str, month: Month) -> None:
    recheck(book, {contract.number: month for contract in contracts_on(book, terms)})


def recheck_buildings(book: Book, buildings: set[str], month: Month) -> None:
    recheck(book, {number: month for (number,) in book.contracts.values("number", building=buildings)})


def recheck_all(book: Book, month: Month) -> None:
    recheck_buildings(book, set(book.buildings.by_key()), month)
