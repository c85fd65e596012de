"""Records as rows for Qt. Sorting and filtering stay in Python, where they cost a call a row at most."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Generic, TypeVar

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, QRect, Qt
from PySide6.QtGui import QColor, QFont, QPainter
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from kenshin.base.periods import Month
from kenshin_desktop.theme import GAP, Tone, ink, tint
from kenshin_desktop.widgets.columns import Column
from kenshin_desktop.widgets.labels import shown, tooltip
from kenshin_desktop.widgets.search import fold, matching

T = TypeVar("T")
Index = QModelIndex | QPersistentModelIndex

_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_DISPLAY, _ALIGNMENT, _FOREGROUND = _Role.DisplayRole, _Role.TextAlignmentRole, _Role.ForegroundRole
_FONT, _TOOLTIP, _TONE = _Role.FontRole, _Role.ToolTipRole, _Role.UserRole
_LEFT = (Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter).value
_RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value
_CENTRE = Qt.AlignmentFlag.AlignCenter.value
_ALIGNMENTS = {"number": _RIGHT, "yen": _RIGHT, "price": _RIGHT, "date": _CENTRE}
_DIGITS = re.compile(r"[0-9]+")
_SHORT_TEXT = 8


def _sort_key(value: object) -> Any:
    """Room 201 comes before room 1001, and numbers before words."""
    if isinstance(value, str):
        return True, _DIGITS.sub(lambda digits: digits[0].zfill(24), value)
    return False, value


def _searched_texts(values: Iterable[object]) -> list[str]:
    """A month as it reads. A number needs no commas, since the search skips them."""
    return [shown(each) if type(each) is Month else "" if each is None else str(each) for each in values]


class RecordModel(QAbstractTableModel, Generic[T]):
    def __init__(
        self,
        parent: QObject,
        tone: Callable[[T], Tone | None] | None,
        bold: Callable[[T], bool] | None,
        keywords: Callable[[T], str] | None,
    ) -> None:
        super().__init__(parent)
        self._tone, self._bold, self._keywords = tone, bold, keywords
        self.columns: Sequence[Column[T]] = ()
        self.records: Sequence[T] = ()
        self.visible: list[T] = []
        self.query = ""
        self.sorting: tuple[int, bool] | None = None
        """The column, and whether it descends."""
        self._order: Sequence[int] = ()
        self._folded: list[str] = []

    def set_records(self, records: Sequence[T]) -> None:
        self.records, self._folded = records, []
        self.sort_by(self.sorting)

    def sort_by(self, sorting: tuple[int, bool] | None) -> None:
        self.sorting = sorting
        self._order = range(len(self.records))
        if sorting:
            values = list(map(self.columns[sorting[0]].value, self.records))
            keys = {value: _sort_key(value) for value in set(values) - {None, ""}}
            filled = [i for i in self._order if values[i] in keys]
            filled.sort(key=lambda i: keys[values[i]], reverse=sorting[1])
            self._order = filled + [i for i in self._order if values[i] not in keys]
        self.search(self.query)

    def search(self, query: str) -> None:
        self.query = query
        if query and not self._folded:
            self._folded = self._fold_rows()
        self.beginResetModel()
        self.visible = [self.records[i] for i in matching(query, self._folded, self._order)]
        self.endResetModel()

    def _fold_rows(self) -> list[str]:
        getters: list[Callable[[T], object]] = [
            column.spell if column.kind == "date" else column.text or column.value for column in self.columns
        ]
        if self._keywords:
            getters.append(self._keywords)
        cells = [_searched_texts(map(getter, self.records)) for getter in getters]
        return [fold("\t".join(line)) for line in zip(*cells, strict=True)]

    def rowCount(self, parent: Index = _ROOT, /) -> int:
        return len(self.visible)

    def columnCount(self, parent: Index = _ROOT, /) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, /, role: int = _DISPLAY) -> Any:
        if orientation == Qt.Orientation.Horizontal and section < len(self.columns):
            if role == _DISPLAY:
                return self.columns[section].header
            if role == _ALIGNMENT:
                return _ALIGNMENTS.get(self.columns[section].kind, _LEFT)
        return None

    def data(self, index: Index, /, role: int = _DISPLAY) -> Any:
        record, column = self.visible[index.row()], self.columns[index.column()]
        if role == _DISPLAY:
            return column.spell(record)
        if role == _ALIGNMENT:
            return _ALIGNMENTS.get(column.kind, _LEFT)
        if role in (_FOREGROUND, _TONE):
            tone = (column.tone(record) if column.tone else None) or (self._tone and self._tone(record))
            return tone and (ink(tone) if role == _FOREGROUND else tone.value)
        if role == _FONT and self._bold and self._bold(record):
            font = QFont()
            font.setBold(True)
            return font
        if role == _TOOLTIP and len(text := column.spell(record)) > _SHORT_TEXT:
            return tooltip(text)
        return None


class BadgeDelegate(QStyledItemDelegate):
    """Draws a cell's text in a pill of its tone."""

    def displayText(self, value: Any, locale: Any, /) -> str:
        return ""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index, /) -> None:
        super().paint(painter, option, index)
        if not (text := index.data()):
            return
        tone, cell = Tone(index.data(_TONE) or Tone.MUTED), option.rect
        font = QFont(option.font)
        font.setPixelSize(12)
        painter.save()
        painter.setFont(font)
        text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, cell.width() - 3 * GAP)
        width = painter.fontMetrics().horizontalAdvance(text) + 2 * GAP
        pill = QRect(cell.left() + GAP, cell.center().y() - 10, width, 20)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QColor(Qt.GlobalColor.transparent))
        painter.setBrush(tint(tone))
        painter.drawRoundedRect(pill, 10, 10)
        painter.setPen(ink(Tone.NORMAL if tone is Tone.MUTED else tone))  # not grey on grey
        painter.drawText(pill, Qt.AlignmentFlag.AlignCenter, text)
        painter.restore()
