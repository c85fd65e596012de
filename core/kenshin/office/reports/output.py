"""A report as a PDF, or as sheets."""

from datetime import date
from pathlib import Path

from msgspec.structs import replace

from kenshin.base.japanese import long_date, long_month
from kenshin.base.progress import Progress, unwatched
from kenshin.documents.report import Report, ReportTable, write_report
from kenshin.formats.tables.writer import OutputTable, write_tables
from kenshin.office.reports.scope import Scope
from kenshin.office.settings import INVOICING, ISSUER
from kenshin.store.book import Book


def months_of(book: Book, scope: Scope) -> str:
    era = book.settings.get(INVOICING).era
    return "～".join(long_month(month, era) for month in dict.fromkeys([scope.first, scope.last]))


def subtitle_of(book: Book, scope: Scope) -> str:
    place = "すべての建物" if scope.building is None else book.buildings.by_key()[scope.building].name
    return f"{months_of(book, scope)}　{place}"


def write_pdf(book: Book, report: Report, today: date, path: Path, progress: Progress = unwatched) -> None:
    era = book.settings.get(INVOICING).era
    footer = f"{book.settings.get(ISSUER).name}　{long_date(today, era)}作成"
    write_report(path, replace(report, footer=footer, era=era), progress)


def write_sheets(report: Report, path: Path) -> None:
    """A sheet for each table, and a last one that says what they cover."""
    about = [("対象", report.subtitle), *report.facts, *(("注", line) for line in report.notes.splitlines())]
    sheets = [_sheet(table, report.title) for table in report.tables]
    write_tables(path, [*sheets, OutputTable("説明", ("表題", report.title), about)])


def _sheet(table: ReportTable, title: str) -> OutputTable:
    return OutputTable(table.title or title, table.headers, [*table.rows, *filter(None, [table.totals])])
