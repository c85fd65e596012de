"""What every letter says of the office."""

from kenshin.documents.mailing import Letterhead
from kenshin.office.settings import ENVELOPE, INVOICING, ISSUER, pictures
from kenshin.store.book import Book


def letterhead(book: Book) -> Letterhead:
    get = book.settings.get
    return Letterhead(get(ISSUER), book.today(), get(INVOICING).era, get(ENVELOPE), pictures(book))
