"""Starting the window, and opening each screen of a large book."""

import os
import subprocess
import sys
import time
from functools import partial
from typing import NamedTuple

from kenshin.office.sample.demo import make_sample
from kenshin_desktop.launch import load_qt
from tests.benchmarks.books import FIRST
from tests.benchmarks.measuring import apart, compared, in_turn, seconds, show
from tests.benchmarks.month_end import MONTHS
from tests.offices import door_to

TODAY = FIRST.plus(MONTHS).day(15)
LIMIT_MS = 150
LONG_VIEWS_MS = {"billing": 2450, "readings": 700, "readings, last month": 700}
"""These work out every contract. Their limits are half of what the first release took."""


class Timing(NamedTuple):
    rows: float
    complete: float
    stall: float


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
from kenshin_desktop import launch

def until_usable(self):
    from kenshin_desktop.screens.home.buildings import BuildingsCard

    (window,) = (widget for widget in self.topLevelWidgets() if widget.isVisible())
    buildings = window.current.findChild(BuildingsCard)
    while not buildings.isVisible():
        time.sleep(0.001)
        self.processEvents()
    self.processEvents()
    os._exit(0)

QApplication.exec = until_usable
launch.run(Path(sys.argv[1]))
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
        ours, bare, ratio = compared(
            in_turn(partial(_start_time, _OURS, path), partial(_start_time, _BARE), 9)
        )
        work, target = f"Start until the buildings are listed, {name}", f"3 × a bare window's {bare:.2f} s"
        show(work, f"{ours:.2f} s, {ratio:.1f} ×", target, ratio <= 3)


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
    return Timing((first or taken) * 1000, taken * 1000, stall * 1000)


class Tour:
    """Opens every screen, every tab that it finds there and a customer's page, and searches in each.

    This month is read but not billed, so a view of one month is also opened for the last, which is billed.
    """

    def __init__(self, window):
        self.window, self.visits = window, {}

    def everywhere(self):
        from kenshin_desktop.session import Page, Target

        go = self.window.session.go
        for page in [*list(Page)[1:], Page.HOME]:
            self.view(page.value, partial(go, page))
        self.view("one customer", partial(go, Page.CUSTOMERS, Target(customer="000050")))
        _timed(partial(go, Page.CUSTOMERS, Target(tab="customers")))
        _timed(partial(go, Page.HOME))

    def view(self, name, act, outer=()):
        """`outer` are the sets of tabs that it is a page of."""
        from kenshin_desktop.widgets.inputs import MonthStepper
        from kenshin_desktop.widgets.layout import Tabs

        self.open_and_search(name, act)
        for stepper in self.visible(MonthStepper)[:1]:
            self.open_and_search(f"{name}, last month", partial(stepper.step, -1))
            _timed(partial(stepper.step, 1))
        for tabs in [each for each in self.visible(Tabs) if each not in outer]:
            first = tabs.current
            for index, key in enumerate(tabs.keys):
                if key != first and tabs.isTabVisible(index):
                    self.view(f"{name}, {key}", partial(tabs.open, key), (*outer, tabs))
            _timed(partial(tabs.open, first))

    def open_and_search(self, name, act):
        from kenshin_desktop.widgets.inputs import SearchBox

        self.measure(name, act)
        for box in self.visible(SearchBox)[:1]:
            self.measure(f"{name}, search", partial(box.setText, "98郎"))
            _timed(box.clear)

    def measure(self, name, act):
        self.visits.setdefault(name, []).append(_timed(act, self.has_rows))

    def has_rows(self):
        from PySide6.QtWidgets import QTableView

        return any(table.model().rowCount() for table in self.visible(QTableView))

    def visible(self, kind):
        return [widget for widget in self.window.current.findChildren(kind) if widget.isVisible()]


def _screens(path):
    load_qt()
    from PySide6.QtWidgets import QApplication

    from kenshin.office.books import open_book
    from kenshin_desktop import work
    from kenshin_desktop.appearance import apply_preferences
    from kenshin_desktop.garbage import collect_when_idle
    from kenshin_desktop.main_window import MainWindow
    from kenshin_desktop.preloading import preloading
    from kenshin_desktop.session import Session

    _isolate(path.parent)
    application = QApplication([])
    collect_when_idle(application)
    apply_preferences()
    with open_book(path) as book:
        tour = Tour(MainWindow(Session(door_to(book, TODAY))))
        _timed(tour.window.show)
        list(preloading())  # as the program does in its first seconds
        tour.everywhere()
        tour.everywhere()
        work.stop_all()
    return tour.visits


def screens(large):
    for name, (first, again) in apart(_screens, large).items():
        stall, complete = max(first.stall, again.stall), max(first.complete, again.complete)
        reached = f"first visit: rows {first.rows:.0f}, all {first.complete:.0f}; again {again.complete:.0f}"
        if limit := LONG_VIEWS_MS.get(name):
            target, met = (
                f"rows in {LIMIT_MS} ms, all in {limit:,}",
                first.rows < LIMIT_MS and complete < limit,
            )
        else:
            target, met = f"{LIMIT_MS} ms", complete < LIMIT_MS
        show(f"Screen: {name}", f"{reached}; longest stall {stall:.0f} ms", target, met and stall < LIMIT_MS)
