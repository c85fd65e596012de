"""What stays in view above every screen: that this is the sample, or that the book is at risk."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.base.progress import Progress
from kenshin.office.door.books import place_warnings
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.theme import MARGIN, TIGHT, Tone
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.layout import add
from kenshin_desktop.widgets.panels import Banner
from kenshin_desktop.work import Loader

_FIRST_ROUND_MS = 2_000
_LATER_ROUNDS_MS = 10 * 60_000


def _as_strip(banner: Banner) -> Banner:
    banner.setProperty("strip", True)
    banner.body.setContentsMargins(MARGIN, TIGHT, MARGIN, TIGHT)
    return banner


def sample_bar(own: Path | None, open_own: Callable[[Path], object], set_up: Callable[[], object]) -> QWidget:
    """`own` is the user's real book, if they have one."""
    if own:
        leave = Button(_("Back to your own book"), lambda: open_own(own), "link")
    else:
        leave = Button(_("Make your own book…"), set_up, "link")
    return _as_strip(
        Banner(_("This is the sample. Everyone in it is made up, so try anything."), Tone.INFO, leave)
    )


class BackupKeeper(Banner):
    """Takes the daily backup in the background, and stays out of sight unless something is wrong."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._office, self._loader = session, session.office, Loader(self)
        self._warning = self._dismissed = ""
        self._urgency = Tone.WARNING
        self._remarks: list[Problem] = []
        backups = Button(_("Backups"), lambda: session.go(Page.SETTINGS, Target(tab="backups")), "link")
        add(_as_strip(self).body, backups, Button(_("Close"), self._dismiss, "link"))
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.make_round)
        session.book_changed.connect(self._tell)

    def start(self) -> None:
        """After a moment, so that the first screen does not wait for it."""
        self._timer.start(_FIRST_ROUND_MS)

    def stop(self) -> None:
        self._timer.stop()

    def make_round(self) -> None:
        self._timer.start(_LATER_ROUNDS_MS)
        self._loader.load_long(self._look_after, self._show)

    def _look_after(self, progress: Progress) -> list[Problem]:
        return [*place_warnings(self._office.path), *self._office.backups.keep_backups(progress)]

    def _show(self, warnings: list[Problem]) -> None:
        from kenshin.office.door.backups import WayBack  # not before the first screen is up

        urgent = [warning for warning in warnings if isinstance(warning, WayBack)]
        self._warning = "\n".join(warning.message for warning in urgent or warnings)
        self._urgency = Tone.DANGER if urgent else Tone.WARNING
        self._tell()
        self._session.backups_kept.emit()

    def _tell(self) -> None:
        """A word on what a task has mended on its way stays until she closes it."""
        self._remarks += self._office.backups.take_remarks()
        warning = "" if self._warning == self._dismissed else self._warning
        self.set("\n".join(filter(None, [*map(str, self._remarks), warning])), self._urgency)

    def _dismiss(self) -> None:
        self._dismissed, self._remarks = self._warning, []
        self.set("")
