"""An import that the clerk steers: each answer gives a new preview, and the last one is carried out."""

from collections.abc import Sequence

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.periods import Month
from kenshin.base.progress import Progress, unwatched
from kenshin.formats.tables.blocks import Block
from kenshin.formats.tables.meanings import heading_ids
from kenshin.formats.tables.reader import Sheet
from kenshin.formats.tables.remarks import Remark, Reply, Spot, Verdict
from kenshin.formats.tables.sought import Content, SheetColumn
from kenshin.formats.tables.survey import Survey
from kenshin.office.contracts.other_lines import usual_lines
from kenshin.office.imports.answers import Fillers, TableFile
from kenshin.office.imports.charge_columns import ChargeColumn, charge_columns
from kenshin.office.imports.extras import AMOUNT
from kenshin.office.imports.fillers import present_keys
from kenshin.office.imports.habits import habit_of, remember, remembered_columns, with_habit
from kenshin.office.imports.lacking import Lacking, Wanted
from kenshin.office.imports.rows import ImportReport
from kenshin.office.imports.running import IMPORTERS, Kind
from kenshin.office.imports.table import ImportTable
from kenshin.store.book import Book


class Preview(Struct, frozen=True):
    kind: Kind
    file: TableFile
    """With the clerk's answers, and those of earlier files."""
    fillers: Fillers
    """The clerk's values, and those that the program proposes."""
    sheets: Sequence[Sheet]
    columns: Sequence[SheetColumn]
    found: Survey
    report: ImportReport
    wanted: Sequence[Wanted]
    charges: Sequence[ChargeColumn] = ()
    """Of a resident list: those that the book does not bill yet, which can be imported next."""

    def block_at(self, sheet: int, row: int) -> Block | None:
        own = [block for block in self.found.blocks if block.sheet == sheet]
        return next((block for block in own if row < block.body.end), own[-1] if own else None)

    def columns_in(self, sheet: int) -> dict[int, SheetColumn]:
        """By position."""
        by_key, found = {column.key: column for column in self.columns}, dict[int, SheetColumn]()
        for group in (part.group for part in reversed(self.found.parts) if part.sheet == sheet):
            for key, first in group.positions.items():
                found |= dict.fromkeys((first, *group.continued.get(key, ())), by_key[key])
        return found

    def with_column(self, spot: Spot, key: str) -> TableFile:
        """The column of `spot` as that item, or with "" as none."""
        block, at = self.block_at(spot.sheet, spot.row or 0), spot.column or 0
        if block is None or at >= len(ids := heading_ids(block.header.headings)):
            return self.file
        # The choice takes the place of an earlier one, unless the sheet has the item for each month.
        is_spread = sum(part.sheet == spot.sheet for part in self.found.parts) > 1
        rivals = {
            id_: "" for id_ in ids if key and not is_spread and self.file.directions.columns.get(id_) == key
        }
        return self.file.replied(Reply("", rivals | {ids[at]: key}))

    def with_header(self, spot: Spot) -> TableFile:
        old = self.file.directions
        is_read = any(block.sheet == spot.sheet for block in self.found.blocks)
        header_rows, sheets = (
            old.header_rows | {spot.sheet: spot.row or 0},
            old.sheets if is_read else (spot.sheet,),
        )
        return replace(self.file, directions=replace(old, header_rows=header_rows, sheets=sheets))

    def with_text(self, spot: Spot, text: str) -> TableFile:
        """A word that is at fault in several rows is mended in all of them."""
        column, saved = self.columns_in(spot.sheet).get(spot.column or 0), self.file.saved_text(spot)
        faulty = {remark.spot for remark in self.report.remarks if remark.verdict is Verdict.FAULT}
        is_word = (
            bool(saved.strip()) and column is not None and column.content in (Content.TEXT, Content.CHOICE)
        )
        alike = [
            other
            for other in (faulty if is_word and spot in faulty else ())
            if other
            and other.row is not None
            and other.column == spot.column
            and self.file.saved_text(other) == saved
        ]
        return self.file.mended(dict.fromkeys((spot, *alike), text))

    @property
    def awaited(self) -> list[Wanted]:
        """The values without which no row can be read. To lack one is no fault of the file."""
        return [each for each in self.wanted if self.fillers.values.get(each.key) == ""]

    @property
    def listed(self) -> list[Remark]:
        awaited = {each.key for each in self.awaited}
        offered = {charge.spot for charge in self.charges}
        remarks = (
            r for r in self.report.remarks if r.verdict is not Verdict.UNDERSTOOD and r.spot not in offered
        )
        return [remark for remark in remarks if remark.spot or remark.key not in awaited]

    @property
    def faulty_rows(self) -> list[Spot]:
        spots = (remark.spot for remark in self.report.remarks if remark.verdict is Verdict.FAULT)
        rows = dict.fromkeys(Spot(spot.sheet, spot.row) for spot in spots if spot and spot.row is not None)
        return [spot for spot in rows if self.is_data(spot)]

    def voided_rows(self, doubt: Remark) -> list[Spot]:
        """If it says that a row does not count: that row, and then the others that are asked about so."""
        marks = {(mark.spot, mark.message) for part in self.found.parts for mark in part.voided.values()}
        asked = [r for r in self.doubts_like(doubt) if (r.spot, r.message) in marks]
        if doubt.verdict is not Verdict.QUESTION or doubt not in asked:
            return []
        return list(dict.fromkeys(Spot(r.spot.sheet, r.spot.row) for r in (doubt, *asked) if r.spot))

    def is_data(self, spot: Spot) -> bool:
        return any(block.sheet == spot.sheet and block.body.holds(spot.row) for block in self.found.blocks)

    def doubts_like(self, doubt: Remark) -> list[Remark]:
        return [
            r for r in self.report.remarks if (r.verdict, r.key, r.replies) == (doubt.verdict, doubt.key, ())
        ]


def begin(book: Book, kind: Kind, file: TableFile, earlier: TableFile | None = None) -> TableFile:
    """With the answers given for files of its kind, and for the `earlier` one that it takes the place of."""
    file = replace(
        file, directions=replace(file.directions, columns=remembered_columns(book, kind), assumes_year=True)
    )
    table = ImportTable(book, IMPORTERS[kind])
    if earlier is None:
        file = table.upright(file)
        if kind is Kind.EXTRAS and AMOUNT.key not in present_keys(found := table.survey(file)):
            return next((charge.file for charge in charge_columns(book, file, found)), file)
        return file
    file = earlier.carried_to(table.upright(file))
    headers = [[block.header.headings for block in table.survey(each).blocks[:1]] for each in (earlier, file)]
    # Values for every row belong to that file, though a column may have been added to it.
    return (
        replace(file, fillers=earlier.fillers)
        if earlier.name == file.name or headers[0] == headers[1]
        else file
    )


def preview(
    book: Book,
    kind: Kind,
    file: TableFile,
    building: str | None,
    month: Month,
    progress: Progress = unwatched,
) -> Preview:
    """The building and the month in hand stand in for columns that the file needs and lacks."""
    table = ImportTable(book, IMPORTERS[kind])
    found = table.survey(file)
    habit = habit_of(book, kind, found)
    lacking = Lacking(book, table, found, building, month, habit.values | file.fillers.values)
    fillers = lacking.fillers()
    outcome = table.run(replace(file, fillers=fillers), True, progress)
    if (as_usual := with_habit(file, outcome, habit, table)) is not file:
        file = as_usual
        outcome = table.run(replace(file, fillers=fillers), True, progress)
    sheets = file.sheets
    at_fault = {
        remark.key
        for remark in outcome.report.remarks
        if remark.verdict is Verdict.FAULT and remark.key and (spot := remark.spot) and spot.row is not None
        if spot.column is None
        or not "".join(sheets[spot.sheet].rows[spot.row][spot.column : spot.column + 1]).strip()
    }
    wanted = lacking.wanted(fillers, at_fault)
    found, columns = outcome.found, table.sought.columns
    charges = charge_columns(book, replace(file, fillers=fillers), found) if table.lists_residents else ()
    new_charges = [charge for charge in charges if charge.label not in usual_lines(book)]
    return Preview(kind, file, fillers, sheets, columns, found, outcome.report, wanted, new_charges)


def carry_out(book: Book, seen: Preview, progress: Progress = unwatched) -> ImportReport:
    """Nothing changes if the report has problems."""
    table = ImportTable(book, IMPORTERS[seen.kind])
    outcome = table.run(replace(seen.file, fillers=seen.fillers), False, progress)
    if not outcome.report.problems:
        remember(book, seen.kind.value, seen.file, outcome.found, table)
    return outcome.report
