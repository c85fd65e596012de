"""This month's work: how far each building has come, and what else waits."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout

from kenshin.base.i18n import _
from kenshin.base.japanese import yen
from kenshin.base.money import total_yen
from kenshin.base.periods import Month
from kenshin.office.door.agenda import BuildingMonth, Setup
from kenshin_desktop.costly import CostlyLoader
from kenshin_desktop.screens.home.buildings import BuildingsCard
from kenshin_desktop.screens.home.reminders import RemindersCard
from kenshin_desktop.screens.home.setup import SetupCard
from kenshin_desktop.session import Session
from kenshin_desktop.theme import WIDE, Tone
from kenshin_desktop.views import Screen
from kenshin_desktop.widgets.layout import STRETCH, boxed, column, row, scrolled
from kenshin_desktop.widgets.panels import StatTile
from kenshin_desktop.work import Loader

if TYPE_CHECKING:
    from kenshin.office.door.reminders import Reminders

_SIDE_BY_SIDE_FROM, _SIDE_WIDTH, _ANY_WIDTH = 1020, 300, 10_000


class HomeScreen(Screen):
    """The buildings come first, as they are quick to count; then the reminders; last the corrections.

    Those two need most of the office, so they are imported on the worker, once the window is up.
    """

    def __init__(self, session: Session) -> None:
        super().__init__(session, _("This month's work"))
        if session.month == Month.of(session.today()):
            session.set_month(self.office.agenda.working_month(session.today()))
        self.refresh()  # the book is counted while the window is being built
        self._awaits_residents = False
        self.add_month_stepper()
        self._reminding, self._rechecking = Loader(self), CostlyLoader(self)
        session.book_changed.connect(self.refresh_soon)
        session.backups_kept.connect(self.refresh_soon)
        self._setup, self._buildings = SetupCard(session), BuildingsCard(session)
        self._reminders = RemindersCard(session)
        self._unbilled, self._billed = StatTile(_("Still to bill")), StatTile(_("Billed for the month"))
        self._unpaid, self._overdue = StatTile(_("Of which unpaid")), StatTile(_("Overdue, all months"))
        self._tiles = boxed(row(self._unbilled, self._billed, self._unpaid, self._overdue, gap=WIDE))
        self._panes = row(
            column(self._setup, self._buildings, STRETCH), column(self._reminders, STRETCH), gap=WIDE
        )
        self.add(scrolled(column(self._tiles, self._panes)))
        for part in (self._tiles, self._setup, self._buildings, self._reminders):
            part.hide()

    def resizeEvent(self, event: QResizeEvent, /) -> None:
        wide, directions = self.width() >= _SIDE_BY_SIDE_FROM, QBoxLayout.Direction
        self._panes.setDirection(directions.LeftToRight if wide else directions.TopToBottom)
        self._reminders.setMinimumWidth(_SIDE_WIDTH)
        self._reminders.setMaximumWidth(_SIDE_WIDTH if wide else _ANY_WIDTH)

    def refresh(self) -> None:
        office, month, today = self.office, self.session.month, self.session.today()
        self.load(
            lambda: (office.agenda.month_progress(month, today), office.agenda.unfinished_setup(month)),
            lambda found: self._show_month(*found),
        )

    def _show_month(self, states: Sequence[BuildingMonth], setup: Setup | None) -> None:
        running = setup is None or setup.has_residents
        if running and self._awaits_residents:
            # Her first bills may be last month's.
            self.session.set_month(self.office.agenda.working_month(self.session.today()))
        self._awaits_residents = not running
        if setup:
            self._setup.set(setup)
        self._setup.setVisible(setup is not None)
        self._buildings.set(states)
        for part in (self._tiles, self._buildings, self._reminders):
            part.setVisible(running)
        self._show_totals(states)
        if running:
            office, month, today = self.office, self.session.month, self.session.today()
            self._reminding.load(lambda: office.reminders.waiting(month, today), self._show_reminders)

    def _show_totals(self, states: Sequence[BuildingMonth]) -> None:
        unbilled, unread = sum(s.to_issue for s in states), sum(s.unread for s in states)
        self._unbilled.set(_counted(unbilled), _("Not read yet: {count}", count=unread) if unread else "")
        self._billed.set(
            yen(total_yen(s.billed_total for s in states)), _counted(sum(s.issued for s in states))
        )
        self._unpaid.set(
            yen(total_yen(s.unpaid_total for s in states)), _counted(sum(s.unpaid for s in states))
        )

    def _show_reminders(self, found: "Reminders") -> None:
        self._reminders.set(found)
        tone = Tone.DANGER if found.overdue_total else Tone.NORMAL
        self._overdue.set(yen(found.overdue_total), _counted(found.overdue_customers), tone)
        self._rechecking.load_once(
            self.office,
            lambda progress: len(self.office.corrections.forget_harmless_changes(progress)),
            self._reminders.set_corrections,
        )


def _counted(count: int) -> str:
    return _("{count:,} in all", count=count)
