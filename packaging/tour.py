"""`kenshin --tour BOOK`: uses all that the program loads late, so a build that lacks a part fails."""

import os
import pkgutil
import sys
import time
import traceback
from importlib import import_module
from pathlib import Path

from PySide6.QtCore import QLibraryInfo, QTranslator
from PySide6.QtGui import QFontDatabase
from PySide6.QtPdf import QPdfDocument
from PySide6.QtWidgets import QApplication, QTabBar, QWidget

import kenshin
import kenshin_desktop
from kenshin import open_office
from kenshin.formats.bank.directory import find_bank
from kenshin_desktop import work
from kenshin_desktop.appearance import apply_preferences
from kenshin_desktop.main_window import MainWindow
from kenshin_desktop.session import Page, Session
from kenshin_desktop.theme import icon


def _fail(*error: object) -> None:
    """Qt would print an error in a slot and carry on."""
    traceback.print_exception(*error)
    os._exit(1)


def _settle() -> None:
    QApplication.processEvents()
    while not work.idle():
        time.sleep(0.005)
        QApplication.processEvents()


def _open_tabs(screen: QWidget) -> None:
    for bar in screen.findChildren(QTabBar):
        for index in range(bar.count()):
            bar.setCurrentIndex(index)
            _settle()


def main() -> None:
    sys.excepthook = _fail
    app, path = QApplication([]), Path(sys.argv[2])
    apply_preferences()
    for package in (kenshin, kenshin_desktop):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            import_module(module.name)
    with open_office(path) as office:
        window = MainWindow(Session(office))
        window.show()
        for page in Page:
            window.session.go(page)
            _settle()
            _open_tabs(window.current)
            window.show_help()
            print(f"opened {page}")
        work.stop_all()
    paper = QPdfDocument(app)
    paper.load(str(next(path.parent.glob("*.pdf"))))
    parts = {
        "the PDF viewer": paper.pageCount() > 0,
        "the bank directory": find_bank("0001") is not None,
        "the icons": not icon("kenshin").pixmap(16).isNull(),
        "the fonts": "Noto Sans JP" in QFontDatabase.families(),
        "Qt's Japanese": QTranslator().load(
            "qtbase_ja", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
        ),
    }
    if missing := [name for name, works in parts.items() if not works]:
        sys.exit(f"Missing: {', '.join(missing)}")
