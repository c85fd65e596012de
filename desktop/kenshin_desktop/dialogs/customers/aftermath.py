"""Telling the clerk what a saved change has led to."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.widgets.dialogs import Dialog, inform
from kenshin_desktop.widgets.labels import paragraph
from kenshin_desktop.widgets.layout import add


def open_corrections(session: Session) -> None:
    session.go(Page.BILLING, Target(tab="corrections"))


class Aftermath:
    """Made before a change, so that it can tell afterwards whether issued invoices were touched."""

    def __init__(self, parent: QWidget, session: Session) -> None:
        self._parent, self._session = parent, session
        self._rechecks = session.office.corrections.rechecks()

    def report(self, warnings: Sequence[Problem] = ()) -> None:
        messages = [warning.message for warning in warnings]
        if self._session.office.corrections.needs_correcting(self._rechecks):
            self._lead_to_corrections(messages)
        elif messages:
            inform(self._parent, _("Saved. Please check this"), "\n\n".join(messages))
        else:
            self._session.notify(_("Saved."))

    def _lead_to_corrections(self, messages: Sequence[str]) -> None:
        dialog = Dialog(self._parent, _("Saved. Issued invoices may be affected"))
        advice = _("Issued invoices stay as they are. Compare the old and new amounts, and correct them.")
        add(dialog.body, *map(paragraph, (*messages, advice)))
        dialog.add_button(_("Not now"), dialog.reject)
        dialog.add_button(_("Review the corrections"), dialog.accept, "primary")
        session = self._session
        dialog.accepted.connect(lambda: open_corrections(session))
        dialog.present()
