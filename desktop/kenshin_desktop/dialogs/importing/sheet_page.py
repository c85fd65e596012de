"""The preview: the clerk's own sheet, with the account of it and the means to answer each remark."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QStyleOptionViewItem, QTableView, QWidget

from kenshin.base.i18n import _
from kenshin.formats.tables.reader import column_letters
from kenshin.formats.tables.remarks import Remark, Spot, Verdict
from kenshin.office.door.imports import REPLACING, ImportReport, Preview, TableFile
from kenshin_desktop.dialogs.importing.lacking import LackingValues
from kenshin_desktop.dialogs.importing.sheet_model import TONES, SheetModel, verdict_word
from kenshin_desktop.theme import GAP, Tone, tint
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.inputs import Picker
from kenshin_desktop.widgets.labels import Label, note, paragraph
from kenshin_desktop.widgets.layout import STRETCH, add, clear, column, row
from kenshin_desktop.widgets.panels import Banner
from kenshin_desktop.widgets.table import DataTable
from kenshin_desktop.widgets.table_model import Index
from kenshin_desktop.work import post

_LISTED_AT_ONCE = 3
_ROW_HEIGHT, _WIDEST, _MEASURED_ROWS = 26, 220, 50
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


def _summary(report: ImportReport) -> tuple[str, Tone]:
    questions = len(report.questions)
    if faults := len(report.problems) - questions:
        message = _(
            "{count} things are to be put right first. You can do that here, without Excel.", count=faults
        )
        return message, Tone.DANGER
    if questions:
        return _("{count} doubts would change an amount. Answer them below.", count=questions), Tone.WARNING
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
        self._listing = self._make_listing()
        self._message, self._replies, self._account = paragraph(), row(), note()
        tools = row(
            self._sheets, self._column_name, self._item, self._row_button, self._header_button, STRETCH
        )
        answer = row(self._message, self._replies)
        answer.setStretch(0, 1)
        parts = (self._banner, self._values, tools, self.view, self._listing, answer, self._account)
        column(*parts, gap=GAP, on=self).setStretchFactor(self.view, 1)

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
        view.horizontalHeader().setResizeContentsPrecision(_MEASURED_ROWS)
        view.selectionModel().currentChanged.connect(self._show_tools)
        view.clicked.connect(self._explain_cell)
        return view

    def _make_listing(self) -> DataTable[Remark]:
        columns: list[Column[Remark]] = [
            Column(_("Verdict"), lambda r: verdict_word(r.verdict), "badge", tone=lambda r: TONES[r.verdict]),
            Column(_("Place in the file"), self._place),
            Column(_("Cause and cure"), lambda r: r.message),
        ]
        return DataTable(_("Faults and notes"), columns, on_select=self._point_at)

    def _place(self, remark: Remark) -> str:
        spot, words = remark.spot, [c.header for c in self.preview.columns if c.key == remark.key]
        if spot and spot.row is not None:
            words.insert(0, _("Row {row}", row=spot.row + 1))
        elif spot and spot.column is not None:
            words = [_("Column {letter}", letter=column_letters(spot.column))]
        if spot and len(self.preview.sheets) > 1:
            words.insert(0, self.preview.sheets[spot.sheet].name)
        return " ".join(words)

    def show_preview(self, preview: Preview, is_new: bool) -> None:
        self.preview, report = preview, preview.report
        self._banner.set(*_summary(report))
        self._without_faulty.setText(_("Leave out the {count} faulty rows", count=len(preview.faulty_rows)))
        self._without_faulty.setVisible(0 < len(preview.faulty_rows) < len(preview.found.rows))
        faulty = {r.key for r in report.remarks if r.verdict is Verdict.FAULT}
        self._values.show_values(preview.wanted, faulty)
        self._sheets.set_options((at, sheet.name) for at, sheet in enumerate(preview.sheets) if sheet.rows)
        self._sheets.setVisible(self._sheets.count() > 1)
        self._item.set_options([("", _("(not imported)")), *((c.key, c.header) for c in preview.columns)])
        current = self.view.currentIndex()
        row_at, column_at = (
            (preview.found.blocks[0].header.bottom + 1, 0) if is_new else (current.row(), current.column())
        )
        self._turn_to(preview.found.blocks[0].sheet if is_new else self._model.sheet)
        self.view.setCurrentIndex(self._model.index(row_at, column_at))
        self._show_tools()
        account = [_("Read: {columns}", columns="、".join(report.read))] if report.read else []
        if report.checked:
            account.append(_("Checked against the book: {columns}", columns="、".join(report.checked)))
        self._account.setText("　".join(account))
        listed = [remark for remark in report.remarks if remark.verdict is not Verdict.UNDERSTOOD]
        self._listing.set_rows(listed)
        self._listing.fit_height(_LISTED_AT_ONCE)
        self._listing.setVisible(bool(listed))
        self._point_at(None)
        if listed and (is_new or listed[0].verdict <= Verdict.QUESTION):
            self._listing.select_first()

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
        self.view.resizeColumnsToContents()
        for bar, value in zip(bars, kept, strict=True):
            bar.setValue(value)
        self._show_tools()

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
        remarks = self._model.remarks_at(self._spot)
        self._explain(remarks[0] if remarks else None)

    def _point_at(self, remark: Remark | None) -> None:
        self._explain(remark)
        if remark and (spot := remark.spot) and (spot.row is not None or spot.column is not None):
            if spot.sheet != self._model.sheet:
                self._turn_to(spot.sheet)
            block = self.preview.block_at(spot.sheet, 0)
            row_at = spot.row if spot.row is not None else block.header.bottom if block else 0
            self.view.setCurrentIndex(self._model.index(row_at, spot.column or 0))

    def _explain(self, remark: Remark | None) -> None:
        clear(self._replies)
        self._message.setVisible(remark is not None)
        if remark:
            place, tone = self._place(remark), TONES[remark.verdict]
            text = f"{place}: {remark.message}" if place else remark.message
            self._message.set(text, Tone.NORMAL if tone is Tone.MUTED else tone)
            add(
                self._replies,
                *(Button(text, partial(self._answer, file)) for text, file in self._answers(remark)),
            )

    def _answers(self, remark: Remark) -> Iterator[tuple[str, TableFile]]:
        file = self.preview.file
        yield from ((reply.text, file.replied(reply)) for reply in remark.replies)
        if remark.key == REPLACING:
            yield _("Replace the earlier file"), file.as_replacement()
        if remark.verdict is Verdict.QUESTION and not remark.replies:
            yield _("Go on as it is"), file.accepting([remark])
            if len(alike := self.preview.doubts_like(remark)) > 1:
                yield _("The same for all {count}", count=len(alike)), file.accepting(alike)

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
