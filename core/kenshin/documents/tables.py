"""Ruled tables whose cells wrap, and whose header repeats on each page."""

from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache, partial
from itertools import accumulate

from msgspec import Struct

from kenshin.documents.flow import BODY, MARGIN, Flow
from kenshin.documents.pdf import HAIRLINE, THIN, Align
from kenshin.documents.typeset import line_height, wrap

INSET = 1.5
"""From a cell's edge to its text."""

_HEADER = 5.0
_PADDING = 1.0
_BAND_EXTRA = 0.5
_BAND_FIGURE = 32.0
_MOST_KEPT_WHOLE = 60.0


class PrintedColumn(Struct, frozen=True, cache_hash=True):
    title: str
    width: float
    align: Align = Align.LEFT
    """Text at the left wraps. Figures, at the right or centred, shrink instead."""
    size: float = BODY
    shaded: bool = False


@lru_cache(maxsize=64)
def _measures(columns: tuple[PrintedColumn, ...]) -> tuple[list[float], list[float], float]:
    """The columns' edges, where their texts are anchored, and the height of a line."""
    edges = list(accumulate([column.width for column in columns], initial=MARGIN))
    anchors = [
        left + INSET + (column.width - 2 * INSET) * column.align
        for left, column in zip(edges, columns, strict=False)
    ]
    return edges, anchors, line_height(max([column.size for column in columns]))


class PrintedTable:
    def __init__(
        self, flow: Flow, columns: Sequence[PrintedColumn], *, padding: float = _PADDING, grid: bool = False
    ) -> None:
        """`padding` is the height of a row beyond its text. `grid` adds upright rules."""
        self._flow = flow
        self._columns = tuple(columns)
        self._padding = padding
        self._grid = grid
        self._edges, self._anchors, self._step = _measures(self._columns)
        self._width = self._edges[-1] - MARGIN
        self._headed = False

    def row(self, *cells: str, bold: bool = False, shaded: bool = False) -> None:
        self.as_before((cells, bold, shaded), partial(self._row, cells, bold, shaded))

    def as_before(self, what: Hashable, draw: Callable[[], None]) -> None:
        """As the flow's, for one row or more."""
        self._flow.as_before((self._columns, self._padding, self._grid, self._headed, what), draw)
        self._headed = True

    def _row(self, cells: Sequence[str], bold: bool, shaded: bool) -> None:
        flow = self._flow
        wrapped = [
            wrap(cell, column.width - 2 * INSET, column.size, bold) if column.align is Align.LEFT else (cell,)
            for cell, column in zip(cells, self._columns, strict=True)
        ]
        needed = min(self._height(wrapped), _MOST_KEPT_WHOLE)
        if needed + (0 if self._headed else _HEADER) > flow.room:
            self._turn_page()
        while True:
            if not self._headed:
                self._header()
            if (height := self._height(wrapped)) <= flow.room:
                self._draw(wrapped, height, bold, shaded)
                return
            fitting = int((flow.room - self._padding) / self._step)
            first = [lines[:fitting] for lines in wrapped]
            self._draw(first, self._height(first), bold, shaded)
            wrapped = [lines[fitting:] for lines in wrapped]
            self._turn_page()

    def total(self, *cells: str) -> None:
        self.row(*cells, bold=True, shaded=True)
        self._flow.page.rule(MARGIN, self._flow.y, self._width, weight=THIN)

    def band(self, title: str, figure: str) -> None:
        """A shaded row across the columns that opens a group of rows."""
        flow, size, height = self._flow, self._columns[0].size, self._step + self._padding + _BAND_EXTRA
        self._make_room(height)
        page, middle, room = flow.page, flow.y + height / 2, self._width - 2 * INSET
        page.shade(MARGIN, flow.y, self._width, height)
        page.rule(MARGIN, flow.y, self._width, weight=THIN)
        page.text(MARGIN + INSET, middle, title, size, True, room=room - _BAND_FIGURE - INSET)
        page.text(MARGIN + INSET + room, middle, figure, size, True, Align.RIGHT, _BAND_FIGURE)
        flow.y += height

    def across(self, text: str, size: float) -> None:
        """Text that wraps across all the columns."""
        flow, room, height = self._flow, self._width - 2 * INSET, line_height(size) + self._padding / 2
        for line in wrap(text, room, size):
            self._make_room(height)
            flow.page.text(MARGIN + INSET, flow.y + height / 2, line, size, room=room)
            flow.y += height

    def _make_room(self, height: float) -> None:
        if height + (0 if self._headed else _HEADER) > self._flow.room:
            self._turn_page()
        if not self._headed:
            self._header()

    def _turn_page(self) -> None:
        self._flow.turn_page()
        self._headed = False

    def _height(self, wrapped: list[tuple[str, ...]]) -> float:
        return max(1, *map(len, wrapped)) * self._step + self._padding

    def _header(self) -> None:
        flow, page = self._flow, self._flow.page
        self._headed = True
        if any(column.title for column in self._columns):
            page.shade(MARGIN, flow.y, self._width, _HEADER)
            page.rule(MARGIN, flow.y, self._width, weight=THIN)
            for x, column in zip(self._anchors, self._columns, strict=True):
                room = column.width - 2 * INSET
                page.text(x, flow.y + _HEADER / 2, column.title, 7.5, True, column.align, room)
            self._uprights(_HEADER)
            flow.y += _HEADER

    def _draw(self, wrapped: list[tuple[str, ...]], height: float, bold: bool, shaded: bool) -> None:
        page, top, step = self._flow.page, self._flow.y, self._step
        if shaded:
            page.shade(MARGIN, top, self._width, height)
        first = top + (self._padding + step) / 2
        for lines, column, x, left in zip(wrapped, self._columns, self._anchors, self._edges, strict=False):
            if column.shaded:
                page.shade(left, top, column.width, height)
            y = first
            for line in lines:
                page.text(x, y, line, column.size, bold, column.align, column.width - 2 * INSET)
                y += step
        # The upper rule comes after the shading, which would cover half of it.
        page.rule(MARGIN, top, self._width, 0, THIN if shaded else HAIRLINE)
        page.rule(MARGIN, top + height, self._width)
        self._uprights(height)
        self._flow.y += height

    def _uprights(self, height: float) -> None:
        if self._grid:
            for x in self._edges:
                self._flow.page.rule(x, self._flow.y, 0, height)


@lru_cache(maxsize=64)
def _fact_columns(width: float, label_width: float, size: float) -> tuple[PrintedColumn, PrintedColumn]:
    label = PrintedColumn("", label_width, size=size - 1, shaded=True)
    return label, PrintedColumn("", width - label_width, size=size)


def facts(
    flow: Flow,
    pairs: Sequence[tuple[str, str]],
    *,
    across: int = 1,
    label_width: float = 28,
    size: float = BODY,
    padding: float = _PADDING,
) -> None:
    """Labels with their texts, `across` to a row. A label without a text is left out."""
    table = PrintedTable(
        flow, _fact_columns(flow.width / across, label_width, size) * across, padding=padding
    )
    cells = [cell for pair in pairs if pair[1] for cell in pair]
    cells += [""] * (-len(cells) % (2 * across))
    for start in range(0, len(cells), 2 * across):
        table.row(*cells[start : start + 2 * across])
