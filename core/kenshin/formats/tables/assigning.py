"""Giving each item its column, once for each month and commodity that a sheet spreads across."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.formats.tables import qualifiers
from kenshin.formats.tables.headers import bare
from kenshin.formats.tables.meanings import Fit, Heading, Meaning, heading_ids
from kenshin.formats.tables.reader import column_letters
from kenshin.formats.tables.remarks import Remark, Reply, Spot, Verdict
from kenshin.formats.tables.sought import DAY, MONTH, Content, SheetColumn, Sought
from kenshin.formats.tables.titles import Title
from kenshin.formats.tables.values import excerpt
from kenshin.formats.tables.whens import When

Meanings = dict[int, Meaning]


class Group(Struct):
    """The columns that make one record of each row."""

    when: When
    commodity: str
    positions: dict[str, int]
    continued: dict[str, tuple[int, ...]]
    """The further columns of an item that stands in pieces."""


def _under_title(meanings: Meanings, title: Title, sought: Sought) -> Meanings:
    """A unit or a basis in the title is that of the figures that name none."""
    numbers = {c.key: c for c in sought.columns if c.content is Content.NUMBER and not c.is_check}
    figures = {at: numbers[m.key] for at, m in meanings.items() if m.key in numbers and m.fit is Fit.SURE}
    found = dict(meanings)
    for at, column in figures.items():
        is_money = "円" in column.units
        strange = [
            unit
            for unit in title.units
            if column.units
            and is_money == any(sign in unit for sign in "円銭")
            and not any(qualifiers.fits_unit(unit, other.units) for other in figures.values() if other.units)
            and unit not in ("%", "m2")
        ]
        if odd := (title.measure if is_money else "") or ("" if meanings[at].unit else "".join(strange[:1])):
            found[at] = replace(meanings[at], fit=Fit.MEASURE, odd=odd)
        elif meanings[at].is_bare and title.subject:
            found[at] = replace(meanings[at], fit=Fit.UNSURE, odd=title.subject)
    return found


def _with_neighbours(meanings: Meanings, sought: Sought) -> Meanings:
    """In `2月, 使用量, 3月, 使用量`, each 使用量 is of the month before it."""
    counts, found, left = Counter(m.key for m in meanings.values()), {}, None
    for at, meaning in meanings.items():
        if meaning.key == sought.main and (meaning.when.month or meaning.commodity):
            left = meaning
        elif left and meaning.key in sought.monthly and meaning.key != DAY and counts[meaning.key] > 1:
            when = meaning.when if meaning.when.month else left.when
            meaning = replace(meaning, when=when, commodity=meaning.commodity or left.commodity)
        found[at] = meaning
    return found


def _groups(meanings: Meanings, sought: Sought) -> dict[tuple[When, str], Meanings]:
    def is_plain(key: str) -> bool:
        return any(m.key == key and m.fit >= Fit.SURE and not m.when.month for m in meanings.values())

    if is_plain(sought.main):
        meanings = {at: m for at, m in meanings.items() if not (m.is_bare and m.when.month)}
    meanings = _with_neighbours(meanings, sought)
    spoken = {m.commodity for m in meanings.values()} & {qualifiers.WATER, qualifiers.GAS}
    if len(spoken) == 1:
        cubic = {at: m for at, m in meanings.items() if m.commodity == qualifiers.CUBIC}
        meanings |= {at: replace(m, commodity=min(spoken)) for at, m in cubic.items()}
    mains = [m for m in meanings.values() if m.key.partition(":")[0] == sought.main and m.fit > Fit.NEAR]
    # Beside one column of dates, the months of the headers only tell the columns apart.
    is_dated = (
        is_plain(MONTH)
        or sum(m.key == DAY and m.fit >= Fit.SURE for m in meanings.values()) == is_plain(DAY) == 1
    )
    commodities = {m.commodity for m in mains}
    blank = qualifiers.ELECTRICITY if len(commodities) > 1 else ""
    facets = dict.fromkeys(
        (When() if is_dated or not m.when.month else m.when, m.commodity or blank) for m in mains
    )
    is_monthly = len({when for when, _commodity in facets}) > 1

    def belongs(m: Meaning, when: When, commodity: str) -> bool:
        if is_monthly and m.key in sought.monthly and (m.when.month, m.when.day) != (when.month, when.day):
            return False
        if is_monthly and m.when.year and when.year and m.when.year != when.year:
            return False
        if m.key not in sought.metered or (not m.commodity and len(commodities) == 1):
            return m.commodity in ("", commodity or qualifiers.ELECTRICITY)
        return (m.commodity or qualifiers.ELECTRICITY) == (commodity or qualifiers.ELECTRICITY)

    return {
        facet: {at: m for at, m in meanings.items() if belongs(m, *facet)}
        for facet in facets or [(When(), "")]
    }


class Assigner:
    """`cells_under` gives the cells of a column, from the rows of data."""

    def __init__(
        self, sought: Sought, headings: Sequence[Heading], spot: Spot, cells_under: Callable[[int], list[str]]
    ) -> None:
        self._sought, self._headings, self._ids = sought, headings, heading_ids(headings)
        self._spot, self._cells_under = spot, cells_under
        self.remarks: dict[int, Remark] = {}
        """By position."""

    def groups(self, meanings: Meanings, title: Title) -> list[Group]:
        groups = []
        for (when, commodity), own in _groups(
            _under_title(meanings, title, self._sought), self._sought
        ).items():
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
        self.remarks[at] = Remark(verdict, message, replace(self._spot, column=at), column.key, replies)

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
        if meaning.fit is Fit.MEASURE:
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
        own = [
            {bare(cell) for cell in heading.cells[-1:]} | {bare(heading.label)} for heading in self._headings
        ]
        for column in self._sought.columns:
            taken = {at for key, at in group.positions.items() if key != column.key}
            free = [
                at
                for at, heading in enumerate(self._headings if column.pieces else ())
                if at not in taken
                and not (at in meanings and meanings[at].fit is Fit.CHOSEN and meanings[at].key != column.key)
                and qualifiers.another_thing(heading.label) in column.header
            ]
            found = [
                at
                for piece in column.pieces
                if (at := next((a for a in free if own[a] & set(piece)), None)) is not None
            ]
            found = list(dict.fromkeys(found))
            is_whole = len(found) == len(column.pieces) or (column.content is Content.TEXT and len(found) > 1)
            if found and is_whole and group.positions.get(column.key, found[0]) in found:
                group.positions[column.key], group.continued[column.key] = found[0], tuple(found[1:])
                for at in found:
                    self.remarks.pop(at, None)
