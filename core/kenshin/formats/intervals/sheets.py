"""What the two shapes of table share: who a row is about, and where its faults are."""

from collections.abc import Callable, Iterator
from operator import itemgetter
from typing import TypeVar

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.base.progress import Progress
from kenshin.formats.intervals.days import Source
from kenshin.formats.tables.cells import BadValue, parse_identifier
from kenshin.formats.tables.columns import Layout, SheetColumn, body_rows
from kenshin.formats.tables.headers import is_total
from kenshin.formats.tables.reader import Sheet

T = TypeVar("T")

SOURCE_COLUMNS = (
    SheetColumn(
        "meter", "計器番号", ("メーター番号", "メータ番号", "計器ID", "メーターID", "計器No", "計器No.")
    ),
    SheetColumn("supply_point", "供給地点特定番号", ("供給地点番号", "地点番号")),
    SheetColumn("customer", "お客さま番号", ("顧客番号", "契約番号")),
)
DATE_COLUMN = SheetColumn(
    "day", "日付", ("年月日", "日時", "計測日時", "計測日", "使用日", "対象日", "date"), True
)


class RowFault(Exception):
    def __init__(self, message: str, position: int | None = None) -> None:
        super().__init__(message)
        self.position = position


class SheetReader:
    def __init__(self, sheet: Sheet, layout: Layout, place: str) -> None:
        """`place` names the sheet in a fault, where a file has several."""
        self.positions = layout.positions
        self.header = sheet.rows[layout.header_row]
        self._sheet, self._header_row, self._place = sheet, layout.header_row, place
        self._source_at = {c.key: self.positions[c.key] for c in SOURCE_COLUMNS if c.key in self.positions}
        self._source_cells = itemgetter(*self._source_at.values() or [slice(0)])
        self._sources: dict[object, Source] = {}

    def rows(self, progress: Progress) -> Iterator[tuple[int, tuple[str, ...]]]:
        day_at, total = self.positions["day"], len(self._sheet.rows)
        step = max(1, total // 100)
        for number, row in body_rows(self._sheet, self._header_row):
            if number % step == 0:
                progress(number, total)
            if row[day_at] != self.header[day_at] and not is_total(row[day_at]):
                yield number, row

    def value(self, row: tuple[str, ...], position: int, parse: Callable[[str], T]) -> T:
        try:
            return parse(row[position])
        except BadValue as error:
            message = str(error) if row[position].strip() else _("This cell is empty. Fill it in.")
            raise RowFault(message, position) from error

    def source(self, row: tuple[str, ...]) -> Source:
        cells = self._source_cells(row)
        if cells not in self._sources:
            given = {key: at for key, at in self._source_at.items() if row[at].strip()}
            # A file with such a column must fill it; one with none is about a single meter.
            named = given or self._source_at
            self._sources[cells] = Source(
                **{k: self.value(row, at, parse_identifier) for k, at in named.items()}
            )
        return self._sources[cells]

    def problem(self, fault: RowFault | BadValue, number: int) -> Problem:
        at = fault.position if isinstance(fault, RowFault) else None
        header = "" if at is None else self.header[at].strip()
        return Problem(str(fault), place=f"{self._place} {header}".strip(), row=number)
