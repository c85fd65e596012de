"""An import that the clerk steers: the columns that they choose, which are remembered, and a preview."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from msgspec import Struct, field
from msgspec.structs import replace

from kenshin.base.periods import Month
from kenshin.base.problems import Problem
from kenshin.base.progress import Progress, unwatched
from kenshin.formats.tables.cells import BadValue
from kenshin.formats.tables.columns import Layout, SheetRow, data_rows, guess_layout
from kenshin.formats.tables.reader import Sheet
from kenshin.office.imports.contracts import BILLED_FROM, START
from kenshin.office.imports.fields import BUILDING, CUSTOMER, METER, MONTH, PLAN, ROOM, TERMS
from kenshin.office.imports.fillers import NO_FILLERS, Fillers, column_problems
from kenshin.office.imports.readings import DAY
from kenshin.office.imports.residents import AUTOMATIC
from kenshin.office.imports.rows import ImportField, ImportReport
from kenshin.office.imports.running import IMPORTERS, Kind, columns_of, import_sheets
from kenshin.office.terms.library import all_terms, available_terms
from kenshin.store.book import Book
from kenshin.store.settings import Setting

_RECENT_MONTHS = 2


class ChosenColumns(Struct, frozen=True):
    by_table: dict[str, dict[str, str]] = field(default_factory=dict)
    """A file's header, and the key of the column that the clerk took it for; empty for none."""


CHOSEN_COLUMNS = Setting("import_columns", ChosenColumns())


class Choice(Struct, frozen=True):
    """How a file is to be read."""

    kind: Kind
    sheets: Sequence[Sheet]
    layout: Layout
    fillers: Fillers = NO_FILLERS

    @property
    def sheet(self) -> Sheet:
        return self.sheets[self.layout.sheet]

    @property
    def headers(self) -> tuple[str, ...]:
        return self.sheet.rows[self.layout.header_row]

    @property
    def unused_headers(self) -> list[str]:
        used = self.layout.positions.values()
        return [header for at, header in enumerate(self.headers) if header.strip() and at not in used]

    def example(self, position: int) -> str:
        """The first value under a header."""
        below = self.sheet.rows[self.layout.header_row + 1 : self.layout.header_row + 20]
        return next((row[position] for row in below if position < len(row) and row[position].strip()), "")


class Preview(Struct, frozen=True):
    headers: dict[str, str]
    """Of the columns to show, by key."""
    rows: Sequence[SheetRow]
    report: ImportReport


def fields_of(book: Book, kind: Kind) -> Sequence[ImportField[Any]]:
    return IMPORTERS[kind].fields(book)


def can_be_numbered(kind: Kind, key: str) -> bool:
    return kind is Kind.CONTRACTS and key in AUTOMATIC


def offered_values(book: Book, key: str) -> dict[str, str]:
    """For a column whose values the book knows: each, with its name. Empty for any other column."""
    if key == BUILDING.key:
        return {code: f"{code} {building.name}" for code, building in book.buildings.by_key().items()}
    if key == TERMS.key:
        return {id_: terms.name for id_, terms in available_terms(book).items()}
    if key == PLAN.key:
        return {
            plan.name: plan.name for terms in all_terms(book).values() for plan in terms.versions[-1].plans
        }
    return {}


def guess(
    book: Book,
    kind: Kind,
    sheets: Sequence[Sheet],
    building: str | None,
    month: Month,
    sheet: int | None = None,
    header_row: int | None = None,
) -> Choice:
    """The building and the month in hand stand in for columns that the file needs and lacks."""
    remembered = book.settings.get(CHOSEN_COLUMNS).by_table.get(kind, {})
    if sheet is None or header_row is None:
        layout = guess_layout(sheets, columns_of(book, kind), remembered, sheet)
    else:
        found = _layout_of(book, kind, sheets[sheet].rows[header_row], remembered)
        layout = Layout(sheet, header_row, found.positions)

    def lacks(*fields: ImportField[Any]) -> bool:
        return all(each.key not in layout.positions for each in fields)

    codes = list(book.buildings.by_key())
    building = building or (codes[0] if len(codes) == 1 else None)
    values = {}
    if kind is Kind.CONTRACTS:
        missing = [each.key for each in fields_of(book, kind) if each.required and lacks(each)]
        values = {key: "" for key in missing if key in (BUILDING.key, PLAN.key, START.key)}
        if building and lacks(BUILDING):
            values[BUILDING.key] = building
        if lacks(BILLED_FROM) and _has_old_starts(sheets, layout, month):
            values[BILLED_FROM.key] = ""
        return Choice(kind, sheets, layout, Fillers(values, frozenset(missing).intersection(AUTOMATIC)))
    if kind is Kind.READINGS and building and lacks(METER, CUSTOMER, BUILDING) and not lacks(ROOM):
        values[BUILDING.key] = building
    if kind is Kind.READINGS and lacks(DAY, MONTH):
        values[MONTH.key] = month
    return Choice(kind, sheets, layout, Fillers(values))


def _has_old_starts(sheets: Sequence[Sheet], layout: Layout, month: Month) -> bool:
    """Without a last reading date, such residents would be billed from the day they moved in."""
    if START.key not in layout.positions:
        return False
    starts = Layout(layout.sheet, layout.header_row, {START.key: layout.positions[START.key]})
    for row in data_rows(sheets, starts):
        with suppress(BadValue):
            if month.since(Month.of(START.parse(row.cells[START.key]))) > _RECENT_MONTHS:
                return True
    return False


def _layout_of(book: Book, kind: Kind, headers: tuple[str, ...], remembered: dict[str, str]) -> Layout:
    return guess_layout([Sheet("", (headers,))], columns_of(book, kind), remembered)


def choice_problems(book: Book, choice: Choice) -> list[Problem]:
    fields = fields_of(book, choice.kind)
    return column_problems(IMPORTERS[choice.kind], fields, choice.sheets, choice.layout, choice.fillers)


def preview(book: Book, choice: Choice, progress: Progress = unwatched) -> Preview:
    report = import_sheets(book, choice.kind, choice.sheets, choice.layout, True, progress, choice.fillers)
    marked = {problem.field for problem in (*report.problems, *report.warnings) if problem.row}
    shown = {*choice.layout.positions, *choice.fillers.values, *marked}
    headers = {each.key: each.header for each in fields_of(book, choice.kind) if each.key in shown}
    rows = data_rows(choice.sheets, choice.layout)
    return Preview(headers, [replace(row, cells=choice.fillers.values | row.cells) for row in rows], report)


def carry_out(book: Book, choice: Choice, progress: Progress = unwatched) -> ImportReport:
    """Nothing changes if the report has problems."""
    report = import_sheets(book, choice.kind, choice.sheets, choice.layout, False, progress, choice.fillers)
    if not report.problems:
        remember_columns(book, choice)
    return report


def remember_columns(book: Book, choice: Choice) -> None:
    """Only what the headers alone would not have told."""
    evident = _layout_of(book, choice.kind, choice.headers, {}).positions
    guessed, chosen = ({at: key for key, at in found.items()} for found in (evident, choice.layout.positions))
    tables = book.settings.get(CHOSEN_COLUMNS).by_table
    old = tables.get(choice.kind, {})
    new = {header: key for header, key in old.items() if header not in choice.headers}
    for at, header in enumerate(choice.headers):
        if header.strip() and choice.headers.count(header) == 1 and guessed.get(at) != chosen.get(at):
            new[header] = chosen.get(at, "")
    if new != old:
        with book.transaction():
            book.settings.save(CHOSEN_COLUMNS, ChosenColumns(tables | {choice.kind.value: new}))
