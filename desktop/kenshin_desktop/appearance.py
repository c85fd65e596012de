"""Putting the user's language and theme into effect."""

from functools import cache

from PySide6.QtCore import QLibraryInfo, QLocale, QTranslator
from PySide6.QtWidgets import QApplication

from kenshin.base.i18n import N_, set_language
from kenshin_desktop import preferences
from kenshin_desktop.theme import Theme, apply_theme

THEME_NAMES = {Theme.SYSTEM: N_("As the system"), Theme.LIGHT: N_("Light"), Theme.DARK: N_("Dark")}


@cache
def _qt_translator(app: QApplication) -> QTranslator:
    """For the texts of Qt's own menus and dialogs."""
    translator = QTranslator(app)
    app.installTranslator(translator)
    return translator


def apply_preferences() -> None:
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    code = preferences.language()
    set_language(code)
    QLocale.setDefault(QLocale(code))
    _qt_translator(app).load(f"qtbase_{code}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath))
    apply_theme(app, preferences.theme())


def choose_theme(theme: str) -> None:
    preferences.remember("theme", theme)
    apply_preferences()


def choose_language(code: str) -> None:
    """Texts are looked up as widgets are built, so the window must then be built again."""
    preferences.remember("language", code)
    apply_preferences()
