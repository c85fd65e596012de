"""Starting the program, and keeping one window open on one book."""

import sys
from pathlib import Path

from PySide6.QtWidgets import QApplication

from kenshin.base.problems import Refused
from kenshin.base.version import __version__
from kenshin.office.books import open_book
from kenshin.store.book import Book
from kenshin_desktop import preferences, work
from kenshin_desktop.appearance import apply_preferences
from kenshin_desktop.errors import report_error
from kenshin_desktop.main_window import MainWindow
from kenshin_desktop.session import Page, Session
from kenshin_desktop.widgets.dialogs import show_problems


class Desk:
    """Owns the open book and its window, and replaces them on request."""

    def __init__(self, book: Book) -> None:
        self.window = self._open(Session(book), Page.HOME)

    def _open(self, session: Session, page: Page) -> MainWindow:
        preferences.remember("book", session.book.path.resolve())
        session.switch_wanted.connect(self._switch)
        window = MainWindow(session, page)
        window.show()
        return window

    def _switch(self, book: Book) -> None:
        old = self.window
        same = book is old.session.book
        work.stop_all()
        preferences.remember_geometry(old.saveGeometry())
        self.window = self._open(Session(book, old.session.today), old.page if same else Page.HOME)
        old.close()
        old.deleteLater()
        if not same:
            old.session.book.close()

    def close(self) -> None:
        work.stop_all()
        self.window.session.book.close()


def _first_book(path: Path | None) -> Book | None:
    if path := path or preferences.last_book():
        try:
            return open_book(path)
        except Refused as refusal:
            show_problems(None, refusal.problems).exec()
    from kenshin_desktop import first_start

    return first_start.choose_book()


def run(book_path: Path | None) -> int:
    """Show the window until the user closes it. Without a path, on the book last used."""
    app = QApplication.instance() or QApplication(sys.argv[:1])
    app.setApplicationName("Kenshin")
    app.setApplicationVersion(__version__)
    sys.excepthook = report_error
    apply_preferences()
    if (book := _first_book(book_path)) is None:
        return 0
    desk = Desk(book)
    try:
        return app.exec()
    finally:
        desk.close()


def main() -> None:
    sys.exit(run(Path(sys.argv[1]) if len(sys.argv) > 1 else None))
