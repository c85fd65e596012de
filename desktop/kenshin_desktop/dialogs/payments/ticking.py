"""Ticking off payments against a passbook: a click or a room number for each, and one button for all."""

from datetime import date
from functools import partial
from typing import Any

from PySide6.QtCore import QModelIndex, QObject, Qt, Signal
from PySide6.QtWidgets import QTableView, QWidget

from kenshin.base.i18n import _
from kenshin.base.money import Yen
from kenshin.base.problems import Refused
from kenshin.formats.bank.csv_lines import statement_day
from kenshin.formats.tables import cells
from kenshin.office.door.bank import Expected, Tick
from kenshin.office.door.readings import room_key
from kenshin.receivables.entries import Channel, Entry
from kenshin.receivables.parties import PaymentMethod
from kenshin_desktop.dialogs.payments.words import channel_options
from kenshin_desktop.session import Session
from kenshin_desktop.theme import GAP, Tone
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.column_widths import ColumnWidths
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.dialogs import EditingDialog
from kenshin_desktop.widgets.inputs import LineEdit, Picker
from kenshin_desktop.widgets.labels import Label, note, paragraph
from kenshin_desktop.widgets.layout import STRETCH, add, row
from kenshin_desktop.widgets.table import ROW_HEIGHT
from kenshin_desktop.widgets.table_model import Index, RecordModel
from kenshin_desktop.work import attempt, run_task

_ROOM, _AMOUNT, _DAY = 0, 3, 4
_ROOM_INPUT_WIDTH = 200
_Role, _Flag = Qt.ItemDataRole, Qt.ItemFlag


class _Line:
    def __init__(self, expected: Expected) -> None:
        self.customer, self.owed, self.caution = (
            expected.balance.customer,
            expected.balance.owed,
            expected.caution,
        )
        self.place = expected.balance.place
        self.amount: Yen | None = None
        """Empty until it is ticked."""
        self.day: date | None = None
        """Empty for the day at the top."""

    @property
    def remark(self) -> str:
        if self.amount and (rest := self.owed - self.amount):
            return (
                _("{amount:,} yen short", amount=rest) if rest > 0 else _("{amount:,} yen over", amount=-rest)
            )
        return self.caution or (_("Usually pays cash") if self.customer.method is PaymentMethod.CASH else "")


def _by_room(line: _Line) -> tuple[str, bool, str]:
    return line.customer.building, not line.customer.room, room_key(line.customer.room)


class _Lines(RecordModel[_Line]):
    changed = Signal()
    refused = Signal(str)

    def __init__(self, parent: QObject, today: date, one_building: bool) -> None:
        super().__init__(parent, None, lambda line: line.amount is not None, None)
        self._today = today
        self.day: date | None = today
        self.columns = [
            Column(
                _("Room"),
                lambda each: (each.customer.room if one_building else each.place) or each.customer.number,
                room_for=("00000000",),
            ),
            Column(_("Customer"), lambda each: each.customer.name),
            Column(_("Still unpaid"), lambda each: each.owed, "yen"),
            Column(_("Amount received"), lambda each: each.amount, "yen", room_for=("0,000,000円",)),
            Column(_("Day received"), self.day_of, "date", room_for=("0000/00/00 ",)),
            Column(_("Name in kana"), lambda each: each.customer.kana, tone=lambda _line: Tone.MUTED),
            Column(
                _("Take note"),
                lambda each: each.remark,
                tone=lambda _line: Tone.WARNING,
                room_for=(_("A transfer is waiting"),),
            ),
        ]

    def day_of(self, line: _Line) -> date | None:
        return (line.day or self.day) if line.amount else None

    def flags(self, index: Index, /) -> Qt.ItemFlag:
        plain = _Flag.ItemIsEnabled | _Flag.ItemIsSelectable
        return plain | _Flag.ItemIsEditable if index.column() in (_AMOUNT, _DAY) else plain

    def data(self, index: Index, /, role: int = _Role.DisplayRole) -> Any:
        line = self.visible[index.row()]
        if role == _Role.CheckStateRole and index.column() == _ROOM:
            return Qt.CheckState.Checked if line.amount else Qt.CheckState.Unchecked
        if role == _Role.EditRole:
            return str(line.amount or line.owed) if index.column() == _AMOUNT else super().data(index)
        return super().data(index, role)

    def setData(self, index: Index, value: Any, /, role: int = _Role.EditRole) -> bool:
        line, text = self.visible[index.row()], str(value).strip()
        try:
            if index.column() == _AMOUNT:
                line.amount = (cells.parse_yen(text) or None) if text else None
            elif text:
                line.day, line.amount = statement_day(text, self._today), line.amount or line.owed
            else:
                line.day = None
        except cells.BadValue as error:
            self.refused.emit(str(error))
            return False
        self.announce()
        return True

    def tick(self, lines: list[_Line], ticked: bool) -> None:
        for line in lines:
            line.amount, line.day = (line.amount or line.owed, line.day) if ticked else (None, None)
        self.announce()

    def announce(self) -> None:
        self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))
        self.changed.emit()


class TickingDialog(EditingDialog):
    def __init__(self, parent: QWidget, session: Session, expected: list[Expected]) -> None:
        super().__init__(parent, _("Tick off payments"), width=960, height=640)
        self._session = session
        self._lines = _Lines(self, session.today(), len({e.balance.customer.building for e in expected}) < 2)
        self._day = fields.day("day", _("Day received"), session.today())
        self._channel = Picker(channel_options(), name=_("Paid by"))
        self._channel.set_value(Channel.TRANSFER)
        self._room = LineEdit(placeholderText=_("Room, then Enter"))
        self._room.setAccessibleName(_("Room, then Enter"))
        self._room.setMinimumWidth(_ROOM_INPUT_WIDTH)
        self._all = Button(_("Tick all"), self._tick_all)
        self._view = view = QTableView(showGrid=False, wordWrap=False)
        view.setModel(self._lines)
        view.setAccessibleName(self.windowTitle())
        view.setSelectionMode(view.SelectionMode.SingleSelection)
        view.setEditTriggers(view.EditTrigger.AnyKeyPressed | view.EditTrigger.EditKeyPressed)
        view.setTabKeyNavigation(False)
        view.verticalHeader().hide()
        view.verticalHeader().setDefaultSectionSize(ROW_HEIGHT)
        view.horizontalHeader().setSectionsClickable(False)
        self._widths = ColumnWidths(view, self._lines, self.windowTitle())
        self._total, self._message = Label(role="strong"), paragraph()
        advice = _("Click those who have paid. For another amount or day, click that cell and type it.")
        tools = row(
            Label(_("Day received")),
            self._day,
            Label(_("Paid by")),
            self._channel,
            STRETCH,
            self._room,
            self._all,
        )
        self.body.setSpacing(GAP)
        add(self.body, note(advice), tools, view, self._message)
        self.footer.insertWidget(0, self._total)
        self.add_button(_("Close"), self.reject)
        # Enter ticks a room, so no button may take it.
        self._buttons = [
            self.add_button(_("Record, and go on to another day"), partial(self._record, go_on=True)),
            self.add_button(_("Record the payments"), partial(self._record, go_on=False), "primary"),
        ]
        for button in self.findChildren(Button):
            button.setDefault(False)
            button.setAutoDefault(False)
        view.clicked.connect(self._clicked)
        self._room.returnPressed.connect(self._tick_room)
        self._day.changed.connect(self._take_day)
        self._lines.changed.connect(self._show_total)
        self._lines.refused.connect(lambda message: self._message.set(message, Tone.DANGER))
        self._show(expected)
        self._room.setFocus()

    def _show(self, expected: list[Expected]) -> None:
        self._lines.set_records(sorted(map(_Line, expected), key=_by_room))
        self._widths.measure()
        self._show_total()

    def _ticked(self) -> list[_Line]:
        return [line for line in self._lines.records if line.amount]

    def is_edited(self) -> bool:
        return bool(self._ticked())

    def _show_total(self) -> None:
        amounts = [line.amount or 0 for line in self._ticked()]
        self._total.setText(_("{count:,} items, {amount:,} yen", count=len(amounts), amount=sum(amounts)))
        self._all.setText(_("Untick all") if amounts else _("Tick all"))
        self._message.set("")
        for button in self._buttons:
            button.setEnabled(bool(amounts))

    def _take_day(self) -> None:
        self._lines.day = self._day.peek()
        self._lines.announce()

    def _clicked(self, index: QModelIndex) -> None:
        line = self._lines.visible[index.row()]
        if index.column() in (_AMOUNT, _DAY):
            self._lines.tick([line], True)
            self._view.edit(index)
        else:
            self._lines.tick([line], line.amount is None)

    def _tick_all(self) -> None:
        ticked = self._ticked()
        self._lines.tick(ticked or [line for line in self._lines.records if not line.caution], not ticked)

    def _tick_room(self) -> None:
        try:
            typed = cells.parse_room(self._room.text()).lstrip("0")
        except cells.BadValue:
            return
        lines = self._lines.visible
        found = [line for line in lines if line.customer.room.lstrip("0") == typed]
        found = found or [line for line in lines if line.customer.number.lstrip("0") == typed]
        if found:
            self._view.setCurrentIndex(self._lines.index(lines.index(found[0]), _AMOUNT))
        if len(found) == 1:
            self._lines.tick(found, True)
            self._room.clear()
            return
        self._room.selectAll()
        several = _("Several customers of room {room} owe something. Click the one who paid.", room=typed)
        self._message.set(
            several if found else _("Room {room} owes nothing, or does not exist.", room=typed), Tone.WARNING
        )

    def _record(self, go_on: bool) -> None:
        self._room.setFocus()  # a cell may still be in its editor
        bank, session = self._session.office.bank, self._session

        def save() -> list[Entry]:
            ticks = [
                Tick(t.customer.number, t.day or self._day.value(), t.amount)
                for t in self._ticked()
                if t.amount
            ]
            return bank.record_ticks(ticks, self._channel.value())

        def done(entries: list[Entry]) -> None:
            message = _(
                "Recorded {count:,} payments, {amount:,} yen.",
                count=len(entries),
                amount=-sum(e.amount for e in entries),
            )
            session.notify(message)
            if go_on:
                self._show(bank.expected_payments(session.today(), session.building))
                self._message.set(message, Tone.SUCCESS)
                self._day.setFocus()
            else:
                self.accept()

        def refused(refusal: Refused) -> None:
            self._message.set(str(refusal.problems[0]), Tone.DANGER)

        attempt(self, save, done, refused)


def tick_off(parent: QWidget, session: Session) -> None:
    def show(expected: list[Expected]) -> None:
        if expected:
            TickingDialog(parent, session, expected).present()
        else:
            session.notify(_("Nobody owes anything"))

    load = partial(session.office.bank.expected_payments, session.today(), session.building)
    run_task(parent, _("Tick off payments"), lambda _progress: load(), show)
