"""A styled application with its own settings, and a user to drive it."""

import pytest
from PySide6.QtCore import QEvent, QSettings
from PySide6.QtWidgets import QApplication

from kenshin_desktop import app, work
from kenshin_desktop.appearance import apply_preferences
from tests.desktop.driving import User
from tests.offices import TODAY


@pytest.fixture
def book(book):
    """Background work ends before the book closes."""
    yield book
    work.stop_all()


@pytest.fixture
def sample(sample):
    yield sample
    work.stop_all()


@pytest.fixture
def user(qtbot, monkeypatch, tmp_path_factory):
    folder = tmp_path_factory.mktemp("settings")
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    apply_preferences()
    user = User(monkeypatch)
    yield user
    work.stop_all()
    for widget in QApplication.topLevelWidgets():
        if widget.isVisible() or widget is user.window:
            widget.hide()
            widget.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    user.wait()


@pytest.fixture
def window(book, user):
    """The main window on `book`, on a day that never changes."""
    return user.start(book, TODAY)


@pytest.fixture
def launch(user):
    """Start the program. `user` follows it from window to window."""
    desks, wait = [], user.wait

    def follow():
        wait()
        if desks and user.window is not desks[-1].window:
            user.window = desks[-1].window
            wait()

    def launch(path=None):
        if desks:
            desks[-1].window.close()
            desks[-1].close()
        desks.append(app.start(path))
        user.wait()
        return desks[-1]

    user.wait = follow
    yield launch
    desks.pop().close()
