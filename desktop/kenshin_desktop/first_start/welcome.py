"""What the program shows while it has no book."""

from collections.abc import Callable
from datetime import date
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QMainWindow, QWidget

from kenshin.base.i18n import LANGUAGES, _, language
from kenshin.office.door import Office
from kenshin.office.door.books import own_books
from kenshin_desktop.first_start.opener import Opener
from kenshin_desktop.theme import GAP, MARGIN, WIDE, Tone, icon
from kenshin_desktop.widgets.buttons import Button, MenuButton
from kenshin_desktop.widgets.inputs import Picker
from kenshin_desktop.widgets.labels import Label, heading, paragraph
from kenshin_desktop.widgets.layout import STRETCH, Card, column, row, scrolled


def _offer(title: str, text: str, button: QWidget) -> Card:
    card = Card(heading(title), paragraph(text, Tone.MUTED), STRETCH, row(button, STRETCH))
    card.setMinimumHeight(180)
    card.setFixedWidth(256)
    return card


class Welcome(QMainWindow):
    def __init__(self, on_office: Callable[[Office], object], on_language: Callable[[str], object]) -> None:
        super().__init__()
        self.setWindowTitle("Kenshin")
        self.opener = Opener(self, on_office)
        logo = Label()
        logo.setPixmap(icon("kenshin").pixmap(56))
        greeting = column(
            Label(_("Welcome to Kenshin"), role="title"),
            Label(_("From meter readings to invoices, payments and reminders, all offline."), Tone.MUTED),
            gap=0,
        )
        languages = Picker(LANGUAGES.items(), on_language, "言語 / Language")
        languages.set_value(language())
        restore = Button(_("Restore a backup…"), self.opener.restore, "link")
        offers = row(*self._offers(), gap=WIDE)
        footer = row(Button(_("Manual"), self._help, "link"), restore, STRETCH, languages, gap=WIDE)
        middle = column(STRETCH, row(logo, greeting, STRETCH, gap=WIDE), offers, footer, STRETCH, gap=MARGIN)
        self.setCentralWidget(scrolled(row(STRETCH, middle, STRETCH, margin=GAP)))
        QShortcut(QKeySequence(Qt.Key.Key_F1), self, self._help)
        self.resize(QSize(920, 520).boundedTo(self.screen().availableSize() * 0.96))

    def _offers(self) -> list[Card]:
        sample = Button(_("Open the sample"), lambda: self.opener.sample(date.today()), "primary")
        existing = Button(_("Open a book…"), self.opener.pick)
        if books := own_books():
            items = [(office.stem, partial(self.opener.open, office)) for office in books]
            existing = MenuButton(_("Open a book…"), [*items, None, (_("Another file…"), self.opener.pick)])
        return [
            _offer(
                _("Try it first"),
                _("A made-up office with a year of readings and invoices. Nothing you do there counts."),
                sample,
            ),
            _offer(
                _("Set up your office"),
                _("Enter the name on your invoices and how you charge. It takes about five minutes."),
                Button(_("Make your own book…"), self.opener.set_up),
            ),
            _offer(_("Carry on with a book"), _("Open a book that was made with Kenshin before."), existing),
        ]

    def _help(self) -> None:
        from kenshin_desktop.help import show_manual

        show_manual(self, "setup")
