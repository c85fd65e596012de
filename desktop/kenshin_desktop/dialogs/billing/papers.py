"""Invoices on paper: the preview, and saving a PDF for each customer."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from kenshin.base.i18n import _
from kenshin.base.progress import Progress
from kenshin.receivables.invoice import Invoice
from kenshin_desktop.dialogs.batch_preview import PaperBatch, preview_batch
from kenshin_desktop.session import Session
from kenshin_desktop.widgets.buttons import Button, MenuItem
from kenshin_desktop.widgets.dialogs import inform
from kenshin_desktop.widgets.files import choose_folder
from kenshin_desktop.widgets.pdf_preview import preview_pdf
from kenshin_desktop.work import run_task


def preview_invoices(
    parent: QWidget, session: Session, numbers: Sequence[int], onward: MenuItem = None, prints: bool = False
) -> None:
    """Those that it saves or prints are marked as printed. `onward` closes it for the next step."""
    if not numbers:
        return
    office = session.office
    buttons: list[Button] = []

    def preview() -> QWidget:
        return QApplication.activeModalWidget() or parent

    if onward:
        button = Button(onward[0], lambda: button.window().close())
        button.clicked.connect(lambda: onward[1]())
        buttons.append(button)
    if len(numbers) > 1:
        text = _("Save one for each customer…")
        buttons.append(Button(text, lambda: save_each_invoice(preview(), session, numbers)))
    customers, printed_before = office.printing.printing_states(numbers)
    batch = PaperBatch(
        title=office.billing.paper_title(numbers),
        items=numbers,
        customer=customers.__getitem__,
        write=office.billing.write_invoices,
        on_output=office.printing.mark_printed,
        on_lost=lambda lost: office.printing.mark_unprinted(set(lost) - printed_before),
    )
    preview_batch(parent, office, batch, buttons, prints)


def preview_drafts(parent: QWidget, session: Session, drafts: Sequence[Invoice]) -> None:
    preview_pdf(parent, _("Draft invoices"), partial(session.office.billing.write_drafts, drafts))


def save_each_invoice(parent: QWidget, session: Session, numbers: Sequence[int]) -> None:
    office, title = session.office, _("Save a PDF for each customer")
    folder = choose_folder(parent, title) if numbers else None
    if folder is None:
        return

    def save(progress: Progress) -> list[Path]:
        paths = office.billing.write_each_invoice(numbers, folder, progress)
        office.printing.mark_printed(numbers)
        return paths

    def report(paths: list[Path]) -> None:
        inform(parent, title, _("{count} PDF files were saved in {folder}.", count=len(paths), folder=folder))

    run_task(parent, title, save, report)
