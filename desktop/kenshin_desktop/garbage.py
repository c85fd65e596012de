"""Garbage collection on the window's thread, at moments when nobody waits for it.

Left to itself, Python collects on whichever thread is busy. That could destroy a widget on a worker,
and it halts the window again and again while ten thousand drafts are made.
"""

import gc

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QGuiApplication

from kenshin_desktop import work

_EVERY_MS = 2000
_QUICK_OBJECTS = 50_000


def collect_when_idle(app: QGuiApplication) -> None:
    timer = QTimer(app, interval=_EVERY_MS)
    timer.timeout.connect(_collect_new_objects)
    app.applicationStateChanged.connect(_collect_all_if_unattended)
    gc.disable()
    timer.start()


def _collect_new_objects() -> None:
    if work.idle():
        if gc.get_count()[0] < _QUICK_OBJECTS:
            gc.collect(0)
        else:
            gc.freeze()


def _collect_all_if_unattended(state: Qt.ApplicationState) -> None:
    if state is not Qt.ApplicationState.ApplicationActive and work.idle():
        gc.unfreeze()
        gc.collect()
