"""Reading one table: its groups of columns, what its title gives them, and the rows to pass over."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.formats.tables import omissions
from kenshin.formats.tables.assigning import Assigner, Group
from kenshin.formats.tables.blocks import Block
from kenshin.formats.tables.columns import shifted_rows
from kenshin.formats.tables.meanings import Fit, Matcher
from kenshin.formats.tables.placeholders import DITTOS
from kenshin.formats.tables.reader import Sheet
from kenshin.formats.tables.records import (
    RecordMaker,
    commodity_of,
    complete_days,
    label_column,
    labelled_lines,
)
from kenshin.formats.tables.remarks import Remark, Spot, Verdict
from kenshin.formats.tables.sought import COMMODITY, DAY, MONTH, Content, Sought
from kenshin.formats.tables.titles import Title, read_title
from kenshin.formats.tables.whens import When, months_across, months_until

Records = list[tuple[int, dict[str, str]]]
"""Each with the index of its row."""


class Part(Struct, frozen=True):
    """Where the records of one table, month and commodity come from."""

    sheet: int
    group: Group
    headers: dict[str, str]
    """As the file words them, by the column's key."""
    given: dict[str, str]
    """What the title or the header says of every record."""
    elsewhere: dict[tuple[int, str], Spot]
    """The cells that are not in their record's own row."""

    def spot(self, row: int, key: str | None) -> Spot:
        return self.elsewhere.get((row, key or "")) or Spot(
            self.sheet, row, self.group.positions.get(key or "")
        )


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
        self._sheet, self._sought, self._matcher, self._assumes_year = sheet, sought, matcher, assumes_year
        stating = read_title([block.rows[at] for at in block.body.stating], sought, matcher)
        self._block = block = replace(
            block, title=replace(block.title, given=stating.given | block.title.given)
        )
        self._chosen = {s.row: wanted for s, wanted in chosen_rows.items() if s.sheet == block.sheet}
        self._unwanted = {row for row in (*sheet.hidden_rows, *self._chosen) if not self._chosen.get(row)}
        self._assigner = Assigner(
            sought,
            block.header.headings,
            Spot(block.sheet, block.header.bottom),
            lambda at: [block.cell(row, at) for row in block.body.data],
        )
        # A hidden column gives way to one in view.
        seen = {(m.key, m.when, m.commodity) for at, m in block.meanings.items() if self._is_plain(at)}
        meanings = {
            at: m
            for at, m in block.meanings.items()
            if at not in sheet.hidden_columns
            or m.fit is Fit.CHOSEN
            or (m.key, m.when, m.commodity) not in seen
        }
        self._groups = self._assigner.groups(meanings, block.title)
        self._read = {
            at
            for group in self._groups
            for at in (*group.positions.values(), *(at for rest in group.continued.values() for at in rest))
        }
        self._keys = self._positions_of(Content.KEY)
        self._label_at = label_column(block, self._read, sought, matcher)
        self._lines, self._unread_rows = (
            ([], [])
            if self._label_at is None
            else labelled_lines(block, self._label_at, list(self._keys), sought, matcher)
        )
        self._said: list[Remark] = []

    def _is_plain(self, at: int) -> bool:
        return at not in self._sheet.hidden_columns and self._block.meanings[at].fit >= Fit.SURE

    def _positions_of(self, content: Content) -> dict[int, str]:
        keys = self._sought.keys_of(content)
        return {at: key for group in self._groups for key, at in group.positions.items() if key in keys}

    def _months(self) -> dict[When, Month]:
        """Of the groups that have one, as far as the year is known."""
        whens = list(dict.fromkeys(group.when for group in self._groups if group.when.month))
        months = months_across(whens, self._block.title.whens, self._sought.today) if whens else None
        if whens and not months and self._assumes_year:
            filled = [g.when for g in self._groups if g.when.month and self._is_filled(g)] or whens
            months = months_until([when.month for when in whens], whens.index(filled[-1]), self._sought.today)
            self._note_assumption(f"{min(months)}～{max(months)}")
        return dict(zip(whens, months or (), strict=False))

    def _is_filled(self, group: Group) -> bool:
        at = group.positions.get(self._sought.main)
        return at is not None and any(self._block.cell(row, at) for row in self._block.body.data)

    def _note_assumption(self, span: str) -> None:
        message = _(
            "The sheet gives no year, so it is taken for {span}. "
            "If that is wrong, type the year into the cell.",
            span=span,
        )
        self._said.append(Remark(Verdict.WARNING, message, Spot(self._block.sheet)))

    def _day_cell(self, group: Group) -> Spot | None:
        """In a row of reading days, the cell of this month."""
        block = self._block
        own = [at for key, at in group.positions.items() if key in self._sought.monthly]
        for row in (*block.title_rows, *block.body.stating):
            label = next((cell for cell in block.rows[row] if cell.strip()), "")
            if self._matcher.named_by(label) == DAY:
                return next(
                    (
                        Spot(block.sheet, row, at)
                        for at in sorted(own)
                        if block.cell(row, at)[:1].isalnum() and any(map(str.isdigit, block.cell(row, at)))
                    ),
                    None,
                )
        return None

    def _given(self, group: Group, month: Month | None) -> dict[str, str]:
        block, when, stated = self._block, group.when, self._sought.stated
        above = [
            cell
            for key, at in group.positions.items()
            if at in self._keys
            for cell in block.header.headings[at].cells[:-1]
        ]
        given = block.title.given | read_title([above], self._sought, self._matcher).given
        given = {key: text for key, text in given.items() if key not in group.positions}
        if commodity := commodity_of(group, block) if self._sought.main else "":
            given[COMMODITY] = commodity
        if when.month:
            given = {
                key: text for key, text in given.items() if key not in (DAY, MONTH) or len(self._groups) == 1
            }
            if spot := self._day_cell(group):
                given[DAY] = block.cell(spot.row or 0, spot.column or 0)
            elif when.day and not self._has_months_as_dates():
                given[DAY] = f"{month}-{when.day:02}" if month else f"{when.month}/{when.day}"
            given[MONTH] = month or f"{when.month}月"
        elif MONTH in stated and {DAY, MONTH}.isdisjoint(group.positions) and MONTH not in given:
            when = block.title.when
            if when.month and not when.day:
                if not when.year and self._assumes_year:
                    (latest,) = months_until([when.month], 0, self._sought.today)
                    self._note_assumption(given.setdefault(MONTH, latest))
                given.setdefault(MONTH, when.whole_month or f"{when.month}月")
        if DAY in given:
            given.pop(MONTH, None)
        return given

    def _has_months_as_dates(self) -> bool:
        """Excel stores a month as its first day."""
        labels = {cell for heading in self._block.header.headings for cell in heading.cells}
        dated = [group.when for group in self._groups if group.when.month]
        return all(when.day == 1 and f"{when.year}-{when.month:02}-01" in labels for when in dated)

    def parts(self) -> Iterator[tuple[Part, Records]]:
        block, months = self._block, self._months()
        today: date | None = self._sought.today if self._assumes_year else None
        for group in self._groups:
            month = months.get(group.when)
            given = self._given(group, month)
            spreads = len(self._groups) > 1 or bool(group.when.month) or self._label_at is not None
            maker = RecordMaker(block, group, given, self._sought, spreads)
            elsewhere: dict[tuple[int, str], Spot] = {}
            records: Records = []
            if self._label_at is None:
                records += maker.plain()
            for line, cells in maker.labelled(self._lines):
                at = group.positions.get(self._sought.main)
                elsewhere |= {
                    (line.row, key): Spot(block.sheet, line.named_in, k) for k, key in self._keys.items()
                }
                elsewhere |= {(line.row, key): Spot(block.sheet, row, at) for key, row in line.rows.items()}
                if line.named_in not in self._unwanted:
                    records.append((line.row, cells))
            if self._unwanted:
                records = [(row, cells) for row, cells in records if row not in self._unwanted]
            if group.when.month and DAY not in group.positions:
                heading = Spot(block.sheet, block.header.anchor, group.positions.get(self._sought.main))
                source = self._day_cell(group) or heading
                elsewhere |= {
                    (row, key): source for row, _cells in records for key in (DAY, MONTH) if key in given
                }
            around = When(month.year, month.number) if month else block.title.when
            if DAY in self._sought.stated and complete_days(
                [cells for _row, cells in records], around, today
            ):
                self._note_assumption(max((cells.get(DAY, "") for _row, cells in records), default=""))
            self._refuse_dittos(group, records[:1])
            headers = {key: block.header.headings[at].label for key, at in group.positions.items()}
            yield Part(block.sheet, group, headers, given, elsewhere), records

    def _refuse_dittos(self, group: Group, records: Records) -> None:
        for row, cells in records:
            for key, at in group.positions.items():
                if cells[key] in DITTOS:
                    message = _(
                        "There is nothing above for “{text}” to repeat. Write the value.", text=cells[key]
                    )
                    self._said.append(Remark(Verdict.FAULT, message, Spot(self._block.sheet, row, at), key))

    def remarks(self, earlier: Sequence[Block], of_sheet: Title) -> Iterator[Remark]:
        """After `parts`. `earlier` are the tables above it, which a grand total covers too."""
        block, sheet = self._block, self._sheet
        yield from self._said
        spoken = {
            at: r
            for at, r in self._assigner.remarks.items()
            if r.verdict < Verdict.LEFT_OUT or at not in self._read
        }
        yield from (replace(r, spot=Spot(block.sheet, None, at)) for at, r in spoken.items())
        yield from omissions.unread_columns(
            block,
            {*self._read, *spoken, *filter(None, [self._label_at])} | ({0} if self._label_at == 0 else set()),
        )
        for at in sorted(sheet.hidden_columns.intersection(self._read)):
            meaning = block.meanings.get(at)
            if meaning and not meaning.when and not self._sought.column(meaning.key).is_check:
                message = _(
                    "The hidden column “{header}” is read too.", header=block.header.headings[at].label
                )
                yield Remark(Verdict.WARNING, message, Spot(block.sheet, None, at), meaning.key)
        for row in sorted(self._unwanted.intersection(block.body.data), key=lambda row: row or 0):
            text = omissions.row_text(block.rows[row or 0])
            if row in self._chosen:
                message = _("“{text}” is left out, as you chose.", text=text)
            else:
                message = _("The hidden row “{text}” is not read. To import it, show it again.", text=text)
            yield Remark(Verdict.LEFT_OUT, message, Spot(block.sheet, row))
        labels_alone = [row for row in block.body.notes if self._matcher.named_by("".join(block.rows[row]))]
        body = replace(block.body, notes=[row for row in block.body.notes if row not in labels_alone])
        yield from omissions.notes(replace(block, body=body), self._unread_rows)
        numbers = self._positions_of(Content.NUMBER) if self._label_at is None else {}
        yield from omissions.totals(block, earlier, numbers, list(self._keys), sheet.hidden_rows)
        wanted = (row for row in block.body.data if row not in self._unwanted)
        for problem in shifted_rows(block.rows, wanted, len(block.header.headings)):
            yield Remark(Verdict.FAULT, problem.message, Spot(block.sheet, (problem.row or 1) - 1))
        yield from self._two_months(of_sheet.when)

    def _two_months(self, named: When) -> Iterator[Remark]:
        """A sheet that was copied from last month's may still have last month's title."""
        titled = self._block.title.when
        is_used = any(not g.when.month and {DAY, MONTH}.isdisjoint(g.positions) for g in self._groups)
        if (
            is_used
            and DAY not in self._block.title.given
            and not named.day
            and 0 != named.month != titled.month
        ):
            message = _(
                "The title says month {title}, and the sheet's name “{name}”. "
                "The title's is used: correct it if it is wrong.",
                title=titled.month,
                name=self._sheet.name,
            )
            yield Remark(Verdict.QUESTION, message, Spot(self._block.sheet))
