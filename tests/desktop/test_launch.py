"""Starting the windowed program, on each system's terms."""

import ctypes
import shutil
import sys
import unicodedata

import pytest
from PySide6.QtCore import QObject
from PySide6.QtGui import QFileOpenEvent, QFont
from PySide6.QtWidgets import QApplication, QMenu, QMessageBox, QTableView

from kenshin.base.error_log import log_path
from kenshin.office.places import place_warnings
from kenshin_desktop import app, preloading
from kenshin_desktop.launch import main
from kenshin_desktop.main_window import MainWindow
from kenshin_desktop.session import Page


def fail(*_arguments):
    raise ZeroDivisionError


def test_an_error_before_there_is_a_window_is_told_and_logged(user, monkeypatch):
    told = []
    box = (ctypes.windll.user32, "MessageBoxW") if sys.platform == "win32" else (QMessageBox, "critical")
    monkeypatch.setattr(*box, lambda *parts: told.extend(map(str, parts)))
    monkeypatch.setattr(app, "run", fail)
    with pytest.raises(SystemExit, match="1"):
        main()
    assert "起動できませんでした" in "".join(told)
    assert str(log_path()) in "".join(told)
    assert "ZeroDivisionError" in log_path().read_text(encoding="utf-8")


def test_a_book_that_breaks_the_window_leaves_the_welcome_to_choose_another(
    user, launch, empty_file, tmp_path, monkeypatch, qtbot
):
    monkeypatch.setattr(MainWindow, "_bars", fail)
    with qtbot.captureExceptions() as reported:
        desk = launch(shutil.copy(empty_file, tmp_path / "事務所.kenshin"))
    assert [kind for kind, *_rest in reported] == [ZeroDivisionError]
    assert desk.window.isVisible()
    assert "見本" in user.text()


def test_a_book_double_clicked_in_the_finder_opens(user, launch, empty_file, tmp_path):
    path = shutil.copy(empty_file, tmp_path / "事務所.kenshin")
    desk = launch()
    finder = app.FinderRequests(desk)
    for _twice in range(2):
        assert finder.eventFilter(QApplication.instance(), QFileOpenEvent(str(path)))
        user.wait()
        assert (desk.window.session.office.path, user.dialog) == (path, None)


def test_a_cloud_folder_is_known_in_its_decomposed_spelling(tmp_path):
    folder = unicodedata.normalize("NFD", "マイドライブ")
    assert "クラウド" in place_warnings(tmp_path / folder / "事務所.kenshin")[0].message


@pytest.mark.parametrize("kind", [QTableView, QMenu])
def test_the_systems_own_font_for_tables_and_menus_gives_way(user, kind):
    QApplication.setFont(QFont("MS UI Gothic", 9), kind.__name__)
    try:
        font = user.show(kind()).font()
        assert (font.family(), font.pixelSize()) == ("Noto Sans JP", 13)
    finally:
        QApplication.setFont(QApplication.font())


def test_the_other_screens_are_imported_once_the_window_is_up(qtbot, monkeypatch):
    imported, owner = [], QObject()
    monkeypatch.setattr(preloading, "_FIRST_PAUSE_MS", 0)
    monkeypatch.setattr(preloading, "_PAUSE_MS", 0)
    monkeypatch.setattr(preloading, "import_module", lambda name: imported.append(name) or name)
    preloading.preload_soon(owner)
    assert not imported
    qtbot.waitUntil(lambda: {f"kenshin_desktop.screens.{page}.screen" for page in Page} <= set(imported))
