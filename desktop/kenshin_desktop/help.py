"""The manual, read offline from its Markdown pages."""

import re
from typing import Any

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QColor, QImage, QKeySequence, QShortcut, QTextBlockFormat, QTextCursor, QTextTable
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QWidget

from kenshin.base.i18n import _
from kenshin.base.resources import MANUAL
from kenshin_desktop.session import Page
from kenshin_desktop.theme import GAP, MARGIN, TIGHT, WIDE, colours
from kenshin_desktop.widgets.layout import row

INDEX = "index"
PAGES = {
    Page.HOME: "month",
    Page.CUSTOMERS: "customers",
    Page.READINGS: "readings",
    Page.BILLING: "month",
    Page.PAYMENTS: "payments",
    Page.ARREARS: "arrears",
    Page.REPORTS: "reports",
    Page.TERMS: "terms",
    Page.SETTINGS: "setup",
}
TAB_PAGES = {
    "corrections": "corrections",
    "other_lines": "other-lines",
    **dict.fromkeys(("backups", "log", "general"), "backups"),
    **dict.fromkeys(("variance", "billing_list", "year", "relief"), "letters"),
    **dict.fromkeys(("master", "common_areas", "vacancies"), "shared-meters"),
}
"""Tabs that another page describes than their screen's."""

_PICTURE_WIDTH = 680
_LINE_PERCENT = 125


def contents() -> dict[str, str]:
    """Each page's title by its name, in the order of the index's links."""
    index = (MANUAL / f"{INDEX}.md").read_text(encoding="utf-8")
    return {INDEX: "目次"} | {name: title for title, name in re.findall(r"\[(.+?)\]\(([\w-]+)\.md\)", index)}


class _Browser(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str, /) -> Any:
        """A picture is scaled to the page. Its pixels stay, for a dense display."""
        if kind != self.document().ResourceType.ImageResource.value:
            return super().loadResource(kind, name)
        picture, density = QImage(str(MANUAL / QUrl(name).path())), self.devicePixelRatioF()
        if picture.width() > _PICTURE_WIDTH:
            smooth = Qt.TransformationMode.SmoothTransformation
            picture = picture.scaledToWidth(round(_PICTURE_WIDTH * density), smooth)
            picture.setDevicePixelRatio(density)
        return picture

    def show_page(self, markdown: str, heading: str) -> None:
        self.setMarkdown(markdown)
        document = self.document()
        document.setDocumentMargin(MARGIN)
        document.setIndentWidth(MARGIN)
        blocks = [document.findBlockByNumber(number) for number in range(document.blockCount())]
        for block in blocks:
            style = block.blockFormat()
            if style.headingLevel():
                style.setTopMargin(MARGIN if block.position() else 0)
                style.setBottomMargin(GAP)
            elif "\ufffc" not in block.text():  # a picture's line would grow with it
                style.setLineHeight(_LINE_PERCENT, QTextBlockFormat.LineHeightTypes.ProportionalHeight.value)
            if not (style.headingLevel() or block.textList() or QTextCursor(block).currentTable()):
                style.setTopMargin(WIDE)
                style.setBottomMargin(WIDE)
            QTextCursor(block).setBlockFormat(style)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                _rule(frame)
        if found := next((b for b in blocks if b.blockFormat().headingLevel() and b.text() == heading), None):
            top = document.documentLayout().blockBoundingRect(found).top()
            self.verticalScrollBar().setValue(round(top) - GAP)


def _rule(table: QTextTable) -> None:
    style = table.format()
    style.setBorderCollapse(True)
    style.setBorderBrush(QColor(colours().border))
    style.setCellPadding(TIGHT)
    table.setFormat(style)


class ManualWindow(QDialog):
    """It stays open beside the work."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(f"{_('Manual')} – Kenshin")
        self.page = INDEX
        titles = contents()
        self._names = list(titles)
        self._contents = QListWidget()
        self._contents.setObjectName("contents")
        self._contents.ensurePolished()  # or the rows are laid out without the style sheet's padding
        self._contents.addItems(list(titles.values()))
        self._contents.setFixedWidth(208)
        self._contents.currentRowChanged.connect(lambda index: self.show_page(self._names[index]))
        self.browser = _Browser(openLinks=False)
        self.browser.anchorClicked.connect(self._follow)
        row(self._contents, self.browser, gap=GAP, margin=WIDE, on=self)
        QShortcut(QKeySequence(QKeySequence.StandardKey.Close), self, self.close)
        self.resize(QSize(1000, 720).boundedTo(self.screen().availableSize() * 0.9))

    def show_page(self, name: str, heading: str = "") -> None:
        self.page = name if (MANUAL / f"{name}.md").is_file() else INDEX
        self._contents.blockSignals(True)
        self._contents.setCurrentRow(self._names.index(self.page) if self.page in self._names else -1)
        self._contents.blockSignals(False)
        self.browser.show_page((MANUAL / f"{self.page}.md").read_text(encoding="utf-8"), heading)

    def _follow(self, link: QUrl) -> None:
        """Only within the manual: the program opens no connection."""
        if link.isRelative():
            self.show_page(link.path().removesuffix(".md") or self.page, link.fragment())


def show_manual(window: QWidget, page: str) -> None:
    manual = window.findChild(ManualWindow) or ManualWindow(window)
    manual.show_page(page)
    manual.show()
    manual.raise_()
    manual.activateWindow()
    manual.browser.setFocus()
