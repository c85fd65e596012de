"""Starting the window, and opening each screen of a large book."""

import os
import subprocess
import sys
import time
from statistics import median

from kenshin.office.sample.demo import make_sample
from tests.benchmarks.books import FIRST
from tests.benchmarks.measuring import apart, seconds, show
from tests.benchmarks.month_end import MONTHS
from tests.offices import door_to

TODAY = FIRST.plus(MONTHS).day(15)
LIMIT_MS = 150

_BARE = """
import os
from PySide6.QtWidgets import QApplication, QLabel, QMainWindow
app, window = QApplication([]), QMainWindow()
window.setCentralWidget(QLabel("検針"))
window.resize(1280, 800)
window.show()
app.processEvents()
os._exit(0)
"""
_OURS = """
import os, sys, time
from pathlib import Path
from PySide6.QtWidgets import QApplication
from kenshin_desktop import app
from kenshin_desktop.screens.home.buildings import BuildingsCard

def until_usable(self):
    (window,) = (widget for widget in self.topLevelWidgets() if widget.isVisible())
    while not window.findChild(BuildingsCard).isVisible():
        time.sleep(0.001)
        self.processEvents()
    self.processEvents()
    os._exit(0)

QApplication.exec = until_usable
app.run(Path(sys.argv[1]))
"""


def _isolate(folder):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    os.environ["XDG_CONFIG_HOME"] = str(folder / "config")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed program is compiled


def _start_time(*arguments):
    command = [sys.executable, "-c", *map(str, arguments)]
    return seconds(lambda: subprocess.run(command, check=True, capture_output=True))


def start(folder, large):
    _isolate(folder)
    for name, path in (("the sample", make_sample(folder, TODAY)), ("10,000 contracts", large)):
        # In turn, so that both meet the same load on the machine.
        runs = [(_start_time(_BARE), _start_time(_OURS, path)) for _run in range(9)]
        bare, ours = map(median, zip(*runs, strict=True))
        target = f"3 × a bare window's {bare:.2f} s"
        show(
            f"Start until the buildings are listed, {name}",
            f"{ours:.2f} s, {ours / bare:.1f} ×",
            target,
            ours <= 3 * bare,
        )


def _timed(act, has_rows=bool):
    """Milliseconds until there are rows and until all is loaded, and the longest that input waited."""
    from PySide6.QtWidgets import QApplication

    from kenshin_desktop import work

    began, first, done = time.perf_counter(), None, False
    stall = seconds(act)
    while not done:
        was_idle = work.idle()
        stall = max(stall, seconds(lambda: (QApplication.processEvents(), time.sleep(0.001))))
        done = was_idle and work.idle()
        taken = time.perf_counter() - began
        first = first or (has_rows() and taken)
    return (first or taken) * 1000, taken * 1000, stall * 1000


def _screens(path):
    from PySide6.QtWidgets import QApplication, QTabBar, QTableView

    from kenshin.office.books import open_book
    from kenshin_desktop import work
    from kenshin_desktop.appearance import apply_preferences
    from kenshin_desktop.garbage import collect_when_idle
    from kenshin_desktop.main_window import MainWindow
    from kenshin_desktop.session import Page, Session
    from kenshin_desktop.widgets.inputs import SearchBox

    _isolate(path.parent)
    application, results = QApplication([]), {}
    collect_when_idle(application)
    apply_preferences()

    def measure(name, act):
        results.setdefault(name, []).append(_timed(act, has_rows))

    def has_rows():
        return any(table.model().rowCount() for table in visible(QTableView))

    def visible(kind):
        return [widget for widget in window.current.findChildren(kind) if widget.isVisible()]

    def search(name):
        for box in visible(SearchBox)[:1]:
            measure(f"{name}, search", lambda box=box: box.setText("98郎"))
            _timed(box.clear)

    with open_book(path) as book:
        window = MainWindow(Session(door_to(book, TODAY)))
        _timed(window.show)
        for _visit in range(2):
            for page in [*list(Page)[1:], Page.HOME]:
                measure(page.name.lower(), lambda page=page: window.session.go(page))
                search(page.name.lower())
                for bar in visible(QTabBar)[:1]:
                    first = bar.currentIndex()
                    for index in set(range(bar.count())) - {first}:
                        name = f"{page.name.lower()}, tab {index + 1}"
                        measure(name, lambda bar=bar, index=index: bar.setCurrentIndex(index))
                        search(name)
                    _timed(lambda bar=bar, first=first: bar.setCurrentIndex(first))
        work.stop_all()
    return results


def screens(large):
    for name, ((rows, first, first_stall), (_kept, again, stall)) in apart(_screens, large).items():
        reached = f"first visit: rows {rows:.0f}, all {first:.0f}; again {again:.0f}"
        reached += f"; longest stall {max(first_stall, stall):.0f} ms"
        show(f"Screen: {name}", reached, f"{LIMIT_MS} ms", max(first, again) < LIMIT_MS)
