"""Backups: daily and before big changes, with a copy in a second folder, and restoring one."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager, suppress
from datetime import date, datetime
from pathlib import Path

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.base.progress import Progress, unwatched
from kenshin.store import backups
from kenshin.store.backups import Backup, Reason, backups_in, folder_of
from kenshin.store.book import Book
from kenshin.store.connection import Damaged
from kenshin.store.lock import WriterLock
from kenshin.store.settings import Setting

__all__ = ["Backup", "Reason"]


class BackupChoices(Struct, frozen=True):
    second_folder: str = ""


CHOICES = Setting("backups", BackupChoices())


def second_folder(book: Book) -> Path | None:
    return Path(folder) if (folder := book.settings.get(CHOICES).second_folder) else None


def choose_second_folder(book: Book, folder: Path | None) -> None:
    if folder and folder.resolve().is_relative_to(folder_of(book.path).resolve()):
        raise Refused(_("The backups are in this folder already. Choose another, best on another drive."))
    if folder and folder.resolve() == book.path.parent.resolve():
        raise Refused(_("The book itself is in this folder. Choose another, best on another drive."))
    with book.transaction():
        book.settings.save(CHOICES, BackupChoices(str(folder.resolve()) if folder else ""))


def list_backups(path: Path, second: Path | None = None) -> list[Backup]:
    """Those of the book at `path`, newest first, with any that only the `second` folder has."""
    own = backups_in(folder_of(path))
    names = {backup.path.name for backup in own}
    copies = backups_in(folder_of(path, second)) if second else []
    return sorted([*own, *(copy for copy in copies if copy.path.name not in names)], reverse=True)


def _latest(book: Book) -> Backup | None:
    return next((each for each in list_backups(book.path) if each.reason is not Reason.REPLACED), None)


def last_backup(book: Book) -> datetime | None:
    return latest.at if (latest := _latest(book)) else None


@contextmanager
def _as_backup_failure() -> Iterator[None]:
    try:
        yield
    except Damaged:
        raise
    except Refused as refusal:
        raise Refused(_("No backup could be made. The book is as it was."), *refusal.problems) from refusal


def _start(book: Book, reason: Reason) -> Callable[[], Path]:
    """Copy the book now. The function returned verifies the copy, which takes far longer, and names it."""
    latest = _latest(book)
    lasts = latest and (latest.reason.kept_for_good or not reason.kept_for_good)
    if latest and lasts and backups.is_current(latest, book.connection):
        return lambda: latest.path
    path = backups.new_path(folder_of(book.path), reason)
    with _as_backup_failure(), ExitStack() as stack:
        copy = stack.enter_context(backups.private_file(path))
        written = backups.snapshot(book.connection, copy)
        naming = stack.pop_all()

    def finish() -> Path:
        with _as_backup_failure(), naming:
            backups.verify(copy, book.path)
        with suppress(OSError):
            os.utime(path, ns=(written, written))  # by which `is_current` knows it
        backups.thin(path.parent, path)
        return path

    return finish


def back_up(book: Book, reason: Reason = Reason.MANUAL) -> Path:
    """A verified backup of the book as it is. That is the last one, if nothing has changed since."""
    return _start(book, reason)()


@contextmanager
def backed_up(book: Book, reason: Reason) -> Iterator[None]:
    """A transaction that commits only once the book as it was has a verified backup.

    The copy is verified while the task works. Inside another transaction it is just a part of that one.
    """
    with book.connection.exclusive() as sqlite:
        finish = None if sqlite.in_transaction else _start(book, reason)
    with ThreadPoolExecutor(max_workers=1, thread_name_prefix="backup") as pool:
        verified = pool.submit(finish) if finish else None
        with book.transaction():
            yield
            if verified:
                verified.result()


def copy_to_second_folder(book: Book, progress: Progress = unwatched) -> list[Problem]:
    """Give it the latest backup. Returns warnings: a USB drive that is not plugged in stops nothing."""
    folder, latest = second_folder(book), _latest(book)
    if folder is None or latest is None:
        return []
    if not os.path.isdir(folder):  # noqa: PTH112 (`Path.is_dir` raises for a drive that is not ready)
        message = _("The second backup folder is not there, so it got no copy. Connect its drive.")
        return [Problem(message, place=str(folder))]
    try:
        backups.mirror(latest, folder_of(book.path, folder), progress)
    except Refused as refusal:
        cause = refusal.problems[0].message
        return [Problem(_("The second backup folder got no copy. {cause}", cause=cause), place=str(folder))]
    return []


def keep_backups(book: Book, progress: Progress = unwatched) -> list[Problem]:
    """Take today's backup if there is none, and bring the second folder up to date. Returns warnings."""
    try:
        if not (last := last_backup(book)) or last.date() != date.today():
            back_up(book, Reason.DAILY)
        return copy_to_second_folder(book, progress)
    except Refused as refusal:
        return list(refusal.problems)


def restore_file(backup: Path, path: Path, progress: Progress = unwatched) -> Path | None:
    """Restore over a book that is closed, however damaged, or gone. Returns where the old file is kept."""
    with closing(WriterLock(path)):
        kept = backups.put_back(backup, path, progress)
        with Book(path) as book:
            _resume(book, backup)
    return kept


def restore(book: Book, backup: Path, progress: Progress = unwatched) -> Path | None:
    """The same for a book that is open for writing. It stays open."""
    with book.connection.exclusive():
        with book.connection.disconnected():
            kept = backups.put_back(backup, book.path, progress)
        _resume(book, backup)
    return kept


def _resume(book: Book, backup: Path) -> None:
    book.migrate()  # the backup itself is the copy from before
    with book.transaction():
        book.connection.log_event("restores", file=backup.name)
