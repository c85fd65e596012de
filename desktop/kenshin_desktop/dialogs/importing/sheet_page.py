"""The preview: the clerk's own sheet, with the account of it and the means to answer each remark."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QStyleOptionViewItem, QTableView, QWidget

from kenshin.base.i18n import _
from kenshin.formats.tables.reader import column_letters
from kenshin.formats.tables.remarks import Remark, Spot, Verdict
from kenshin.office.door.imports import Preview, TableFile
from kenshin_desktop.dialogs.importing.lacking import LackingValues
from kenshin_desktop.dialogs.importing.remark_list import RemarkList
from kenshin_desktop.dialogs.importing.sheet_model import SheetModel
from kenshin_desktop.theme import GAP, WIDE, Tone, tint
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.inputs import Picker
from kenshin_desktop.widgets.labels import Label, note
from kenshin_desktop.widgets.layout import STRETCH, boxed, column, row
from kenshin_desktop.widgets.panels import Banner
from kenshin_desktop.widgets.table_model import Index
from kenshin_desktop.work import post

_PANEL_WIDTH, _NEARLY_ALL = 400, 100
_ROW_HEIGHT, _WIDEST, _PADDING, _MEASURED_ROWS = 28, 220, 30, 100
_QUICK_ROWS = 300
"""A sheet with no more is checked again at each key."""


class _TintedCells(QStyledItemDelegate):
    """Coloured text alone would not mark a cell that is empty."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index, /) -> None:
        if tone := index.data(Qt.ItemDataRole.UserRole):
            painter.fillRect(option.rect, tint(Tone(tone)))
        super().paint(painter, option, index)


def is_quick(file: TableFile) -> bool:
    return sum(len(sheet.rows) for sheet in file.saved) <= _QUICK_ROWS


def _summary(preview: Preview) -> tuple[str, Tone]:
    report = preview.report
    if awaited := "、".join(each.header for each in preview.awaited):
        return _(
            "The file does not give {items}. Enter it on the right, once for all.", items=awaited
        ), Tone.INFO
    questions = len(report.questions)
    if faults := len(report.problems) - questions:
        message = _(
            "{count} things are to be put right first. You can do that here, without Excel.", count=faults
        )
        return message, Tone.DANGER
    if questions:
        return _(
            "{count} doubts would change an amount. Answer them on the right.", count=questions
        ), Tone.WARNING
    message = _(
        "{rows} rows: {changed} new or changed, {same} without a change.",
        rows=report.rows,
        changed=report.changed,
        same=report.rows - report.changed,
    )
    if report.warnings:
        return message + _(" Notes to look at: {count}.", count=len(report.warnings)), Tone.WARNING
    return message, Tone.SUCCESS


class SheetPage(QWidget):
    """`on_answer` gets the file with one more answer, and is to call `show_preview` with its preview."""

    def __init__(self, on_answer: Callable[[TableFile], None]) -> None:
        super().__init__()
        self._answer = on_answer
        self._without_faulty = Button("", self._leave_faulty_rows)
        self._banner = Banner("", Tone.INFO, self._without_faulty)
        self._values = LackingValues(self._give_value)
        self._model = SheetModel(self, self._mend)
        self.view = self._make_view()
        self._sheets = Picker[int]((), self._turn_to, _("Sheet"))
        self._column_name, self._item = Label(), Picker[str]((), self._choose_item, _("Read this column as"))
        self._row_button = Button(_("Leave this row out"), self._toggle_row)
        self._header_button = Button(_("This row is the header"), self._choose_header)
        self._remarks, self._account = RemarkList(self._point_at, on_answer), note()
        tools = row(
            self._sheets, self._column_name, self._item, self._row_button, self._header_button, STRETCH
        )
        beside = column(self._values, self._remarks, self._account, STRETCH, gap=GAP)
        beside.setStretchFactor(self._remarks, _NEARLY_ALL)
        panel = boxed(beside)
        panel.setFixedWidth(_PANEL_WIDTH)
        column(self._banner, row(column(tools, self.view, gap=GAP), panel, gap=WIDE), gap=GAP, on=self)

    def _make_view(self) -> QTableView:
        view = QTableView(wordWrap=False)
        view.setModel(self._model)
        view.setAccessibleName(_("Rows of the file"))
        view.setItemDelegate(_TintedCells(view))
        view.setTabKeyNavigation(False)
        view.setSelectionMode(view.SelectionMode.SingleSelection)
        view.setHorizontalScrollMode(view.ScrollMode.ScrollPerPixel)
        view.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        view.verticalHeader().setDefaultSectionSize(_ROW_HEIGHT)
        view.horizontalHeader().setMaximumSectionSize(_WIDEST)
        view.selectionModel().currentChanged.connect(self._show_tools)
        view.clicked.connect(self._explain_cell)
        return view

    def show_preview(self, preview: Preview, is_new: bool) -> None:
        self.preview, report, faulty_rows = preview, preview.report, len(preview.faulty_rows)
        self._banner.set(*_summary(preview))
        self._without_faulty.setText(_("Leave out the {count} faulty rows", count=faulty_rows))
        self._without_faulty.setVisible(0 < faulty_rows < len(preview.found.rows))
        self._values.show_values(
            preview.wanted, {r.key for r in report.remarks if r.verdict is Verdict.FAULT}
        )
        self._sheets.set_options((at, sheet.name) for at, sheet in enumerate(preview.sheets) if sheet.rows)
        self._sheets.setVisible(self._sheets.count() > 1)
        self._item.set_options([("", _("(not imported)")), *((c.key, c.header) for c in preview.columns)])
        first = preview.found.blocks[0]
        spot = Spot(first.sheet, first.header.bottom + 1, 0) if is_new else self._spot
        self._turn_to(spot.sheet)
        self.view.setCurrentIndex(self._model.index(spot.row or 0, spot.column or 0))
        account = [_("Read: {columns}", columns="、".join(report.read))] if report.read else []
        if report.checked:
            account.append(_("Checked against the book: {columns}", columns="、".join(report.checked)))
        self._account.setText("\n".join(account))
        self._remarks.show_remarks(preview, selects_first=is_new)

    def focus_on_first_fault(self) -> None:
        """So that the clerk can just type."""
        first = self.preview.report.remarks[0]
        is_in_cell = first.spot is not None and first.spot.column is not None
        if is_in_cell or not self._values.focus_on(first.key):
            self.view.setFocus()

    def _turn_to(self, sheet: int) -> None:
        bars = self.view.horizontalScrollBar(), self.view.verticalScrollBar()
        kept = [bar.value() if sheet == self._model.sheet else 0 for bar in bars]
        self._sheets.set_value(sheet)
        self._model.show(self.preview, sheet)
        self._lay_out(self.preview.sheets[sheet].rows[:_MEASURED_ROWS])
        for bar, value in zip(bars, kept, strict=True):
            bar.setValue(value)
        self._show_tools()

    def _lay_out(self, rows: Sequence[Sequence[str]]) -> None:
        """A title or a note runs across the sheet, and so widens no column."""
        view, width, measure = self.view, self._model.columnCount(), self.fontMetrics().horizontalAdvance
        view.clearSpans()
        tabular = []
        for at, cells in enumerate(rows):
            filled = [position for position, cell in enumerate(cells) if cell]
            if len(filled) != 1 or self.preview.is_data(Spot(self._model.sheet, at)):
                tabular.append(cells)
            elif width - filled[0] > 1:
                view.setSpan(at, filled[0], 1, width - filled[0])
        for at in range(width):
            widest = max((measure(cells[at]) for cells in tabular if at < len(cells)), default=0) + _PADDING
            view.setColumnWidth(at, max(widest, view.horizontalHeader().sectionSizeHint(at)))

    @property
    def _spot(self) -> Spot:
        return self._model.spot(self.view.currentIndex())

    def _is_left_out(self, spot: Spot) -> bool:
        is_hidden = spot.row in self.preview.sheets[spot.sheet].hidden_rows
        return not self.preview.file.directions.rows.get(Spot(spot.sheet, spot.row), not is_hidden)

    def _show_tools(self) -> None:
        spot, has_cell = self._spot, self.view.currentIndex().isValid()
        letter = column_letters(spot.column or 0) if has_cell else ""
        self._column_name.setText(_("Read column {letter} as", letter=letter))
        chosen = self._model.columns.get(spot.column or 0)
        self._item.set_value(chosen.key if chosen else "")
        self._item.setEnabled(has_cell and self.preview.block_at(spot.sheet, spot.row or 0) is not None)
        self._row_button.setText(_("Take this row") if self._is_left_out(spot) else _("Leave this row out"))
        self._row_button.setEnabled(has_cell and self.preview.is_data(spot))
        self._header_button.setEnabled(has_cell)

    def _explain_cell(self) -> None:
        self._remarks.point_at(next(iter(self._model.remarks_at(self._spot)), None))

    def _point_at(self, remark: Remark) -> None:
        if (spot := remark.spot) and (spot.row is not None or spot.column is not None):
            if spot.sheet != self._model.sheet:
                self._turn_to(spot.sheet)
            block = self.preview.block_at(spot.sheet, 0)
            row_at = spot.row if spot.row is not None else block.header.bottom if block else 0
            self.view.setCurrentIndex(self._model.index(row_at, spot.column or 0))

    def _give_value(self, key: str, text: str, is_typing: bool) -> None:
        preview = self.preview
        if text != preview.fillers.values.get(key, "") and (is_quick(preview.file) or not is_typing):
            self._answer(preview.file.with_value(key, text or None))

    def _mend(self, spot: Spot, text: str) -> None:
        """Once the cell's editor has closed."""
        post(self, partial(self._answer, self.preview.with_text(spot, text)))

    def _choose_item(self, key: str) -> None:
        self._answer(self.preview.with_column(self._spot, key))

    def _choose_header(self) -> None:
        self._answer(self.preview.with_header(self._spot))

    def _toggle_row(self) -> None:
        self._answer(self.preview.file.with_rows([self._spot], wanted=self._is_left_out(self._spot)))

    def _leave_faulty_rows(self) -> None:
        self._answer(self.preview.file.with_rows(self.preview.faulty_rows, wanted=False))
