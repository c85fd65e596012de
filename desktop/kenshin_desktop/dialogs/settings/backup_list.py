"""Choosing a backup and restoring it, in the settings and when a book will not open."""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import N_, _
from kenshin.base.progress import Progress
from kenshin.office.door.backups import SUFFIX, Backup, Reason, backup_at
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
    confirm(
        parent,
        _("Restore this backup?"),
        message,
        _("Restore"),
        lambda: run_task(parent, _("Restoring the backup"), restore, then),
        danger=True,
    )
