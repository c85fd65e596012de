"""Putting a backup in a book's place."""

from contextlib import closing
from functools import partial
from pathlib import Path

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.base.progress import Progress, unwatched
from kenshin.office.verifying import upgrade, verify
from kenshin.store import schema
from kenshin.store.backups import backups_of, put_back
from kenshin.store.book import Book
from kenshin.store.connection import Damaged
from kenshin.store.identity import identity_of
from kenshin.store.lock import WriterLock
from kenshin.store.page_sums import PageSums


def is_of_another_book(backup: Path, path: Path) -> bool:
    """A book that is too damaged to say which it is, or is gone, is known by its own backups."""
    own = (each.path for each in backups_of(path))
    ours, theirs = next(filter(None, map(identity_of, (path, *own))), None), identity_of(backup)
    return bool(ours and theirs and ours != theirs)


def _prepare(backup: Path, progress: Progress, copy: Path) -> None:
    """All that can fail happens to the copy, before the book is touched."""
    try:
        with Book(copy) as book:
            if book.format_version() < schema.FORMAT_VERSION:
                upgrade(book)
            verify(book, progress)
            with book.transaction():
                book.connection.log_event("restores", file=backup.name)
    except Damaged as damage:
        message = _("This file is damaged, or it is no backup. Nothing was changed. Choose an older backup.")
        raise Damaged(Problem(message, place=str(backup))) from damage
    except Refused as refusal:
        raise Refused(*(replace(problem, place=str(backup)) for problem in refusal.problems)) from refusal


def _put_back(backup: Path, path: Path, progress: Progress) -> Path | None:
    kept = put_back(backup, path, partial(_prepare, backup, progress), progress)
    PageSums(path).vouch()
    return kept


def restore_file(backup: Path, path: Path, progress: Progress = unwatched) -> Path | None:
    """Restore over a book that is closed, however damaged, or gone. Returns where the old file is kept."""
    with closing(WriterLock(path)):
        return _put_back(backup, path, progress)


def restore(book: Book, backup: Path, progress: Progress = unwatched) -> Path | None:
    """The same for a book that is open for writing. It stays open."""
    book.connection.require_writer()
    with book.connection.disconnected():
        return _put_back(backup, book.path, progress)
