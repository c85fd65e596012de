"""Dialogs. None of them blocks: `present` returns at once, and the answer comes by callback."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QWidget

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin_desktop.theme import MARGIN, WIDE
from kenshin_desktop.widgets.buttons import Action, Button, ButtonKind
from kenshin_desktop.widgets.labels import heading, paragraph
from kenshin_desktop.widgets.layout import STRETCH, add, column, row

_TITLE_BAR = 48
_FEW_PROBLEMS = 5


def _open_window(widget: QWidget | None) -> QWidget | None:
    """The nearest window that is not a closed dialog, which would take its children with it."""
    window = widget.window() if widget else None
    if isinstance(window, QDialog) and not window.isVisible():
        return _open_window(window.parentWidget())
    return window


class Dialog(QDialog):
    """A title, a `body` to fill, and buttons. Without a `height` it is as tall as its body."""

    def __init__(self, parent: QWidget | None, title: str, width: int = 480, height: int = 0) -> None:
        super().__init__(_open_window(parent))
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setModal(True)
        self._wanted = QSize(width, height)
        self.title = heading(title)
        self.title.setWordWrap(True)
        self.body, self.footer = column(), row(STRETCH)
        self._frame = column(self.title, self.body, self.footer, on=self)
        self._frame.setContentsMargins(MARGIN, WIDE, MARGIN, WIDE)
        self._frame.setStretch(1, 1)

    def add_button(self, text: str, on_click: Action, kind: ButtonKind = "normal") -> Button:
        """Buttons line up at the right in the order added. Enter presses the primary one."""
        button = Button(text, on_click, kind)
        add(self.footer, button)
        button.setDefault(kind == "primary")
        return button

    def present(self) -> None:
        self.ensurePolished()
        room = self.screen().availableSize() - QSize(0, _TITLE_BAR)
        width = max(self._wanted.width(), self.minimumSizeHint().width())
        self.resize(QSize(width, self._wanted.height() or self._height_for(width)).boundedTo(room))
        self.show()

    def grow(self, extra: int) -> None:
        """Become taller, as far as the screen allows."""
        room = self.screen().availableGeometry()
        self.resize(self.width(), min(self.height() + extra, max(self.height(), room.height() - _TITLE_BAR)))
        if (below := self.frameGeometry().bottom() - room.bottom()) > 0:
            self.move(self.x(), max(room.top(), self.y() - below))

    def _height_for(self, width: int) -> int:
        return self._frame.totalHeightForWidth(width)


def inform(parent: QWidget | None, title: str, message: str) -> Dialog:
    dialog = Dialog(parent, title)
    add(dialog.body, paragraph(message))
    dialog.add_button(_("Close"), dialog.accept, "primary")
    dialog.present()
    return dialog


def confirm(
    parent: QWidget, title: str, message: str, verb: str, on_yes: Action, *, danger: bool = False
) -> None:
    """Ask before acting. `verb` names the act on its button. With `danger`, Enter cancels."""
    dialog = Dialog(parent, title)
    add(dialog.body, paragraph(message))
    cancel = dialog.add_button(_("Cancel"), dialog.reject)
    yes = dialog.add_button(verb, dialog.accept, "danger" if danger else "primary")
    dialog.accepted.connect(lambda: on_yes())
    (cancel if danger else yes).setFocus()
    dialog.present()


class EditingDialog(Dialog):
    """Esc is easily pressed once too often with an IME on, so it asks before discarding what was typed."""

    _edited = False

    def note_edit(self) -> None:
        self._edited = True

    def is_edited(self) -> bool:
        return self._edited

    def discard(self) -> None:
        self.done(self.DialogCode.Rejected)

    def reject(self) -> None:
        if self.is_edited():
            title, message = _("Discard what you typed?"), _("It has not been saved.")
            confirm(self, title, message, _("Discard"), self.discard, danger=True)
        else:
            self.discard()


def show_problems(parent: QWidget | None, problems: Sequence[Problem], title: str = "") -> Dialog:
    title = title or _("This could not be done")
    lines = [str(problem) for problem in problems]
    if len(lines) <= _FEW_PROBLEMS:
        return inform(parent, title, "\n\n".join(lines))
    dialog = Dialog(parent, title, width=720, height=480)
    listing = QPlainTextEdit(readOnly=True, plainText="\n".join(lines), tabChangesFocus=True)
    add(dialog.body, paragraph(_("There are {count} things to correct.", count=len(lines))), listing)
    dialog.add_button(_("Close"), dialog.accept, "primary").setFocus()
    dialog.present()
    return dialog
