"""The account of an import, remark by remark, with the answers that the selected one can have."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QTableWidget, QTableWidgetItem, QWidget

from kenshin.base.i18n import _
from kenshin.formats.tables.reader import column_letters
from kenshin.formats.tables.remarks import Remark, Verdict
from kenshin.office.door.imports import REPLACING, Preview, TableFile
from kenshin_desktop.dialogs.importing.sheet_model import TONES, verdict_word
from kenshin_desktop.theme import GAP, TIGHT
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.labels import note
from kenshin_desktop.widgets.layout import add, clear, column
from kenshin_desktop.widgets.table_model import BadgeDelegate

_MOST_LISTED = 200
_BADGE_WIDTH = 92


class _Listing(QTableWidget):
    def __init__(self) -> None:
        super().__init__(0, 2)
        self.setAccessibleName(_("Faults and notes"))
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.setSelectionMode(self.SelectionMode.SingleSelection)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setVerticalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.setItemDelegateForColumn(0, BadgeDelegate(self))
        self.setColumnWidth(0, _BADGE_WIDTH)
        self.verticalHeader().hide()
        self.horizontalHeader().hide()
        self.horizontalHeader().setStretchLastSection(True)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)

    def resizeEvent(self, event: QResizeEvent, /) -> None:
        super().resizeEvent(event)
        self.fit_rows()

    def fit_rows(self) -> None:
        for at in range(self.rowCount()):
            self.setRowHeight(at, self.sizeHintForRow(at) + GAP)


class RemarkList(QWidget):
    def __init__(self, on_select: Callable[[Remark], None], on_answer: Callable[[TableFile], None]) -> None:
        super().__init__()
        self._on_select, self._on_answer = on_select, on_answer
        self._remarks: list[Remark] = []
        self._listing, self._replies, self._more = _Listing(), column(gap=TIGHT), note()
        self._listing.itemSelectionChanged.connect(self._selected)
        column(self._listing, self._more, self._replies, gap=GAP, on=self)

    def show_remarks(self, preview: Preview, selects_first: bool) -> None:
        self._preview, remarks = preview, preview.listed
        self._listing.clearSelection()
        self._listing.setRowCount(0)
        self._remarks = remarks[:_MOST_LISTED]
        self._listing.setRowCount(len(self._remarks))
        for at, remark in enumerate(self._remarks):
            badge, place = QTableWidgetItem(verdict_word(remark.verdict)), self._place(remark)
            badge.setData(Qt.ItemDataRole.UserRole, TONES[remark.verdict].value)
            self._listing.setItem(at, 0, badge)
            self._listing.setItem(at, 1, QTableWidgetItem(f"{place}\n{remark.message}".strip()))
        self._listing.fit_rows()
        self._more.setText(_("{count} more are marked on the sheet.", count=len(remarks) - _MOST_LISTED))
        self._more.setVisible(len(remarks) > _MOST_LISTED)
        self.setVisible(bool(remarks))
        clear(self._replies)
        if remarks and (remarks[0].verdict <= Verdict.QUESTION or (selects_first and remarks[0].replies)):
            self._listing.selectRow(0)

    def point_at(self, remark: Remark | None) -> None:
        """For a cell that was clicked, which stays the current one."""
        self._listing.blockSignals(True)
        self._listing.clearSelection()
        if remark in self._remarks:
            self._listing.selectRow(self._remarks.index(remark))
        self._listing.blockSignals(False)
        self._offer(remark)

    def _place(self, remark: Remark) -> str:
        preview, spot = self._preview, remark.spot
        words = [each.header for each in preview.columns if each.key == remark.key]
        if spot and spot.row is not None:
            words.insert(0, _("Row {row}", row=spot.row + 1))
        elif spot and spot.column is not None:
            words = [_("Column {letter}", letter=column_letters(spot.column))]
        if spot and words and len(preview.sheets) > 1:
            words.insert(0, preview.sheets[spot.sheet].name)
        return " ".join(words)

    def _selected(self) -> None:
        if rows := self._listing.selectionModel().selectedRows():
            self._offer(remark := self._remarks[rows[0].row()])
            self._on_select(remark)

    def _offer(self, remark: Remark | None) -> None:
        clear(self._replies)
        for text, file in self._answers(remark) if remark else ():
            add(self._replies, Button(text, partial(self._on_answer, file)))

    def _answers(self, remark: Remark) -> Iterator[tuple[str, TableFile]]:
        preview, file = self._preview, self._preview.file
        yield from ((reply.text, file.replied(reply)) for reply in remark.replies)
        if remark.key == REPLACING:
            yield _("Replace the earlier file"), file.as_replacement()
        if voided := preview.voided_rows(remark):
            yield _("Leave this row out"), file.with_rows(voided[:1], wanted=False)
            if len(voided) > 1:
                yield _("Leave out all {count} such rows", count=len(voided)), file.with_rows(voided, False)
        if remark.verdict is Verdict.QUESTION and not remark.replies:
            yield _("Go on as it is"), file.accepting([remark])
            if len(alike := preview.doubts_like(remark)) > 1:
                yield _("The same for all {count}", count=len(alike)), file.accepting(alike)
