import gc
import threading
from threading import Event, current_thread, main_thread

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from kenshin.base.error_log import log_path
from kenshin.base.problems import Problem, Refused
from kenshin_desktop import errors, garbage, work
from kenshin_desktop.work import Loader, attempt, run_task


def test_a_refusal_lists_every_problem(user):
    def refuse():
        raise Refused(*(Problem("誤りです", row=row) for row in range(2, 12)))

    assert not attempt(user.show(QWidget()), refuse)
    assert user.text().count("誤りです") == 10


def test_a_task_runs_on_a_worker_and_reports_on_the_window_thread(user):
    threads = []
    run_task(
        user.show(QWidget()),
        "計算",
        lambda _: current_thread(),
        lambda t: threads.extend([t, current_thread()]),
    )
    user.wait()
    assert [thread is main_thread() for thread in threads] == [False, True]
    assert user.dialog is None


def test_a_task_can_be_cancelled(user):
    def endless(progress):
        while not Event().wait(0.002):
            progress(1, 2)

    done = []
    run_task(user.show(QWidget()), "計算", endless, done.append)
    user.click("キャンセル")
    assert (done, user.dialog) == ([], None)


def test_an_unexpected_error_in_a_task_is_not_swallowed(user, qtbot):
    with qtbot.captureExceptions() as caught:
        run_task(user.show(QWidget()), "計算", lambda _: 1 // 0)
        user.wait()
    assert [kind for kind, *_ in caught] == [ZeroDivisionError]
    assert user.dialog is None


def test_only_the_latest_load_is_shown(user):
    shown, started, release = [], Event(), Event()
    loader = Loader(user.show(QWidget()))
    loader.load(lambda: started.set() or release.wait(), shown.append)
    started.wait()
    loader.load(lambda: "latest", lambda result: (shown.append(result), release.set()))
    user.wait()
    assert shown == ["latest"]


def test_an_unexpected_error_is_shown_and_logged_without_its_message(user):
    try:
        {}["見本 太郎"]
    except KeyError as error:
        errors.report_error(KeyError, error, error.__traceback__)
    log = log_path().read_text(encoding="utf-8")
    assert "KeyError\n  desktop/test_work.py:" in log
    assert "見本" not in log
    assert str(log_path()) in user.text()


def test_cycles_are_collected_on_the_windows_thread_and_not_by_a_busy_worker(window, user, qapp, qtbot):
    class Cycle:
        def __init__(self):
            self.own = self

        def __del__(self):
            threads.add(threading.current_thread())

    threads, timers = set(), set(qapp.findChildren(QTimer))
    gc.collect()  # with many young objects left by earlier tests, they would be frozen instead
    garbage.collect_when_idle(qapp)
    (timer,) = set(qapp.findChildren(QTimer)) - timers
    try:
        work.run_task(window, "計算", lambda _progress: sum(bool(Cycle()) for _each in range(5000)))
        user.wait()
        timer.start(1)
        qtbot.waitUntil(lambda: bool(threads))
    finally:
        timer.stop()
        gc.enable()
    assert threads == {threading.main_thread()}
