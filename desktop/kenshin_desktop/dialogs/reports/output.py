"""Taking a report out of the program."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.documents.report import Report
from kenshin.office.door.reports import write_sheets
from kenshin_desktop.session import Session
from kenshin_desktop.widgets.files import choose_save_path
from kenshin_desktop.widgets.pdf_preview import preview_pdf
from kenshin_desktop.work import run_task


def preview_report(parent: QWidget, session: Session, title: str, make: Callable[[], Report]) -> None:
    office, today = session.office, session.today()
    preview_pdf(parent, title, lambda path, progress: office.reports.write_pdf(make(), today, path, progress))


def save_sheets(parent: QWidget, session: Session, title: str, make: Callable[[], Report]) -> None:
    if path := choose_save_path(parent, _("Save for Excel…"), title, (".xlsx", ".csv")):
        run_task(
            parent,
            title,
            lambda _progress: write_sheets(make(), path),
            lambda _none: session.notify(_("Saved to {path}.", path=path)),
        )
