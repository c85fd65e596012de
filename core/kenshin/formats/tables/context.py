"""What a title and the headers say of the records below: their day or month, building and commodity."""

from collections.abc import Iterator, Sequence
from datetime import date

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.formats.tables import qualifiers
from kenshin.formats.tables.blocks import Block
from kenshin.formats.tables.groups import Group
from kenshin.formats.tables.headers import fold
from kenshin.formats.tables.headings import is_period
from kenshin.formats.tables.meanings import Matcher
from kenshin.formats.tables.remarks import Remark, Spot, Verdict
from kenshin.formats.tables.sought import COMMODITY, DAY, MONTH, Content, Sought
from kenshin.formats.tables.titles import is_dated, read_title
from kenshin.formats.tables.whens import (
    When,
    completed_day,
    completed_month,
    months_across,
    months_until,
    take_whens,
)

_SHORT_DATE = 12


class Context:
    """With `assumes_year`, a date whose year is nowhere takes the latest that has come."""

    def __init__(
        self, block: Block, groups: Sequence[Group], sought: Sought, matcher: Matcher, assumes_year: bool
    ) -> None:
        self._block, self._groups, self._sought, self._matcher = block, groups, sought, matcher
        self._today: date | None = sought.today if assumes_year else None
        self._assumed: set[str] = set()
        self._months = self._find_months()
        stating = read_title([block.rows[at] for at in block.body.stating], sought, matcher)
        self._stated = stating.given | block.title.given

    def _find_months(self) -> dict[When, Month]:
        dated = [group for group in self._groups if group.when.month]
        whens = list(dict.fromkeys(group.when for group in dated))
        months = months_across(whens, self._block.title.whens, self._sought.today) if whens else None
        if whens and not months and self._today:
            last = next(filter(self._is_filled, reversed(dated)), dated[-1]).when
            months = months_until([when.month for when in whens], whens.index(last), self._today)
            self._assumed.update(months)
        return dict(zip(whens, months or (), strict=False))

    def _is_filled(self, group: Group) -> bool:
        at = group.positions.get(self._sought.main)
        return at is not None and any(self._block.cell(row, at) for row in self._block.body.data)

    def date_cell(self, group: Group) -> Spot:
        """The cell that dates a month's columns: in a row of reading days, or else in the header."""
        block = self._block
        main = group.positions.get(self._sought.main)
        monthly = (at for key, at in group.positions.items() if key in self._sought.monthly)
        own = sorted(monthly, key=lambda at: (at != main, at))
        for row in (*block.title_rows, *block.body.stating):
            label = next((cell for cell in block.rows[row] if cell.strip()), "")
            for at in own if self._matcher.named_by(label) == DAY else ():
                if is_dated(block.cell(row, at)):
                    return Spot(block.sheet, row, at)
        return Spot(block.sheet, block.header.anchor, main)

    def given(self, group: Group) -> dict[str, str]:
        block, keys = self._block, self._sought.keys_of(Content.KEY)
        headings = (block.header.headings[at] for key, at in group.positions.items() if key in keys)
        above = [cell for heading in headings for cell in heading.cells[:-1]]
        stated = self._stated | read_title([above], self._sought, self._matcher).given
        given = {key: text for key, text in stated.items() if key not in (*group.positions, DAY, MONTH)}
        if self._sought.has(COMMODITY) and (commodity := self._commodity(group)):
            given[COMMODITY] = commodity
        return given | (self._of_month(group) if group.when.month else self._of_title(group))

    def _commodity(self, group: Group) -> str:
        """A unit of m³ gives way to a title that says which."""
        titled = self._block.title.commodity
        units = {self._block.meanings[at].unit for at in self._block.meanings.keys() & group.columns}
        own = group.commodity or (qualifiers.CUBIC if "m3" in units and not self._sought.main else "")
        is_vague = own == qualifiers.CUBIC and titled in (qualifiers.WATER, qualifiers.GAS)
        return titled if is_vague else own or titled

    def _of_month(self, group: Group) -> dict[str, str]:
        block, when, month = self._block, group.when, self._months.get(group.when)
        spot = self.date_cell(group)
        if spot.row != block.header.anchor:
            return {DAY: block.cell(spot.row or 0, spot.column or 0)}
        if when.day and not self._has_months_as_dates():
            return {DAY: f"{month}-{when.day:02}" if month else f"{when.month}/{when.day}"}
        if DAY in self._stated and len({each.when for each in self._groups}) == 1:
            return {DAY: self._stated[DAY]}
        return {MONTH: month or f"{when.month}月"}

    def _has_months_as_dates(self) -> bool:
        """Excel stores a month as its first day."""
        labels = {cell for heading in self._block.header.headings for cell in heading.cells}
        dated = [group.when for group in self._groups if group.when.month]
        return all(f"{when.year}-{when.month:02}-01" in labels for when in dated)

    def _of_title(self, group: Group) -> dict[str, str]:
        if not {DAY, MONTH}.isdisjoint(group.positions):
            return {}
        if day := self._day_over_main(group):
            return {DAY: day}
        if key := next((key for key in (DAY, MONTH) if key in self._stated), None):
            return {key: self._stated[key]}
        when = self._block.title.when
        if MONTH in self._sought.stated and when.month and not when.day:
            return {MONTH: when.whole_month or f"{when.month}月"}
        return {}

    def _day_over_main(self, group: Group) -> str:
        """A row of reading days may date both the previous index and this one."""
        spot = self.date_cell(group)
        if spot.row == self._block.header.anchor or spot.column != group.positions.get(self._sought.main):
            return ""
        _label, *days = filter(str.strip, self._block.rows[spot.row or 0])
        return self._block.cell(spot.row or 0, spot.column or 0) if all(map(is_period, days)) else ""

    def _month_above(self, group: Group) -> Month | None:
        """That which heads a ledger's column of dates."""
        at = group.positions.get(DAY)
        whens = [] if at is None else take_whens(fold(self._block.header.headings[at].label))[0]
        return whens[0].within(self._block.title.when).whole_month if whens else None

    def complete_dates(self, group: Group, records: Sequence[dict[str, str]]) -> None:
        """Give each `2/10` and `2月` its year."""
        month = self._months.get(group.when) or self._month_above(group)
        around = When(month.year, month.number) if month else self._block.title.when
        for key, complete in ((DAY, completed_day), (MONTH, completed_month)):
            texts = {cells.get(key, "") for cells in records} if key in self._sought.stated else set()
            short = (text for text in texts if 0 < len(text) < _SHORT_DATE)
            completed = {text: whole for text in short if (whole := complete(text, around, self._today))}
            for cells in records if completed else ():
                cells[key] = completed.get(text := cells.get(key, ""), text)
            self._assumed.update(() if around.year else completed.values())

    def remarks(self, sheet_name: str, named: When) -> Iterator[Remark]:
        """`named` is what the sheet's name says."""
        spot, titled = Spot(self._block.sheet), self._block.title.when
        if self._assumed:
            message = _(
                "The sheet gives no year, so it is taken for {span}. "
                "If that is wrong, type the year into the cell.",
                span="～".join(dict.fromkeys((min(self._assumed), max(self._assumed)))),
            )
            yield Remark(Verdict.WARNING, message, spot)
        # A sheet that was copied from last month's may still have last month's title.
        is_used = any(not group.when.month and MONTH in self._of_title(group) for group in self._groups)
        if is_used and named.month and not named.day and named.month != titled.month:
            message = _(
                "The title says month {title}, and the sheet's name “{name}”. "
                "The title's is used: correct it if it is wrong.",
                title=titled.month,
                name=sheet_name,
            )
            yield Remark(Verdict.QUESTION, message, spot)
