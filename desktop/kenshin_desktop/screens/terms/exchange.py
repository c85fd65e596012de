"""Saving terms as a file, and reading one after showing what it would do."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.office.door.terms import SUFFIX, Arrival, Incoming, IncomingVersion
from kenshin.terms.model import Terms
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import Dialog, inform
from kenshin_desktop.widgets.files import choose_file, choose_save_path
from kenshin_desktop.widgets.labels import paragraph
from kenshin_desktop.widgets.layout import add
from kenshin_desktop.widgets.panels import Banner
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.work import attempt, run_task


def export_terms(parent: QWidget, session: Session, terms: Terms) -> None:
    if path := choose_save_path(parent, _("Save as a terms file"), terms.name, (SUFFIX,)):
        attempt(
            parent,
            lambda: session.office.terms.export_terms(terms.id, path),
            lambda _none: session.notify(_("The terms are saved as {file}.", file=path.name)),
        )


def import_terms(parent: QWidget, session: Session, then: Callable[[str], object]) -> None:
    """`then` gets the id of the terms that were read in."""
    title, office = _("Read a terms file"), session.office

    def offer(incoming: Incoming) -> None:
        if incoming.changes_anything:
            _Preview(parent, session, incoming, then).present()
        else:
            inform(parent, title, _("The book already holds everything in this file."))

    if path := choose_file(parent, title, (SUFFIX,)):
        run_task(parent, title, lambda _progress: office.terms.read_terms(path), offer)


def _differences(incoming: IncomingVersion) -> str:
    return "、".join([*incoming.plans, *([_("rule settings")] if incoming.rules_differ else [])])


class _Preview(Dialog):
    def __init__(
        self, parent: QWidget, session: Session, incoming: Incoming, then: Callable[[str], object]
    ) -> None:
        super().__init__(parent, _("Read a terms file"), 760, 440)
        self._session, self._terms, self._then = session, incoming.terms, then
        arrivals = {
            Arrival.ADDS: (_("Is added"), Tone.SUCCESS),
            Arrival.REPLACES: (_("Replaces yours"), Tone.WARNING),
            Arrival.SUPERSEDES: (_("Supersedes a used version"), Tone.DANGER),
            Arrival.SAME: (_("Is the same"), Tone.MUTED),
        }
        table = DataTable[IncomingVersion](
            _("Versions in the file"),
            [
                Column(_("In force from"), lambda v: v.version.effective, "date"),
                Column(
                    _("What happens"),
                    lambda v: arrivals[v.arrival][0],
                    "badge",
                    tone=lambda v: arrivals[v.arrival][1],
                ),
                Column(_("What differs"), _differences),
            ],
        )
        table.set_rows(incoming.versions)
        if incoming.known_as:
            intro = _(
                "This file updates “{terms}”. Versions that it does not list stay.", terms=incoming.known_as
            )
        else:
            intro = _("This file adds the terms “{terms}”.", terms=incoming.terms.name)
        add(self.body, paragraph(intro), table)
        if any(version.arrival is Arrival.SUPERSEDES for version in incoming.versions):
            warning = _(
                "Issued invoices stay as they are. Those that would change are listed under corrections."
            )
            add(self.body, Banner(warning, Tone.WARNING))
        self.add_button(_("Cancel"), self.reject)
        self.add_button(_("Read it in"), self._import, "primary")

    def _import(self) -> None:
        office, terms = self._session.office, self._terms
        run_task(self, self.windowTitle(), lambda _progress: office.terms.import_terms(terms), self._finish)

    def _finish(self, _result: None) -> None:
        self.accept()
        self._session.notify(_("The terms are read in. Check their prices."))
        self._then(self._terms.id)
