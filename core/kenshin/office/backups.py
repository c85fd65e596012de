"""Backups: daily and before big changes, with a copy in a second folder.

Every backup is verified, which means that the check passes on it. A damaged book gets none, and so never
pushes a sound one out.
"""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from datetime import date, datetime
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.files import file_refusal
from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.base.progress import Progress, unwatched
from kenshin.office.audit import check_book, check_since
from kenshin.office.verifying import mend_cache, open_to_read, refuse_faults, upgrade, verify
from kenshin.store import backups, schema
from kenshin.store.backups import Backup, Reason, backups_in, backups_of, folder_of
from kenshin.store.book import Book
from kenshin.store.connection import Damaged
from kenshin.store.page_sums import PageSums, sums_of
from kenshin.store.settings import Setting

__all__ = ["Backup", "Reason"]

_FAULTS_SHOWN = 5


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
    return next(iter(backups_of(book.path)), None)


def last_backup(book: Book) -> datetime | None:
    return latest.at if (latest := _latest(book)) else None


class WayBack(Problem, frozen=True):
    """The book is damaged, and this says what to do."""

    backup: Path | None = None


def _is_sound(backup: Backup) -> bool:
    """Format 1's backups had no full check, so the latest of them may be copies of the damage."""
    if schema.has_current_format(schema.header_of(backup.path)):
        return True
    try:
        with open_to_read(backup.path) as book:
            refuse_faults(check_book(book))
    except Refused:
        return False
    return True


def _way_back(path: Path, is_open: bool) -> list[Problem]:
    sound = next(filter(_is_sound, backups_of(path)), None)
    if sound is None:
        message = _(
            "The book is damaged, and there is no sound backup beside it. Restore one from another drive."
        )
        rescue = [Problem(_("If there is none, export what can still be read."))] if is_open else []
        return [WayBack(message), *rescue]
    at = f"{sound.at:%Y/%m/%d %H:%M:%S}"
    if is_open:
        message = _(
            "The book is damaged, so enter nothing more. Under Settings, Backups, go back to that of {at}.",
            at=at,
        )
    else:
        message = _("The book is damaged. Go back to the backup of {at}.", at=at)
    return [
        WayBack(message, backup=sound.path),
        Problem(_("The backup to restore is {path}", path=sound.path)),
    ]


def with_way_back(path: Path, damage: Damaged, *, is_open: bool) -> Damaged:
    PageSums(path).forget()
    copies = (".tmp", backups.SUFFIX)  # what was found in a copy of the book is the book's
    faults = (replace(p, place=str(path)) if p.place.endswith(copies) else p for p in damage.problems)
    return Damaged(*_way_back(path, is_open), *islice(faults, _FAULTS_SHOWN))


@contextmanager
def _showing_the_way_back(book: Book) -> Iterator[None]:
    try:
        yield
    except Damaged as damage:
        raise with_way_back(book.path, damage, is_open=True) from damage


def examine(book: Book, progress: Progress = unwatched) -> list[Problem]:
    """The full check. It raises `Damaged`, or returns a word on what it has mended."""
    with _showing_the_way_back(book):
        if book.connection.read_only and not book.connection.on_copy:
            # Checked in place, a large book would keep its writer waiting for a minute.
            with (
                TemporaryDirectory() as folder,
                backups.snapshot(book.connection, Path(folder, "book")) as copy,
            ):
                _check_copy(book, copy, progress)
        else:
            verify(book, progress)
    return take_remarks(book)


def _check_copy(book: Book, copy: Path, progress: Progress) -> None:
    with open_to_read(copy) as checked:
        is_stale = refuse_faults(check_book(checked, progress))
    if is_stale:
        mend_cache(book)


def take_remarks(book: Book) -> list[Problem]:
    remarks, book.remarks = book.remarks, []
    return list(dict.fromkeys(remarks))


@contextmanager
def _as_backup_failure() -> Iterator[None]:
    try:
        yield
    except Damaged:
        raise
    except Refused as refusal:
        raise Refused(_("No backup could be made. The book is as it was."), *refusal.problems) from refusal


def _copy(book: Book, reason: Reason, stack: ExitStack) -> tuple[Path, Callable[[], Path]]:
    """A copy of the book as it is, and the function that makes a backup of it. `stack` removes it otherwise.

    The copy is the latest backup, if nothing has changed since.
    """
    latest = _latest(book)
    lasts = latest and (latest.reason.kept_for_good or not reason.kept_for_good)
    if latest and lasts and backups.is_current(latest, book.connection):
        return latest.path, lambda: latest.path
    path = backups.new_path(folder_of(book.path), reason)
    with _as_backup_failure():
        copy = stack.enter_context(backups.snapshot(book.connection, path))

    def keep() -> Path:
        with _as_backup_failure():
            backups.name(copy, path)
        return path

    return copy, keep


def _verified_copy(book: Book, reason: Reason, stack: ExitStack, progress: Progress) -> Callable[[], Path]:
    """One that is asked for gets the full check. So does any other with a page that Kenshin did not write."""
    pages, latest, writer = book.connection.pages, _latest(book), not book.connection.read_only
    with _showing_the_way_back(book):
        with book.connection.exclusive():
            expected = pages.recorded() if writer else 0
            copy, keep = _copy(book, reason, stack)
        try:
            difference = expected ^ sums_of(copy)
        except OSError as error:
            raise file_refusal(error, book.path) from error
        if difference or reason is Reason.MANUAL:
            _check_copy(book, copy, progress)
            if writer:
                pages.amend(difference)
        elif reason is Reason.DAILY and latest:
            with open_to_read(copy) as checked:
                refuse_faults(check_since(checked, *backups.reach_of(latest), progress))
    return keep


def back_up(book: Book, reason: Reason = Reason.MANUAL, progress: Progress = unwatched) -> Path:
    """A verified backup of the book as it is. That is the last one, if nothing has changed since."""
    with ExitStack() as stack:
        return _verified_copy(book, reason, stack, progress)()


@contextmanager
def backed_up(book: Book, reason: Reason) -> Iterator[None]:
    """A transaction that commits only once the book as it was has a verified backup.

    The copy goes to the disk while the task works. Inside another transaction it is just a part of that one.
    """
    book.connection.require_writer()
    with book.connection.exclusive() as sqlite:
        is_inside = sqlite.in_transaction
    with ExitStack() as stack, ThreadPoolExecutor(max_workers=1, thread_name_prefix="backup") as pool:
        kept = None if is_inside else pool.submit(_verified_copy(book, reason, stack, unwatched))
        with book.transaction():
            yield
            if kept:
                kept.result()


def migrate_with_backup(book: Book) -> None:
    """Bring the book to today's format. It commits only after the full check, and the old file's backup."""
    with ExitStack() as stack:
        _file, keep = _copy(book, Reason.MIGRATION, stack)
        with book.transaction():
            upgrade(book)
            verify(book)
            keep()
    book.connection.pages.vouch()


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
            back_up(book, Reason.DAILY, progress)
        return copy_to_second_folder(book, progress)
    except Refused as refusal:
        return list(refusal.problems)
