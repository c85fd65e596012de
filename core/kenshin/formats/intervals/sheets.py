"""What the shapes of table share: who a row is about, what its figures measure, and where its faults are."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from itertools import chain
from operator import itemgetter
from typing import TypeVar

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.base.progress import Progress
from kenshin.formats.intervals.days import Source, Unclear, parse_figure, parse_kwh
from kenshin.formats.intervals.layouts import SOURCE_COLUMNS, Head
from kenshin.formats.intervals.measures import Measure, is_not_use
from kenshin.formats.tables.bodies import is_total_label
from kenshin.formats.tables.cells import BadValue, parse_date, parse_identifier, parse_room
from kenshin.formats.tables.columns import body_rows
from kenshin.formats.tables.placeholders import DITTOS
from kenshin.formats.tables.values import excerpt, narrow
from kenshin.formats.tables.whens import completed_day

T = TypeVar("T")

_OF_THE_DATE = frozenset({"", "曜日", "休祝日", "平休日"})
"""Columns that tell nothing which the date does not."""
_NOTE_CELLS, _SHORT_DATE = 2, 8
_PIECES = ("month", "minute")
_PER_KWH = {Measure.WH: 1000, Measure.KW: 2}
_STEP = Decimal("0.0001")


class RowFault(Exception):
    def __init__(self, message: str, position: int | None = None) -> None:
        super().__init__(message)
        self.position = position


class SheetReader:
    def __init__(self, head: Head, positions: Mapping[str, int], values: Sequence[int], place: str) -> None:
        """`values` are the columns of figures. `place` names the sheet, where a file has several."""
        self.head, self.positions, self.values, self._place = head, positions, values, place
        self._source_at = {c.key: positions[c.key] for c in SOURCE_COLUMNS if c.key in positions}
        self._source_cells = itemgetter(*self._source_at.values() or [slice(0)])
        self._stated = head.stated_source()
        self._sources: dict[object, Source] = {}
        self._kinds = head.kind_columns([*positions.values(), *values])
        self.other_kinds: set[str] = set()
        """The labels of rows that were passed over, such as 売電."""
        self.checked: list[int] = []

    def measure(self, answer: Measure | None) -> Measure:
        """Raises `Unclear` where taking the sheet at its word would change the amounts."""
        if answer:
            return answer
        rows = self.head.sheet.rows[self.head.row + 1 :] if self._kinds else ()
        kinds = {row[at] for row in rows for at in self._kinds if at < len(row)}
        measure, words = self.head.measure(self.values, sorted(k for k in kinds if not is_not_use(k)))
        if measure in (Measure.KWH, Measure.WH):
            return measure
        raise self.unclear_measure(words)

    def unclear_measure(self, words: str) -> Unclear:
        message = _(
            "By “{words}”, these figures are not the kWh of each half hour. Say what they are: "
            "in the window, or with --values kw, running, wh or kwh.",
            words=excerpt(words),
        )
        return Unclear(Problem(message, "measure", self._place))

    def rows(self, progress: Progress) -> Iterator[tuple[int, tuple[str, ...]]]:
        head, at = self.head, self.positions
        label_at = next(at[key] for key in ("day", "time", "slot") if key in at)
        time_at = at.get("time", label_at)
        repeating = [*self._source_at.values(), label_at]
        total, above = len(head.sheet.rows), head.names
        step = max(1, total // 100)
        merged = {
            (number, merge.left)
            for merge in head.sheet.merged
            if merge.left in repeating and merge.top > head.row
            for number in range(merge.top + 2, min(merge.bottom + 1, total) + 1)
        }
        first = [(head.row + 1, head.names)] if "day" in at and head.is_data(at["day"]) else []
        header, is_in_pieces = "" if first else head.names[label_at], not at.keys().isdisjoint(_PIECES)
        for number, row in chain(first, body_rows(head.sheet, head.row)):
            if number % step == 0:
                progress(number, total)
            if head.has_units and number == head.row + 2:
                continue
            label = row[label_at] or row[time_at]
            if not label[-1:].isdigit() and self._is_no_data(row, label, header):
                continue
            row += ("",) * (len(head.names) - len(row))
            if same := [p for p in repeating if row[p] in DITTOS or (merged and (number, p) in merged)]:
                row = tuple(above[p] if p in same else cell for p, cell in enumerate(row))
            above = row
            if self._kinds and (other := [row[p] for p in self._kinds if is_not_use(row[p])]):
                self.other_kinds.add(other[0])
            else:
                yield number, self._joined(row) if is_in_pieces else row

    def _joined(self, row: tuple[str, ...]) -> tuple[str, ...]:
        """A logger may give 年, 月, 日, 時 and 分 a column each."""
        cells, at = list(row), self.positions
        figures = {key: narrow(row[position]).rstrip("年月日時分") for key, position in at.items()}
        if "month" in at and len(figures.get("day", "")) in (1, 2):
            cells[at["day"]] = "/".join(figures[key] for key in ("year", "month", "day") if key in at)
        if "minute" in at and len(figures.get("time", "")) in (1, 2):
            cells[at["time"]] = f"{figures['time']}:{figures['minute']:0>2}"
        return tuple(cells)

    def _is_no_data(self, row: Sequence[str], label: str, header: str) -> bool:
        """By its shape: where the day or the time belongs, a total or a note has none."""
        filled = [cell.strip() for cell in row if cell.strip()]
        if label == header or is_total_label(label or filled[0]):
            return True
        if is_note := len(filled) <= _NOTE_CELLS and not any(narrow(c)[:1].isdigit() for c in filled):
            self.other_kinds.add(" ".join(filled))
        return is_note

    def day(self, text: str) -> date:
        """The title gives 2/9 its year."""
        completed = completed_day(text, self.head.when) if len(text) < _SHORT_DATE else None
        return parse_date(completed or text)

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
            parsed = {
                k: self.value(row, at, parse_room if k == "room" else parse_identifier)
                for k, at in named.items()
            }
            self._sources[cells] = Source(**parsed) if parsed else self._stated
        return self._sources[cells]

    def problem(self, fault: RowFault | BadValue, number: int) -> Problem:
        at = fault.position if isinstance(fault, RowFault) else None
        header = "" if at is None else self.head.names[at].strip()
        return Problem(str(fault), place=f"{self._place} {header}".strip(), row=number)

    def left_out(self) -> Iterator[str]:
        head, used = self.head, {*self.positions.values(), *self.values, *self._kinds, *self.checked}
        if names := [
            excerpt(head.whole[at])
            for at, name in enumerate(head.names)
            if name.strip() not in _OF_THE_DATE and at not in used
        ]:
            yield _("Columns that are not imported: {names}", names="、".join(names))
        if self.other_kinds:
            yield _(
                "Rows that are not imported: {names}", names="、".join(map(excerpt, sorted(self.other_kinds)))
            )


def parser_for(measure: Measure) -> Callable[[str], Decimal | None]:
    """A running total stays as it is, since only two of them make a half hour."""
    if measure is Measure.KWH:
        return parse_kwh
    if measure is Measure.RUNNING:
        return parse_figure

    def parse(text: str) -> Decimal | None:
        figure = parse_figure(text)
        return figure and parse_kwh(f"{(figure / _PER_KWH[measure]).quantize(_STEP).normalize():f}")

    return parse
