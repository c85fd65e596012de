"""The window: a sidebar beside one screen at a time."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QCloseEvent, QResizeEvent
from PySide6.QtWidgets import QMainWindow, QScrollArea, QStackedWidget, QWidget

from kenshin.base.i18n import _
from kenshin_desktop import appearance, preferences
from kenshin_desktop.menus import build_menus
from kenshin_desktop.notice_bar import BackupKeeper, sample_bar
from kenshin_desktop.pages import build_screen
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.sidebar import Sidebar
from kenshin_desktop.views import Screen
from kenshin_desktop.widgets.layout import Tabs, boxed, column, row
from kenshin_desktop.widgets.panels import StatusLine

if TYPE_CHECKING:
    from kenshin_desktop.first_start.opener import Opener

_NARROW = 1040


class MainWindow(QMainWindow):
    def __init__(self, session: Session, page: Page = Page.HOME) -> None:
        super().__init__()
        self.session, self.page = session, page
        session.setParent(self)
        self.is_sample = session.office.settings.is_sample
        name = _("The sample office") if self.is_sample else session.office.path.stem
        self.setWindowTitle(f"{name} – Kenshin")
        self._screens: dict[Page, Screen] = {}
        self._stack = QStackedWidget()
        self.sidebar = Sidebar(name, session.go, lambda: self.current.show_front())
        self.keeper = BackupKeeper(session)
        self.status = StatusLine()
        right = column(*self._bars(), self._stack, self.status, gap=0)
        right.setStretchFactor(self._stack, 1)
        self.setCentralWidget(boxed(row(self.sidebar, right, gap=0)))
        build_menus(self)
        session.page_wanted.connect(self._show_page)
        session.notified.connect(self.status.say)
        self.setMinimumSize(860, 440)  # 1366×768 at 150%, less the title bar and the task bar
        if not self.restoreGeometry(preferences.geometry()):
            self.resize(QSize(1280, 800).boundedTo(self.screen().availableSize() * 0.94))
        session.go(page)

    @property
    def current(self) -> Screen:
        return self._screens[self.page]

    @property
    def open_tab(self) -> str | None:
        tabs = self.current.findChild(Tabs)
        return tabs.current if tabs else None

    @property
    def opener(self) -> "Opener":
        from kenshin_desktop.first_start.opener import Opener

        return Opener(self, self.session.switch_office, self.session.office.path)

    def show_help(self) -> None:
        from kenshin_desktop.help import PAGES, TAB_PAGES, show_manual

        show_manual(self, TAB_PAGES.get(self.open_tab or "", PAGES[self.page]))

    def choose_theme(self, theme: str) -> None:
        appearance.choose_theme(theme)

    def choose_language(self, code: str) -> None:
        appearance.choose_language(code)
        self.session.switch_office(self.session.office)

    def resizeEvent(self, event: QResizeEvent, /) -> None:
        self.sidebar.show_titles(self.width() >= _NARROW)

    def closeEvent(self, event: QCloseEvent, /) -> None:
        self.keeper.stop()
        preferences.remember_geometry(self.saveGeometry())

    def _bars(self) -> list[QWidget]:
        if not self.is_sample:
            return [self.keeper]
        own = preferences.own_book()
        return [
            self.keeper,
            sample_bar(own, lambda path: self.opener.open(path), lambda: self.opener.set_up()),
        ]

    def _add_scroll_area(self) -> QScrollArea:
        """On a small display a screen scrolls rather than being crushed.

        The area is placed while it is empty, since Qt styles all that a widget holds each time that it moves.
        """
        area = QScrollArea(widgetResizable=True)
        area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._stack.addWidget(area)
        return area

    def _show_page(self, page: Page, target: Target) -> None:
        if page not in self._screens:
            self._screens[page] = build_screen(page, self.session)
            self._add_scroll_area().setWidget(self._screens[page])
        if page is not self.page:
            self.sidebar.pages.setFocus()  # or it would fall on the new screen's first button
        self.page = page
        self.sidebar.mark(page)
        self._stack.setCurrentIndex(list(self._screens).index(page))
        if target != Target():
            self.current.open_at(target)
            self.current.refresh_soon()
