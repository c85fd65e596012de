"""Giving each item its column. Of two that could be meant the more exact wins, or else the clerk is asked."""

from collections import defaultdict
from collections.abc import Sequence

from kenshin.base.i18n import _
from kenshin.formats.tables import qualifiers
from kenshin.formats.tables.blocks import Block
from kenshin.formats.tables.groups import Group, Meanings, by_month_and_commodity, under_title
from kenshin.formats.tables.headers import bare, split_notes
from kenshin.formats.tables.meanings import Fit, Meaning, heading_ids
from kenshin.formats.tables.reader import column_letters
from kenshin.formats.tables.remarks import Remark, Reply, Spot, Verdict
from kenshin.formats.tables.sought import DAY, MONTH, Content, SheetColumn, Sought
from kenshin.formats.tables.values import excerpt

_YEARLESS = {MONTH: ["月"], DAY: ["月", "日"]}


class Assigner:
    def __init__(self, sought: Sought, block: Block) -> None:
        self._sought, self._block = sought, block
        self._headings, self._ids = block.header.headings, heading_ids(block.header.headings)
        self.remarks: dict[int, Remark] = {}
        """By position."""

    def _cells_under(self, at: int) -> list[str]:
        return [self._block.cell(row, at) for row in self._block.body.data]

    def groups(self, meanings: Meanings) -> list[Group]:
        groups, titled = [], under_title(meanings, self._block.title, self._sought)
        for (when, commodity), own in by_month_and_commodity(titled, self._sought).items():
            rivals: dict[str, Meanings] = defaultdict(dict)
            for at, meaning in own.items():
                rivals[meaning.key][at] = meaning
            picked = {key: self._pick(self._sought.column(key), found) for key, found in rivals.items()}
            group = Group(when, commodity, {key: at for key, at in picked.items() if at is not None}, {})
            self._join_pieces(group, meanings)
            groups.append(group)
        return groups

    def _label(self, at: int) -> str:
        return excerpt(self._headings[at].label)

    def _say(self, at: int, verdict: Verdict, message: str, column: SheetColumn, *replies: Reply) -> None:
        self.remarks[at] = Remark(verdict, message, Spot(self._block.sheet, None, at), column.key, replies)

    def _pick(self, column: SheetColumn, rivals: Meanings) -> int | None:
        ranked = sorted(rivals, key=lambda at: (-rivals[at].fit, -rivals[at].exactness, rivals[at].order))
        best = rivals[ranked[0]]
        if best.fit < Fit.SURE:
            return self._weigh(column, ranked[0], best)
        equals = [
            at
            for at in ranked
            if (rivals[at].fit, rivals[at].exactness) == (best.fit, best.exactness)
            and (column.changes_amounts or rivals[at].order == best.order)
        ]
        if column.content is Content.NUMBER and best.fit is Fit.SURE and not best.exactness:
            # Beside a bare 金額, a compound that is not understood may be the more exact name.
            equals += (at for at in ranked if rivals[at].fit is Fit.UNSURE and rivals[at].is_compound)
        if len(equals) == 1:
            return equals[0]
        distinct = {tuple(cells): at for at in reversed(equals) if any(cells := self._cells_under(at))}
        tied = sorted(distinct.values()) or equals[:1]
        matters = column.changes_amounts or column.required or column.content is Content.KEY
        if len(tied) > 1 and matters and not column.is_check:
            self._ask_which(column, tied)
        return tied[0]

    def _ask_which(self, column: SheetColumn, tied: Sequence[int]) -> None:
        names = {
            at: _("Column {letter} “{header}”", letter=column_letters(at), header=self._label(at))
            for at in tied
        }
        message = _(
            "{columns} could each be {item}. Choose one, or rename or delete the others.",
            columns="、".join(names.values()),
            item=column.header,
        )
        replies = (
            Reply(names[at], {self._ids[other]: column.key if other == at else "" for other in tied})
            for at in tied
        )
        self._say(tied[0], Verdict.QUESTION, message, column, *replies)

    def _weigh(self, column: SheetColumn, at: int, meaning: Meaning) -> int | None:
        """A column that is the only one for its item, though its header says more than the item's name."""
        if column.is_check or meaning.fit is Fit.FOREIGN:
            return None
        is_needed = column.required or column.key == self._sought.main
        if not any(self._cells_under(at)):
            return at if is_needed and meaning.fit > Fit.NEAR else None
        words = {"header": self._label(at), "item": column.header, "word": meaning.odd}
        take = Reply(_("Read it as {item}", item=column.header), {self._ids[at]: column.key})
        leave = Reply(_("Leave the column out"), {self._ids[at]: ""})
        if meaning.is_of_title:
            message = _(
                "The title says “{word}”, so the figures under “{header}” may not be {item} as the book "
                "takes it. If they are, take that word out of the title; if not, convert them.",
                **words,
            )
            self._say(at, Verdict.QUESTION, message, column)
        elif meaning.fit is Fit.MEASURE:
            message = _(
                "“{header}” is given as “{word}”, and {item} is not. Convert the figures and take “{word}” "
                "out of the header or the title, or leave the column out.",
                **words,
            )
            self._say(at, Verdict.QUESTION, message, column, leave)
        elif meaning.fit is Fit.UNSURE and column.changes_amounts:
            message = _(
                "Is “{header}” {item}? “{word}” leaves that open. "
                "If it is, name the column {item}; if not, leave it out.",
                **words,
            )
            self._say(at, Verdict.QUESTION, message, column, take, leave)
        elif meaning.fit is Fit.UNSURE and (is_needed or column.content is Content.KEY):
            self._say(at, Verdict.WARNING, _("“{header}” is read as {item}.", **words), column, take, leave)
        else:
            message = _("The column “{header}” is not read. If it is {item}, name it so.", **words)
            self._say(at, Verdict.LEFT_OUT, message, column, take)
            return None
        return at

    def _join_pieces(self, group: Group, meanings: Meanings) -> None:
        for column in self._sought.columns:
            if not column.pieces or (column.key == MONTH and DAY in group.positions):
                continue
            found = self._pieces_of(column, group, meanings)
            is_whole = len(found) == len(column.pieces) or (len(found) > 1 and column.content is Content.TEXT)
            # The title can give the year.
            is_yearless = [self._label(at) for at in found] == _YEARLESS.get(column.key)
            if (is_whole or is_yearless) and group.positions.get(column.key, found[0]) in found:
                group.positions[column.key], group.continued[column.key] = found[0], tuple(found[1:])
                for at in found:
                    self.remarks.pop(at, None)

    def _pieces_of(self, column: SheetColumn, group: Group, meanings: Meanings) -> list[int]:
        taken = {at for key, at in group.positions.items() if key != column.key}
        taken |= {at for at, m in meanings.items() if m.fit is Fit.CHOSEN and m.key != column.key}
        free = {
            at: {bare(heading.cells[-1]), bare(heading.label), *split_notes(heading.cells[-1])}
            for at, heading in enumerate(self._headings)
            if heading.cells and at not in taken and qualifiers.another_thing(heading.label) in column.header
        }
        found = (next((at for at in free if not free[at].isdisjoint(piece)), None) for piece in column.pieces)
        return list(dict.fromkeys(at for at in found if at is not None))
