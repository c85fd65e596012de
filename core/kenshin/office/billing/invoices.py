"""Finding issued invoices, and putting them on paper."""

from collections.abc import Collection, Sequence
from datetime import datetime
from pathlib import Path

from kenshin.base.files import make_folder, safe_name
from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.base.progress import Progress, unwatched, watched
from kenshin.office.settings import ENVELOPE, pictures
from kenshin.receivables.invoice import Invoice, invoice_label
from kenshin.records.billing import InvoiceSummary, Printing
from kenshin.store.book import Book
from kenshin.store.queries import cancelled_invoices


def invoices_in_force(book: Book, **filters: object) -> list[InvoiceSummary]:
    cancelled = cancelled_invoices(book)
    return [invoice for invoice in book.invoices.where(**filters) if invoice.number not in cancelled]


def month_to_print(book: Book, month: Month) -> list[int]:
    if invoices := invoices_in_force(book, month=month):
        return [invoice.number for invoice in invoices]
    raise Refused(_("No invoice is issued for {month}. Issue them first.", month=month))


def write_invoices(book: Book, numbers: Sequence[int], path: Path, progress: Progress = unwatched) -> None:
    """As one PDF."""
    from kenshin.documents import invoice

    papers, envelope = book.invoice_papers.each(numbers), book.settings.get(ENVELOPE)
    invoice.write_invoices(
        path, papers, len(numbers), envelope, progress, cancelled_invoices(book), pictures(book)
    )


def write_each_invoice(
    book: Book, numbers: Sequence[int], folder: Path, progress: Progress = unwatched
) -> list[Path]:
    """As a PDF each, named by month, customer and number."""
    make_folder(folder)
    paths = []
    for summary in watched(book.invoices.where(number=numbers), progress):
        stem = safe_name(f"{summary.month}_{summary.customer}_{summary.name}")
        paths.append(folder / f"{stem}_{invoice_label(summary.number)}.pdf")
        write_invoices(book, [summary.number], paths[-1])
    return paths


def write_drafts(book: Book, drafts: Sequence[Invoice], path: Path, progress: Progress = unwatched) -> None:
    from kenshin.documents import invoice

    invoice.write_invoices(
        path, drafts, len(drafts), book.settings.get(ENVELOPE), progress, pictures=pictures(book)
    )


def mark_printed(book: Book, numbers: Collection[int]) -> None:
    now = datetime.now().replace(microsecond=0)
    with book.transaction():
        book.printings.put([Printing(number, now) for number in numbers])


def mark_unprinted(book: Book, numbers: Collection[int]) -> None:
    with book.transaction():
        book.printings.discard(book.printings.where(invoice=numbers))


def printing_states(book: Book, numbers: Collection[int]) -> tuple[dict[int, str], set[int]]:
    """The customer of each invoice, and those invoices that have been printed."""
    customers = dict(book.invoices.values("number", "customer", number=numbers))
    return customers, {number for (number,) in book.printings.values("invoice", invoice=numbers)}
