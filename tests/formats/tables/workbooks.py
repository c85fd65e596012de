"""Workbooks as Excel would save them."""

import io
import zipfile
from datetime import date, datetime, time

import xlsxwriter
import xlwt

_FORMATS = {date: "yyyy/m/d", datetime: "yyyy/m/d h:mm", time: "h:mm"}


def _cells(rows):
    """A cell is a value, or a value and its number format."""
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if cell is not None:
                yield (
                    r,
                    c,
                    *(cell if isinstance(cell, tuple) else (cell, _FORMATS.get(type(cell), "General"))),
                )


def xlsx(hidden=(), **sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2026, 1, 1)})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            if name in hidden:
                sheet.hide()
            for r, c, value, code in _cells(rows):
                if value == "#N/A":
                    sheet.write_formula(r, c, "=NA()", None, value)
                else:
                    sheet.write(r, c, value, book.add_format({"num_format": code}))
    return file.getvalue()


def xls(**sheets):
    book, file = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, c, value, code in _cells(rows):
            sheet.write(r, c, value, xlwt.easyxf(num_format_str=code))
    book.save(file)
    return file.getvalue()


def zipped(members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}
