"""Readings as building managers keep them: rooms down the side, months or dates across the top."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date

from kenshin.base.periods import Month
from kenshin.base.problems import refuse_any
from kenshin.formats.tables.columns import HEADER_DEPTH, body_rows, overlong_rows
from kenshin.formats.tables.dates import parse_date, parse_month
from kenshin.formats.tables.headers import bare, is_total
from kenshin.formats.tables.reader import Sheet
from kenshin.formats.tables.values import BadValue, narrow

_KEY = re.compile(
    r"(部屋|住戸|室|計器|メータ[ー-]?|お客さま|顧客)(番号|no\.?|id|コード)?|号室|ルーム|room|meter"
)
_INDEX = re.compile(r"(今回|当月)?(検針値?|指針値?|指示数)$")
_YEARLESS = re.compile(r"([0-9]{1,2})(?:月分?|[月/]([0-9]{1,2})日?)")
_YEAR = re.compile(r"((?:[0-9]{4}|(?:令和|平成|R|H)(?:[0-9]{1,2}|元))年)(度?)")
_NO_READING = frozenset({"", "-", "ー", "/", "空室", "空き", "空"})
_LONG_HEADERS = frozenset({"検針日", "請求月", "指針", "今回指針"})
_FISCAL_YEAR_START = 4

Heading = date | Month | str
"""What a column of readings is for. Plain text is a month or day whose year the sheet does not tell."""


def _label(header: str) -> str:
    return _INDEX.sub("", bare(header))


def _dated(label: str) -> date | Month | None:
    if not (len(label) == 5 and label.isdigit()):  # more likely an index than a date's serial number
        for parse in (parse_date, parse_month):
            with suppress(BadValue):
                return parse(label)
    return None


def _stated_month(cells: Iterator[str], number: int) -> Month | None:
    """That month of the year, or fiscal year, that the first of `cells` to name one names."""
    for cell in cells:
        if found := _YEAR.search(narrow(cell)):
            with suppress(BadValue):
                month = parse_month(f"{found[1]}{number}月")
                return month.plus(12) if found[2] and number < _FISCAL_YEAR_START else month
    return None


def _headings(sheet: Sheet, header_row: int) -> dict[int, Heading]:
    """By position. A bare 4月 takes its year from the cell above, the column before, or the title."""
    headings: dict[int, Heading] = {}
    above = sheet.rows[:header_row][::-1]
    previous: Month | None = None
    for position, header in enumerate(sheet.rows[header_row]):
        label = _label(header)
        heading: Heading | None = _dated(label)
        if heading is None and (found := _YEARLESS.fullmatch(label)) and 1 <= (number := int(found[1])) <= 12:
            month = _stated_month((row[position] for row in above[:1] if position < len(row)), number)
            if not month and previous:
                step = (number - previous.number) % 12
                month = previous.plus(step - 12 if step == 11 else step)  # some put the newest first
            month = month or _stated_month((cell for row in above for cell in row), number)
            heading = (month and _dated(f"{month}-{found[2]}" if found[2] else month)) or header.strip()
        if heading:
            headings[position] = heading
            previous = Month.of(heading) if isinstance(heading, date) else None
            previous = heading if isinstance(heading, Month) else previous
    return headings


def _names_month(heading: Heading, header: str) -> bool:
    if isinstance(heading, date):  # Excel stores a month as its first day
        return heading.day == 1 and header == heading.isoformat()
    return isinstance(heading, Month) or heading.endswith(("月", "月分"))


def _index_columns(starts: list[int], subheader: tuple[str, ...]) -> dict[int, int]:
    """Where each month spans several columns, such as 指針 and 使用量: the index's position for each."""
    return {
        max(start for start in starts if start <= at): at
        for at, cell in enumerate(subheader)
        if at >= starts[0] and _INDEX.fullmatch(bare(cell))
    }


def _long(sheet: Sheet, header_row: int, key_column: int, headings: dict[int, Heading]) -> Sheet:
    header = sheet.rows[header_row]
    beside = range(min(headings)) if key_column < min(headings) else range(max(headings) + 1, len(header))
    keys = [at for at in beside if header[at].strip()]
    by_month = all(_names_month(heading, header[at]) for at, heading in headings.items())
    when = {at: str(Month.of(h) if by_month and isinstance(h, date) else h) for at, h in headings.items()}
    rows = [(*(header[at] for at in keys), "請求月" if by_month else "検針日", "指針")]
    origins = [(header_row, min(headings))]
    body = list(body_rows(sheet, header_row))
    if body and (indexes := _index_columns(list(when), body[0][1])):
        when, body = {at: when[start] for start, at in indexes.items()}, body[1:]
    for number, row in body:
        key = tuple(row[at] for at in keys)
        if any(map(is_total, key)):
            continue
        for at, label in when.items():
            if at < len(row) and narrow(row[at]) not in _NO_READING:
                rows.append((*key, label, row[at]))
                origins.append((number - 1, at))
    return Sheet(sheet.name, tuple(rows), tuple(origins))


def unpivot(sheet: Sheet) -> Sheet | None:
    """A row for each filled cell: the columns that name the meter, 検針日 or 請求月, and 指針.

    None for a sheet of another shape. `Sheet.at_source` leads a fault in the result back to its cell.
    """
    for header_row, header in enumerate(sheet.rows[:HEADER_DEPTH]):
        key = next((at for at, cell in enumerate(header) if _KEY.fullmatch(bare(cell))), None)
        if key is None or any(bare(cell) in _LONG_HEADERS for cell in header):
            continue
        found = _headings(sheet, header_row)
        if headings := {at: heading for at, heading in found.items() if at > key} or found:
            refuse_any(overlong_rows(sheet, header_row))
            return _long(sheet, header_row, key, headings)
    return None
