"""Buttons and their menus. A view has one primary button at most."""

from collections.abc import Callable, Iterable
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QMenu, QPushButton, QSizePolicy

from kenshin_desktop.theme import icon
from kenshin_desktop.widgets.labels import caption, tooltip

Action = Callable[[], object]
ButtonKind = Literal["normal", "primary", "danger", "link", "icon"]
MenuItem = tuple[str, Action] | None
"""A text and what it does, or `None` for a separator."""


def is_enter(event: QKeyEvent) -> bool:
    return event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class Button(QPushButton):
    def __init__(self, text: str, on_click: Action | None = None, kind: ButtonKind = "normal") -> None:
        super().__init__(caption(text))
        self.setProperty("kind", kind)
        self.setAutoDefault(False)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        if kind == "link":
            self.setCursor(Qt.CursorShape.PointingHandCursor)
        if on_click:
            self.clicked.connect(lambda: on_click())

    def setText(self, text: str, /) -> None:
        super().setText(caption(text))

    def keyPressEvent(self, event: QKeyEvent, /) -> None:
        if is_enter(event):
            self.click()
        else:
            super().keyPressEvent(event)


def icon_button(name: str, meaning: str, on_click: Action) -> Button:
    button = Button("", on_click, "icon")
    button.setIcon(icon(name))
    button.setAccessibleName(meaning)
    button.setToolTip(tooltip(meaning))
    return button


def add_item(menu: QMenu, text: str, action: Action) -> QAction:
    item = menu.addAction(caption(text))
    item.triggered.connect(lambda: action())
    return item


def add_items(menu: QMenu, items: Iterable[MenuItem]) -> None:
    for item in items:
        if item:
            add_item(menu, *item)
        else:
            menu.addSeparator()


class MenuButton(Button):
    """Keeps the rarer actions out of the way."""

    def __init__(self, text: str, items: Iterable[MenuItem] = ()) -> None:
        super().__init__(text)
        self.setMenu(QMenu(self))
        self.set_items(items)

    def set_items(self, items: Iterable[MenuItem]) -> None:
        self.menu().clear()
        add_items(self.menu(), items)
