"""Finding the columns of a plain table with one row of headers, such as a machine writes."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice, pairwise
from types import MappingProxyType

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.formats.tables.headers import fold, is_aside
from kenshin.formats.tables.headings import HEADER_DEPTH
from kenshin.formats.tables.meanings import Fit, Heading, Matcher
from kenshin.formats.tables.reader import Sheet, column_letters
from kenshin.formats.tables.sought import SheetColumn, Sought

__all__ = [
    "HEADER_DEPTH",
    "Layout",
    "SheetColumn",
    "body_rows",
    "guess_layout",
    "has_split_number",
    "layout_problems",
    "overlong_rows",
    "shifted_rows",
]

_SPLIT_NUMBER = re.compile(r"\D{0,2}\d{1,3},\d{3}(\.\d+)?円?")


class Layout(Struct, frozen=True):
    """Where a table is. Sheets, rows and positions count from 0."""

    sheet: int
    header_row: int
    positions: dict[str, int]
    doubts: tuple[Problem, ...] = ()
    """What a guess could not decide. A layout that the clerk has chosen has none."""


def _layout(
    matcher: Matcher, sought: Sought, sheet: int, at: int, row: Sequence[str], remembered: dict[str, str]
) -> Layout:
    candidates: dict[str, list[tuple[int, int, int]]] = {}
    for position, meaning in matcher.meanings([Heading((cell,)) for cell in row], remembered).items():
        if meaning.fit >= Fit.UNSURE:
            candidates.setdefault(meaning.key, []).append((-meaning.fit, meaning.order, position))
    positions, doubts = {}, []
    for key, found in candidates.items():
        (*rank, positions[key]), *others = sorted(found)
        if others and list(others[0][:2]) == rank:
            message = _(
                "Columns {first} and {second} both have this header. "
                "Choose one, or rename or delete the other.",
                first=column_letters(positions[key]),
                second=column_letters(others[0][2]),
            )
            doubts.append(Problem(message, key, sought.column(key).header, at + 1))
    return Layout(sheet, at, positions, tuple(doubts))


def guess_layout(
    sheets: Sequence[Sheet],
    columns: Sequence[SheetColumn],
    remembered: Mapping[str, str] = MappingProxyType({}),
    sheet: int | None = None,
) -> Layout:
    """The likeliest layout, however poor, in any sheet or in the given one.

    `remembered` maps a header as the file spells it to a column's key, or to "" to leave it out.
    """
    sought = Sought(tuple(columns))
    matcher, chosen = Matcher(sought), {fold(header): key for header, key in remembered.items()}
    required = {column.key for column in columns if column.required}
    indexes = range(len(sheets)) if sheet is None else [sheet]
    layouts = (
        _layout(matcher, sought, index, at, row, chosen)
        for index in indexes
        for at, row in enumerate(sheets[index].rows[:HEADER_DEPTH])
        if any(row)
    )

    def fit(layout: Layout) -> tuple[bool, bool, int]:
        is_whole = required <= layout.positions.keys()
        has_rows = is_whole and any(body_rows(sheets[layout.sheet], layout.header_row))
        return has_rows, is_whole, len(layout.positions)

    return max(layouts, key=fit, default=Layout(indexes[0], 0, {}))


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
    width = len(sheet.rows[header_row]) if header_row < len(sheet.rows) else 0
    return shifted_rows(sheet.rows, range(header_row + 1, len(sheet.rows)), width)


def has_split_number(row: Sequence[str]) -> bool:
    return any(_SPLIT_NUMBER.fullmatch(",".join(pair)) for pair in pairwise(row))


def shifted_rows(rows: Sequence[tuple[str, ...]], data: Iterable[int], width: int) -> list[Problem]:
    """Rows of a CSV file that an unquoted comma has shifted, which would turn 1,234 yen into 1."""
    lengths = {at: len(rows[at]) for at in data}
    all_longer = width not in lengths.values()

    def is_shifted(row: tuple[str, ...]) -> bool:
        if "".join(row[width:]).strip():
            return True
        return not all_longer and has_split_number(row)

    message = _(
        "The row has more cells than the header. "
        "Remove any comma inside a value, as in 1,234, or give the extra column a header."
    )
    return [
        Problem(message, row=at + 1)
        for at, length in lengths.items()
        if length > width and not is_aside(rows[at]) and is_shifted(rows[at])
    ]


def body_rows(sheet: Sheet, header_row: int) -> Iterator[tuple[int, tuple[str, ...]]]:
    """Each row of data with its number, at least as long as the header."""
    header = sheet.rows[header_row] if header_row < len(sheet.rows) else ()
    titles = {row for row in sheet.rows[:header_row] if sum(map(bool, row)) == 1}
    for number, row in enumerate(islice(sheet.rows, header_row + 1, None), header_row + 2):
        if row != header and not is_aside(row) and not (titles and row in titles):
            yield number, row if len(row) >= len(header) else row + ("",) * (len(header) - len(row))
