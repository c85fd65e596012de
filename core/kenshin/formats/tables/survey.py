"""A file read as the table that is sought, with a remark on whatever else it holds."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from msgspec import Struct, field
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.formats.tables import limits
from kenshin.formats.tables.blocks import Block, find_blocks
from kenshin.formats.tables.meanings import Matcher
from kenshin.formats.tables.omissions import row_text
from kenshin.formats.tables.parts import BlockReader, TablePart
from kenshin.formats.tables.placeholders import is_nothing
from kenshin.formats.tables.reader import Sheet
from kenshin.formats.tables.remarks import Remark, Reply, Spot, Verdict
from kenshin.formats.tables.sought import COMMODITY, DAY, MONTH, Content, Sought
from kenshin.formats.tables.titles import Title, read_title

_PART = 10 * limits.ROWS


class Directions(Struct, frozen=True):
    """What the clerk has said about reading a file."""

    columns: dict[str, str] = field(default_factory=dict)
    """A heading's id, and the key of the column that it is; empty for none."""
    sheets: tuple[int, ...] = ()
    """Empty for all that hold the table."""
    header_rows: dict[int, int] = field(default_factory=dict)
    rows: dict[Spot, bool] = field(default_factory=dict)
    """Rows to leave out, and hidden ones to take."""
    assumes_year: bool = False
    """A date whose year is nowhere takes the latest that has come."""
    only: str = ""
    """The key of a column, if the rest of the file is another table. Rows without it are passed over."""


class SheetRow(Struct, frozen=True):
    id: int
    """In a plain table, the row's number as a spreadsheet shows it."""
    cells: dict[str, str]


def row_number(id_: int) -> int:
    """As a spreadsheet shows it."""
    return id_ % _PART


class Survey(Struct, frozen=True):
    blocks: Sequence[Block]
    """The tables that were read. Never empty, though they may have no column that is understood."""
    parts: Sequence[TablePart]
    rows: list[SheetRow]
    remarks: list[Remark]

    def part_of(self, id_: int) -> TablePart:
        return self.parts[id_ // _PART]

    def voiding_mark(self, id_: int) -> Remark | None:
        return self.part_of(id_).voided.get(row_number(id_) - 1)

    def spot(self, id_: int, key: str | None = None) -> Spot:
        return self.part_of(id_).spot(row_number(id_) - 1, key)


def _tables(blocks: Sequence[Block], sought: Sought) -> list[Block]:
    """The likeliest block, and those that are the same table but for a column or so."""
    needed = {column.key for column in sought.columns if column.required or column.key == sought.main}
    checks = {column.key for column in sought.columns if column.is_check}
    keys = sought.keys_of(Content.KEY)

    def fit(block: Block) -> tuple[bool, bool, int, int]:
        own = block.keys
        return bool(block.body.data and own), not keys.isdisjoint(own), len(own & needed), len(own)

    best = max(blocks, key=fit)
    shared = best.keys - checks

    def is_like(block: Block) -> bool:
        share = len(block.keys & shared) / max(1, len(shared))
        return fit(block)[1:3] == fit(best)[1:3] and share >= (0.5 if sought.main in shared else 0.75)

    tables = [block for block in blocks if block is best or (is_like(block) and block.body.data)]
    # A form to be copied, or a month to come, has its rooms and no figures.
    figures = sought.keys_of(Content.NUMBER) - checks if sought.main else set()
    filled = {block.sheet for block in tables if block.has_any(figures)}
    return [block for block in tables if block.sheet in filled or not filled]


def _on_subject(sheets: Sequence[Sheet], tables: list[Block], sought: Sought) -> list[Block]:
    """A workbook may have the same grid of rooms and months for indexes, for usage and for charges."""
    if not sought.main:
        return tables
    subjects = sought.column(sought.main).subjects

    def is_other(block: Block) -> bool:
        is_bare = all(m.is_bare for m in block.meanings.values() if m.key == sought.main)
        name = sheets[block.sheet].name
        return is_bare and bool(subjects.other_in(name) or subjects.other_in(f"{block.title.text} {name}"))

    return [block for block in tables if not is_other(block)] or tables


def _unread(sheets: Sequence[Sheet], blocks: Sequence[Block], tables: Sequence[Block]) -> Iterator[Remark]:
    used, read = {block.sheet for block in tables}, set(map(id, tables))
    for index, sheet in enumerate(sheets):
        if sheet.is_hidden:
            yield Remark(
                Verdict.LEFT_OUT, _("The hidden sheet “{name}” is not read.", name=sheet.name), Spot(index)
            )
        elif index not in used:
            own = [block for block in blocks if block.sheet == index]
            is_unfilled = bool(own) and all(block.keys and not block.body.data for block in own)
            replies = (Reply(_("Read this sheet instead"), sheets=(index,)),)
            message = _("The sheet “{name}” is not read.", name=sheet.name)
            yield Remark(
                Verdict.UNDERSTOOD if is_unfilled else Verdict.LEFT_OUT, message, Spot(index), None, replies
            )
    for block in blocks:
        if block.sheet in used and id(block) not in read:
            for row in sorted((*block.body.data, *block.body.notes)):
                message = _(
                    "“{text}” belongs to another table, and is not read.", text=row_text(block.rows[row])
                )
                yield Remark(Verdict.LEFT_OUT, message, Spot(block.sheet, row))


def _repeated_sheets(sheets: Sequence[Sheet], found: Survey, sought: Sought) -> Iterator[Remark]:
    """Sheets for each month or floor are read together. One that repeats another may be its copy."""
    naming = sought.keys_of(Content.KEY) | {DAY, MONTH, COMMODITY, *sought.named}
    held: dict[int, dict[tuple[str, ...], str]] = {}
    for row in found.rows:
        identity = tuple(row.cells.get(key, "") for key in naming)
        held.setdefault(found.part_of(row.id).sheet, {})[identity] = row.cells.get(sought.main, "")
    for one, other in combinations(held, 2):
        shared = held[one].keys() & held[other].keys()
        if any(not sought.main or "" != held[one][key] != held[other][key] != "" for key in shared):
            names = {index: sheets[index].name for index in held}
            message = _(
                "The sheets “{one}” and “{other}” have rows about the same thing. "
                "Choose which to read, or save that one as a file of its own.",
                one=names[one],
                other=names[other],
            )
            replies = [
                Reply(_("Without “{name}”", name=names[out]), sheets=tuple(at for at in held if at != out))
                for out in (one, other)
            ]
            yield Remark(
                Verdict.QUESTION,
                message,
                Spot(other),
                None,
                (*replies, Reply(_("Read both"), sheets=tuple(held))),
            )
            return


def _name_title(name: str, sought: Sought, matcher: Matcher) -> Title:
    return read_title([(name.replace("_", " "),)], sought, matcher)


def _says_something(cell: str) -> bool:
    return bool(cell.strip("0０円¥￥")) and not is_nothing(cell)


def survey(sheets: Sequence[Sheet], sought: Sought, directions: Directions, file_name: str = "") -> Survey:
    matcher = Matcher(sought)
    blocks = [
        block
        for index, sheet in enumerate(sheets)
        if not sheet.is_hidden and (index in directions.sheets or not directions.sheets)
        for block in find_blocks(
            index, sheet, sought, matcher, directions.columns, directions.header_rows.get(index)
        )
    ]
    tables = _on_subject(sheets, _tables(blocks, sought), sought)
    remarks = list(_unread(sheets, blocks, tables))
    # A file's name often holds the day on which it was saved, which says nothing of its rows.
    of_file = _name_title(file_name, sought, matcher)
    whens = tuple(when for when in of_file.whens if "年" in file_name or "月" in file_name)
    of_file = Title(whens, of_file.commodity, of_file.given)
    parts: list[TablePart] = []
    rows: list[SheetRow] = []
    for position, block in enumerate(tables):
        sheet = sheets[block.sheet]
        of_sheet = Title() if sheet.name == file_name else _name_title(sheet.name, sought, matcher)
        earlier = (
            [other for other in tables[:position] if other.sheet == block.sheet] if block.body.totals else []
        )
        titled = replace(block, title=block.title.within(of_sheet.within(of_file)))
        reader = BlockReader(titled, sheet, sought, matcher, directions.rows, directions.assumes_year)
        for part, records in reader.parts():
            first = len(parts) * _PART + 1
            if (only := part.group.positions.get(directions.only)) is not None:
                records = [record for record in records if _says_something(block.cell(record[0], only))]
            rows += [SheetRow(first + at, cells) for at, cells in records]
            parts.append(part)
        remarks += reader.remarks(earlier, of_sheet)
    if directions.only:
        remarks = [r for r in remarks if r.verdict is not Verdict.LEFT_OUT or r.spot in directions.rows]
    found = Survey(tables, parts, rows, list({repr(remark): remark for remark in remarks}.values()))
    if len({part.sheet for part in parts}) > 1 and len(directions.sheets) < len(
        {block.sheet for block in tables}
    ):
        found.remarks.extend(_repeated_sheets(sheets, found, sought))
    return found
