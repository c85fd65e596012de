"""Column widths that fit the content and the window, until the user drags them."""

from typing import Any

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QTableView

from kenshin_desktop import preferences
from kenshin_desktop.theme import GAP, MARGIN
from kenshin_desktop.widgets.table_model import RecordModel

_ROWS_MEASURED = 60
_WIDEST, _NARROWEST_TEXT = 420, 110
_MOST_AIR = 56


class ColumnWidths(QObject):
    def __init__(self, view: QTableView, model: RecordModel[Any], name: str) -> None:
        super().__init__(view)
        self._view, self._model, self._name = view, model, name
        self._dragged = preferences.column_widths(name)
        self._natural: list[int] = []
        self._fitting = False
        view.horizontalHeader().sectionResized.connect(self._remember)
        view.viewport().installEventFilter(self)

    def measure(self) -> None:
        records = self._model.records
        sample = [*records[:: max(1, len(records) // _ROWS_MEASURED)], *records[-1:]]
        self._view.ensurePolished()
        advance = self._view.fontMetrics().horizontalAdvance
        self._natural = []
        for column in self._model.columns:
            widest = max(map(advance, {column.header, *column.room_for, *map(column.spell, sample)}))
            # Leaves room for a pill, a bold total, or a longer number than those measured.
            allowance = 0 if column.kind == "text" else GAP
            self._natural.append(min(widest + MARGIN + allowance, _WIDEST))
        self._fit()

    def eventFilter(self, watched: QObject, event: QEvent, /) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._fit()
        return False

    def _fit(self) -> None:
        """Text takes up the slack or gives way. A number is never cut short."""
        columns = self._model.columns
        widths = [self._dragged.get(c.header, w) for c, w in zip(columns, self._natural, strict=False)]
        free = [i for i in range(len(widths)) if columns[i].header not in self._dragged]
        texts = [i for i in free if columns[i].kind == "text"]
        slack = self._view.viewport().width() - sum(widths)
        if slack >= 0:
            shares = {i: widths[i] for i in texts or free}
            air = min(_MOST_AIR, slack // (len(free) or 1))
            for i in free:
                widths[i] += air
                slack -= air
        else:
            advance = self._view.fontMetrics().horizontalAdvance
            least = {i: max(_NARROWEST_TEXT, advance(columns[i].header) + MARGIN) for i in texts}
            shares = {i: widths[i] - least[i] for i in texts if widths[i] > least[i]}
            slack = max(slack, -sum(shares.values()))
        self._fitting = True
        for i, width in enumerate(widths):
            self._view.setColumnWidth(i, width + slack * shares.get(i, 0) // (sum(shares.values()) or 1))
        self._fitting = False

    def _remember(self, section: int, _old: int, width: int) -> None:
        if not self._fitting and width:
            self._dragged[self._model.columns[section].header] = width
            preferences.remember_column_widths(self._name, self._dragged)
