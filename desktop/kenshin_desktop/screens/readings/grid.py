"""The grid's keys and cells. It says what was typed, and saves nothing itself."""

import csv
import io
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Protocol, cast

from PySide6.QtCore import (
    QEvent,
    QItemSelectionModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QInputMethodEvent, QKeyEvent, QKeySequence, QPainter
from PySide6.QtWidgets import QApplication, QStyledItemDelegate, QStyleOptionViewItem, QTableView, QWidget

from kenshin.base.i18n import _
from kenshin.formats.tables.formulas import guard
from kenshin.office.door.readings import Figure, RoundRow, Typed
from kenshin_desktop.screens.readings.grid_model import APART, RoundModel
from kenshin_desktop.screens.readings.lines import GridLine
from kenshin_desktop.theme import TIGHT, Tone, colours, ink
from kenshin_desktop.widgets.buttons import is_enter
from kenshin_desktop.widgets.column_widths import ColumnWidths
from kenshin_desktop.widgets.inputs import LineEdit
from kenshin_desktop.widgets.table import ROW_HEIGHT
from kenshin_desktop.widgets.table_model import BadgeDelegate, Index
from kenshin_desktop.work import post

_Key, _Standard = Qt.Key, QKeySequence.StandardKey
_Hint = QStyledItemDelegate.EndEditHint
_ROWS_MOVED = {_Key.Key_Up.value: -1, _Key.Key_Down.value: 1}
_ROWS_AHEAD = 2


class Save(Protocol):
    def __call__(self, entries: Sequence[Typed], /, still_editing: bool = False) -> bool:
        """Says whether the entries were taken."""


class _Editor(LineEdit):
    def __init__(self, parent: QWidget, index: Index) -> None:
        super().__init__(parent)
        self.cell = QPersistentModelIndex(index)
        self.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.setInputMethodHints(Qt.InputMethodHint.ImhPreferLatin)


class _Cells(QStyledItemDelegate):
    """Draws a box where a figure is typed, and hands the editor's keys to the grid."""

    def __init__(self, grid: "Grid") -> None:
        super().__init__(grid)
        self._grid = grid

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index, /) -> None:
        super().paint(painter, option, index)
        model, current = self._grid.lines, index == self._grid.currentIndex()
        is_day = model.figures[index.column()] is Figure.DAY
        if model.takes(index.row(), index.column()) and (current or not is_day):
            painter.save()
            painter.setPen(ink(Tone.INFO) if current else QColor(colours().border))
            painter.drawRect(option.rect.adjusted(2, 2, -3, -TIGHT))
            painter.restore()

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index, /) -> QWidget:
        self._grid.editor = _Editor(parent, index)
        return self._grid.editor

    def setEditorData(self, editor: QWidget, index: Index, /) -> None:
        cast(LineEdit, editor).setText(self._grid.text_at(index))

    def eventFilter(self, editor: QObject, event: QEvent, /) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            return not cast(LineEdit, editor).composing and self._grid.edit_key(event)
        return super().eventFilter(editor, event)


class Grid(QTableView):
    moved = Signal()
    entered = Signal(str)
    """With the contract's number, once the cursor has gone on."""
    editing_ended = Signal()
    undo_wanted = Signal()
    redo_wanted = Signal()
    confirm_wanted = Signal()
    paste_wanted = Signal(int, int, list)
    """With the cursor's row and column, and the copied cells."""

    def __init__(self, save: Save) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self._save = save
        self.editor: _Editor | None = None
        self.lines = RoundModel(self)
        self.setModel(self.lines)
        self.setAccessibleName(_("Meter reading"))
        self._cells, self._badges = _Cells(self), BadgeDelegate(self)
        self.setItemDelegate(self._cells)
        triggers = self.EditTrigger
        self.setEditTriggers(triggers.AnyKeyPressed | triggers.EditKeyPressed | triggers.DoubleClicked)
        self.setSelectionMode(self.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.setTabKeyNavigation(False)
        self.setMinimumHeight(4 * ROW_HEIGHT)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(ROW_HEIGHT)
        header = self.horizontalHeader()
        # With the view's own selection, painting the header would visit every selected row.
        header.setSelectionModel(QItemSelectionModel(self.lines, header))
        header.setSectionsClickable(False)
        self._widths = ColumnWidths(self, self.lines, _("Meter reading"))
        self.clicked.connect(self._go_to_index)
        self.selectionModel().selectionChanged.connect(self.moved)

    @property
    def current(self) -> GridLine | None:
        index = self.currentIndex()
        return self.lines.visible[index.row()] if index.isValid() else None

    def _selected(self) -> tuple[range, range]:
        """The rows and the columns."""
        selection = self.selectionModel().selection()
        if selection.isEmpty():
            return range(0), range(0)
        block = selection.at(0)
        return range(block.top(), block.bottom() + 1), range(block.left(), block.right() + 1)

    def selected_rows(self) -> list[RoundRow]:
        lines = (self.lines.visible[row] for row in self._selected()[0])
        return list({line.key[0]: line.row for line in lines}.values())

    def set_rows(self, rows: Sequence[RoundRow], attention_only: bool) -> None:
        with self.keeping_place():
            self.lines.set_rows(rows, attention_only)
            for place, column in enumerate(self.lines.columns):
                self.setItemDelegateForColumn(place, self._badges if column.kind == "badge" else self._cells)
            self._widths.measure()

    @contextmanager
    def keeping_place(self) -> Iterator[None]:
        """Around a change of the lines in view. If the cursor's is gone, it goes to the first open one."""
        self.finish_editing()
        line, scroll = self.current, self.verticalScrollBar().value()
        figure = self.lines.figures[self.currentIndex().column()] if line else None
        yield
        self.verticalScrollBar().setValue(scroll)
        if not (line and self.go_to(*line.key, figure=figure)):
            self.go_to_first_open()
        self.moved.emit()

    def go_to(self, number: str, band: str | None = None, figure: Figure | None = None) -> bool:
        for place, line in enumerate(self.lines.visible):
            if line.row.contract.number == number and band in (None, line.band):
                self._go(place, self.lines.column_of(figure or line.asked_first))
                return True
        return False

    def go_to_first_open(self) -> None:
        if self.lines.visible:
            self._go(*self.lines.first_open() or (0, self.lines.column_of(Figure.INDEX)))
            post(self, lambda: self.scrollTo(self.currentIndex(), self.ScrollHint.PositionAtCenter))

    def _go(self, row: int, column: int) -> None:
        index = self.lines.index(max(0, min(row, self.lines.rowCount() - 1)), column)
        self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def _go_to_index(self, index: QModelIndex) -> None:
        """From a cell that takes nothing, so that a click anywhere on a line and typing just works.

        Not from a previous index: what is typed there is no reading of this month.
        """
        if index.isValid() and len(self._selected()[0]) <= 1 and not self.lines.is_fixed_previous(index):
            line, figure = self.lines.visible[index.row()], self.lines.figures[index.column()]
            if not figure or (figure is Figure.OPENING and not line.takes(figure)):
                self._go(index.row(), self.lines.column_of(line.asked_first))

    def text_at(self, index: Index) -> str:
        figure = self.lines.figures[index.column()]
        value = self.lines.visible[index.row()].entered(figure) if figure else None
        return "" if value is None else str(value)

    def _typed(self, row: int, column: int, text: str) -> Typed:
        line, figure = self.lines.visible[row], self.lines.figures[column]
        assert figure
        return Typed(line.row, figure, text, line.band)

    def _commit(self, editor: _Editor, still_editing: bool) -> bool:
        cell, text = editor.cell, editor.text()
        typed = self._typed(cell.row(), cell.column(), text)
        return text == self.text_at(cell) or self._save([typed], still_editing)

    def finish_editing(self) -> None:
        if editor := self.editor:
            self.commitData(editor)
            self.closeEditor(editor, _Hint.NoHint)

    def commitData(self, editor: QWidget, /) -> None:
        """Qt asks for this when the mouse or the focus leaves the editor."""
        if editor is self.editor:
            # A refusal's dialog takes the focus, which would ask for a second commit.
            leaving, self.editor = self.editor, None
            self._commit(leaving, still_editing=False)

    def closeEditor(self, editor: QWidget, hint: QStyledItemDelegate.EndEditHint, /) -> None:
        self.editor = None
        super().closeEditor(editor, hint)
        self.editing_ended.emit()

    def edit_key(self, event: QKeyEvent) -> bool:
        """A key pressed in the editor. Says whether it was the grid's."""
        if (editor := self.editor) is None:
            return False
        row, column = editor.cell.row(), editor.cell.column()
        if event.key() == _Key.Key_Escape:
            self.closeEditor(editor, _Hint.NoHint)
            self.moved.emit()
        elif is_enter(event) or event.key() in (_Key.Key_Tab, _Key.Key_Backtab, *_ROWS_MOVED):
            if self._commit(editor, still_editing=True):
                self.closeEditor(editor, _Hint.NoHint)
                self._move_on(row, column, event)
                self.entered.emit(self.lines.visible[row].key[0])
            else:
                editor.selectAll()
        else:
            return False
        return True

    def _move_on(self, row: int, column: int, event: QKeyEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._go(row - 1, column)
        elif event.key() in _ROWS_MOVED:
            self._go(row + _ROWS_MOVED[event.key()], column)
        else:
            row, column = self.lines.next_cell(row, column)
            self.scrollTo(self.lines.index(min(row + _ROWS_AHEAD, self.lines.rowCount() - 1), column))
            self._go(row, column)

    def inputMethodEvent(self, event: QInputMethodEvent, /) -> None:
        opens_editor = self.editor is None
        super().inputMethodEvent(event)
        # Qt drops text that an IME commits without composing it first: here, an index's first digit.
        if opens_editor and self.editor and event.commitString() and not event.preeditString():
            self.editor.setText(event.commitString())

    def keyPressEvent(self, event: QKeyEvent, /) -> None:
        index = self.currentIndex()
        if self.editor and self.editor.composing:
            return  # the grid keeps the focus during the first conversion
        if event.matches(_Standard.Undo):
            self.undo_wanted.emit()
        elif event.matches(_Standard.Redo) or _with_control(event, _Key.Key_Y):
            self.redo_wanted.emit()
        elif not index.isValid():
            super().keyPressEvent(event)
        elif _with_control(event, _Key.Key_Return, _Key.Key_Enter):
            self.confirm_wanted.emit()
        elif is_enter(event):
            self._move_on(index.row(), index.column(), event)
        elif event.matches(_Standard.Paste):
            self.paste()
        elif event.matches(_Standard.Copy):
            self.copy()
        elif event.key() in (_Key.Key_Delete, _Key.Key_Backspace):
            self.clear_cells()
        else:
            if event.text().isdigit():
                self._go_to_index(index)
            super().keyPressEvent(event)

    def clear_cells(self) -> None:
        """Days and previous indexes are cleared only if nothing else is selected."""
        rows, columns = self._selected()
        chosen = [c for c in columns if len(columns) == 1 or self.lines.figures[c] not in APART]
        self._save([self._typed(r, c, "") for r in rows for c in chosen if self.lines.takes(r, c)])

    def copy(self) -> None:
        rows, columns = self._selected()
        values = ([self.lines.columns[c].value(self.lines.visible[r]) for c in columns] for r in rows)
        text = io.StringIO()
        csv.writer(text, csv.excel_tab, lineterminator="\n").writerows(
            [guard(cell) if isinstance(cell, str) else cell for cell in line] for line in values
        )
        QApplication.clipboard().setText(text.getvalue())

    def paste(self) -> None:
        """From the cursor on, as the lines are shown."""
        rows, columns = self._selected()
        copied = io.StringIO(QApplication.clipboard().text().rstrip("\r\n"), newline=None)
        if rows and (block := [line.rstrip("\n").split("\t") for line in copied]):
            self.paste_wanted.emit(rows.start, columns.start, block)


def _with_control(event: QKeyEvent, *keys: Qt.Key) -> bool:
    return event.key() in keys and bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
