"""Money that may have arrived but is not in the ledger yet."""

from datetime import date

from kenshin.base.i18n import _
from kenshin.records.collection import DebitRequest, RequestState, TransferState
from kenshin.store.book import Book
from kenshin.store.table import Span

WAITING = (TransferState.WAITING, TransferState.RETURNED)


def awaited_results(book: Book, today: date) -> list[DebitRequest]:
    return book.debit_requests.where(state=RequestState.OPEN, day=Span(last=today))


def waiting_count(book: Book) -> int:
    return book.transfers.count(state=WAITING)


def unposted(book: Book, today: date) -> list[str]:
    """A message for each debit whose result is due, and one for the transfers that wait."""
    messages = [
        _("The result of the direct debit of {day} is not posted yet.", day=request.day)
        for request in awaited_results(book, today)
    ]
    if count := waiting_count(book):
        messages.append(_("{count} transfers from bank statements are not posted yet.", count=count))
    return messages
