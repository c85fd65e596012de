"""A sheet as it was saved, with what the import makes of each cell."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt
from PySide6.QtGui import QFont

from kenshin.base.i18n import _
from kenshin.formats.tables.reader import column_letters
from kenshin.formats.tables.remarks import Remark, Spot, Verdict
from kenshin.office.door.imports import Preview
from kenshin_desktop.theme import Tone, ink
from kenshin_desktop.widgets.labels import tooltip
from kenshin_desktop.widgets.table_model import Index

TONES = {
    Verdict.FAULT: Tone.DANGER,
    Verdict.QUESTION: Tone.WARNING,
    Verdict.WARNING: Tone.WARNING,
    Verdict.LEFT_OUT: Tone.MUTED,
    Verdict.UNDERSTOOD: Tone.MUTED,
}

_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_ON_ONE_LINE = str.maketrans("\r\n", "  ")


def verdict_word(verdict: Verdict) -> str:
    return {
        Verdict.FAULT: _("Faulty"),
        Verdict.QUESTION: _("To be answered"),
        Verdict.WARNING: _("Take note"),
        Verdict.LEFT_OUT: _("Passed over"),
        Verdict.UNDERSTOOD: "",
    }[verdict]


class SheetModel(QAbstractTableModel):
    def __init__(self, parent: QObject, on_edit: Callable[[Spot, str], None]) -> None:
        super().__init__(parent)
        self._on_edit = on_edit
        self.sheet, self._width = 0, 0
        self._rows: tuple[tuple[str, ...], ...] = ()

    def show(self, preview: Preview, sheet: int) -> None:
        self.beginResetModel()
        self._preview, self.sheet, self._rows = preview, sheet, preview.sheets[sheet].rows
        self._width = max(map(len, self._rows), default=0)
        self.columns = preview.columns_in(sheet)
        blocks = [block for block in preview.found.blocks if block.sheet == sheet]
        self._headers = {row for block in blocks for row in range(block.header.top, block.header.bottom + 1)}
        self._is_read = bool(blocks)
        self._remarks: dict[Spot, list[Remark]] = defaultdict(list)
        self._gravest: dict[int | None, Verdict] = {}
        for remark in preview.report.remarks:
            if remark.spot and remark.spot.sheet == sheet:
                self._remarks[remark.spot].append(remark)
                self._gravest.setdefault(remark.spot.row, remark.verdict)
        self.endResetModel()

    def spot(self, index: Index) -> Spot:
        return Spot(self.sheet, index.row(), index.column())

    def remarks_at(self, spot: Spot) -> list[Remark]:
        """Of the cell, its row and its column; the gravest first."""
        column = Spot(spot.sheet, None, spot.column)
        is_in_column = spot.row in self._headers or self._preview.is_data(spot)
        places = (spot, Spot(spot.sheet, spot.row), *([column] if is_in_column else ()))
        return sorted((r for place in places for r in self._remarks.get(place, ())), key=lambda r: r.verdict)

    def _tone(self, spot: Spot) -> Tone | None:
        remarks = self.remarks_at(spot)
        if remarks and (remarks[0].verdict < Verdict.LEFT_OUT or spot not in self._preview.file.mends):
            return TONES[remarks[0].verdict]
        if spot in self._preview.file.mends:
            return Tone.INFO
        return None if self._is_read else Tone.MUTED

    def rowCount(self, parent: Index = _ROOT, /) -> int:
        return len(self._rows)

    def columnCount(self, parent: Index = _ROOT, /) -> int:
        return self._width

    def flags(self, index: Index, /) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, /, role: int = _Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            verdict = self._gravest.get(section)
            if role == _Role.DisplayRole:
                return f"{section + 1} {'' if verdict is None else verdict_word(verdict)}".strip()
            return ink(TONES[verdict]) if role == _Role.ForegroundRole and verdict is not None else None
        column = self.columns.get(section)
        if role != _Role.DisplayRole:
            return None
        if column is None:
            return column_letters(section)
        use = _("{item} (checked)", item=column.header) if column.is_check else column.header
        return f"{column_letters(section)}  {use}"

    def data(self, index: Index, /, role: int = _Role.DisplayRole) -> Any:
        row, spot = self._rows[index.row()], self.spot(index)
        if role in (_Role.DisplayRole, _Role.EditRole):
            return row[index.column()].translate(_ON_ONE_LINE) if index.column() < len(row) else ""
        if role in (_Role.ForegroundRole, _Role.UserRole) and (tone := self._tone(spot)):
            return ink(tone) if role == _Role.ForegroundRole else tone.value
        if role == _Role.FontRole and index.row() in self._headers:
            font = QFont()
            font.setBold(True)
            return font
        if role == _Role.ToolTipRole:
            lines = [remark.message for remark in self.remarks_at(spot)]
            if spot in self._preview.file.mends:
                lines.append(
                    _("Mended here. The file has “{text}”.", text=self._preview.file.saved_text(spot))
                )
            return tooltip("\n".join(lines)) or None
        return None

    def setData(self, index: Index, value: Any, /, role: int = _Role.EditRole) -> bool:
        if value != self.data(index):
            self._on_edit(self.spot(index), str(value))
        return True
