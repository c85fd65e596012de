"""Reading one table: a part for each group of its columns, and a remark on the rest."""

from collections.abc import Iterator, Mapping, Sequence

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.formats.tables import objections, omissions
from kenshin.formats.tables.assigning import Assigner
from kenshin.formats.tables.blocks import Block
from kenshin.formats.tables.columns import shifted_rows
from kenshin.formats.tables.context import Context
from kenshin.formats.tables.groups import Group
from kenshin.formats.tables.meanings import Fit, Matcher, Meaning
from kenshin.formats.tables.reader import Sheet
from kenshin.formats.tables.records import RecordMaker, label_column, labelled_lines
from kenshin.formats.tables.remarks import Remark, Spot, Verdict
from kenshin.formats.tables.sought import DAY, MONTH, Content, Sought
from kenshin.formats.tables.titles import Title

Records = list[tuple[int, dict[str, str]]]
"""Each with the index of its row."""


class TablePart(Struct, frozen=True):
    """Where the records of one table, month and commodity come from."""

    sheet: int
    group: Group
    headers: dict[str, str]
    """As the file words them, by the column's key."""
    given: dict[str, str]
    """What the title or the header says of every record."""
    elsewhere: dict[tuple[int, str], Spot]
    """The cells that are not in their record's own row."""
    voided: dict[int, Remark]
    """By row: what says that it does not count. Only the importer knows whether it would."""

    def spot(self, row: int, key: str | None) -> Spot:
        return self.elsewhere.get((row, key or "")) or Spot(
            self.sheet, row, self.group.positions.get(key or "")
        )


def _in_view(meanings: dict[int, Meaning], hidden: frozenset[int]) -> dict[int, Meaning]:
    """A hidden column gives way to one in view."""
    seen = {
        (m.key, m.when, m.commodity) for at, m in meanings.items() if at not in hidden and m.fit >= Fit.SURE
    }
    return {
        at: m
        for at, m in meanings.items()
        if at not in hidden or m.fit is Fit.CHOSEN or (m.key, m.when, m.commodity) not in seen
    }


class BlockReader:
    def __init__(
        self,
        block: Block,
        sheet: Sheet,
        sought: Sought,
        matcher: Matcher,
        chosen_rows: Mapping[Spot, bool],
        assumes_year: bool,
    ) -> None:
        self._block, self._sheet, self._sought, self._matcher = block, sheet, sought, matcher
        self._chosen = {s.row or 0: wanted for s, wanted in chosen_rows.items() if s.sheet == block.sheet}
        self._unwanted = {row for row in (*sheet.hidden_rows, *self._chosen) if not self._chosen.get(row)}
        self._assigner = Assigner(sought, block)
        self._groups = self._assigner.groups(_in_view(block.meanings, sheet.hidden_columns))
        self._context = Context(block, self._groups, sought, matcher, assumes_year)
        self._read = {at for group in self._groups for at in group.columns}
        self._keys = self._positions_of(Content.KEY)
        self._label_at = label_column(block, self._read, sought, matcher)
        self._lines, self._unread_rows = labelled_lines(
            block, self._label_at, list(self._keys), sought, matcher
        )
        self._faults: list[Remark] = []

    def _positions_of(self, content: Content) -> dict[int, str]:
        keys = self._sought.keys_of(content)
        return {at: key for group in self._groups for key, at in group.positions.items() if key in keys}

    def parts(self) -> Iterator[tuple[TablePart, Records]]:
        block = self._block
        marks = objections.voiding_marks(block, self._sheet, self._read, self._sought)
        for group in self._groups:
            given = self._context.given(group)
            spreads = len(self._groups) > 1 or bool(group.when.month) or self._label_at is not None
            maker = RecordMaker(block, group, given, self._sought, spreads)
            records, elsewhere = self._records(maker, group)
            if group.when.month and DAY not in group.positions:
                source = self._context.date_cell(group)
                elsewhere |= {(row, key): source for row, _cells in records for key in (DAY, MONTH)}
            self._context.complete_dates(group, [cells for _row, cells in records])
            self._faults += (
                fault for fault in maker.faults if fault.spot and fault.spot.row not in self._unwanted
            )
            headers = {key: block.header.headings[at].label for key, at in group.positions.items()}
            # One month's struck-out cell says nothing of the others.
            others = self._read.difference(group.columns)
            voided = {
                row: mark for row, mark in marks.items() if mark.spot and mark.spot.column not in others
            }
            yield TablePart(block.sheet, group, headers, given, elsewhere, voided), records

    def _records(self, maker: RecordMaker, group: Group) -> tuple[Records, dict[tuple[int, str], Spot]]:
        if self._label_at is None:
            return [record for record in maker.plain() if record[0] not in self._unwanted], {}
        records, elsewhere, sheet = [], {}, self._block.sheet
        for line, cells in maker.labelled(self._lines):
            if self._unwanted.isdisjoint((line.named_in, line.row)):
                records.append((line.row, cells))
                for at, key in self._keys.items():
                    elsewhere[line.row, key] = Spot(sheet, line.named_in, at)
                for key, row in line.rows.items():
                    elsewhere[line.row, key] = Spot(sheet, row, group.positions.get(self._sought.main))
        return records, elsewhere

    def remarks(self, others: Sequence[Block], of_sheet: Title) -> Iterator[Remark]:
        """After `parts`. `others` are the sheet's tables before this one, which a grand total covers too."""
        block, sheet = self._block, self._sheet
        yield from self._faults
        yield from self._context.remarks(sheet.name, of_sheet.when)
        yield from self._column_remarks()
        yield from self._row_remarks()
        yield from self._shared_sums()
        yield from self._sums_before_tax()
        labels = [row for row in block.body.notes if self._matcher.named_by("".join(block.rows[row]))]
        notes = [row for row in (*block.body.notes, *self._unread_rows) if row not in labels]
        yield from omissions.notes(replace(block, body=replace(block.body, notes=notes)))
        numbers = self._positions_of(Content.NUMBER) if self._label_at is None else {}
        yield from omissions.totals(block, others, numbers, list(self._keys), sheet.hidden_rows)

    def _column_remarks(self) -> Iterator[Remark]:
        block, said = self._block, self._assigner.remarks
        yield from (r for at, r in said.items() if r.verdict < Verdict.LEFT_OUT or at not in self._read)
        labels = () if self._label_at is None else (self._label_at,)
        yield from omissions.unread_columns(
            block, {*self._read, *said, *labels}, self._sheet.turned_at is not None
        )
        for at in sorted(self._sheet.hidden_columns & self._read & block.meanings.keys()):
            meaning, header = block.meanings[at], block.header.headings[at].label
            # Past months are hidden as a matter of course.
            if not meaning.when and not self._sought.column(meaning.key).is_check:
                message = _("The hidden column “{header}” is read too.", header=header)
                yield Remark(Verdict.WARNING, message, Spot(block.sheet, None, at), meaning.key)

    def _sums_before_tax(self) -> Iterator[Remark]:
        unread = [at for at in range(len(self._block.header.headings)) if at not in self._read]
        for at, key in self._positions_of(Content.NUMBER).items():
            if (column := self._sought.column(key)).adds_up and not column.is_check:
                yield from objections.tax_beside(self._block, at, column, unread)

    def _shared_sums(self) -> Iterator[Remark]:
        block, keys = self._block, self._positions_of(Content.NUMBER)
        sums = {c.key for c in self._sought.columns if c.adds_up and not c.is_check}
        for merge in self._sheet.merged:
            if keys.get(merge.left) in sums and (
                text := block.cell(min(merge.top, len(block.rows) - 1), merge.left)
            ):
                rows = range(merge.top, min(merge.bottom + 1, block.body.end))
                if (count := sum(block.body.holds(row) and row not in self._unwanted for row in rows)) > 1:
                    message = _(
                        "“{text}” is merged over {count} rows, and would count for each. "
                        "If it is their sum, write each row's own amount.",
                        text=text,
                        count=count,
                    )
                    yield Remark(
                        Verdict.QUESTION, message, Spot(block.sheet, merge.top, merge.left), keys[merge.left]
                    )

    def _row_remarks(self) -> Iterator[Remark]:
        block = self._block
        for row in sorted(self._unwanted.intersection(block.body.data)):
            text = omissions.row_text(block.rows[row])
            if row in self._chosen:
                message = _("“{text}” is left out, as you chose.", text=text)
            else:
                message = _("The hidden row “{text}” is not read. To import it, show it again.", text=text)
            yield Remark(Verdict.LEFT_OUT, message, Spot(block.sheet, row))
        wanted = (row for row in block.body.data if row not in self._unwanted)
        for problem in shifted_rows(block.rows, wanted, len(block.header.headings)):
            yield Remark(Verdict.FAULT, problem.message, Spot(block.sheet, (problem.row or 1) - 1))
