"""Finding a table's columns in a file, and its rows of data."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, pairwise
from types import MappingProxyType

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.formats.tables.headers import fold, is_aside, is_total, spellings
from kenshin.formats.tables.reader import Sheet, column_letters

HEADER_DEPTH = 50
"""How far down a sheet its header may stand."""

_LONGEST_HEADER = 100
_SPLIT_NUMBER = re.compile(r"\D{0,2}\d{1,3},\d{3}(\.\d+)?円?")


class SheetColumn(Struct, frozen=True):
    key: str
    header: str
    aliases: tuple[str, ...] = ()
    """Other headers that mean the same, the likeliest first."""
    required: bool = False


class Layout(Struct, frozen=True):
    """Where a table is. Sheets, rows and positions count from 0."""

    sheet: int
    header_row: int
    positions: dict[str, int]
    doubts: tuple[Problem, ...] = ()
    """What a guess could not decide. A layout that the clerk has chosen has none."""


class SheetRow(Struct, frozen=True):
    number: int
    """As a spreadsheet shows it."""
    cells: dict[str, str]


class _HeaderMatcher:
    """Says which column a header means."""

    def __init__(self, columns: Sequence[SheetColumn], remembered: Mapping[str, str]) -> None:
        self._columns = {column.key: column for column in columns}
        self._remembered = {fold(header): key for header, key in remembered.items()}
        self._names: dict[str, tuple[str, int]] = {}
        for column in columns:
            for rank, name in enumerate((column.header, *column.aliases)):
                if fold(name) not in self._names or rank < self._names[fold(name)][1]:
                    self._names[fold(name)] = column.key, rank

    def _meaning(self, header: str) -> tuple[str, int] | None:
        """The column's key, and a rank that is lower for a surer match."""
        if not header or len(header) > _LONGEST_HEADER:
            return None
        if (key := self._remembered.get(fold(header))) is not None:
            return (key, -1) if key in self._columns else None
        return next((self._names[name] for name in spellings(header) if name in self._names), None)

    def layout(self, sheet: int, header_row: int, headers: Sequence[str]) -> Layout:
        candidates: dict[str, list[tuple[int, int]]] = {}
        for position, header in enumerate(headers):
            if meaning := self._meaning(header):
                candidates.setdefault(meaning[0], []).append((meaning[1], position))
        positions, doubts = {}, []
        for key, found in candidates.items():
            (rank, positions[key]), *others = sorted(found)
            if others and others[0][0] == rank:
                message = _(
                    "Columns {first} and {second} both have this header. "
                    "Choose one, or rename or delete the other.",
                    first=column_letters(positions[key]),
                    second=column_letters(others[0][1]),
                )
                doubts.append(Problem(message, key, self._columns[key].header, header_row + 1))
        return Layout(sheet, header_row, positions, tuple(doubts))


def guess_layout(
    sheets: Sequence[Sheet],
    columns: Sequence[SheetColumn],
    remembered: Mapping[str, str] = MappingProxyType({}),
    sheet: int | None = None,
) -> Layout:
    """The likeliest layout, however poor, in any sheet or in the given one.

    `remembered` maps a header as the file spells it to a column's key, or to "" to leave it out.
    """
    matcher = _HeaderMatcher(columns, remembered)
    required = {column.key for column in columns if column.required}

    def fit(layout: Layout) -> tuple[bool, int]:
        return required <= layout.positions.keys(), len(layout.positions)

    def best_in(index: int) -> Layout:
        top = sheets[index].rows[:HEADER_DEPTH]
        layouts = (matcher.layout(index, i, row) for i, row in enumerate(top) if any(row))
        return max(layouts, key=fit, default=Layout(index, 0, {}))

    def holds_data(layout: Layout) -> bool:
        return fit(layout)[0] and any(_data_rows(sheets, layout))

    guesses = [best_in(index) for index in (range(len(sheets)) if sheet is None else [sheet])]
    best = max(guesses, key=lambda layout: (holds_data(layout), fit(layout)))
    rivals = [sheets[other.sheet].name for other in guesses if holds_data(other) and _is_like(other, best)]
    if len(rivals) < 2:
        return best
    message = _(
        "Several sheets hold this table ({names}). Choose one, or save each as a file of its own.",
        names="、".join(rivals),
    )
    return replace(best, doubts=(Problem(message), *best.doubts))


def _is_like(other: Layout, best: Layout) -> bool:
    """As good a fit, or the same table but for a column or so."""
    shared = len(other.positions.keys() & best.positions.keys())
    return len(other.positions) == len(best.positions) or shared >= 0.75 * len(best.positions)


def layout_problems(sheets: Sequence[Sheet], columns: Sequence[SheetColumn], layout: Layout) -> list[Problem]:
    """Why the rows cannot be read with `layout`, if they cannot."""
    problems = list(layout.doubts)
    taken: dict[int, SheetColumn] = {}
    for column in columns:
        position = layout.positions.get(column.key)
        if position is None:
            if column.required:
                message = _("This column is missing. Add it, or check how its header is spelled.")
                problems.append(Problem(message, column.key, column.header))
        elif (first := taken.setdefault(position, column)) is not column:
            message = _("The same column is also chosen for {other}. Choose another.", other=first.header)
            problems.append(Problem(message, column.key, column.header))
    return problems or overlong_rows(sheets[layout.sheet], layout.header_row)


def overlong_rows(sheet: Sheet, header_row: int) -> list[Problem]:
    """Rows of a CSV file that an unquoted comma has shifted, which would turn 1,234 yen into 1."""
    body = sheet.rows[header_row:]
    if not body:
        return []
    width = len(body[0])
    all_longer = not any(len(row) == width for row in body[1:])

    def is_shifted(row: tuple[str, ...]) -> bool:
        if "".join(row[width:]).strip():
            return True
        return not all_longer and any(_SPLIT_NUMBER.fullmatch(",".join(pair)) for pair in pairwise(row))

    message = _(
        "The row has more cells than the header. "
        "Remove any comma inside a value, as in 1,234, or give the extra column a header."
    )
    return [
        Problem(message, row=number)
        for number, row in enumerate(body, header_row + 1)
        if len(row) > width and not is_aside(row) and is_shifted(row)
    ]


def body_rows(sheet: Sheet, header_row: int) -> Iterator[tuple[int, tuple[str, ...]]]:
    """Each row of data with its number, at least as long as the header."""
    header = sheet.rows[header_row] if header_row < len(sheet.rows) else ()
    titles = {row for row in sheet.rows[:header_row] if sum(map(bool, row)) == 1}
    for number, row in enumerate(islice(sheet.rows, header_row + 1, None), header_row + 2):
        if row != header and not is_aside(row) and not (titles and row in titles):
            yield number, row if len(row) >= len(header) else row + ("",) * (len(header) - len(row))


def _data_rows(sheets: Sequence[Sheet], layout: Layout) -> Iterator[SheetRow]:
    sheet, positions = sheets[layout.sheet], layout.positions.items()

    def mapped(row: tuple[str, ...]) -> dict[str, str]:
        return {key: row[at].strip() if at < len(row) else "" for key, at in positions}

    headers = [mapped(row) for row in sheet.rows[layout.header_row : layout.header_row + 1]]
    for number, row in body_rows(sheet, layout.header_row):
        cells = mapped(row)
        text = "".join(cells.values())
        if text and cells not in headers and not ("計" in text and any(map(is_total, cells.values()))):
            yield SheetRow(number, cells)


def data_rows(sheets: Sequence[Sheet], layout: Layout) -> list[SheetRow]:
    """The rows under the header, without blank ones, totals, footnotes and repeated headers."""
    return list(_data_rows(sheets, layout))
