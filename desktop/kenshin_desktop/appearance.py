"""Putting the user's language and theme into effect."""

from functools import cache

from PySide6.QtCore import QLibraryInfo, QLocale, QTranslator
from PySide6.QtWidgets import QApplication

from kenshin.base.i18n import set_language
from kenshin_desktop import preferences
from kenshin_desktop.theme import apply_theme


@cache
def _qt_translator(app: QApplication, code: str) -> QTranslator:
    """For the texts of Qt's own menus and dialogs."""
    translator = QTranslator(app)
    translator.load(f"qtbase_{code}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath))
    return translator


def apply_preferences() -> None:
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    code = preferences.language()
    set_language(code)
    QLocale.setDefault(QLocale(code))
    for translator in app.findChildren(QTranslator):
        app.removeTranslator(translator)
    app.installTranslator(_qt_translator(app, code))
    apply_theme(app, preferences.theme())
