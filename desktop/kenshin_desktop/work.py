"""The one way to call the office: worker thread, progress, cancelling and errors.

A function given to a worker must not touch a widget. Callbacks run on the window's thread.
"""

import sys
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from threading import Event
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QWidget
from shiboken6 import isValid

from kenshin.base.i18n import _
from kenshin.base.problems import Refused
from kenshin.base.progress import Cancelled, Progress, unwatched
from kenshin_desktop.widgets.dialogs import Dialog, show_problems
from kenshin_desktop.widgets.labels import note

T = TypeVar("T")
OnRefused = Callable[[Refused], object]

_BUSY_AFTER_MS = 250


class _Mailbox(QObject):
    posted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def _deliver(self, call: Callable[[], None]) -> None:
        call()


# Painting a table takes the interpreter back from a busy worker for every cell, each time after this wait.
sys.setswitchinterval(0.0002)

_mailbox = _Mailbox()
_workers = ThreadPoolExecutor(max_workers=4, thread_name_prefix="work")
_posted: set[object] = set()
_jobs: dict[Future[Any], Event] = {}


def idle() -> bool:
    """Nothing is running, and every result has been shown."""
    return not _posted and not _jobs


def post(owner: QObject, call: Callable[[], object]) -> None:
    """From any thread: make the call on the window's thread soon, unless `owner` is gone by then."""

    def deliver() -> None:
        _posted.discard(deliver)
        if isValid(owner):
            call()

    _posted.add(deliver)
    _mailbox.posted.emit(deliver)


def stop_all() -> None:
    """Cancel all work and wait for it, as before the book is closed."""
    for stop in _jobs.values():
        stop.set()
    wait(_jobs)


def _start(
    owner: QObject, job: Callable[[Progress], T], progress: Progress, finish: Callable[[Future[T]], None]
) -> Event:
    """Run `job` on a worker. Setting the returned event cancels it at its next report."""
    stop = Event()

    def report(done: int, total: int) -> None:
        if stop.is_set():
            raise Cancelled
        progress(done, total)

    def work() -> T:
        report(0, 0)
        return job(report)

    def deliver() -> None:
        del _jobs[future]
        if isValid(owner):
            finish(future)

    future = _workers.submit(work)
    _jobs[future] = stop
    future.add_done_callback(lambda _future: post(_mailbox, deliver))
    return stop


def attempt(
    parent: QWidget,
    action: Callable[[], T],
    on_done: Callable[[T], object] | None = None,
    on_refused: OnRefused | None = None,
) -> bool:
    """Do something quick, here and now. Show why if it is refused, and say whether it was done."""
    try:
        result = action()
    except Cancelled:
        return False
    except Refused as refusal:
        if on_refused:
            on_refused(refusal)
        else:
            show_problems(parent, refusal.problems)
        return False
    if on_done:
        on_done(result)
    return True


class ProgressDialog(Dialog):
    """Stays until its task ends, so that nothing else can change the book meanwhile."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent, title, width=400)
        self.stop = Event()
        self._bar = QProgressBar(textVisible=False, maximum=0)
        self._count = note(_("Please wait."))
        self.body.addWidget(self._bar)
        self.body.addWidget(self._count)
        self._cancel = self.add_button(_("Cancel"), self.reject)

    def advance(self, done: int, total: int) -> None:
        if total and not self.stop.is_set():
            self._bar.setMaximum(100)
            self._bar.setValue(done * 100 // total)
            self._count.setText(f"{done * 100 // total}%")

    def reject(self) -> None:
        self.stop.set()
        self._cancel.setEnabled(False)
        self._count.setText(_("Stopping…"))


def run_task(
    parent: QWidget,
    title: str,
    task: Callable[[Progress], T],
    on_done: Callable[[T], object] | None = None,
    on_refused: OnRefused | None = None,
) -> None:
    """Do something long behind a dialog that shows its progress and can cancel it."""
    dialog = ProgressDialog(parent, title)

    def progress(done: int, total: int) -> None:
        post(dialog, lambda: dialog.advance(done, total))

    def finish(future: Future[T]) -> None:
        dialog.accept()
        attempt(dialog.parentWidget() or parent, future.result, on_done, on_refused)

    dialog.stop = _start(dialog, task, progress, finish)
    dialog.present()


class Loader(QObject):
    """Reads in the background for `owner`. Only the latest request is shown."""

    def __init__(self, owner: QWidget) -> None:
        super().__init__(owner)
        self._owner = owner
        self._stop = Event()
        self._bar = QProgressBar(owner, textVisible=False, maximum=0)
        self._bar.hide()
        self._slow = QTimer(self, singleShot=True, interval=_BUSY_AFTER_MS)
        self._slow.timeout.connect(self._show_busy)

    def load(
        self, fetch: Callable[[], T], show: Callable[[T], object], on_refused: OnRefused | None = None
    ) -> None:
        self.load_long(lambda _progress: fetch(), show, on_refused)

    def load_long(
        self, fetch: Callable[[Progress], T], show: Callable[[T], object], on_refused: OnRefused | None = None
    ) -> None:
        """As `load`, for work that takes a `Progress` and so can be stopped once it is out of date."""

        def finish(future: Future[T]) -> None:
            if not stop.is_set():
                self.cancel()
                attempt(self._owner, future.result, show, on_refused)

        self._stop.set()
        stop = self._stop = _start(self, fetch, unwatched, finish)
        self._slow.start()

    def cancel(self) -> None:
        self._stop.set()
        self._slow.stop()
        self._bar.hide()

    def _show_busy(self) -> None:
        self._bar.setGeometry(0, 0, self._owner.width(), 3)
        self._bar.raise_()
        self._bar.show()
