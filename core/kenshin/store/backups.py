"""Backups as files: whole copies of a book in a folder, named by when and why they were taken.

A copy gets its name only once it is on the disk and SQLite has found it sound, so a backup that can be
listed can be restored. The one exception is the file that a restore replaced, which is kept as it was.
"""

import os
import shutil
import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from enum import StrEnum
from pathlib import Path

from msgspec import Struct

from kenshin.base.files import file_refusal, move, replacing
from kenshin.base.progress import Progress, unwatched
from kenshin.store.connection import Connection, damaged, explaining
from kenshin.store.schema import readable_format

SUFFIX = ".kenshin-backup"

_FOLDER_ENDING = "-backups"
_STAMP = "%Y-%m-%d_%H%M%S.%f"
_HEADER_BYTES = 100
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


def new_path(folder: Path, reason: Reason) -> Path:
    return folder / f"{datetime.now():{_STAMP}}_{reason}{SUFFIX}"


@contextmanager
def private_file(path: Path) -> Iterator[Path]:
    """As `replacing`, for a file that only its owner can read."""
    with replacing(path) as scratch:
        path.parent.mkdir(mode=0o700, exist_ok=True)
        scratch.touch(mode=0o600)
        yield scratch


def _state(path: Path) -> tuple[bytes, int]:
    """The header counts commits. The time tells apart two histories of equal length, as after a restore."""
    with path.open("rb") as file:
        return file.read(_HEADER_BYTES), path.stat().st_mtime_ns


def is_current(backup: Backup, connection: Connection) -> bool:
    """Nothing has been saved in the book since."""
    with connection.exclusive(), suppress(OSError):
        return (
            _state(backup.path) == _state(connection.path) and backup.size == connection.path.stat().st_size
        )
    return False


def snapshot(connection: Connection, copy: Path) -> int:
    """Copy the file between two commits. Returns when it was last written, in nanoseconds."""
    with connection.exclusive() as sqlite:
        sqlite.execute("BEGIN")
        try:
            sqlite.execute("PRAGMA user_version").fetchall()  # takes the lock that holds off any writer
            written = connection.path.stat().st_mtime_ns
            shutil.copyfile(connection.path, copy)
        finally:
            sqlite.rollback()
    return written


def _flush(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())


def verify(copy: Path, original: Path) -> None:
    """Put `copy` on the disk and check every page. A fault is reported as the `original`'s."""
    _flush(copy)
    with explaining(original), closing(sqlite3.connect(copy)) as sqlite:
        readable_format(sqlite, original)
        if sqlite.execute("PRAGMA quick_check(1)").fetchall() != [("ok",)]:
            raise damaged(original)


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
            verify(scratch, target)
        thin(folder, target)


def put_back(backup: Path, book: Path, progress: Progress = unwatched) -> Path | None:
    """Make `book`, which nobody has open, a copy of `backup`. Returns where the replaced file is kept."""
    kept = new_path(folder_of(book), Reason.REPLACED) if book.exists() else None
    with private_file(book) as restored:
        _copy(backup, restored, progress)
        verify(restored, backup)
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
