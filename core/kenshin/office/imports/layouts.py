"""Banks' and meters' sheets that do not explain themselves: what to ask, and remembering the answers."""

from collections.abc import Callable, Sequence
from pathlib import Path

from msgspec import Struct, field
from msgspec.structs import replace

from kenshin.base.problems import Refused
from kenshin.formats.bank import csv_statements
from kenshin.formats.bank.csv_columns import STATEMENT_COLUMNS
from kenshin.formats.bank.csv_lines import statement_signature
from kenshin.formats.intervals import SheetAnswers
from kenshin.formats.intervals.layouts import HALF_HOUR_COLUMNS, Head, likeliest_head
from kenshin.formats.tables.answered import Row, headless_signature
from kenshin.formats.tables.columns import HEADER_DEPTH, SheetColumn
from kenshin.formats.tables.reader import Sheet, read_sheets
from kenshin.store.book import Book
from kenshin.store.settings import Setting


class KnownLayouts(Struct, frozen=True):
    by_signature: dict[str, SheetAnswers] = field(default_factory=dict)


LAYOUTS = Setting("sheet_layouts", KnownLayouts())


class Shape(Struct, frozen=True):
    """A family of sheets."""

    name: str
    columns: Sequence[SheetColumn]
    likeliest_header: Callable[[Sheet], int]
    positions_at: Callable[[Sheet, int], dict[str, int]]
    signature_at: Callable[[Sheet, int], str]
    """What the next file of the same layout has in that row too."""

    def key(self, sheet: Sheet, row: int) -> str:
        return f"{self.name} {headless_signature(sheet.rows, row) or self.signature_at(sheet, row)}"


STATEMENTS = Shape(
    "statement",
    STATEMENT_COLUMNS,
    lambda sheet: csv_statements.likeliest_header(sheet.rows),
    lambda sheet, row: csv_statements.columns_at(sheet.rows, row).positions,
    lambda sheet, row: statement_signature(sheet.rows[row]),
)
HALF_HOURS = Shape(
    "intervals",
    HALF_HOUR_COLUMNS,
    lambda sheet: likeliest_head(sheet)[0].row,
    lambda sheet, row: Head(sheet, row).guess().positions,
    lambda sheet, row: Head(sheet, row).signature,
)


class Answered(Struct, frozen=True):
    """The clerk's word on one sheet. It holds for every sheet with that header."""

    sheet: Sheet
    answers: SheetAnswers
    without: frozenset[Row] = frozenset()
    """Faulty rows, which are left out of this file only."""


def answers_for(book: Book, shape: Shape, given: Answered | None, sheet: Sheet) -> SheetAnswers | None:
    known = _with(book, shape, given)
    rows = [row for row, cells in enumerate(sheet.rows[:HEADER_DEPTH]) if known and any(cells)]
    return next(
        (replace(known[key], header_row=row) for row in rows if (key := shape.key(sheet, row)) in known), None
    )


def _with(book: Book, shape: Shape, given: Answered | None) -> dict[str, SheetAnswers]:
    known = book.settings.get(LAYOUTS).by_signature
    return known | {shape.key(given.sheet, given.answers.header_row): given.answers} if given else known


def remember(book: Book, shape: Shape, given: Answered | None) -> None:
    """Inside the import's transaction."""
    if given:
        book.settings.save(LAYOUTS, KnownLayouts(_with(book, shape, given)))


def proposals(book: Book, shape: Shape, path: Path, given: Answered | None) -> list[Answered]:
    """For each sheet, as it is read now, the best understood first. None for a file that is no table."""
    try:
        sheets = read_sheets(path)
    except Refused:
        return []
    found = []
    for sheet in sheets:
        row = shape.likeliest_header(sheet)
        answers = answers_for(book, shape, given, sheet) or SheetAnswers(row, shape.positions_at(sheet, row))
        found.append(Answered(sheet, answers, given.without if given else frozenset()))
    return sorted(found, key=lambda each: (-len(each.answers.positions), -len(each.sheet.rows)))
