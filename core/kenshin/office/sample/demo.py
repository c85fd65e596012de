"""A sample book to try the program on."""

from contextlib import suppress
from datetime import date
from itertools import count
from pathlib import Path

from kenshin.base.files import make_folder
from kenshin.base.problems import Refused
from kenshin.base.progress import Progress, unwatched
from kenshin.office.arrears.notices import notices_to_print, write_notices
from kenshin.office.billing.invoices import month_to_print, write_invoices
from kenshin.office.books import SAMPLE, SUFFIX, create_book, default_folder, open_book
from kenshin.office.sample.cast import ISSUER
from kenshin.office.sample.history import SampleHistory, open_month


def make_sample(folder: Path, today: date, progress: Progress = unwatched) -> Path:
    """A new sample book in `folder`. One that is there already is left alone."""
    make_folder(folder)
    names = (folder / f"sample{f'-{n}' if n > 1 else ''}{SUFFIX}" for n in count(1))
    path = next(name for name in names if not name.exists())
    try:
        with create_book(path, ISSUER) as book:
            SampleHistory(book, today).play(progress)
            with book.transaction():
                book.settings.save(SAMPLE, True)
    except BaseException:
        path.unlink(missing_ok=True)
        raise
    return path


def current_sample(today: date, progress: Progress = unwatched) -> Path:
    """This month's sample book in the default folder, as the user left it, or else a new one."""
    folder = default_folder() / "samples" / open_month(today)
    for path in sorted(folder.glob(f"*{SUFFIX}")):
        with suppress(Refused), open_book(path, write=False) as book:
            if book.settings.get(SAMPLE):  # not one that was interrupted
                return path
    return make_sample(folder, today, progress)


def make_demo(folder: Path, today: date) -> list[Path]:
    """The sample book, then the PDFs of its last whole month's invoices and of its latest notices."""
    path, month = make_sample(folder, today), open_month(today).plus(-1)
    with open_book(path, write=False) as book:
        day = book.notices.latest(1)[0].issued_on
        invoices, notices = folder / f"invoices-{month}.pdf", folder / f"notices-{day}.pdf"
        write_invoices(book, month_to_print(book, month), invoices)
        write_notices(book, notices_to_print(book, day), notices)
    return [path, invoices, notices]
