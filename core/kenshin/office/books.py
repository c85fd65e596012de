"""Making and opening books.

Migrating, restoring and checking need much of the office, so they are imported only when they are called for.
"""

from itertools import count
from pathlib import Path

from kenshin.base.files import file_refusal, make_folder, replacing, safe_name
from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.base.progress import Progress, unwatched
from kenshin.office.settings import INVOICING, ISSUER, Invoicing, issuer_problems
from kenshin.receivables.parties import Issuer
from kenshin.store import backups, schema
from kenshin.store.book import Book
from kenshin.store.connection import Damaged, suspecting
from kenshin.store.page_sums import PageSums
from kenshin.store.settings import Setting

SUFFIX = ".kenshin"
SAMPLE = Setting("sample", False)
"""Everyone in the book is made up."""


def default_folder() -> Path:
    """The user's own local data folder, which no cloud service syncs."""
    import platformdirs

    return platformdirs.user_data_path("Kenshin", appauthor=False)


def new_book_path(name: str) -> Path:
    """A place in the default folder that neither a book nor a lost book's backups have."""
    folder, stem = default_folder(), safe_name(name)
    make_folder(folder)
    paths = (folder / f"{stem}{f'-{n}' if n > 1 else ''}{SUFFIX}" for n in count(1))
    return next(path for path in paths if not path.exists() and not backups.folder_of(path).exists())


def own_books() -> list[Path]:
    """Those in the default folder."""
    return sorted(default_folder().glob(f"*{SUFFIX}"))


def is_book(path: Path) -> bool:
    return schema.has_book_header(schema.header_of(path))


def opens_quickly(path: Path) -> bool:
    """It needs no migration, and no crash has left work to undo."""
    return schema.has_current_format(schema.header_of(path)) and not Path(f"{path}-journal").exists()


def restore_as_new_book(backup: Path, progress: Progress = unwatched) -> Path:
    from kenshin.office.restoring import restore_file

    path = new_book_path(backups.book_name(backup))
    restore_file(backup, path, progress)
    return path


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
    PageSums(path).vouch()
    return open_book(path)


def _refuse_backup(path: Path) -> None:
    if path.suffix == backups.SUFFIX:
        message = _("This is a backup, which must stay as it is. Restore it to work on it.")
        raise Refused(Problem(message, place=str(path)))


def open_book(path: Path, write: bool = True) -> Book:
    """Only one program at a time may open a book to `write`; any number may read it."""
    try:
        path.open("rb").close()
    except OSError as error:
        raise file_refusal(error, path) from error
    try:
        return _open_to_write(path) if write else _open_to_read(path)
    except Damaged as damage:
        if path.suffix == backups.SUFFIX or not (is_book(path) or backups.backups_of(path)):
            raise
        from kenshin.office.backups import with_way_back

        raise with_way_back(path, damage, is_open=False) from damage


def _open_to_read(path: Path) -> Book:
    from kenshin.office.verifying import open_to_read

    return open_to_read(path)


def _open_to_write(path: Path) -> Book:
    book = Book(path)
    try:
        book.format_version()  # before a lock is left beside what is no book
        _refuse_backup(path)
        book.lock()
        if book.format_version() < schema.FORMAT_VERSION:
            from kenshin.office.backups import migrate_with_backup

            migrate_with_backup(book)
        with suspecting(path):  # refuses a book that is too damaged to open
            book.settings.get(ISSUER)
    except BaseException:
        book.close()
        raise
    return book


def not_a_book(output: Path) -> Path:
    """For a file that is about to be written."""
    if is_book(output):
        raise Refused(
            Problem(_("This file is a book, and is not overwritten. Choose another name."), place=str(output))
        )
    return output
