"""What calamine does not tell about an .xlsx sheet: its extent, what is hidden or struck out,
percent cells and errors.

Without the last two, 5% would arrive as 0.05 and #N/A as an empty cell.
"""

import re
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from typing import TYPE_CHECKING
from zipfile import ZipFile

from msgspec import Struct
from msgspec.structs import replace

from kenshin.formats.tables import limits
from kenshin.formats.tables.archives import damaged
from kenshin.formats.tables.sheets import Sheet

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_INDEX_BYTES = 30 * 1024 * 1024
_BUILT_IN_PERCENT = frozenset({"9", "10"})
_LITERAL_IN_FORMAT = re.compile(r'"[^"]*"|[\\_*].')
_DIMENSION = re.compile(rb'<dimension ref="(?:\w{1,10}:)?([A-Z]{1,3})(\d{1,7})"')
_CELL = rb'<c r="([A-Z]{1,3})(\d{1,9})"'
_FILLED = rb"[^<>]*(?<!/)>"

Position = tuple[int, int]


class Markup(Struct, frozen=True):
    percents: list[Position]
    errors: list[Position]
    struck: frozenset[Position]
    hidden_rows: frozenset[int]
    hidden_columns: frozenset[int]

    def apply(self, sheet: Sheet) -> Sheet:
        changed = list(sheet.rows)
        for positions, shown in (self.percents, _as_percent), (self.errors, _as_error):
            for row, column in positions:
                if 0 <= row < len(changed) and column < len(cells := changed[row]):
                    changed[row] = (*cells[:column], shown(cells[column]), *cells[column + 1 :])
        return replace(
            sheet,
            rows=tuple(changed),
            struck=self.struck,
            hidden_rows=self.hidden_rows,
            hidden_columns=self.hidden_columns,
        )


def _as_percent(text: str) -> str:
    with suppress(InvalidOperation):
        return f"{Decimal(text).scaleb(2):f}%"
    return text


def _as_error(text: str) -> str:
    return text or "#ERROR!"


def _position(letters: bytes, digits: bytes) -> Position:
    column = 0
    for letter in letters:
        column = column * 26 + letter - ord("A") + 1
    return int(digits) - 1, column - 1


def _fits(last_row: int, last_column: int) -> bool:
    return last_column < limits.COLUMNS and (last_row + 1) * (last_column + 1) <= limits.CELLS


def _check_extent(sheet: bytes) -> None:
    """The declared extent counts cells that only have a format, so a large one is not yet a fault."""
    if (declared := _DIMENSION.search(sheet, 0, 4096)) and _fits(*_position(*declared.groups())):
        return
    last_row = last_column = 0
    for cell in re.finditer(_CELL + _FILLED, sheet):
        row, column = _position(*cell.groups())
        last_row, last_column = max(last_row, row), max(last_column, column)
        if not _fits(last_row, last_column):
            raise limits.too_large()


def _read(archive: ZipFile, name: str) -> bytes:
    """Empty if absent. Never more than the declared size, which `open_archive` has checked."""
    if name not in archive.namelist():
        return b""
    with archive.open(name) as part:
        return part.read(archive.getinfo(name).file_size)


def _index(archive: ZipFile, name: str) -> "Element":
    from defusedxml.ElementTree import ParseError, fromstring

    data = _read(archive, name)
    if len(data) > _INDEX_BYTES:
        raise damaged()
    try:
        return fromstring(data or b"<absent/>")
    except (ParseError, LookupError) as error:
        raise damaged() from error


def _struck_styles(styles: "Element") -> list[int]:
    lines = (font.find("{*}strike") for font in styles.iterfind("{*}fonts/{*}font"))
    fonts = {
        str(i) for i, line in enumerate(lines) if line is not None and line.get("val") not in ("0", "false")
    }
    return [i for i, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if style.get("fontId") in fonts]


def _percent_styles(styles: "Element") -> list[int]:
    formats = _BUILT_IN_PERCENT | {
        custom.get("numFmtId")
        for custom in styles.iterfind("{*}numFmts/{*}numFmt")
        if "%" in _LITERAL_IN_FORMAT.sub("", custom.get("formatCode", ""))
    }
    return [
        i for i, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")) if style.get("numFmtId") in formats
    ]


def _markup(sheet: bytes, percent_styles: list[int], struck_styles: list[int]) -> Markup:
    def cells(attributes: bytes) -> list[Position]:
        return [_position(*found) for found in re.findall(_CELL + attributes, sheet)]

    def styled(styles: list[int], rest: bytes) -> list[Position]:
        return cells(b' s="(?:%s)"' % b"|".join(b"%d" % style for style in styles) + rest) if styles else []

    return Markup(
        percents=styled(percent_styles, rb'(?: t="n")?>'),
        struck=frozenset(styled(struck_styles, _FILLED)),
        errors=cells(rb'(?: s="\d+")? t="e"') if b' t="e"' in sheet else [],
        hidden_rows=frozenset(int(row[b"r"]) - 1 for row in _hidden(sheet, b"row") if b"r" in row),
        hidden_columns=frozenset(
            at
            for span in _hidden(sheet, b"col")[: limits.COLUMNS]
            for at in range(int(span.get(b"min", 1)) - 1, min(int(span.get(b"max", 0)), limits.COLUMNS))
        ),
    )


def _hidden(sheet: bytes, element: bytes) -> list[dict[bytes, bytes]]:
    """The numeric attributes of each such element that is hidden."""
    if b' hidden="1"' not in sheet and b' hidden="true"' not in sheet:
        return []
    tags = re.findall(rb"<%s [^<>]{0,500}>" % element, sheet)
    return [
        dict(re.findall(rb' (\w+)="(\d{1,9})"', tag))
        for tag in tags
        if re.search(rb' hidden="(1|true)"', tag)
    ]


def read_markup(archive: ZipFile) -> dict[str, Markup]:
    """By sheet name. Refuses a sheet whose cells lie too far apart to be held in memory."""
    targets = {
        link.get("Id"): link.get("Target", "") for link in _index(archive, "xl/_rels/workbook.xml.rels")
    }
    styles = _index(archive, "xl/styles.xml")
    percent_styles, struck_styles = _percent_styles(styles), _struck_styles(styles)
    markup = {}
    for entry in _index(archive, "xl/workbook.xml").iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in entry.items() if key.endswith("}id")), None)
        if entry.get("state", "visible") == "visible" and (target := targets.pop(link, "")):
            sheet = _read(archive, target[1:] if target.startswith("/") else f"xl/{target}")
            _check_extent(sheet)
            markup[entry.get("name", "")] = _markup(sheet, percent_styles, struck_styles)
    return markup
