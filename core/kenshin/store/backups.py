"""Backups as files: whole copies of a book in a folder, named by when and why they were taken.

A copy gets its name only once it is on the disk and has been found sound, so a backup that can be
listed can be restored. The one exception is the file that a restore replaced, which is kept as it was.
"""

import os
import shutil
import sqlite3
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from uuid import uuid4

from msgspec import Struct

from kenshin.base.files import file_refusal, move, replacing
from kenshin.base.progress import Progress, unwatched
from kenshin.store.connection import Connection, damaged

SUFFIX = ".kenshin-backup"

_FOLDER_ENDING = "-backups"
_STAMP = "%Y-%m-%d_%H%M%S.%f"
_CHUNK_BYTES = 8 * 1024 * 1024
_ABANDONED_AFTER_SECONDS = 3600

_NEWEST_KEPT = 5
_FIRST_OF_EACH = (("%Y-%m-%d", 7), ("%Y-%m", 12), ("%Y", 10))
"""Days, months and years, and for how many of them the first backup is kept."""


class Reason(StrEnum):
    DAILY = "daily"
    ISSUE = "issue"
    IMPORT = "import"
    MANUAL = "manual"
    MIGRATION = "migration"
    REPLACED = "replaced"

    @property
    def kept_for_good(self) -> bool:
        return self in (Reason.MIGRATION, Reason.REPLACED)


class Backup(Struct, frozen=True, order=True):
    at: datetime
    reason: Reason
    path: Path
    size: int


def folder_of(book: Path, under: Path | None = None) -> Path:
    """Where the book's backups go: beside it, or else `under` another folder."""
    return (under or book.parent) / f"{book.name}{_FOLDER_ENDING}"


def backup_at(path: Path) -> Backup | None:
    """Nothing for a file of another name, which is not ours and is never touched."""
    stamp, _separator, reason = path.stem.rpartition("_")
    try:
        return Backup(datetime.strptime(stamp, _STAMP), Reason(reason), path, path.stat().st_size)
    except (ValueError, OSError):
        return None


def book_name(backup: Path) -> str:
    """The name of the book that a backup was taken of, as far as its place tells."""
    folder = backup.parent.name
    return Path(folder.removesuffix(_FOLDER_ENDING)).stem if folder.endswith(_FOLDER_ENDING) else "Kenshin"


def backups_in(folder: Path) -> list[Backup]:
    """Newest first."""
    try:
        return sorted(filter(None, map(backup_at, folder.glob(f"*{SUFFIX}"))), reverse=True)
    except OSError:
        return []


def backups_of(book: Path) -> list[Backup]:
    """Those beside it, newest first. What a restore replaced may be damaged, or another book."""
    return [each for each in backups_in(folder_of(book)) if each.reason is not Reason.REPLACED]


def new_path(folder: Path, reason: Reason) -> Path:
    return folder / f"{datetime.now():{_STAMP}}_{reason}{SUFFIX}"


@contextmanager
def private_file(path: Path) -> Iterator[Path]:
    """As `replacing`, for a file that only its owner can read."""
    with replacing(path) as scratch:
        path.parent.mkdir(mode=0o700, exist_ok=True)
        scratch.touch(mode=0o600)
        yield scratch


def _are_alike(one: Path, other: Path) -> bool:
    """Byte for byte: a bit that flips changes neither a file's time nor its size."""
    with one.open("rb") as first, other.open("rb") as second:
        while (chunk := first.read(_CHUNK_BYTES)) == second.read(_CHUNK_BYTES):
            if not chunk:
                return True
    return False


def is_current(backup: Backup, connection: Connection) -> bool:
    """The book is still exactly this backup."""
    with connection.exclusive(), suppress(OSError):
        return _are_alike(backup.path, connection.path)
    return False


@contextmanager
def snapshot(connection: Connection, path: Path) -> Iterator[Path]:
    """A copy of the book between two commits. It is removed again, unless `name` has made it `path`."""
    copy = path.with_name(f".{uuid4().hex[:12]}.tmp")
    try:
        try:
            path.parent.mkdir(mode=0o700, exist_ok=True)
            copy.touch(mode=0o600)
            with connection.exclusive(), closing(sqlite3.connect(connection.path)) as sqlite:
                sqlite.execute("BEGIN")
                sqlite.execute("PRAGMA user_version").fetchall()  # takes the lock that holds off any writer
                shutil.copyfile(connection.path, copy)
        except OSError as error:
            raise file_refusal(error, path) from error
        yield copy
    finally:
        with suppress(OSError):
            copy.unlink()


def _flush(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())


def name(copy: Path, path: Path) -> None:
    """Make a backup of a copy that is verified. Only now may older ones go."""
    try:
        _flush(copy)
        move(copy, path)
    except OSError as error:
        raise file_refusal(error, path) from error
    thin(path.parent, path)


def reach_of(backup: Backup) -> tuple[int, int]:
    """Its last ledger entry and its last invoice; none if it cannot be read."""
    sql = "SELECT (SELECT max(id) FROM entries), (SELECT max(number) FROM invoices)"
    with suppress(sqlite3.DatabaseError, ValueError), closing(sqlite3.connect(backup.path)) as sqlite:
        entry, invoice = sqlite.execute(sql).fetchone()
        return entry or 0, invoice or 0
    return 0, 0


def _copy(source: Path, copy: Path, progress: Progress) -> None:
    try:
        size, reading = source.stat().st_size, source.open("rb")
    except OSError as error:
        raise file_refusal(error, source) from error
    with reading, copy.open("wb") as writing:
        while chunk := reading.read(_CHUNK_BYTES):
            progress(writing.tell(), size)
            writing.write(chunk)


def mirror(backup: Backup, folder: Path, progress: Progress = unwatched) -> None:
    """Give `folder` a verified copy, unless it has one."""
    target = folder / backup.path.name
    if all(other.path != target for other in backups_in(folder)):
        with private_file(target) as scratch:
            _copy(backup.path, scratch, progress)
            _flush(scratch)
            if not _are_alike(backup.path, scratch):
                raise damaged(target)
        thin(folder, target)


def put_back(backup: Path, book: Path, verify: Callable[[Path], None], progress: Progress) -> Path | None:
    """Make `book`, which nobody has open, a copy of `backup` that `verify` has passed.

    Returns where the replaced file is kept.
    """
    kept = new_path(folder_of(book), Reason.REPLACED) if book.exists() else None
    with private_file(book) as restored:
        _copy(backup, restored, progress)
        verify(restored)
        _flush(restored)
        if kept:
            with private_file(kept) as scratch:
                _copy(book, scratch, progress)
                _flush(scratch)
        # Left in place, a crash's journal would be played into the restored file.
        journal = Path(f"{book}-journal")
        if kept and journal.exists():
            move(journal, Path(f"{kept}-journal"))
        journal.unlink(missing_ok=True)
    return kept


def surplus(backups: Sequence[Backup]) -> list[Backup]:
    """Those that thinning removes. Only days with a backup count, so a long pause loses none."""
    thinned = sorted((backup for backup in backups if not backup.reason.kept_for_good), reverse=True)
    kept = set(thinned[:_NEWEST_KEPT])
    for period, count in _FIRST_OF_EACH:
        firsts = {backup.at.strftime(period): backup for backup in thinned}
        kept.update(list(firsts.values())[:count])
    return [backup for backup in thinned if backup not in kept]


def thin(folder: Path, just_taken: Path) -> None:
    """Remove surplus backups, and the half-written ones that a crash left."""
    # With a clock that was set back, the one just taken is not the newest.
    doomed = [backup.path for backup in surplus(backups_in(folder)) if backup.path != just_taken]
    with suppress(OSError):
        abandoned = time.time() - _ABANDONED_AFTER_SECONDS
        doomed += [path for path in folder.glob(".*.tmp") if path.stat().st_mtime < abandoned]
    for path in doomed:
        with suppress(OSError):
            path.unlink()
