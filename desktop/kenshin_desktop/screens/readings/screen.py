"""The readings screen."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu, QWidget

from kenshin.base.i18n import _
from kenshin.office.door.readings import ReadingState, RoundRow, can_estimate
from kenshin.records.customers import Building
from kenshin.terms.commodities import Commodity
from kenshin_desktop.screens.readings import commands
from kenshin_desktop.screens.readings.entry import GridEntry
from kenshin_desktop.screens.readings.row_bar import RowBar
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.theme import GAP, Tone
from kenshin_desktop.views import Screen
from kenshin_desktop.widgets.buttons import Action, Button, MenuButton, MenuItem, add_items
from kenshin_desktop.widgets.dialogs import inform
from kenshin_desktop.widgets.inputs import Picker, SearchBox
from kenshin_desktop.widgets.labels import Label, shown
from kenshin_desktop.widgets.layout import STRETCH, row
from kenshin_desktop.widgets.panels import Banner, EmptyState


class ReadingsScreen(Screen):
    # `GridEntry` watches the readings, since it can tell the clerk's own typing from other changes.
    watches = frozenset(
        {"buildings", "rooms", "contracts", "rulings", "half_hours", "billed", "terms_versions"}
    )

    def __init__(self, session: Session) -> None:
        super().__init__(session, _("Meter reading"))
        self._entry = GridEntry(self, session)
        self._grid = self._entry.grid
        self._wanted: str | None = None
        self.add_month_stepper()
        self.add_building_picker()
        self.add_actions(Button(_("On to billing"), self._then(lambda: session.go(Page.BILLING)), "primary"))
        self._search = SearchBox(_("Room, name or meter"), self._find)
        filters = [(False, _("All rows")), (True, _("Rows that need attention"))]
        self._filter = Picker(filters, self._show_attention_only, _("Rows shown"))
        self._progress = Label(role="strong", wrap=True)
        self._round_day = Button("", self._for_building(self._set_round_day), "link")
        corrections = Button(_("Go to corrections"), self._go_to_corrections)
        self._altered, self._bar = Banner("", Tone.WARNING, corrections), RowBar()
        self._empty = EmptyState("")
        self._no_round = EmptyState(
            _("No meter is to be read in this month"),
            _("Choose another month or building, or register the residents first."),
            Button(_("Go to the customers"), lambda: session.go(Page.CUSTOMERS)),
        )
        status = row(self._progress, self._round_day)
        status.setStretch(0, 1)
        self.body.setSpacing(GAP)
        tools = row(self._search, self._filter, STRETCH, *self._menus())
        self.add(tools, status, self._altered, self._grid, self._empty, self._no_round, self._bar)
        for later in (self._empty, self._no_round, self._round_day):
            later.hide()
        for filling in (self._grid, self._empty, self._no_round):
            self.body.setStretchFactor(filling, 1)
        self._connect()

    def _connect(self) -> None:
        self._entry.loaded.connect(self._loaded)
        self._entry.changed.connect(self._show_progress)
        self._entry.changed.connect(self._describe_current)
        self._entry.refused.connect(self._bar.show_refusal)
        self._grid.moved.connect(self._describe_current)
        self._grid.entered.connect(self._describe_if_flagged)
        self._grid.confirm_wanted.connect(self._confirm_described)
        self._grid.customContextMenuRequested.connect(self._show_menu)
        self._search.entered.connect(self._grid.setFocus)

    def _menus(self) -> list[MenuButton]:
        session = self.session
        imports: list[MenuItem] = [
            (_("Readings from a file…"), partial(commands.import_file, self, session, "readings")),
            (_("Half-hourly data from a file…"), partial(commands.import_file, self, session, "intervals")),
            (
                _("Agreed or estimated usage from a file…"),
                partial(commands.import_file, self, session, "usage"),
            ),
        ]
        papers: list[MenuItem] = [
            (_("Reading sheet…"), partial(commands.preview_sheet, self, session)),
            (_("Usage slips…"), partial(commands.preview_slips, self, session)),
        ]
        others: list[MenuItem] = [
            (_("Undo the last entry"), self._entry.undo),
            (_("Redo the entry"), self._entry.redo),
            None,
            (_("Swap the meter…"), partial(self._for_current, commands.swap_meter)),
            (_("Agreed usage…"), partial(self._for_current, commands.agree)),
            (_("Estimate all unread rows…"), self._estimate_unread),
            None,
            (_("Set the day of the round…"), self._for_building(self._set_round_day)),
            (_("Move the scheduled reading day…"), self._for_building(self._move_scheduled_day)),
            (_("Set the walking order…"), self._for_building(self._set_walking_order)),
            None,
            (_("Export to Excel or CSV…"), lambda: commands.export(self, session, self._grid.lines)),
        ]
        menus = {_("Import readings"): imports, _("Print papers"): papers, _("Other reading tasks"): others}
        return [
            MenuButton(text, [item and (item[0], self._then(item[1])) for item in items])
            for text, items in menus.items()
        ]

    def _then(self, action: Action) -> Action:
        """Buttons take no focus, so a figure may still be in the editor."""

        def act() -> None:
            self._grid.finish_editing()
            action()

        return act

    def open_at(self, target: Target) -> None:
        self._wanted = target.contract or target.customer
        self._search.clear()
        self._filter.set_value(False)
        self._entry.attention_only = False

    def refresh(self) -> None:
        self._entry.load()

    def _loaded(self) -> None:
        if self._wanted and (self._grid.go_to(self._wanted) or self._entry.complete):
            self._wanted = None
        self._show_progress()
        self._show_lines()
        building = self._building()
        self._round_day.setVisible(building is not None)
        if building:
            day = shown(building.schedule.closing(self.session.month))
            self._round_day.setText(_("Scheduled for {day}. Read on another day?", day=day))
        if not self._search.hasFocus():
            self._grid.setFocus()

    def _show_lines(self) -> None:
        lines = self._grid.lines
        any_rows = bool(lines.visible or lines.rows)
        self._grid.setVisible(bool(lines.visible))
        self._no_round.setVisible(not any_rows and self._entry.complete)
        self._empty.setVisible(any_rows and not lines.visible)
        if lines.records:
            self._empty.set(_("Nothing matches the search."), _("Try fewer or other words."))
        else:
            self._empty.set(_("No row needs attention"), _("All is entered. Go on to billing."))

    def _show_progress(self) -> None:
        rows = self._grid.lines.rows
        read = flagged = altered = 0
        for each in rows:
            read += each.is_read
            flagged += each.needs_attention and each.state is not ReadingState.UNREAD
            altered += each.alters_invoice
        text = _("{read} of {count} read", read=shown(read), count=shown(len(rows))) if rows else ""
        if not self._entry.complete:
            self._progress.set(_("Loading the other rows…"), Tone.MUTED)
        elif flagged:
            self._progress.set(_("{progress}, {count} to check", progress=text, count=flagged), Tone.WARNING)
        else:
            self._progress.set(text, Tone.SUCCESS if read == len(rows) else Tone.NORMAL)
        notice = _(
            "Changes in {count} rows touch issued invoices, which stay as they are until corrected.",
            count=altered,
        )
        self._altered.set(notice if altered else "", Tone.WARNING)

    def _find(self, query: str) -> None:
        with self._grid.keeping_place():
            self._grid.lines.search(query)
        self._show_lines()

    def _show_attention_only(self, only: bool) -> None:
        self._entry.show_attention_only(only)
        self._show_lines()
        self._grid.setFocus()

    def _describe(self, subject: RoundRow | None) -> None:
        actions = self._actions_for([subject]) if subject else ()
        self._bar.show_row(subject, [(text, self._then(action)) for text, action in actions])

    def _describe_current(self) -> None:
        line = self._grid.current
        if line and self._grid.lines.is_fixed_previous(self._grid.currentIndex()):
            contract = line.row.contract
            earlier = Target(month=self.session.month.plus(-contract.interval), contract=contract.number)
            self._bar.show_previous(line.row, partial(self.session.go, Page.READINGS, earlier))
        else:
            self._describe(line.row if line else None)

    def _describe_if_flagged(self, number: str) -> None:
        """The cursor has gone on, but the clerk should hear at once of what was just typed."""
        entered = self._grid.lines.row_of(number)
        if entered and entered.state in (ReadingState.DOUBTFUL, ReadingState.FAULTY):
            self._describe(entered)

    def _confirm_described(self) -> None:
        if self._bar.row and self._bar.row.state is ReadingState.DOUBTFUL:
            self._entry.confirm([self._bar.row])

    def _actions_for(self, rows: Sequence[RoundRow]) -> Iterator[tuple[str, Action]]:
        """The most likely first."""
        session, one = self.session, rows[0] if len(rows) == 1 else None
        if doubtful := [each for each in rows if each.state is ReadingState.DOUBTFUL]:
            yield _("The reading is right"), partial(self._entry.confirm, doubtful)
        if confirmed := [each for each in rows if each.state is ReadingState.CONFIRMED]:
            yield _("Take back the check"), partial(self._entry.confirm, confirmed, False)
        if one and one.state is ReadingState.FAULTY:
            yield _("Swap the meter…"), partial(commands.swap_meter, self, session, one)
        if one and one.state is ReadingState.WAITING:
            yield _("Open the month before"), partial(session.set_month, session.month.plus(-1))
        if one and not one.has_dials and one.contract.commodity is Commodity.ELECTRICITY:
            yield _("Load curve…"), partial(commands.show_load_curve, self, session, one)
        if ruled := [each for each in rows if each.ruling]:
            yield _("Withdraw it…"), partial(commands.withdraw, self, session, ruled)
        if unread := [each for each in rows if can_estimate(each) and not each.cycle.final]:
            yield _("Estimate…"), partial(commands.estimate, self, session, unread)
        if one:
            yield _("Agreed usage…"), partial(commands.agree, self, session, one)

    def _show_menu(self, point: QPoint) -> None:
        self._grid.finish_editing()
        if rows := self._grid.selected_rows():
            customer = Target(customer=rows[0].contract.number)
            edits = [
                (_("Copy"), self._grid.copy),
                (_("Paste"), self._grid.paste),
                (_("Clear the cells"), self._grid.clear_cells),
            ]
            opening = (_("Open this customer"), partial(self.session.go, Page.CUSTOMERS, customer))
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            add_items(menu, [*self._actions_for(rows), opening, None, *edits])
            menu.popup(self._grid.viewport().mapToGlobal(point))

    def _go_to_corrections(self) -> None:
        self.session.go(Page.BILLING, Target(tab="corrections"))

    def _for_current(self, command: Callable[[QWidget, Session, RoundRow], None]) -> None:
        if self._bar.row:
            command(self, self.session, self._bar.row)

    def _estimate_unread(self) -> None:
        commands.estimate(self, self.session, list(filter(can_estimate, self._grid.lines.rows)))

    def _building(self) -> Building | None:
        """The one that is chosen, or the only one."""
        buildings = self.office.buildings.all()
        return (
            next(iter(buildings.values()))
            if len(buildings) == 1
            else buildings.get(self.session.building or "")
        )

    def _for_building(self, action: Callable[[Building], None]) -> Action:
        def act() -> None:
            self._grid.finish_editing()
            if building := self._building():
                action(building)
            else:
                inform(
                    self, _("Choose one building"), _("This is set for each building. Choose it at the top.")
                )

        return act

    def _set_round_day(self, building: Building) -> None:
        from kenshin_desktop.screens.readings.days import set_round_day

        set_round_day(self, self.session, building, self._entry)

    def _move_scheduled_day(self, building: Building) -> None:
        from kenshin_desktop.screens.readings.days import move_scheduled_day

        move_scheduled_day(self, self.session, building)

    def _set_walking_order(self, building: Building) -> None:
        from kenshin_desktop.screens.readings.walking_order import WalkingOrderDialog

        WalkingOrderDialog(self, self.session, building).present()
