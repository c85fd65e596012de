"""Making and opening books."""

from pathlib import Path

from kenshin.base.files import file_refusal, replacing
from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.office.settings import INVOICING, ISSUER, Invoicing, issuer_problems
from kenshin.receivables.parties import Issuer
from kenshin.store.book import Book
from kenshin.store.schema import FORMAT_VERSION, has_book_header

SUFFIX = ".kenshin"


def default_folder() -> Path:
    """The user's own local data folder, which no cloud service syncs."""
    import platformdirs

    return platformdirs.user_data_path("Kenshin", appauthor=False)


def is_book(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return has_book_header(file.read(100))
    except OSError:
        return False


def create_book(path: Path, issuer: Issuer, takes_relief: bool = True) -> Book:
    refuse_any(issuer_problems(issuer))
    if path.exists() or path.is_symlink():
        raise Refused(Problem(_("A file of this name exists already. Choose another name."), place=str(path)))
    # It gets its name only when it is whole.
    with replacing(path) as scratch:
        scratch.touch(mode=0o600)
        with Book(scratch) as book:
            book.migrate()
            with book.transaction():
                book.settings.save(ISSUER, issuer)
                book.settings.save(INVOICING, Invoicing(takes_relief=takes_relief))
    return open_book(path)


def open_book(path: Path, write: bool = True) -> Book:
    """Only one program at a time may open a book to `write`; any number may read it."""
    try:
        path.open("rb").close()
    except OSError as error:
        raise file_refusal(error, path) from error
    book = Book(path)
    try:
        outdated = book.format_version() < FORMAT_VERSION
        if write or outdated:
            book.lock()
        if outdated:
            book.migrate()
    except BaseException:
        book.close()
        raise
    return book
