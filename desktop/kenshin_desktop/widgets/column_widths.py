"""Column widths that fit the content and the window, until the user drags them."""

from itertools import accumulate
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
        columns, room = self._model.columns, self._view.viewport().width()
        shown = list(range(min(len(columns), len(self._natural))))
        spare = [i for i in shown if columns[i].need == "spare"]
        last_vital = max((i for i in shown if columns[i].need == "vital"), default=-1)
        widths = self._shared_out(shown, room)
        for i in reversed(spare):
            if sum(width for place, width in widths.items() if place <= last_vital) > room:
                shown.remove(i)
                widths = self._shared_out(shown, room)
        self._end_on_a_column(widths, room)
        self._fitting = True
        for i in spare:
            self._view.setColumnHidden(i, i not in widths)
        for i, width in widths.items():
            self._view.setColumnWidth(i, width)
        self._fitting = False

    def _shared_out(self, shown: list[int], room: int) -> dict[int, int]:
        columns = self._model.columns
        widths = {i: self._dragged.get(columns[i].header, self._natural[i]) for i in shown}
        free = [i for i in shown if columns[i].header not in self._dragged]
        texts = [i for i in free if columns[i].kind == "text"]
        slack = room - sum(widths.values())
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
        return {i: w + slack * shares.get(i, 0) // (sum(shares.values()) or 1) for i, w in widths.items()}

    def _end_on_a_column(self, widths: dict[int, int], room: int) -> None:
        """Widen the columns in view until they fill it: half of 80,123円 at the edge would read as 80."""
        ends = dict(zip(widths, accumulate(widths.values()), strict=True))
        inside = [i for i in widths if ends[i] <= room]
        free = [i for i in inside if self._model.columns[i].header not in self._dragged]
        if free and len(inside) < len(widths):
            each, odd = divmod(room - ends[inside[-1]], len(free))
            for i in free:
                widths[i] += each
            widths[free[-1]] += odd

    def _remember(self, section: int, _old: int, width: int) -> None:
        if not self._fitting and width:
            self._dragged[self._model.columns[section].header] = width
            preferences.remember_column_widths(self._name, self._dragged)
