"""From a file to the book: find the table, parse its rows, apply them, and account for the rest."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.memory import collecting_later
from kenshin.base.problems import Problem
from kenshin.base.progress import Progress, unwatched, watched
from kenshin.formats.tables.reader import read_sheets, title_of
from kenshin.formats.tables.remarks import Verdict
from kenshin.formats.tables.sought import Sought
from kenshin.formats.tables.survey import Survey, survey
from kenshin.formats.tables.turning import turned
from kenshin.office.backups import Reason, backed_up
from kenshin.office.checks import far_ahead
from kenshin.office.imports import contracts
from kenshin.office.imports.account import render_account, row_remarks
from kenshin.office.imports.answers import Fillers, TableFile
from kenshin.office.imports.contracts import BILLED_FROM, START
from kenshin.office.imports.fields import BUILDING, CUSTOMER, ROOM, SIZE, with_size_unit
from kenshin.office.imports.fillers import faulty_values, missing_columns
from kenshin.office.imports.identities import (
    BUILDING_NAME,
    Identities,
    building_names,
    identity_fields,
    says_twice,
)
from kenshin.office.imports.residents import completed_contracts, is_called_vacant, without_vacancies
from kenshin.office.imports.rows import Importer, ImportField, ImportReport, ParsedRow, parse_rows
from kenshin.store.book import Book

GUIDE_SHEET = "記入方法"
"""The sheet of a template that explains its columns."""

_STATED = frozenset({"day", "month", "building", "terms", "billed_from"})
"""The columns that a title may give for every row."""
_BILLING_MONTHS = ("month", "first")


class _RollBack(Exception):
    pass


class Outcome(Struct, frozen=True):
    """A file as it was understood, and what came of it."""

    found: Survey
    report: ImportReport


def open_table(path: Path) -> TableFile:
    sheets = read_sheets(path, with_hidden=True)
    wanted = [sheet for sheet in sheets if sheet.name != GUIDE_SHEET]
    return TableFile(title_of(path), wanted if any(sheet.rows for sheet in wanted) else sheets)


class ImportTable:
    """One kind of table, with the columns that it has in this book."""

    def __init__(self, book: Book, importer: Importer) -> None:
        self._book, self.importer = book, importer
        self.lists_residents = importer is contracts.IMPORTER
        self.fields = [*self.importer.fields(book), *self.importer.implied]
        self.repeats = [*self.importer.repeats(book), *identity_fields(self.fields)]
        columns = [field.column for field in self.fields]
        columns += (replace(field.column, is_check=True) for field in self.repeats)
        keys, spread = {column.key for column in columns}, self.importer.spread

        def family(fields: Sequence[ImportField[Any]]) -> frozenset[str]:
            return frozenset(key for key in keys if key.partition(":")[0] in {field.key for field in fields})

        self.sought = Sought(
            tuple(columns),
            book.today(),
            spread.main.key if spread else "",
            family(spread.monthly if spread else ()),
            family(spread.metered if spread else ()),
            _STATED & keys,
            {BUILDING.key: building_names(book)} if BUILDING.key in keys else {},
            importer.voiding,
        )

    def upright(self, file: TableFile) -> TableFile:
        """With rooms down the side, if the file has them across the top."""
        return replace(file, saved=[turned(sheet, self.sought, ROOM.header) for sheet in file.saved])

    def survey(self, file: TableFile) -> Survey:
        return survey(file.sheets, self.sought, file.directions, file.name)

    @collecting_later()
    def run(
        self,
        file: TableFile,
        preview: bool = False,
        progress: Progress = unwatched,
        accept_doubts: bool = False,
    ) -> Outcome:
        """Nothing changes if it is a `preview`, or if the report has problems."""
        file = self.upright(file)
        found, report = self.survey(file), ImportReport(progress, file.replacing)
        remarks = [
            *missing_columns(self.importer, self.fields, found, file.fillers),
            *faulty_values(self.fields, file.fillers),
        ]

        def apply() -> bool:
            self.importer.apply(self._book, records, report)
            if not found.rows:
                report.fault(None, [no_rows()])
            elif not report.rows and not report.problems:
                report.fault(None, [Problem(_("Every row is left out, so there is nothing to import."))])
            remarks[:] = row_remarks(report, found, file, accept_doubts)
            return all(remark.verdict > Verdict.QUESTION for remark in remarks)

        if remarks:
            remarks += row_remarks(report, found, file, accept_doubts)
        else:
            records = self._records(found, file.fillers, report, progress)
            all_or_nothing(self._book, apply, preview)
        render_account(report, remarks, file, self.sought, found)
        return Outcome(found, report)

    def _records(
        self, found: Survey, fillers: Fillers, report: ImportReport, progress: Progress
    ) -> list[ParsedRow]:
        rows, report.rows, report.headers = found.rows, len(found.rows), found.parts[0].headers
        if any(SIZE.key in part.headers for part in found.parts):
            rows = [with_size_unit(row, found.part_of(row.id).headers.get(SIZE.key, "")) for row in rows]
        if self.lists_residents:
            rows = without_vacancies(rows, report)
        elif self.importer.lists_vacancies:
            rows = without_vacancies(rows, report, is_called_vacant)
        later = fillers.keys | {BUILDING.key}
        fields = [replace(field, required=False) if field.key in later else field for field in self.fields]
        records = list(parse_rows(watched(rows, progress), fields, self.repeats, report))
        identities = Identities(self._book, report)
        if any(BUILDING_NAME.key in part.headers for part in found.parts):
            identities.place_in_buildings(records)
        for record in records if self.lists_residents else ():
            # One who moved in after the round that the title names is billed from the move.
            is_titled = BILLED_FROM.key in found.part_of(record.row).given
            if is_titled and record.get_or(START, date.min) > record[BILLED_FROM]:
                del record.values[BILLED_FROM.key]
        values = {f.key: f.parse(fillers.values[f.key]) for f in self.fields if f.key in fillers.values}
        if self.lists_residents and fillers.keys:
            records = completed_contracts(self._book, records, values, fillers.automatic, report)
        elif values:
            records = [ParsedRow(record.row, values | record.values) for record in records]
        if not self.lists_residents and self.sought.has(CUSTOMER.key) and any(map(says_twice, found.parts)):
            for record in records:
                identities.check(record, self.importer.spread is None, self.importer.renames(record))
        self._check_years(records, report)
        for record in records if any(part.voided for part in found.parts) else ():
            if (mark := found.voiding_mark(record.row)) and self.importer.counts(record):
                found.remarks.append(mark)
        return records

    def _check_years(self, records: Sequence[ParsedRow], report: ImportReport) -> None:
        for key in (key for key in _BILLING_MONTHS if self.sought.has(key)):
            for month in {record.values[key] for record in records if key in record.values}:
                if doubts := list(far_ahead(self._book.today(), month.day(1), key)):
                    report.warn(next(r.row for r in records if r.values.get(key) == month), doubts)


def no_rows() -> Problem:
    return Problem(_("The file has no rows under its header. Check that it is the right file."))


def all_or_nothing(book: Book, apply: Callable[[], bool], preview: bool) -> None:
    """`apply` says whether what it did may stay."""
    with suppress(_RollBack), book.transaction() if preview else backed_up(book, Reason.IMPORT):
        if not apply() or preview:
            raise _RollBack
