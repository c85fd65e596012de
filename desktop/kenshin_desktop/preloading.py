"""Importing the other screens while she reads the first, so that no first click waits for that."""

from collections.abc import Iterator
from datetime import date
from importlib import import_module
from pkgutil import walk_packages

from PySide6.QtCore import QObject, QTimer

from kenshin.base.calendars import national_holidays
from kenshin_desktop import screens
from kenshin_desktop.widgets.labels import shown

_FIRST_PAUSE_MS, _PAUSE_MS = 500, 5


def preloading() -> Iterator[object]:
    """Each step is short."""
    yield shown(date.today())  # Babel's tables
    yield national_holidays(date.today().year)
    for module in walk_packages(screens.__path__, f"{screens.__name__}."):
        yield import_module(module.name)


def preload_soon(owner: QObject) -> None:
    """On the window's thread, since the modules define Qt classes. Input is taken between the steps."""
    steps = preloading()

    def step() -> None:
        if next(steps, None) is not None:
            QTimer.singleShot(_PAUSE_MS, owner, step)

    QTimer.singleShot(_FIRST_PAUSE_MS, owner, step)
