"""Where the items of a sheet of half hours are, and what its header and its title say of them."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date
from functools import cached_property
from itertools import pairwise

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.formats.intervals.days import Labels, Source
from kenshin.formats.intervals.measures import Measure, is_not_use, measure_in, rank_as_use, stated_measure
from kenshin.formats.intervals.times import Time, clock_time, slot_number
from kenshin.formats.tables import cells
from kenshin.formats.tables.answered import headless_signature
from kenshin.formats.tables.columns import HEADER_DEPTH, Layout, SheetColumn, guess_layout
from kenshin.formats.tables.headers import bare, fold
from kenshin.formats.tables.reader import Sheet, column_letters
from kenshin.formats.tables.values import narrow
from kenshin.formats.tables.whens import When, completed_day, take_whens

SOURCE_COLUMNS = (
    SheetColumn(
        "meter", "計器番号", ("メーター番号", "メータ番号", "計器ID", "メーターID", "計器No", "計器No.")
    ),
    SheetColumn("supply_point", "供給地点特定番号", ("供給地点番号", "地点番号")),
    SheetColumn("customer", "お客さま番号", ("顧客番号", "契約番号")),
    SheetColumn("room", "部屋番号", ("号室", "部屋")),
)
_DAYS = (
    "年月日 日時 計測日時 計測日 使用日 対象日 date "
    "開始日時 終了日時 計測年月日 計量日 取得日時 対象年月日 日"
)
_PIECES = (
    SheetColumn("year", "年（日付と別の列）", ("年",)),
    SheetColumn("month", "月（日付と別の列）", ("月",)),
    SheetColumn("minute", "分（時刻と別の列）", ("分",)),
)
_NAMED = (
    SheetColumn("day", "日付", tuple(_DAYS.split())),
    SheetColumn("time", "時刻", ("時間", "時間帯", "計測時刻", "開始時刻", "終了時刻", "time", "時限", "時")),
    SheetColumn("slot", "時刻コード", ("コマ", "コマ番号")),
    *SOURCE_COLUMNS,
    *_PIECES,
)
HALF_HOUR_COLUMNS = (
    *_NAMED[:3],
    SheetColumn("kwh", "使用量"),
    SheetColumn("first", "横に並ぶ48コマの先頭"),
    *SOURCE_COLUMNS,
    *_PIECES,
)

_FEWEST_TIMES = 12
_KIND_HEADERS = re.compile("区分|種別|種類|項目|単位|データ")
_ROOM = re.compile("[0-9]{1,4}|.*[室号]")


class SheetAnswers(Struct, frozen=True):
    """How the clerk wants a sheet to be read."""

    header_row: int
    positions: dict[str, int]
    labels: Labels | None = None
    measure: Measure | None = None


def time_columns(header: Sequence[str]) -> dict[int, Time]:
    """By position. Empty unless there are enough to make this a table of a row a day."""
    for read in (clock_time, slot_number):
        times = {at: time for at, cell in enumerate(header) if (time := read(cell))}
        if len(times) >= _FEWEST_TIMES:
            return times
    return {}


class Head:
    """A sheet's header, with the row of groups above it, the row of units below it, and the title."""

    def __init__(self, sheet: Sheet, row: int) -> None:
        self.sheet, self.row, self.names = sheet, row, sheet.rows[row]
        above, below = sheet.rows[row - 1] if row else (), (*sheet.rows[row + 1 : row + 2], ())[0]
        self.has_units = any(below) and not re.search(r"\d", "".join(below))
        """The row below gives units, or subdivides the columns."""
        if self.has_units:
            names = [*self.names, *[""] * (len(below) - len(self.names))]
            for at in range(1, len(below)):
                names[at] = names[at] or (below[at] and names[at - 1])
            self.names = tuple(names)
        has_groups = any(above) and not above[0].strip() and not re.search(r"[\d:：]", "".join(above))
        self.title = sheet.rows[: row - has_groups]
        groups = [""] * len(self.names)
        for at in range(len(self.names)) if has_groups else ():
            groups[at] = "".join(above[at : at + 1]).strip() or groups[at - 1]
        units = below if self.has_units else ()
        self.whole = [
            " ".join((groups[at], name, *units[at : at + 1])).strip() for at, name in enumerate(self.names)
        ]
        self.times = time_columns(self.names)

    def is_data(self, day_at: int) -> bool:
        """The sheet has no header, and the clerk has named its first row."""
        return self.names[day_at].isdecimal() or bool(headless_signature(self.sheet.rows, self.row))

    def guess(self) -> Layout:
        found = guess_layout([Sheet(self.sheet.name, (self.names,))], _NAMED)
        positions, doubts = dict(found.positions), list(found.doubts)
        free = (at for at in range(len(self.names)) if at not in positions.values())
        ranked = sorted((rank, at) for at in free if (rank := rank_as_use(self.names[at], self.whole[at])))
        if ranked and not self.times and not self.across(positions, meters=False):
            positions["kwh"] = ranked[0][1]
            if ranked[1:] and ranked[1][0] == ranked[0][0]:
                first, second = (f"{column_letters(at)}（{self.whole[at]}）" for _rank, at in ranked[:2])
                message = _(
                    "Either of columns {first} and {second} could be the use. "
                    "Choose one in the window, or delete the other.",
                    first=first,
                    second=second,
                )
                doubts.append(Problem(message, "kwh"))
        return Layout(0, self.row, positions, tuple(doubts))

    def across(self, positions: Mapping[str, int], meters: bool = True) -> dict[int, date | Source]:
        """Where the half hours run down, and each column is a day's or a meter's."""
        free = {at: name.strip() for at, name in enumerate(self.names) if at not in positions.values()}
        if "day" not in positions:
            return {at: day for at, name in free.items() if (day := self._day_in(name))}
        named = {at: name for at, name in free.items() if re.search(r"\d", name) and not is_not_use(name)}
        return {at: _source_in(name) for at, name in named.items()} if meters and len(named) > 1 else {}

    @property
    def heading(self) -> str:
        """All the words of the title and the sheet's name."""
        return narrow(" ".join((*map(" ".join, self.title), self.sheet.name)))

    @cached_property
    def when(self) -> When:
        whens = (when for word in self.heading.casefold().split() for when in take_whens(word)[0])
        first = next((when for when in whens if when.year), When())
        return When(first.year, first.month, fiscal=first.fiscal)

    def _day_in(self, name: str) -> date | None:
        with suppress(cells.BadValue):
            return cells.parse_date((not name.isdigit() and completed_day(name, self.when)) or name)
        return None

    def is_table(self, positions: Mapping[str, int]) -> bool:
        if self.times or "first" in positions or "kwh" in positions:
            return "day" in positions or bool(self.times and positions)
        return not positions.keys().isdisjoint(("day", "time", "slot")) and bool(self.across(positions))

    def kind_columns(self, used: Sequence[int]) -> list[int]:
        """Those that say for each row what it holds, such as 買電 or kW."""
        return [at for at, name in enumerate(self.names) if at not in used and _KIND_HEADERS.search(name)]

    def measure(self, values: Sequence[int], kinds: Sequence[str] = ()) -> tuple[Measure, str]:
        headers = [*(self.whole[at] for at in values), *filter(measure_in, kinds)]
        return stated_measure(headers, self.title)

    def stated_source(self) -> Source:
        """`計器番号：M101` above the table, in one cell or in two."""
        labels = {fold(name): c.key for c in SOURCE_COLUMNS for name in (c.header, *c.aliases)}
        given = {}
        for row in self.title:
            words = [word for cell in row for word in re.split(r"[:\s]+", narrow(cell)) if word]
            for label, value in pairwise(words):
                if (key := labels.get(fold(label))) and re.search(r"\d", value):
                    with suppress(cells.BadValue):
                        given[key] = cells.parse_identifier(value)
        return Source(**given)

    @property
    def signature(self) -> str:
        """The same in next month's file, unless that measures something else."""
        names = ("" if self._day_in(name) else fold(name) for name in self.whole)
        return "|".join((*filter(None, names), stated_measure((), self.title)[0]))


def _source_in(name: str) -> Source:
    text = re.sub(r"[(\[].*", "", narrow(name)).strip()
    try:
        return (
            Source(room=cells.parse_room(text))
            if _ROOM.fullmatch(bare(text))
            else Source(cells.parse_identifier(text))
        )
    except cells.BadValue:
        return Source(name)


def likeliest_head(sheet: Sheet) -> tuple[Head, Layout]:
    """The first row that heads a table of half hours; failing that, the one that names the most."""
    tried = []
    for row, names in enumerate(sheet.rows[:HEADER_DEPTH]):
        if any(names):
            head = Head(sheet, row)
            layout = head.guess()
            if head.is_table(layout.positions):
                return head, layout
            tried.append((head, layout))
    return max(
        tried,
        key=lambda each: (len(each[1].positions), sum(map(bool, each[0].names))),
        default=(Head(sheet, 0), Layout(0, 0, {})),
    )
