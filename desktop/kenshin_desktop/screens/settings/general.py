"""The book's file, and how the window looks on this computer."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices

from kenshin.base.i18n import LANGUAGES, _, language
from kenshin.base.problems import Problem, Refused
from kenshin.office.door.books import place_warnings
from kenshin_desktop import preferences
from kenshin_desktop.appearance import THEME_NAMES, choose_language, choose_theme
from kenshin_desktop.session import Session
from kenshin_desktop.theme import WIDE, Tone
from kenshin_desktop.views import View
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.dialogs import show_problems
from kenshin_desktop.widgets.inputs import Picker
from kenshin_desktop.widgets.labels import Label, note, paragraph
from kenshin_desktop.widgets.layout import STRETCH, Card, column, row, scrolled
from kenshin_desktop.widgets.panels import Banner
from kenshin_desktop.work import run_task


def _show_folder(folder: Path) -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(folder))


class GeneralView(View):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        path = self.office.path.resolve()
        self._place, self._verdict = Banner(), Banner()
        where = Card(
            paragraph(str(path)),
            note(_("Everything is in this one file. Keep it out of cloud folders and network drives.")),
            self._place,
            title=_("Where the book is kept"),
            actions=(Button(_("Show the folder"), partial(_show_folder, path.parent)),),
        )
        check = Card(
            note(
                _("Checks that the file is sound, that nothing issued was altered, and that balances add up.")
            ),
            self._verdict,
            title=_("Checking the book"),
            actions=(Button(_("Check the book"), self._check),),
        )
        themes = [(theme, _(name)) for theme, name in THEME_NAMES.items()]
        self._theme = Picker(themes, choose_theme, _("Appearance"))
        languages = Picker(LANGUAGES.items(), self._choose_language, "言語 / Language")
        languages.set_value(language())
        look = Card(
            row(Label(_("Appearance")), self._theme, Label("言語 / Language"), languages, STRETCH, gap=WIDE),
            note(_("For this computer only. Invoices and notices are always in Japanese.")),
            title=_("How the window looks"),
        )
        self.add(scrolled(column(where, check, look, STRETCH)))

    def refresh(self) -> None:
        self._theme.set_value(preferences.theme())
        self.load(
            partial(place_warnings, self.office.path),
            lambda warnings: self._place.set("\n".join(map(str, warnings)), Tone.WARNING),
        )

    def _choose_language(self, code: str) -> None:
        choose_language(code)
        self.session.switch_office(self.office)

    def _check(self) -> None:
        self._verdict.set("")
        run_task(
            self, _("Checking the book"), self.office.backups.examine, self._show_sound, self._show_faults
        )

    def _show_sound(self, remarks: list[Problem]) -> None:
        self._verdict.set("\n".join([*map(str, remarks), _("The book is sound.")]), Tone.SUCCESS)

    def _show_faults(self, refusal: Refused) -> None:
        self._verdict.set(_("The book has faults. Restore a backup from before they arose."), Tone.DANGER)
        show_problems(self, refusal.problems, _("Checking the book"))
