"""What the office has forgiven of contracts' months."""

from collections import defaultdict

from kenshin.base.periods import Month
from kenshin.receivables.differences import Waiver
from kenshin.records.corrections import Waived
from kenshin.store.book import Book


def waivers_of(book: Book, contract: str, month: Month, subject: Waived) -> tuple[Waiver, ...]:
    """In the order in which they were granted."""
    return all_waivers(book).get((contract, month, subject), ())


def all_waivers(book: Book) -> dict[tuple[str, Month, Waived], tuple[Waiver, ...]]:
    def load() -> dict[tuple[str, Month, Waived], tuple[Waiver, ...]]:
        found = defaultdict[tuple[str, Month, Waived], tuple[Waiver, ...]](tuple)
        for row in book.forgiven.where():
            found[row.contract, row.month, row.subject] += (row.waiver,)
        return dict(found)

    return book.forgiven.remembered("waivers", load)
