"""Arranging widgets on the spacing scale."""

from collections.abc import Callable
from enum import Enum, auto

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLayout,
    QScrollArea,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from kenshin_desktop.theme import GAP, WIDE
from kenshin_desktop.widgets.labels import caption, heading


class _Space(Enum):
    STRETCH = auto()


STRETCH = _Space.STRETCH
"""In a row or column: takes the room that is left."""

Item = QWidget | QLayout | _Space


def add(box: QBoxLayout, *items: Item) -> None:
    for item in items:
        if isinstance(item, QWidget):
            box.addWidget(item)
        elif isinstance(item, QLayout):
            box.addLayout(item)
        else:
            box.addStretch(1)


def clear(box: QLayout) -> None:
    while item := box.takeAt(0):
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()
        elif inner := item.layout():
            clear(inner)
            inner.deleteLater()


def _arrange(box: QBoxLayout, items: tuple[Item, ...], gap: int, margin: int) -> None:
    box.setSpacing(gap)
    box.setContentsMargins(margin, margin, margin, margin)
    add(box, *items)


def row(*items: Item, gap: int = GAP, margin: int = 0, on: QWidget | None = None) -> QHBoxLayout:
    box = QHBoxLayout(on) if on else QHBoxLayout()
    _arrange(box, items, gap, margin)
    return box


def column(*items: Item, gap: int = WIDE, margin: int = 0, on: QWidget | None = None) -> QVBoxLayout:
    box = QVBoxLayout(on) if on else QVBoxLayout()
    _arrange(box, items, gap, margin)
    return box


def boxed(content: QWidget | QLayout) -> QWidget:
    """A layout as a widget, so that it can be hidden or put where only widgets go."""
    if isinstance(content, QWidget):
        return content
    widget = QWidget()
    widget.setLayout(content)
    return widget


def scrolled(content: QWidget | QLayout) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    inner = boxed(column(content))
    inner.setObjectName("scrolled")
    area.setWidget(inner)
    return area


def split(left: QWidget | QLayout, right: QWidget | QLayout, shares: tuple[int, int] = (1, 1)) -> QSplitter:
    """Side by side, with a divide that the user can drag."""
    splitter = QSplitter(childrenCollapsible=False, handleWidth=WIDE)
    splitter.addWidget(boxed(left))
    splitter.addWidget(boxed(right))
    splitter.setSizes([share * 1000 for share in shares])
    policy = splitter.sizePolicy()
    policy.setVerticalPolicy(policy.Policy.Expanding)
    splitter.setSizePolicy(policy)
    return splitter


class Rule(QFrame):
    """A hairline between sections."""

    def __init__(self) -> None:
        super().__init__()
        self.setFixedHeight(1)


class Card(QFrame):
    """A raised group. Its `actions` sit at the right of its title."""

    def __init__(self, *items: Item, title: str = "", actions: tuple[QWidget, ...] = ()) -> None:
        super().__init__()
        self.body = column(gap=GAP, margin=WIDE, on=self)
        if title:
            self.title = heading(title)
            add(self.body, row(self.title, STRETCH, *actions))
        add(self.body, *items)


class Tabs(QTabWidget):
    """Pages known by key. A page given as a function is built when it is first opened."""

    def __init__(self) -> None:
        super().__init__()
        self.keys: list[str] = []
        self._boxes: list[QVBoxLayout] = []
        self._makers: dict[int, Callable[[], QWidget]] = {}
        self.currentChanged.connect(self._build)

    def add(self, key: str, title: str, page: QWidget | QLayout | Callable[[], QWidget]) -> None:
        box = column()
        box.setContentsMargins(0, WIDE, 0, 0)
        holder = boxed(box)
        if isinstance(page, QWidget | QLayout):
            add(box, page)
        else:
            self._makers[self.count()] = page
        self.keys.append(key)
        self._boxes.append(box)
        self.addTab(holder, caption(title))

    @property
    def current(self) -> str:
        return self.keys[self.currentIndex()]

    def open(self, key: str) -> None:
        self.setCurrentIndex(self.keys.index(key))

    def set_title(self, key: str, title: str) -> None:
        self.setTabText(self.keys.index(key), caption(title))

    def _build(self, index: int) -> None:
        if make := self._makers.pop(index, None):
            add(self._boxes[index], make())
