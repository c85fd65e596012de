"""The backups: when they were taken, their second folder, and restoring one."""

from functools import partial
from pathlib import Path

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.base.progress import Progress
from kenshin.office.door.backups import Backup, Reason, list_backups
from kenshin_desktop.dialogs.settings.backup_list import backup_table, choose_backup, confirm_restore
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.files import choose_folder
from kenshin_desktop.widgets.labels import Label, note, paragraph
from kenshin_desktop.widgets.layout import STRETCH, Card, row
from kenshin_desktop.widgets.panels import Banner, EmptyState
from kenshin_desktop.work import attempt, run_task


class BackupsView(View):
    watches = frozenset({"settings"})

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._warnings, self._second = Banner(), paragraph()
        self._forget = Button(_("Stop using it"), lambda: self._use_second(None))
        second = row(Label(_("Second backup folder"), role="strong"))
        second.addWidget(self._second, 1)
        second.addWidget(Button(_("Choose a folder…"), self._choose_second))
        second.addWidget(self._forget)
        how = _(
            "A backup is taken and verified automatically each day, and before issuing and importing. "
            "The last 5 are kept, and the first of each of 7 days, 12 months and 10 years."
        )
        self._table = backup_table(EmptyState(_("There is no backup yet"), _("The first is taken today.")))
        self._restore_button = Button(_("Restore this backup…"), self._restore_selected)
        self._table.selection_changed.connect(self._offer_restore)
        actions = row(
            Button(_("Back up now"), self._back_up, "primary"),
            STRETCH,
            Button(_("Restore from a file…"), self._restore_file),
            self._restore_button,
        )
        self.add(self._warnings, Card(note(how), second), self._table, actions)

    def refresh(self) -> None:
        def fetch() -> tuple[Path | None, list[Backup]]:
            second = self.office.backups.second_folder()
            return second, list_backups(self.office.path, second)

        # If the settings cannot be read, the backups are needed all the more.
        self.load(fetch, self._show, lambda _refusal: self._show((None, list_backups(self.office.path))))

    def _show(self, found: tuple[Path | None, list[Backup]]) -> None:
        second, listed = found
        advice = _("None. Choose a USB drive, so that a backup survives if this computer fails.")
        self._second.set(str(second or advice), Tone.NORMAL if second else Tone.WARNING)
        self._forget.setVisible(second is not None)
        self._table.set_rows(listed)
        self._offer_restore()

    def _offer_restore(self) -> None:
        self._restore_button.setEnabled(self._table.current is not None)

    def _choose_second(self) -> None:
        if folder := choose_folder(self, _("Second backup folder")):
            self._use_second(folder)

    def _use_second(self, folder: Path | None) -> None:
        self._warnings.set("")
        if attempt(self, partial(self.office.backups.choose_second_folder, folder)) and folder:
            self._back_up()

    def _back_up(self) -> None:
        def task(progress: Progress) -> list[Problem]:
            self.office.backups.back_up(Reason.MANUAL, progress)
            return [*self.office.backups.take_remarks(), *self.office.backups.copy_to_second_folder(progress)]

        run_task(self, _("Backing up"), task, self._backed_up)

    def _backed_up(self, warnings: list[Problem]) -> None:
        self._warnings.set("\n".join(map(str, warnings)), Tone.WARNING)
        self.session.notify(_("The book as it is now has a verified backup."))
        self.refresh_soon()

    def _restore_selected(self) -> None:
        if backup := self._table.current:
            self._restore(backup.path)

    def _restore_file(self) -> None:
        if backup := choose_backup(self):
            self._restore(backup)

    def _restore(self, backup: Path) -> None:
        confirm_restore(
            self, backup, self.office.path, partial(self.office.backups.restore, backup), self._restored
        )

    def _restored(self, _kept: Path | None) -> None:
        self.session.switch_office(self.office, _("The backup was restored."))
