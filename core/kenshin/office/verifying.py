"""What makes a file fit to be trusted: bringing it to today's format, checking it, and mending its cache."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.base.progress import Progress, unwatched
from kenshin.office.audit import StaleCache, check_book
from kenshin.office.ledger.posting import rework_accounts
from kenshin.office.settings import ISSUER
from kenshin.store import backups, schema
from kenshin.store.book import Book
from kenshin.store.connection import Damaged, suspecting


def _rebuilt() -> Problem:
    return Problem(
        _(
            "Some stored balances did not agree with the ledger, and were worked out again from it. "
            "Invoices and payments are unchanged."
        )
    )


def _rebuild_accounts(book: Book) -> None:
    book.accounts.clear()
    rework_accounts(book, book.contracts.by_key())


def upgrade(book: Book) -> None:
    """Bring a book of an older format to today's. Its accounts are worked out by today's rules."""
    with suspecting(book.path), book.transaction():
        held = set(book.accounts.values("customer", "balance", "deposit"))
        book.migrate()
        _rebuild_accounts(book)
        if held != set(book.accounts.values("customer", "balance", "deposit")):
            book.remarks.append(_rebuilt())


def open_to_read(path: Path) -> Book:
    """The file stays as it is. One of an older format is read through a passing copy in today's."""
    book = Book(path)
    try:
        if book.format_version() < schema.FORMAT_VERSION:
            book.connection.move_to_copy()
            upgrade(book)
        book.connection.refuse_writes()
        with suspecting(path):
            book.settings.get(ISSUER)
    except BaseException:
        book.close()
        raise
    return book


def refuse_faults(problems: Sequence[Problem]) -> bool:
    """Of a check's findings. Returns whether the cache is stale, which is no fault."""
    if faults := [problem for problem in problems if not isinstance(problem, StaleCache)]:
        raise Damaged(*faults)
    return bool(problems)


def verify(book: Book, progress: Progress = unwatched) -> None:
    """The full check, and the mending of a stale cache. Raises `Damaged`."""
    if refuse_faults(check_book(book, progress)):
        mend_cache(book)


def mend_cache(book: Book) -> None:
    """Leaves a word in `book.remarks`. A reader does it as a writer, if there is no other.

    A backup, or a book of an older format, stays as it is.
    """
    if not book.connection.read_only:
        with book.transaction():
            _rebuild_accounts(book)
            book.connection.log_event("rebuilds")
        book.remarks.append(_rebuilt())
        return
    remark = Problem(_("Some stored balances do not agree with the ledger. Check the book in the window."))
    if book.path.suffix != backups.SUFFIX and not book.connection.on_copy:
        with suppress(Refused), Book(book.path) as writer:
            writer.lock()
            mend_cache(writer)
            remark = _rebuilt()
    book.remarks.append(remark)
