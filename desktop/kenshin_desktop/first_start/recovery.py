"""Restoring a book that is too damaged to open, or gone."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.problems import Refused
from kenshin.office.door.backups import Reason, WayBack, list_backups, restore_file
from kenshin_desktop.dialogs.settings.backup_list import backup_table, choose_backup, confirm_restore
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets.dialogs import Dialog
from kenshin_desktop.widgets.layout import add
from kenshin_desktop.widgets.panels import Banner, EmptyState


class RecoveryDialog(Dialog):
    def __init__(self, parent: QWidget, path: Path, refusal: Refused, then: Callable[[Path], object]) -> None:
        super().__init__(parent, _("The book could not be opened"), width=720, height=480)
        self._path, self._then = path, then
        advice = _("If there is one on a USB drive, choose that file.")
        self._table = backup_table(EmptyState(_("There is no backup beside this book"), advice))
        add(self.body, Banner(str(refusal), Tone.DANGER), self._table)
        self.add_button(_("Close"), self.reject)
        self.add_button(_("Restore from a file…"), self._restore_file)
        restore = self.add_button(_("Restore this backup…"), self._restore_selected, "primary")
        self._table.set_rows([each for each in list_backups(path) if each.reason is not Reason.REPLACED])
        self._table.select_first()
        for problem in refusal.problems:
            if isinstance(problem, WayBack) and problem.backup:
                self._table.select(problem.backup)
        restore.setEnabled(bool(self._table.rows))

    def _restore_selected(self) -> None:
        if backup := self._table.current:
            self._restore(backup.path)

    def _restore_file(self) -> None:
        if backup := choose_backup(self):
            self._restore(backup)

    def _restore(self, backup: Path) -> None:
        confirm_restore(self, backup, self._path, partial(restore_file, backup, self._path), self._open)

    def _open(self, _kept: Path | None) -> None:
        self.accept()
        self._then(self._path)
