"""A sheet whose records run across it, turned the usual way round."""

from itertools import zip_longest

from kenshin.formats.tables.bodies import is_key_like
from kenshin.formats.tables.headings import HEADER_DEPTH, is_period
from kenshin.formats.tables.meanings import Matcher
from kenshin.formats.tables.sheets import Sheet
from kenshin.formats.tables.sought import DAY, MONTH, Content, Sought

_MOST_ROWS = 1_000
_CORNERS = ("", "月", "年月日")


def turned(sheet: Sheet, sought: Sought, key_header: str) -> Sheet:
    """Any other sheet stays as it is. Rooms get `key_header`, unless the corner cell says what they are."""
    if not sought.has(MONTH) or len(sheet.rows) > _MOST_ROWS:
        return sheet
    matcher, keys = Matcher(sought), sought.keys_of(Content.KEY)
    if not sought.main:
        return _with_months_down(sheet, sought, matcher)
    for at, row in enumerate(sheet.rows[:HEADER_DEPTH]):
        corner, *across = [cell.strip() for cell in row] or [""]
        rooms = [cell for cell in across if is_key_like(cell) and not is_period(cell) and cell[-1:] != "."]
        rooms = [cell for cell in rooms if any(map(str.isdigit, cell))]
        below = [cells[0] for cells in sheet.rows[at + 1 : at + 4] if cells and cells[0].strip()]
        meaning = matcher.named_by(corner)
        if len(rooms) < 2 or not any(map(is_period, below)):
            if meaning in keys or any(matcher.named_by(cell) in keys for cell in across):
                break
        elif meaning in (DAY, MONTH, *keys) or corner in _CORNERS:
            return _turned_at(sheet, at, corner if meaning in keys else key_header)
    return sheet


def _with_months_down(sheet: Sheet, sought: Sought, matcher: Matcher) -> Sheet:
    """A list of prices or bills may have a row for each item and a column for each month."""
    figures = sought.keys_of(Content.NUMBER)
    for at, row in enumerate(sheet.rows[:HEADER_DEPTH]):
        across = [cell for cell in row[1:] if cell.strip()]
        below = (matcher.named_by(cells[0]) for cells in sheet.rows[at + 1 : at + HEADER_DEPTH] if cells)
        if sum(map(is_period, across)) * 2 > len(across) and not figures.isdisjoint(below):
            return _turned_at(sheet, at, sought.column(MONTH).header)
        if any(map(matcher.named_by, across)):
            break
    return sheet


def _turned_at(sheet: Sheet, at: int, corner: str) -> Sheet:
    lines = ((corner, *sheet.rows[at][1:]), *sheet.rows[at + 1 :])
    return Sheet(
        sheet.name,
        (*sheet.rows[:at], *zip_longest(*lines, fillvalue="")),
        hidden_rows=frozenset(at + column for column in sheet.hidden_columns),
        hidden_columns=frozenset(hidden - at for hidden in sheet.hidden_rows if hidden >= at),
        struck=frozenset((at + column, row - at) for row, column in sheet.struck if row >= at),
        turned_at=at,
    )
