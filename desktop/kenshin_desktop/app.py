"""Starting the program, and keeping one window open on one book."""

import sys
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from kenshin.base.version import __version__
from kenshin.office.door import Office, open_office
from kenshin.office.door.books import opens_quickly
from kenshin_desktop import preferences, work
from kenshin_desktop.appearance import apply_preferences, choose_language
from kenshin_desktop.errors import report_error
from kenshin_desktop.garbage import collect_when_idle
from kenshin_desktop.main_window import MainWindow
from kenshin_desktop.preloading import preload_soon
from kenshin_desktop.session import Page, Session, Target

if TYPE_CHECKING:
    from kenshin_desktop.first_start.welcome import Welcome


class Desk:
    """Owns the open book and its window, and replaces them on request. With no book, it welcomes."""

    def __init__(self, office: Office | None = None) -> None:
        self.window: MainWindow | Welcome = (
            self._open(Session(office), Page.HOME) if office else self._welcome()
        )

    def _welcome(self) -> "Welcome":
        from kenshin_desktop.first_start.welcome import Welcome

        welcome = Welcome(self._switch, self._welcome_in)
        welcome.show()
        return welcome

    def _welcome_in(self, language: str) -> None:
        choose_language(language)
        self._replace_window(self._welcome())

    def _open(self, session: Session, page: Page) -> MainWindow:
        session.switch_wanted.connect(self._switch)
        window = MainWindow(session, page)
        preferences.remember_book(session.office.path.resolve(), own=not window.is_sample)
        window.show()
        window.keeper.start()
        return window

    def _replace_window(self, window: "MainWindow | Welcome") -> None:
        old, self.window = self.window, window
        old.close()
        old.deleteLater()

    def _switch(self, office: Office, message: str = "") -> None:
        old = self.window
        work.stop_all()
        if not isinstance(old, MainWindow):
            self._replace_window(self._open(Session(office), Page.HOME))
            return
        same = office is old.session.office
        preferences.remember_geometry(old.saveGeometry())
        session = Session(office)
        self._replace_window(self._open(session, old.page if same else Page.HOME))
        if not same:
            old.session.office.close()
        elif old.page is Page.SETTINGS:
            session.go(old.page, Target(tab=old.open_tab))
        if message:
            session.notify(message)

    def close(self) -> None:
        work.stop_all()
        if isinstance(self.window, MainWindow):
            self.window.session.office.close()


class FinderRequests(QObject):
    """macOS sends a double-clicked book as an event, where Windows passes it as an argument."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk = desk

    def eventFilter(self, watched: QObject, event: QEvent, /) -> bool:
        if not isinstance(event, QFileOpenEvent):
            return False
        if QApplication.activeModalWidget():
            QApplication.beep()  # changing books now would lose what the dialog holds
        else:
            self._desk.window.opener.open(Path(event.file()))
        return True


def start(path: Path | None) -> Desk:
    """On the book at `path`, or else on the one last used, or else with the welcome."""
    path = path or preferences.last_book()
    if path and opens_quickly(path):
        with suppress(Exception), ExitStack() as failing:  # met again below, with a window to tell it in
            desk = Desk(failing.enter_context(open_office(path)))
            failing.pop_all()
            return desk
    desk = Desk()
    if path:
        desk.window.opener.open(path)  # on a worker; it explains a refusal, and offers the backups
    return desk


def run(book_path: Path | None) -> int:
    """Show the window until the user closes it."""
    app = QApplication.instance() or QApplication(sys.argv[:1])
    assert isinstance(app, QApplication)
    app.setApplicationName("Kenshin")
    app.setApplicationVersion(__version__)
    sys.excepthook = report_error
    collect_when_idle(app)
    apply_preferences()
    desk = start(book_path)
    preload_soon(app)
    if sys.platform == "darwin":
        app.installEventFilter(finder := FinderRequests(desk))
        finder.setParent(app)
    try:
        return app.exec()
    finally:
        desk.close()
