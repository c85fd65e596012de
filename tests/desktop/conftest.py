"""A styled application with its own settings, and a user to drive it."""

from datetime import date

import pytest
from PySide6.QtCore import QEvent, QSettings
from PySide6.QtWidgets import QApplication

from kenshin.office.books import create_book
from kenshin.receivables.parties import Issuer
from kenshin_desktop import work
from kenshin_desktop.appearance import apply_preferences
from tests.desktop.driving import User

TODAY = date(2026, 11, 20)


@pytest.fixture
def book(tmp_path):
    """An empty book. Override this fixture to start from a filled one."""
    with create_book(tmp_path / "試験.kenshin", Issuer("みほん管理組合")) as book:
        yield book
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
