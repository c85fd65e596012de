"""Choosing a backup and restoring it, in the settings and when a book will not open."""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import N_, _
from kenshin.base.progress import Progress
from kenshin.office.door.backups import SUFFIX, Backup, Reason, backup_at, is_of_another_book
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import confirm
from kenshin_desktop.widgets.files import choose_file
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import run_task

_REASONS = {
    Reason.DAILY: N_("The daily backup"),
    Reason.ISSUE: N_("Before issuing"),
    Reason.IMPORT: N_("Before importing"),
    Reason.MANUAL: N_("Taken by hand"),
    Reason.MIGRATION: N_("Before an update"),
    Reason.REPLACED: N_("The book that a restore replaced"),
}


def moment(at: datetime) -> str:
    return f"{at:%Y/%m/%d %H:%M:%S}"


def backup_table(empty: EmptyState) -> DataTable[Backup]:
    columns: list[Column[Backup]] = [
        Column(_("Date and time"), lambda backup: moment(backup.at)),
        Column(_("Occasion"), lambda backup: _(_REASONS[backup.reason])),
        Column(_("File size"), lambda b: b.size, "number", text=lambda b: f"{b.size / 1024**2:,.1f} MB"),
        Column(_("Folder"), lambda backup: str(backup.path.parent)),
    ]
    return DataTable(_("Backups"), columns, key=lambda backup: backup.path, empty=empty)


def choose_backup(parent: QWidget) -> Path | None:
    return choose_file(parent, _("Restore a backup…"), (SUFFIX,))


def confirm_restore(
    parent: QWidget,
    backup: Path,
    book: Path,
    restore: Callable[[Progress], Path | None],
    then: Callable[[Path | None], object],
) -> None:
    known = backup_at(backup)
    message = _(
        "The book goes back to this backup: {backup}\n\n"
        "What was entered or issued since then has to be done again, and its invoice numbers are used again. "
        "The present book is kept among the backups.",
        backup=moment(known.at) if known else backup.name,
    )
    title, verb = _("Restore this backup?"), _("Restore")
    if is_of_another_book(backup, book):
        title, verb = _("This backup is of another book"), _("Replace with the other book")
        message = _(
            "This file was not taken of “{book}”: {backup}\n\n"
            "If you go on, all customers, invoices and payments give way to those of the other book. "
            "The present book is kept among the backups.",
            book=book.stem,
            backup=backup,
        )
    restoring = _("Restoring the backup")
    confirm(parent, title, message, verb, lambda: run_task(parent, restoring, restore, then), danger=True)
