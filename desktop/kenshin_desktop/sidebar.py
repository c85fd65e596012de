"""The list of pages, in the order of the month's work."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem

from kenshin.base.i18n import _
from kenshin_desktop.screens.registry import TITLES
from kenshin_desktop.session import Page
from kenshin_desktop.theme import GAP, icon
from kenshin_desktop.widgets.labels import Label
from kenshin_desktop.widgets.layout import STRETCH, column, row

_PAGES = list(Page)


class Sidebar(QFrame):
    def __init__(self, book_name: str, on_pick: Callable[[Page], object]) -> None:
        super().__init__()
        self.pages = QListWidget()
        self.pages.setIconSize(QSize(20, 20))
        self.pages.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for page in Page:
            picture = icon(page)
            picture.addPixmap(picture.pixmap(40), QIcon.Mode.Selected)  # or Qt would tint it
            self.pages.addItem(QListWidgetItem(picture, f" {_(TITLES[page])}"))
        self.pages.currentRowChanged.connect(lambda index: on_pick(_PAGES[index]))
        logo = Label()
        logo.setPixmap(icon("kenshin").pixmap(26))
        brand = row(logo, Label("Kenshin", role="heading"), STRETCH, margin=GAP)
        name = row(Label(book_name, role="note", wrap=True), margin=GAP)
        column(brand, self.pages, name, gap=GAP, margin=GAP, on=self)
        self.setFixedWidth(184)

    def mark(self, page: Page) -> None:
        self.pages.blockSignals(True)
        self.pages.setCurrentRow(_PAGES.index(page))
        self.pages.blockSignals(False)
