"""The ways to get a book, for the welcome screen and for the File menu alike."""

from collections.abc import Callable
from datetime import date
from pathlib import Path

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.problems import Refused
from kenshin.base.progress import Progress
from kenshin.office.door import Office, open_office
from kenshin.office.door.backups import list_backups
from kenshin.office.door.books import SUFFIX, Damaged, default_folder, restore_as_new_book
from kenshin_desktop.widgets.dialogs import show_problems
from kenshin_desktop.widgets.files import choose_file
from kenshin_desktop.work import run_task


class Opener:
    """Hands the book to `then`. Asking for the `current` one, which is open already, does nothing."""

    def __init__(
        self, parent: QWidget, then: Callable[[Office], object], current: Path | None = None
    ) -> None:
        self._parent, self._then = parent, then
        self._current = current

    def _is_current(self, path: Path) -> bool:
        """Not by name: macOS spells one name in two ways."""
        try:
            return self._current is not None and path.samefile(self._current)
        except OSError:
            return False

    def open(self, path: Path) -> None:
        if not self._is_current(path):
            run_task(
                self._parent,
                _("Opening the book"),
                lambda _progress: open_office(path),
                self._then,
                lambda refusal: self.explain(path, refusal),
            )

    def explain(self, path: Path, refusal: Refused) -> None:
        """Say why the book did not open, and offer its backups if they can help."""
        damaged = isinstance(refusal, Damaged) and path.suffix == SUFFIX
        if damaged or (list_backups(path) and not path.exists()):
            from kenshin_desktop.first_start.recovery import RecoveryDialog

            RecoveryDialog(self._parent, path, refusal, self.open).present()
        else:
            show_problems(self._parent, refusal.problems, _("The book could not be opened"))

    def pick(self) -> None:
        if path := choose_file(self._parent, _("Open a book…"), (SUFFIX,), default_folder()):
            self.open(path)

    def sample(self, today: date) -> None:
        def prepare(progress: Progress) -> Path:
            from kenshin.office.door.sample import current_sample

            return current_sample(today, progress)

        run_task(self._parent, _("Preparing the sample office"), prepare, self.open)

    def set_up(self) -> None:
        from kenshin_desktop.first_start.wizard import SetUpWizard

        SetUpWizard(self._parent, self._then).present()

    def restore(self) -> None:
        """As a new book, as on a new computer."""
        from kenshin_desktop.dialogs.settings.backup_list import choose_backup

        if backup := choose_backup(self._parent):
            title = _("Restoring the backup")
            run_task(self._parent, title, lambda progress: restore_as_new_book(backup, progress), self.open)
