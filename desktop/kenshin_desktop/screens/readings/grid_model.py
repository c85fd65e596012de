"""The round as rows and columns for Qt."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QObject, Qt

from kenshin.office.door.readings import Figure, ReadingState, RoundRow
from kenshin_desktop.screens.readings.lines import GridLine, columns_for, lines_of
from kenshin_desktop.widgets.table_model import Index, RecordModel

_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _FIXED | Qt.ItemFlag.ItemIsEditable
APART = (Figure.OPENING, Figure.DAY)
"""Columns that are no part of the walk from meter to meter."""


class RoundModel(RecordModel[GridLine]):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, None, None, lambda line: f"{line.key[0]} {line.row.contract.kana}")
        self.figures: Sequence[Figure | None] = ()
        """What is typed into each column."""
        self._lines: dict[str, list[GridLine]] = {}

    @property
    def rows(self) -> list[RoundRow]:
        """The whole round, whatever is filtered out."""
        return [lines[0].row for lines in self._lines.values()]

    def row_of(self, number: str) -> RoundRow | None:
        return self._lines[number][0].row if number in self._lines else None

    def set_rows(self, rows: Sequence[RoundRow], attention_only: bool) -> None:
        self._lines = {row.contract.number: lines_of(row) for row in rows}
        self.set_records(())
        self.beginResetModel()
        self.columns, self.figures = zip(*columns_for(rows), strict=True)
        self.endResetModel()
        self.filter(attention_only)

    def filter(self, attention_only: bool) -> None:
        """A row that is put right afterwards stays in view, so that nothing moves under the cursor."""
        groups = self._lines.values()
        self.set_records(
            [line for lines in groups if not attention_only or lines[0].row.needs_attention for line in lines]
        )

    def update_rows(self, rows: Iterable[RoundRow]) -> bool:
        """False if some row needs other lines than it has."""
        fits = True
        for row in rows:
            lines = self._lines.get(row.contract.number, [])
            fits &= [line.band for line in lines] == [line.band for line in lines_of(row)]
            for line in lines:
                line.row = row
        self._folded = []
        return fits

    def column_of(self, figure: Figure | None) -> int:
        return self.figures.index(figure if figure and figure in self.figures else Figure.INDEX)

    def takes(self, row: int, column: int) -> bool:
        return self.visible[row].takes(self.figures[column])

    def is_fixed_previous(self, index: Index) -> bool:
        """A previous index that is an earlier month's reading."""
        row, column = index.row(), index.column()
        is_previous = column == self.column_of(Figure.INDEX) - 1
        return is_previous and bool(self.visible[row].row.previous) and not self.takes(row, column)

    def flags(self, index: Index, /) -> Qt.ItemFlag:
        return _EDITABLE if index.isValid() and self.takes(index.row(), index.column()) else _FIXED

    def next_cell(self, row: int, column: int) -> tuple[int, int]:
        """Where Enter leads: along the figures of a reading and on to the next, or down a column apart."""
        figure = self.figures[column]
        along = [c for c, f in enumerate(self.figures) if f and f not in APART]
        columns = [column] if figure in APART else along
        cells = ((r, c) for r in range(row, len(self.visible)) for c in columns if (r, c) > (row, column))
        if following := next((cell for cell in cells if self._is_asked_for(*cell)), None):
            return following
        return (figure is Figure.OPENING and self.first_open()) or (row, column)

    def first_open(self) -> tuple[int, int] | None:
        for row, line in enumerate(self.visible):
            if line.row.needs_attention:
                return row, self.column_of(line.asked_first)
        return None

    def _is_asked_for(self, row: int, column: int) -> bool:
        """A leaver's final index is no part of the round: the next figure typed would overwrite it."""
        subject = self.visible[row].row
        if self.figures[column] is Figure.OPENING:
            return subject.state is ReadingState.NO_OPENING
        measured = self.figures[column] is Figure.DEMAND and not subject.has_dials
        return self.takes(row, column) and not measured and not (subject.cycle.final and subject.is_read)
