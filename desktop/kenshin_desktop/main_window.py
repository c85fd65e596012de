"""The window: a sidebar beside one screen at a time."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QMainWindow, QScrollArea, QStackedWidget

from kenshin.store.book import Book
from kenshin_desktop import preferences
from kenshin_desktop.appearance import apply_preferences
from kenshin_desktop.menus import build_menus
from kenshin_desktop.screens.base import Screen
from kenshin_desktop.screens.registry import build_screen
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.sidebar import Sidebar
from kenshin_desktop.widgets.layout import boxed, row
from kenshin_desktop.widgets.panels import Toast


def _scrolling(screen: Screen) -> QScrollArea:
    """On a small display a screen scrolls rather than being crushed."""
    area = QScrollArea(widgetResizable=True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(screen)
    return area


class MainWindow(QMainWindow):
    help_wanted = Signal(object)
    """With the page in view."""

    def __init__(self, session: Session, page: Page = Page.HOME) -> None:
        super().__init__()
        self.session, self.page = session, page
        session.setParent(self)
        self.setWindowTitle(f"{session.book.path.stem} – Kenshin")
        self._screens: dict[Page, Screen] = {}
        self._stack = QStackedWidget()
        self.sidebar = Sidebar(session.book.path.stem, session.go)
        self.setCentralWidget(boxed(row(self.sidebar, self._stack, gap=0)))
        self.toast = Toast(self)
        build_menus(self)
        session.page_wanted.connect(self._show_page)
        session.notified.connect(self.toast.say)
        self.setMinimumSize(860, 440)  # 1366×768 at 150%, less the title bar and the task bar
        if not self.restoreGeometry(preferences.geometry()):
            self.resize(QSize(1280, 800).boundedTo(self.screen().availableSize() * 0.94))
        session.go(page)

    @property
    def current(self) -> Screen:
        return self._screens[self.page]

    def new_book(self) -> None:
        from kenshin_desktop import first_start

        self._switch(first_start.new_book(self))

    def open_book(self) -> None:
        from kenshin_desktop import first_start

        self._switch(first_start.pick_book(self))

    def choose_theme(self, theme: str) -> None:
        preferences.remember("theme", theme)
        apply_preferences()

    def choose_language(self, code: str) -> None:
        preferences.remember("language", code)
        apply_preferences()
        self._switch(self.session.book)  # texts are looked up as widgets are built

    def closeEvent(self, event: QCloseEvent, /) -> None:
        preferences.remember_geometry(self.saveGeometry())

    def _switch(self, book: Book | None) -> None:
        if book:
            self.session.switch_book(book)

    def _show_page(self, page: Page, target: Target) -> None:
        if page not in self._screens:
            self._screens[page] = build_screen(page, self.session)
            self._stack.addWidget(_scrolling(self._screens[page]))
        self.page = page
        self.sidebar.mark(page)
        self._stack.setCurrentIndex(list(self._screens).index(page))
        if target != Target():
            self.current.open_at(target)
            self.current.refresh_soon()
