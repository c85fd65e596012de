"""Keeps the grid and the book in step: loading a round, saving what is typed, and undoing it."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.office.door import Office
from kenshin.office.door.readings import PasteEffect, PastePlan, Placing, RoundEdit, RoundRow, Typed
from kenshin.records.customers import Contract
from kenshin_desktop.screens.readings.grid import Grid
from kenshin_desktop.screens.readings.history import UndoHistory
from kenshin_desktop.session import Session
from kenshin_desktop.widgets.dialogs import show_problems
from kenshin_desktop.work import Loader, attempt, post, run_task

_FIRST_SCREEN = 100
"""Contracts shown while the rest of a large round loads."""
_QUICK = 200
"""More rows than these are saved behind a progress dialog."""


def _first_rows(office: Office, building: str | None, month: Month) -> tuple[list[RoundRow], bool]:
    """And whether they are all."""
    contracts = office.readings.round_contracts(building, month)
    return office.readings.rows_of(contracts[:_FIRST_SCREEN], month), len(contracts) <= _FIRST_SCREEN


class GridEntry(QObject):
    """After a save only the rows concerned are measured again, so its cost does not grow with the round."""

    loaded = Signal()
    changed = Signal()
    refused = Signal(str)

    def __init__(self, screen: QWidget, session: Session) -> None:
        super().__init__(screen)
        self._screen, self._session, self._office = screen, session, session.office
        self.grid = Grid(self._save_typed)
        self.history = UndoHistory(self._office)
        self.complete = False
        self.attention_only = False
        self._scope: tuple[str | None, Month] | None = None
        self._loader = Loader(screen)
        self._saved_since_load: dict[str, RoundRow] = {}
        self._arrived: Callable[[], None] | None = None
        self._own_writes = 0
        self.grid.undo_wanted.connect(self.undo)
        self.grid.redo_wanted.connect(self.redo)
        self.grid.paste_wanted.connect(self._paste)
        self.grid.editing_ended.connect(lambda: post(self, self._show_arrived))
        session.book_changed.connect(self._notice_change)

    def _notice_change(self, tables: frozenset[str]) -> None:
        if "readings" in tables and not self._own_writes and self._screen.isVisible():
            self.load()

    def load(self) -> None:
        scope = (self._session.building, self._session.month)
        if scope == self._scope:
            self._load_all(*scope)
            return
        self.grid.finish_editing()
        self.grid.setEnabled(False)
        self._scope, self._arrived = None, None
        self._loader.load(partial(_first_rows, self._office, *scope), lambda got: self._start(scope, *got))

    def _start(self, scope: tuple[str | None, Month], rows: list[RoundRow], complete: bool) -> None:
        self._scope, self.history, self._saved_since_load = scope, UndoHistory(self._office), {}
        self.grid.setEnabled(True)
        self.grid.selectionModel().clear()
        self._show(rows, complete)
        if not complete:
            self._load_all(*scope)

    def _load_all(self, building: str | None, month: Month) -> None:
        self._saved_since_load, self._arrived = {}, None
        self._loader.load_long(partial(self._office.readings.round_rows, building, month), self._arrive)

    def _arrive(self, rows: list[RoundRow]) -> None:
        self._arrived = partial(self._show, rows, True)
        self._show_arrived()

    def _show_arrived(self) -> None:
        """Never in the middle of a figure."""
        if self._arrived and not self.grid.editor:
            show, self._arrived = self._arrived, None
            show()

    def _show(self, rows: list[RoundRow], complete: bool) -> None:
        newer = self._saved_since_load
        self.complete = complete
        self.grid.set_rows([newer.get(row.contract.number, row) for row in rows], self.attention_only)
        self.loaded.emit()

    def show_attention_only(self, only: bool) -> None:
        self.attention_only = only
        with self.grid.keeping_place():
            self.grid.lines.filter(only)

    def _save_typed(self, entries: Sequence[Typed], /, still_editing: bool = False) -> bool:
        def say(refusal: Refused) -> None:
            self.refused.emit(str(refusal))

        save = partial(self._office.readings.enter, entries)
        return self._write(len(entries), lambda: self.history.add(save()), say if still_editing else None)

    def _paste(self, row: int, column: int, block: list[list[str]]) -> None:
        model = self.grid.lines
        lines = [(line.row, line.band) for line in model.visible]
        plan = partial(self._office.readings.plan_paste, lines, row, model.figures[column:], block)
        if len(block) > _QUICK:
            run_task(self._screen, _("Checking the rows"), lambda _progress: plan(), self._carry_out)
        else:
            attempt(self._screen, plan, self._carry_out)

    def _carry_out(self, plans: list[PastePlan]) -> None:
        """At once, unless the rows could have slid or something would be overwritten."""
        from kenshin_desktop.screens.readings.paste import PasteDialog

        plan, model = plans[0], self.grid.lines
        hides_rows = len({line.key[0] for line in model.visible}) < len(model.rows)
        goes_by_place = plan.placing is not Placing.BY_NAME and len(plan.cells) > 1
        # One doubtful figure is flagged in the grid, as if it had been typed.
        is_one_figure = [cell.effect for cell in plan.cells] == [PasteEffect.ENTERS]
        if plans[1:] or (hides_rows and goes_by_place) or not (plan.is_plain or is_one_figure):
            PasteDialog(self._screen, plans, self._save_typed).present()
        else:
            self._save_typed(plan.entries())

    def confirm(self, rows: Sequence[RoundRow], confirmed: bool = True) -> None:
        save = partial(self._office.readings.confirm_usage, rows, confirmed)
        self._write(len(rows), lambda: self.history.add(save()))

    def round_day_task(self, day: date, entered_too: bool) -> Callable[[], RoundEdit]:
        """For a worker. The round is loaded again afterwards."""
        rows = self.grid.lines.rows
        return lambda: self.history.add(self._office.readings.set_round_day(rows, day, entered_too))

    def undo(self) -> None:
        self._retrace(self.history.done, self.history.undo)

    def redo(self) -> None:
        self._retrace(self.history.undone, self.history.redo)

    def _retrace(self, steps: list[RoundEdit], act: Callable[[], RoundEdit]) -> None:
        if steps:
            step = steps[-1]
            self._write(max(len(step.before), len(step.after)), act)
            if touched := self._touched(step):
                self.grid.go_to(touched[0].number)

    def _touched(self, step: RoundEdit) -> list[Contract]:
        contracts = self._office.readings.contracts_touched(step)
        return [contract for contract in contracts if self.grid.lines.row_of(contract.number)]

    def _write(
        self, size: int, act: Callable[[], RoundEdit], on_refused: Callable[[Refused], None] | None = None
    ) -> bool:
        if size > _QUICK:
            run_task(self._screen, _("Saving the readings"), lambda _progress: act())
            return True
        # The book tells of the change through the event queue, so the flag is lowered through it too.
        self._own_writes += 1
        try:
            return attempt(self._screen, act, self._measure_again, on_refused)
        finally:
            post(self, self._own_write_heard)

    def _own_write_heard(self) -> None:
        self._own_writes -= 1

    def _measure_again(self, step: RoundEdit) -> None:
        if step and self._scope:
            contracts = self._touched(step)
            rows = self._office.readings.rows_of(contracts, self._scope[1])
            self._saved_since_load |= {row.contract.number: row for row in rows}
            if not self.grid.lines.update_rows(rows) or len(rows) != len(contracts):
                self._load_all(*self._scope)
            self.grid.viewport().update()
            flagged = {row.label for row in rows if row.is_flagged}
            if unseen := [warning for warning in step.warnings if warning.place not in flagged]:
                post(self, lambda: show_problems(self._screen, unseen, _("Saved, but check this")))
        self.changed.emit()
