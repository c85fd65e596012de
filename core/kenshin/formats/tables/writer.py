"""Exports that open cleanly in Japanese Excel."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Any

from msgspec import Struct

from kenshin.base.files import write_bytes
from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.formats.tables.formulas import guard

Cell = str | int | Decimal | date | None

_EXCEL_ROWS = 1_048_576
_SHEET_NAME_LENGTH = 31
_NARROWEST, _WIDEST = 8, 50
_ROWS_MEASURED = 500


class OutputTable(Struct, frozen=True):
    name: str
    headers: Sequence[str]
    rows: Iterable[Sequence[Cell]]


def _csv_cell(cell: Cell) -> str:
    if isinstance(cell, str):
        return guard(cell)
    if isinstance(cell, Decimal):
        return f"{cell:f}"
    return "" if cell is None else str(cell)


def _csv_line(row: Sequence[Cell]) -> str:
    line = io.StringIO()
    csv.writer(line).writerow(map(_csv_cell, row))
    return line.getvalue().removesuffix("\r\n")


def _csv_lines(table: OutputTable) -> Iterator[str]:
    return map(_csv_line, chain([table.headers], table.rows))


def csv_text(table: OutputTable) -> str:
    """With `\\n` line ends, for a text stream to translate."""
    return "".join(f"{line}\n" for line in _csv_lines(table))


def _csv_file(tables: Sequence[OutputTable]) -> bytes:
    lines: list[str] = []
    for table in tables:
        if lines:
            lines.append("")
        if len(tables) > 1:
            lines.append(_csv_line([table.name]))
        lines += _csv_lines(table)
    return "".join(f"{line}\r\n" for line in lines).encode("utf-8-sig")


def _width(cell: Cell) -> int:
    text = f"{cell:,}" if isinstance(cell, int | Decimal) else str(cell or "")
    return sum(2 if unicodedata.east_asian_width(char) in "WFA" else 1 for char in text)


def _number_format(cell: Cell) -> str:
    if isinstance(cell, str):
        return "@"
    if isinstance(cell, date):
        return "yyyy/mm/dd"
    decimals = len(f"{cell:f}".partition(".")[2]) if isinstance(cell, Decimal) else 0
    return f"#,##0.{'0' * decimals}" if decimals else "#,##0"


def _sheet_names(tables: Sequence[OutputTable]) -> list[str]:
    """Names that Excel allows, each unlike the others."""
    names: dict[str, str] = {}
    for table in tables:
        name = stem = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", "_", table.name)[:_SHEET_NAME_LENGTH] or "Sheet"
        count = 1
        while name.lower() in names:
            count += 1
            name = f"{stem[: _SHEET_NAME_LENGTH - 6]} ({count})"
        names[name.lower()] = name
    return list(names.values())


class _Workbook:
    def __init__(self) -> None:
        import xlsxwriter

        self._file = io.BytesIO()
        font = {"font_name": "游ゴシック", "font_charset": 128, "font_size": 11}
        self._book = xlsxwriter.Workbook(self._file, {"in_memory": True, "default_format_properties": font})
        self._header = self._book.add_format({"bold": True, "bg_color": "#E8EEF4", "bottom": 1})
        self._style = cache(lambda code: self._book.add_format({"num_format": code}))

    def add(self, name: str, headers: Sequence[str], rows: Sequence[Sequence[Cell]]) -> None:
        sheet = self._book.add_worksheet(name)
        for column, header in enumerate(headers):
            sample = [row[column] for row in rows[:_ROWS_MEASURED] if column < len(row)]
            width = min(max(_NARROWEST, *map(_width, [header, *sample])) + 3, _WIDEST)
            # What is typed into a template's text column keeps its leading zeros.
            is_text = not rows or any(isinstance(cell, str) for cell in sample)
            sheet.set_column(column, column, width, self._style("@") if is_text else None)
            self._write_text(sheet, 0, column, header, self._header)
        for index, row in enumerate(rows, 1):
            for column, cell in enumerate(row):
                self._write(sheet, index, column, cell)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.ignore_errors({"number_stored_as_text": f"A1:XFD{_EXCEL_ROWS}"})

    def _write(self, sheet: Any, row: int, column: int, cell: Cell) -> None:
        if cell is None or cell == "":
            return
        style = self._style(_number_format(cell))
        if isinstance(cell, str):
            self._write_text(sheet, row, column, cell, style)
        elif isinstance(cell, date):
            sheet.write_datetime(row, column, cell, style)
        else:
            sheet.write_number(row, column, cell, style)

    @staticmethod
    def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
        if text.startswith("<r>") and text.endswith("</r>"):
            # XlsxWriter would copy such a string into the file as its own rich-text markup.
            sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
        else:
            sheet.write_string(row, column, text, style)

    def finish(self) -> bytes:
        self._book.close()
        return self._file.getvalue()


def _xlsx_file(tables: Sequence[OutputTable]) -> bytes:
    workbook = _Workbook()
    for name, table in zip(_sheet_names(tables), tables, strict=True):
        rows = list(table.rows)
        if len(rows) >= _EXCEL_ROWS:
            message = _("There are more rows than an Excel sheet holds. Save as CSV instead.")
            raise Refused(Problem(message, place=table.name))
        workbook.add(name, table.headers, rows)
    return workbook.finish()


def write_tables(path: Path, tables: Sequence[OutputTable]) -> None:
    """A sheet for each table if `path` ends in .xlsx. Else CSV, where several follow one another by name."""
    write_bytes(path, _xlsx_file(tables) if path.suffix.lower() == ".xlsx" else _csv_file(tables))
