"""From a table's rows to records: one for each row, month and commodity."""

from collections.abc import Iterator, Sequence

from msgspec import Struct, field

from kenshin.base.i18n import _
from kenshin.formats.tables.blocks import Block
from kenshin.formats.tables.groups import Group
from kenshin.formats.tables.headers import fold
from kenshin.formats.tables.meanings import Fit, Matcher
from kenshin.formats.tables.placeholders import DITTOS, is_dash, is_vacancy
from kenshin.formats.tables.remarks import Remark, Spot, Verdict
from kenshin.formats.tables.sought import COMMODITY, DAY, MONTH, Content, Sought

_SAMPLE = 40


class RoomRows(Struct):
    """The rows that one room takes, where a column says what each row holds."""

    row: int
    named_in: int
    """The row that says whose it is."""
    commodity: str
    rows: dict[str, int] = field(default_factory=dict)
    """Of each item."""


def label_column(block: Block, taken: set[int], sought: Sought, matcher: Matcher) -> int | None:
    """The column, if any, whose cells say 指針 and 使用量, or 電気 and 水道."""
    for at in range(len(block.header.headings) if sought.main else 0):
        if at not in taken:
            cells = [cell for row in block.body.data[:_SAMPLE] if (cell := block.cell(row, at))]
            meanings = [m for cell in cells if (m := matcher.of_cell(cell)) and m.fit is Fit.SURE]
            keys = [m.key for m in meanings if m.key in sought.monthly and not m.when]
            if sought.main in keys and len(keys) * 3 >= len(cells):
                return at
    return None


def labelled_lines(
    block: Block, label_at: int | None, keys: Sequence[int], sought: Sought, matcher: Matcher
) -> tuple[list[RoomRows], list[int]]:
    """With the rows whose label is not understood."""
    if label_at is None:
        return [], []
    lines: list[RoomRows] = []
    unread, named_in, before = [], -1, -1
    for row in block.body.data:
        own = [block.cell(row, at) for at in keys]
        continues = named_in >= 0 and (
            all(not cell or cell in DITTOS for cell in own)
            or own == [block.cell(named_in, at) for at in keys]
        )
        if continues and not any(own) and any(before < total < row for total in block.body.totals):
            continue  # a total's own second row
        named_in, before = named_in if continues else row, row
        label = block.cell(row, label_at)
        meaning = matcher.of_cell(label)
        if label and not (meaning and meaning.fit is Fit.SURE and meaning.key in sought.monthly):
            unread.append(row)
            continue
        key, commodity = (meaning.key, meaning.commodity) if meaning else (sought.main, "")
        last = lines[-1] if lines and lines[-1].named_in == named_in else None
        if not last or key in last.rows or commodity not in ("", last.commodity):
            lines.append(last := RoomRows(row, named_in, commodity))
        last.rows[key] = row
    return lines, unread


class RecordMaker:
    """For one group of columns. `given` is what holds for all of its rows."""

    def __init__(
        self, block: Block, group: Group, given: dict[str, str], sought: Sought, spreads: bool
    ) -> None:
        self._block, self._group, self._given, self._sought = block, group, given, sought
        self._positions = list(group.positions.items())
        self._width = max(group.positions.values(), default=0) + 1
        self._above: dict[str, str] = {}
        self._pieces_above: dict[str, list[str]] = {}
        self.faults: list[Remark] = []
        self._names = {key: names for key, names in sought.named.items() if key in group.positions}
        own = sought.monthly if spreads else frozenset()
        self._telling = [c.key for c in sought.columns if c.key in own and c.key != DAY and not c.is_check]
        """In a sheet that spreads across, a group with none of these is just not filled in yet."""

    def plain(self) -> Iterator[tuple[int, dict[str, str]]]:
        rows, width, positions = self._block.rows, self._width, self._positions
        for at in self._block.body.data:
            row = rows[at] if len(rows[at]) >= width else rows[at] + ("",) * width
            cells = {key: row[position].strip() for key, position in positions}
            if self._finish(at, cells):
                yield at, cells

    def labelled(self, lines: Sequence[RoomRows]) -> Iterator[tuple[RoomRows, dict[str, str]]]:
        cell, main = self._block.cell, self._sought.main
        for line in lines:
            cells = {key: cell(line.row, at) or cell(line.named_in, at) for key, at in self._positions}
            if line.commodity:  # another meter shares only the room and the day with the row above
                cells |= {
                    key: cell(line.row, at) for key, at in self._positions if key in self._sought.metered
                }
                cells[COMMODITY] = line.commodity
            if (at := self._group.positions.get(main)) is not None:
                cells |= {main: ""} | {key: cell(row, at) for key, row in line.rows.items()}
            if self._finish(line.row, cells):
                yield line, cells

    def _finish(self, row: int, cells: dict[str, str]) -> bool:
        """Whether there is a record."""
        for key, further in self._group.continued.items():
            pieces = [cells[key], *(self._block.cell(row, at) for at in further)]
            is_date = self._sought.column(key).content is Content.DATE and further
            cells[key] = self._joined_date(key, pieces) if is_date else " ".join(filter(None, pieces))
        if not DITTOS.isdisjoint(cells.values()):
            cells |= {key: self._repeated(row, key, text) for key, text in cells.items() if text in DITTOS}
        if not any(cells.values()):
            return False
        self._above = cells if all(cells.values()) else self._above | {k: t for k, t in cells.items() if t}
        if self._telling and all(_is_blank(cells.get(key, "")) for key in self._telling):
            return False
        for key, names in self._names.items():
            cells[key] = names.get(fold(cells[key]), cells[key]) if cells[key] else ""
        for key, text in self._given.items():
            if not cells.get(key) and not (key == MONTH and cells.get(DAY)):
                cells[key] = text
        return True

    def _joined_date(self, key: str, pieces: list[str]) -> str:
        """A cash book writes the year and the month only where they change."""
        above = self._pieces_above.get(key, [""] * len(pieces))
        own = [old if new in DITTOS else new.rstrip("年月日") for old, new in zip(above, pieces, strict=True)]
        first = next((at for at, piece in enumerate(own) if piece), len(own))
        # Where the rest runs backwards, as from 12 to 1, the blank hides a change.
        if own[-1] and _in_order(own[first:]) >= _in_order(above[first:]):
            own[:first] = above[:first]
        if own[-1]:
            self._pieces_above[key] = own
        return "/".join(filter(None, own))

    def _repeated(self, row: int, key: str, mark: str) -> str:
        if key not in self._above:
            message = _("There is nothing above for “{text}” to repeat. Write the value.", text=mark)
            spot = Spot(self._block.sheet, row, self._group.positions.get(key))
            self.faults.append(Remark(Verdict.FAULT, message, spot, key))
        return self._above.get(key, "")


def _in_order(pieces: Sequence[str]) -> list[str]:
    return [fold(piece).zfill(4) for piece in pieces]


def _is_blank(text: str) -> bool:
    return not text or (not text[0].isdigit() and (is_dash(text) or is_vacancy(text)))
