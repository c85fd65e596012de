"""The list of pages, in the order of the month's work."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem

from kenshin.base.i18n import _
from kenshin_desktop.pages import TITLES
from kenshin_desktop.session import Page
from kenshin_desktop.theme import GAP, icon, icon_file
from kenshin_desktop.widgets.labels import Label
from kenshin_desktop.widgets.layout import STRETCH, column, row

_PAGES = list(Page)
_FULL, _ICONS_ONLY = 184, 58


class Sidebar(QFrame):
    def __init__(
        self, book_name: str, on_pick: Callable[[Page], object], on_click: Callable[[], object]
    ) -> None:
        super().__init__()
        self.pages = QListWidget()
        self.pages.setIconSize(QSize(20, 20))
        self.pages.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for page in Page:
            picture = icon(page)
            picture.addFile(str(icon_file(page)), mode=QIcon.Mode.Selected)  # or Qt would tint it
            item = QListWidgetItem(picture, "", self.pages)
            item.setData(Qt.ItemDataRole.AccessibleTextRole, _(TITLES[page]))
        self.pages.currentRowChanged.connect(lambda index: on_pick(_PAGES[index]))
        self.pages.itemClicked.connect(lambda _item: on_click())
        logo = Label()
        logo.setPixmap(icon("kenshin").pixmap(26))
        self._program, self._book = Label("Kenshin", role="heading"), Label(book_name, role="note", wrap=True)
        brand = row(logo, self._program, STRETCH, margin=GAP)
        column(brand, self.pages, row(self._book, margin=GAP), gap=GAP, margin=GAP, on=self)
        self.show_titles(True)

    def show_titles(self, shown: bool) -> None:
        """A narrow window has room only for the icons."""
        self.setFixedWidth(_FULL if shown else _ICONS_ONLY)
        self._program.setVisible(shown)
        self._book.setVisible(shown)
        for index, page in enumerate(_PAGES):
            item, title = self.pages.item(index), _(TITLES[page])
            item.setText(f" {title}" if shown else "")
            item.setToolTip("" if shown else title)

    def mark(self, page: Page) -> None:
        self.pages.blockSignals(True)
        self.pages.setCurrentRow(_PAGES.index(page))
        self.pages.blockSignals(False)
