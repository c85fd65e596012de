"""Running an import, for real or as a preview."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from enum import StrEnum
from os import PathLike
from pathlib import Path

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.base.progress import Progress, unwatched, watched
from kenshin.formats.intervals import Labels, MeterDay, read_half_hours
from kenshin.formats.tables.columns import Layout, SheetColumn, data_rows, guess_layout
from kenshin.formats.tables.matrix import unpivot
from kenshin.formats.tables.reader import Sheet, read_sheets
from kenshin.office.backups import Reason, backed_up
from kenshin.office.imports import (
    buildings,
    changes,
    contracts,
    extras,
    payments,
    prices,
    readings,
    shared_meters,
    usage,
)
from kenshin.office.imports.fields import SIZE, with_size_unit
from kenshin.office.imports.fillers import NO_FILLERS, Fillers, column_problems
from kenshin.office.imports.intervals import apply_intervals
from kenshin.office.imports.residents import completed_contracts, without_vacancies
from kenshin.office.imports.rows import ImportReport, ParsedRow, parse_rows
from kenshin.store.book import Book


class Kind(StrEnum):
    BUILDINGS = "buildings"
    CONTRACTS = "contracts"
    READINGS = "readings"
    INTERVALS = "intervals"
    CHANGES = "changes"
    PRICES = "prices"
    PAYMENTS = "payments"
    USAGE = "usage"
    COMMON = "common"
    MASTER = "master"
    EXTRAS = "extras"


IMPORTERS = {
    Kind.BUILDINGS: buildings.IMPORTER,
    Kind.CONTRACTS: contracts.IMPORTER,
    Kind.READINGS: readings.IMPORTER,
    Kind.CHANGES: changes.IMPORTER,
    Kind.PRICES: prices.IMPORTER,
    Kind.PAYMENTS: payments.IMPORTER,
    Kind.USAGE: usage.IMPORTER,
    Kind.COMMON: shared_meters.COMMON,
    Kind.MASTER: shared_meters.MASTER,
    Kind.EXTRAS: extras.IMPORTER,
}
"""Half-hourly data has shapes of its own, and no columns to choose."""

GUIDE_SHEET = "記入方法"
"""The sheet of a template that explains its columns."""


class _RollBack(Exception):
    pass


def columns_of(book: Book, kind: Kind) -> list[SheetColumn]:
    return [each.column for each in IMPORTERS[kind].fields(book)]


def open_sheets(kind: Kind, path: Path) -> tuple[Sheet, ...]:
    sheets = read_sheets(path)
    sheets = tuple(sheet for sheet in sheets if sheet.name != GUIDE_SHEET) or sheets
    return tuple(unpivot(sheet) or sheet for sheet in sheets) if kind is Kind.READINGS else sheets


def _all_or_nothing(
    book: Book, report: ImportReport, apply: Callable[[], None], preview: bool
) -> ImportReport:
    with suppress(_RollBack), book.transaction() if preview else backed_up(book, Reason.IMPORT):
        apply()
        if not report.rows:
            report.problems.append(
                Problem(_("The file has no rows under its header. Check that it is the right file."))
            )
        if preview or report.problems:
            raise _RollBack
    report.problems.sort(key=lambda problem: problem.row or 0)
    return report


def import_sheets(
    book: Book,
    kind: Kind,
    sheets: Sequence[Sheet],
    layout: Layout,
    preview: bool = False,
    progress: Progress = unwatched,
    fillers: Fillers = NO_FILLERS,
) -> ImportReport:
    """Nothing changes if it is a `preview`, or if the report has problems."""
    importer = IMPORTERS[kind]
    fields = importer.fields(book)
    report = ImportReport(fields, progress)
    report.problems += column_problems(importer, fields, sheets, layout, fillers)
    if report.problems:
        return report
    rows = data_rows(sheets, layout)
    if SIZE.key in layout.positions:
        header = sheets[layout.sheet].rows[layout.header_row][layout.positions[SIZE.key]]
        rows = with_size_unit(rows, header)
    if kind is Kind.CONTRACTS:
        rows = without_vacancies(rows, report)
    given = [replace(field, required=False) if field.key in fillers.keys else field for field in fields]
    records = list(parse_rows(watched(rows, progress), given, report))
    if fillers.keys:
        values = fillers.parsed(fields)
        if kind is Kind.CONTRACTS:
            records = completed_contracts(book, records, values, fillers.automatic, report)
        else:
            records = [ParsedRow(record.row, values | record.values) for record in records]
    return _all_or_nothing(book, report, lambda: importer.apply(book, records, report), preview)


def import_half_hours(
    book: Book, days: Sequence[MeterDay], preview: bool = False, progress: Progress = unwatched
) -> ImportReport:
    report = ImportReport(progress=progress)
    return _all_or_nothing(book, report, lambda: apply_intervals(book, days, report), preview)


def import_file(
    book: Book, kind: str, path: str | PathLike[str], labels: Labels | None = None
) -> ImportReport:
    """With the columns that their headers suggest. Raises `Refused` with every faulty row."""
    if kind not in list(Kind):
        raise Refused(_("There is no table “{kind}”. Choose from {kinds}.", kind=kind, kinds=", ".join(Kind)))
    kind, path = Kind(kind), Path(path)
    if kind is Kind.INTERVALS:
        report = import_half_hours(book, read_half_hours(path, labels))
    else:
        sheets = open_sheets(kind, path)
        layout = guess_layout(sheets, columns_of(book, kind))
        report = import_sheets(book, kind, sheets, layout)
        report.problems = list(map(sheets[layout.sheet].at_source, report.problems))
        report.warnings = list(map(sheets[layout.sheet].at_source, report.warnings))
    refuse_any(report.problems)
    return report
