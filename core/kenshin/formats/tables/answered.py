"""A plain table as the clerk has described it: with no header, a column that has none, or rows left out."""

import re
from collections.abc import Collection, Iterable, Sequence

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.formats.tables.columns import has_split_number
from kenshin.formats.tables.omissions import row_text
from kenshin.formats.tables.sheets import Sheet
from kenshin.formats.tables.values import narrow

Row = tuple[str, ...]

_WHOLE_DATE = re.compile(
    r"20[0-9]{6}(?:[0-9]{4,6})?$|\D{0,2}[0-9]{1,4}[-/.年月][0-9]{1,2}[-/.月日]|[0-9]{1,2}/[0-9]"
)
_FIGURE = re.compile(r"[-¥\\]?[0-9][0-9,.]*円?")
_MOST_DATES = 2


def headless_signature(rows: Sequence[Row], at: int) -> str:
    """Empty unless the row is data. With what stands above, so that it fits no file that has a header."""
    cells = [narrow(cell) for cell in rows[at]]
    dated = [position for position, cell in enumerate(cells) if _WHOLE_DATE.match(cell)]
    others = (cell for position, cell in enumerate(cells) if position not in dated)
    if not 0 < len(dated) <= _MOST_DATES or not any(map(_FIGURE.fullmatch, others)):
        return ""
    return f"{len(cells)} {dated[0]} {[sum(map(bool, row)) for row in rows[:at]]}"


def without_rows(sheet: Sheet, unwanted: Collection[Row]) -> tuple[Sheet, list[str]]:
    """With a line for each row that is left out. The others keep their numbers."""
    if not unwanted:
        return sheet, []
    said = [_("“{text}” is left out, as you chose.", text=row_text(r)) for r in sheet.rows if r in unwanted]
    return replace(sheet, rows=tuple(() if row in unwanted else row for row in sheet.rows)), said


def widened(sheet: Sheet, header_row: int, chosen: Iterable[int]) -> Sheet:
    """The header, over the columns that were chosen or that every row has, unless a comma has made them."""
    header = sheet.rows[header_row]
    below = [row for row in sheet.rows[header_row + 1 :] if len(row) >= len(header) and any(row)]
    width = min(map(len, below), default=0)
    if width > len(header) and any(map(has_split_number, below)):
        width = 0
    if (width := max([width, *(at + 1 for at in chosen)])) <= len(header):
        return sheet
    header += ("",) * (width - len(header))
    return replace(sheet, rows=(*sheet.rows[:header_row], header, *sheet.rows[header_row + 1 :]))
