"""The menu bar, with each platform's usual shortcuts."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent
from PySide6.QtGui import QAction, QActionGroup, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu

from kenshin.base.i18n import LANGUAGES, N_, _, language
from kenshin.base.version import __version__
from kenshin_desktop import preferences
from kenshin_desktop.appearance import THEME_NAMES
from kenshin_desktop.pages import TITLES
from kenshin_desktop.session import Page, Target
from kenshin_desktop.widgets.buttons import add_item
from kenshin_desktop.widgets.dialogs import inform

if TYPE_CHECKING:
    from kenshin_desktop.main_window import MainWindow

_Key = QKeySequence.StandardKey
_EDITS = (
    (N_("Undo"), _Key.Undo),
    (N_("Redo"), _Key.Redo),
    (N_("Cut"), _Key.Cut),
    (N_("Copy"), _Key.Copy),
    (N_("Paste"), _Key.Paste),
    (N_("Select all"), _Key.SelectAll),
)


def _press_in_focus(key: QKeySequence.StandardKey) -> None:
    """An edit command is its key press, handed to whichever widget has the focus."""
    if widget := QApplication.focusWidget():
        chord = QKeySequence.keyBindings(key)[0][0]  # type: ignore[index]
        widget.event(QKeyEvent(QEvent.Type.KeyPress, chord.key(), chord.keyboardModifiers()))


def _add_choices(
    menu: QMenu, options: Iterable[tuple[str, str]], current: str, choose: Callable[[str], object]
) -> None:
    group = QActionGroup(menu)
    for value, text in options:
        item = group.addAction(add_item(menu, text, partial(choose, value)))
        item.setCheckable(True)
        item.setChecked(value == current)


def _about(window: "MainWindow") -> None:
    purpose = _("Electricity billing for small retailers and bulk-supply buildings. It works offline.")
    inform(window, _("About Kenshin"), f"Kenshin {__version__}\n{purpose}\n\n{window.session.office.path}")


def _export(window: "MainWindow") -> None:
    from kenshin_desktop.dialogs.reports.exports import ask_export

    ask_export(window, window.session)


def build_menus(window: "MainWindow") -> None:
    bar = window.menuBar()

    file = bar.addMenu(_("&File"))
    add_item(file, _("New book…"), lambda: window.opener.set_up()).setShortcut(_Key.New)
    add_item(file, _("Open a book…"), lambda: window.opener.pick()).setShortcut(_Key.Open)
    add_item(file, _("Open the sample"), lambda: window.opener.sample(window.session.today()))
    file.addSeparator()
    add_item(file, _("Export data…"), lambda: _export(window))
    add_item(file, _("Restore a backup…"), lambda: window.session.go(Page.SETTINGS, Target(tab="backups")))
    file.addSeparator()
    leave = add_item(file, _("Quit"), window.close)
    leave.setShortcut("Ctrl+Q")
    leave.setMenuRole(QAction.MenuRole.QuitRole)

    edit = bar.addMenu(_("&Edit"))
    for text, key in _EDITS:
        add_item(edit, _(text), partial(_press_in_focus, key)).setShortcut(key)
    edit.addSeparator()
    add_item(edit, _("Search"), lambda: window.current.focus_search()).setShortcut(_Key.Find)

    view = bar.addMenu(_("&View"))
    for number, page in enumerate(Page, 1):
        item = add_item(view, _(TITLES[page]), partial(window.session.go, page))
        item.setShortcut(f"Ctrl+{number}")
        item.setMenuRole(QAction.MenuRole.NoRole)  # macOS would move "Settings" elsewhere
    view.addSeparator()
    themes = [(theme, _(text)) for theme, text in THEME_NAMES.items()]
    _add_choices(view.addMenu(_("Appearance")), themes, preferences.theme(), window.choose_theme)
    _add_choices(view.addMenu("言語 / Language"), LANGUAGES.items(), language(), window.choose_language)

    help_menu = bar.addMenu(_("&Help"))
    # A Mac keyboard's F1 dims the screen.
    keys = {key.toString(): key for key in (QKeySequence("F1"), *QKeySequence.keyBindings(_Key.HelpContents))}
    add_item(help_menu, _("Manual"), window.show_help).setShortcuts(list(keys.values()))
    add_item(help_menu, _("About Kenshin"), lambda: _about(window)).setMenuRole(QAction.MenuRole.AboutRole)
