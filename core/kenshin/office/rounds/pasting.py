"""What cells copied from a spreadsheet would do to a round, before anything is saved."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from enum import Enum, auto

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Refused
from kenshin.formats.tables import cells
from kenshin.metering.usage import WHOLE
from kenshin.office.rounds.entry import Figure, Typed, enter, entered, takes, typing_problem
from kenshin.office.rounds.rows import RoundRow, rows_of
from kenshin.store.book import Book

Block = Sequence[Sequence[str]]
Line = tuple[RoundRow, str]
"""A line of the grid: a row, and one of its registers."""


class Placing(Enum):
    """Which line each copied row goes to. A sheet seldom has a row for both a leaver and the newcomer."""

    BY_NAME = auto()
    """The copied rows begin with their room or meter."""
    ONE_FOR_EACH_METER = auto()
    EVERY_LINE = auto()
    WITHOUT_LEAVERS = auto()


class PasteEffect(Enum):
    ENTERS = auto()
    SAME = auto()
    REPLACES = auto()
    SETTLED = auto()
    """It would replace an invoiced figure, or a leaver's last."""
    UNUSABLE = auto()
    NO_LINE = auto()


class Pasted(Struct, frozen=True):
    text: str
    effect: PasteEffect
    typed: Typed | None = None
    remark: str = ""
    after: RoundRow | None = None
    """The row as it would be measured."""

    @property
    def is_flagged(self) -> bool:
        return self.after is not None and (self.after.is_flagged or bool(self.remark))

    @property
    def is_amiss(self) -> bool:
        return self.is_flagged or self.effect in (
            PasteEffect.SETTLED,
            PasteEffect.UNUSABLE,
            PasteEffect.NO_LINE,
        )


class PastePlan(Struct, frozen=True):
    placing: Placing
    cells: list[Pasted]

    @property
    def is_plain(self) -> bool:
        """It only fills empty cells, and nothing suggests that the rows have slid."""
        return all(
            c.effect in (PasteEffect.ENTERS, PasteEffect.SAME) and not c.is_flagged for c in self.cells
        )

    def entries(self, settled_too: bool = False) -> list[Typed]:
        effects = (PasteEffect.ENTERS, PasteEffect.REPLACES, *([PasteEffect.SETTLED] if settled_too else []))
        return [cell.typed for cell in self.cells if cell.typed and cell.effect in effects]


class _Rehearsed(Exception):
    pass


def plan_paste(
    book: Book, lines: Sequence[Line], start: int, figures: Sequence[Figure | None], block: Block
) -> list[PastePlan]:
    """Each way to read a paste at line `start`, the likeliest first. `figures` run from its column on."""
    if named := _by_name(book, lines, block):
        return [_rehearsed(book, Placing.BY_NAME, named)]
    last = {row.meter.number: row for row, _band in lines}
    below = lines[start:]
    ways = {
        Placing.ONE_FOR_EACH_METER: [line for line in below if last[line[0].meter.number] is line[0]],
        Placing.EVERY_LINE: below,
        Placing.WITHOUT_LEAVERS: [line for line in below if not line[0].cycle.final],
    }
    plans: list[PastePlan] = []
    tried: list[Sequence[Line]] = []
    for placing, targets in ways.items():
        if (reached := list(targets[: len(block)])) not in tried:
            tried.append(reached)
            plans.append(_rehearsed(book, placing, list(_in_order(book, reached, figures, block))))
    return sorted(plans, key=lambda plan: sum(cell.is_amiss for cell in plan.cells))


def _in_order(
    book: Book, lines: Sequence[Line], figures: Sequence[Figure | None], block: Block
) -> Iterator[Pasted]:
    """An empty cell leaves its figure as it is."""
    for at, texts in enumerate(block):
        for place, text in enumerate(map(str.strip, texts)):
            figure = figures[place] if place < len(figures) else None
            if not text:
                continue
            if at >= len(lines):
                yield Pasted(text, PasteEffect.NO_LINE, remark=_("It runs past the last row."))
            elif figure is None:
                message = _(
                    "A copied cell falls where nothing can be entered for {who}. "
                    "Copy the indexes alone, or import the whole table.",
                    who=lines[at][0].label,
                )
                raise Refused(message)
            else:
                yield _judged(book, Typed(lines[at][0], figure, text, lines[at][1]))


def _by_name(book: Book, lines: Sequence[Line], block: Block) -> list[Pasted] | None:
    """For rows of a room or a meter, perhaps a name, and one index."""
    rows = [[text.strip() for text in texts] for texts in block if "".join(texts).strip()]
    columns = {at for texts in rows for at, text in enumerate(texts) if at and _number(text) is not None}
    if len(columns) != 1:
        return None
    (column,) = columns
    # A room's latest resident is the one whose meter the round reads.
    whole = [row for row, band in lines if band == WHOLE and takes(row, Figure.INDEX)]
    kinds = Counter(room for room, _meter in {(row.contract.room, row.meter.number) for row in whole})
    known = {row.contract.room: row for row in whole if row.contract.room and kinds[row.contract.room] == 1}
    known |= {row.meter.number: row for row in whole}
    found = [known.get(_key(texts[0])) for texts in rows]
    if 2 * sum(row is not None for row in found) <= len(rows):
        return None
    times = Counter(map(id, found))
    pasted = []
    for row, texts in zip(found, rows, strict=True):
        if not (text := "".join(texts[column : column + 1])):
            continue
        if row and times[id(row)] == 1:
            pasted.append(_judged(book, Typed(row, Figure.INDEX, text)))
        else:
            remark = _("“{name}” is copied twice, or is not one row of this round.", name=texts[0][:30])
            pasted.append(Pasted(text, PasteEffect.NO_LINE, remark=remark))
    return pasted


def _key(text: str) -> str:
    with suppress(cells.BadValue):
        return cells.parse_room(text)
    return text


def _number(text: str) -> Decimal | None:
    with suppress(cells.BadValue):
        return cells.parse_decimal(text) if text else None
    return None


def _judged(book: Book, typed: Typed) -> Pasted:
    row, text = typed.row, typed.text
    old = entered(row, typed.figure, typed.band)
    if old is not None and old == _number(text.rstrip("%％")):
        return Pasted(text, PasteEffect.SAME, typed)
    if problem := typing_problem(book, typed):
        return Pasted(text, PasteEffect.UNUSABLE, typed, problem)
    if row.billed or (row.cycle.final and old is not None):
        return Pasted(text, PasteEffect.SETTLED, typed)
    is_empty = old is None or (typed.figure is Figure.DAY and old == row.due)
    return Pasted(text, PasteEffect.ENTERS if is_empty else PasteEffect.REPLACES, typed)


def _rehearsed(book: Book, placing: Placing, pasted: list[Pasted]) -> PastePlan:
    """Entered, measured as billing would measure it, and taken back."""
    entries = PastePlan(placing, pasted).entries(settled_too=True)
    after: dict[str, RoundRow] = {}
    warnings: dict[str, str] = {}
    if entries:
        with suppress(_Rehearsed), book.transaction():
            warnings = {problem.place: problem.message for problem in enter(book, entries).warnings}
            every = book.contracts.by_key()
            contracts = [every[number] for number in dict.fromkeys(e.row.contract.number for e in entries)]
            after = {row.contract.number: row for row in rows_of(book, contracts, entries[0].row.cycle.month)}
            raise _Rehearsed

    def measured(cell: Pasted) -> Pasted:
        if cell.typed is None or cell.effect is PasteEffect.UNUSABLE:
            return cell
        row = cell.typed.row
        return replace(cell, after=after.get(row.contract.number), remark=warnings.get(row.label, ""))

    return PastePlan(placing, list(map(measured, pasted)))
