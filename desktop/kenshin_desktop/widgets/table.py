"""The table that lists records on every screen."""

import csv
import io
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby
from typing import Generic, TypeVar

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QFrame, QMenu, QSizePolicy, QTableView

from kenshin.base.i18n import _
from kenshin_desktop.theme import TIGHT, Tone
from kenshin_desktop.widgets.buttons import MenuItem, add_items, is_enter
from kenshin_desktop.widgets.column_widths import ColumnWidths
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.files import choose_save_path
from kenshin_desktop.widgets.inputs import SearchBox
from kenshin_desktop.widgets.layout import column
from kenshin_desktop.widgets.panels import EmptyState
from kenshin_desktop.widgets.table_model import BadgeDelegate, RecordModel
from kenshin_desktop.work import run_task

T = TypeVar("T")

ROW_HEIGHT = 32
_Select = QItemSelectionModel.SelectionFlag


class _View(QTableView):
    opened = Signal()
    copied = Signal()

    def __init__(self, multiple: bool) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setTabKeyNavigation(False)
        modes = self.SelectionMode
        self.setSelectionMode(modes.ExtendedSelection if multiple else modes.SingleSelection)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(ROW_HEIGHT)
        self.doubleClicked.connect(self.opened)

    def keyPressEvent(self, event: QKeyEvent, /) -> None:
        if is_enter(event):
            self.opened.emit()
        elif event.matches(QKeySequence.StandardKey.Copy):
            self.copied.emit()
        else:
            super().keyPressEvent(event)


class DataTable(QFrame, Generic[T]):
    """Sorts, filters, copies and exports.

    `title` names the export and the remembered widths. `key` tells which record is the same one after
    `set_rows`, so that it stays selected. `keywords` are searched though not shown.
    """

    selection_changed = Signal()

    def __init__(
        self,
        title: str,
        columns: Sequence[Column[T]],
        *,
        key: Callable[[T], Hashable] = id,
        empty: EmptyState | None = None,
        tone: Callable[[T], Tone | None] | None = None,
        bold: Callable[[T], bool] | None = None,
        keywords: Callable[[T], str] | None = None,
        on_select: Callable[[T | None], object] | None = None,
        on_open: Callable[[T], object] | None = None,
        menu: Callable[[T], Iterable[MenuItem]] | None = None,
        multiple: bool = False,
    ) -> None:
        super().__init__()
        self._title, self._key, self._menu = title, key, menu
        self._on_select, self._on_open = on_select, on_open
        self._wanted: Hashable | None = None
        self._rearranging = False
        self._model = RecordModel(self, tone, bold, keywords)
        self.view = _View(multiple)
        self.view.setModel(self._model)
        self.view.setAccessibleName(title)
        self._widths = ColumnWidths(self.view, self._model, title)
        self.empty = empty or EmptyState(_("There is nothing to show."))
        self._no_match = EmptyState(_("Nothing matches the search."), _("Try fewer or other words."))
        self._parts = column(self.view, self.empty, self._no_match, gap=TIGHT, margin=TIGHT, on=self)
        self._search: SearchBox | None = None
        self.empty.hide()
        self._no_match.hide()
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumHeight(5 * ROW_HEIGHT)
        self.setFocusProxy(self.view)
        self._connect()
        self.set_columns(columns)

    def _connect(self) -> None:
        header = self.view.horizontalHeader()
        # With the view's own selection, painting the header would visit every selected row.
        header.setSelectionModel(QItemSelectionModel(self._model, header))
        header.setSectionsClickable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.sectionPressed.disconnect()
        header.sortIndicatorChanged.connect(self._sort)
        self.view.selectionModel().selectionChanged.connect(self._announce)
        self.view.opened.connect(self._open)
        self.view.copied.connect(self.copy)
        self.view.customContextMenuRequested.connect(self._show_menu)

    @property
    def rows(self) -> Sequence[T]:
        """The records as they are shown: filtered and sorted."""
        return self._model.visible

    @property
    def selected(self) -> list[T]:
        ranges = self.view.selectionModel().selection()
        spans = (range(ranges.at(i).top(), ranges.at(i).bottom() + 1) for i in range(ranges.count()))
        return [self.rows[row] for row in sorted({row for span in spans for row in span})]

    @property
    def current(self) -> T | None:
        return next(iter(self.selected), None)

    def set_columns(self, columns: Sequence[Column[T]]) -> None:
        """Empties the table, since its records may not suit the new columns."""
        self._model.set_records(())
        self._model.beginResetModel()
        self._model.columns, self._model.sorting = columns, None
        self._model.endResetModel()
        self.view.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        for index, each in enumerate(columns):
            delegate = BadgeDelegate(self) if each.kind == "badge" else self.view.itemDelegate()
            self.view.setItemDelegateForColumn(index, delegate)
        self._widths.measure()

    def set_rows(self, records: Iterable[T]) -> None:
        scroll = self.view.verticalScrollBar().value()
        with self._keeping_selection():
            self._model.set_records(list(records))
            self._widths.measure()
            self.view.verticalScrollBar().setValue(scroll)
        wanted, self._wanted = self._wanted, None
        if wanted is not None:
            self._select_key(wanted)

    def search(self, query: str) -> None:
        with self._keeping_selection():
            self._model.search(query)

    def search_box(self, placeholder: str = "") -> SearchBox:
        """A box that filters this table, and whose Enter goes to the first match."""
        box = self._search = SearchBox(placeholder, self.search)
        box.entered.connect(self.select_first)
        box.entered.connect(self.view.setFocus)
        return box

    def _start_search(self) -> None:
        """A table whose screen gave it no box gets one above its rows."""
        if self._search is None:
            self._search = self.search_box()
            self._parts.insertWidget(0, self._search)
            self._search.show()
        self._search.setFocus()

    def select(self, key: Hashable) -> None:
        """Select that record now, or else when the next `set_rows` brings it."""
        self._wanted = None if self._select_key(key) else key

    def select_first(self) -> None:
        self.view.setCurrentIndex(self._model.index(0, 0))

    def fit_height(self, most_rows: int = 12) -> None:
        """Be as tall as the rows just set, for a table in a page that scrolls."""
        rows = min(len(self.rows), most_rows) + 1
        self.setFixedHeight(rows * ROW_HEIGHT + 5 * TIGHT if self.rows else self.empty.sizeHint().height())

    def copy(self) -> None:
        """The selected rows, as Excel pastes them."""
        from kenshin.formats.tables.formulas import guard

        text = io.StringIO()
        csv.writer(text, csv.excel_tab, lineterminator="\n").writerows(
            [guard(cell) if isinstance(cell := c.value(record), str) else cell for c in self._model.columns]
            for record in self.selected
        )
        QApplication.clipboard().setText(text.getvalue())

    def export(self) -> None:
        """Save the rows as they are shown, to a file that the user chooses."""
        from kenshin.formats.tables.writer import OutputTable, write_tables

        if path := choose_save_path(self, _("Export the table"), self._title, (".xlsx", ".csv")):
            columns = self._model.columns
            cells = ([each.value(record) for each in columns] for record in self.rows)
            table = OutputTable(self._title, [each.header for each in columns], cells)
            run_task(self, _("Export the table"), lambda _progress: write_tables(path, [table]))

    def _select_key(self, key: Hashable) -> bool:
        row = next((row for row, record in enumerate(self.rows) if self._key(record) == key), None)
        if row is not None:
            self.view.selectionModel().setCurrentIndex(
                self._model.index(row, 0), _Select.ClearAndSelect | _Select.Rows
            )
        return row is not None

    @contextmanager
    def _keeping_selection(self) -> Iterator[None]:
        before = self.selected
        self._rearranging = True
        try:
            yield
            if keys := set(map(self._key, before)):
                self._select_rows([row for row, record in enumerate(self.rows) if self._key(record) in keys])
        finally:
            self._rearranging = False
        self.view.setVisible(bool(self.rows))
        self.empty.setVisible(not self._model.records)
        self._no_match.setVisible(bool(self._model.records) and not self.rows)
        if self.selected != before:
            self._announce()

    def _select_rows(self, rows: list[int]) -> None:
        selection, last = QItemSelection(), len(self._model.columns) - 1
        for _offset, run in groupby(enumerate(rows), lambda pair: pair[1] - pair[0]):
            span = [row for _place, row in run]
            selection.select(self._model.index(span[0], 0), self._model.index(span[-1], last))
        if rows:
            self.view.setAutoScroll(False)
            self.view.selectionModel().setCurrentIndex(self._model.index(rows[0], 0), _Select.NoUpdate)
            self.view.selectionModel().select(selection, _Select.ClearAndSelect)
            self.view.setAutoScroll(True)

    def _sort(self, section: int, order: Qt.SortOrder) -> None:
        sorting = (section, order == Qt.SortOrder.DescendingOrder) if section >= 0 else None
        if sorting != self._model.sorting:
            with self._keeping_selection():
                self._model.sort_by(sorting)

    def _announce(self) -> None:
        if not self._rearranging:
            self.selection_changed.emit()
            if self._on_select:
                self._on_select(self.current)

    def _open(self) -> None:
        if self._on_open and (record := self.current) is not None:
            self._on_open(record)

    def _show_menu(self, point: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if (record := self.current) is not None:
            add_items(menu, [*(self._menu(record) if self._menu else ()), None, (_("Copy"), self.copy)])
        add_items(
            menu, [(_("Filter this table"), self._start_search), (_("Export to Excel or CSV…"), self.export)]
        )
        menu.popup(self.view.viewport().mapToGlobal(point))
