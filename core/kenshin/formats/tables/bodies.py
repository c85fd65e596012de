"""Telling a table's data from its totals, notes and signatures, by their place and shape."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal

from msgspec import Struct, field

from kenshin.formats.tables.cells import BadValue, parse_decimal
from kenshin.formats.tables.headers import bare, fold, is_aside
from kenshin.formats.tables.meanings import Fit, Matcher, Meaning
from kenshin.formats.tables.sought import Content, Sought
from kenshin.formats.tables.titles import is_sentence, read_title
from kenshin.formats.tables.values import narrow

Row = tuple[str, ...]

_KEY_LIKE = re.compile(r"[!-9;-~]+(?: ?(?:号室|号|室))?")
_FIGURE = re.compile(r"[-▲△(¥\\ ]*[0-9][0-9,.]*\D{0,4}")
_TOTAL = re.compile(
    r"(.*[合小総累]|.*[階棟日週月年度期f]|.*[0-9])?計(金額|額|[0-9]+[件戸室名])?|(sub|grand)?total|.*平均値?|(月間?|日)?最[大小]値?"
)
_COUNT = re.compile(r"計?[0-9]+(件|戸|名|部屋|世帯)")
_LONGEST_LABEL = 100
_LONGEST_SECTION = 20


class Body(Struct):
    """Rows by their index in the sheet."""

    end: int
    """Where the next header or section begins, or the sheet ends."""
    data: list[int] = field(default_factory=list)
    totals: list[int] = field(default_factory=list)
    notes: list[int] = field(default_factory=list)
    stating: list[int] = field(default_factory=list)
    """Such as a row of reading days."""
    has_header_next: bool = False

    def holds(self, row: int | None) -> bool:
        """Whether it is a row of data."""
        at = bisect_left(self.data, -1 if row is None else row)
        return self.data[at : at + 1] == [row]


def is_key_like(cell: str) -> bool:
    return bool(_KEY_LIKE.fullmatch(narrow(cell))) and cell.upper() != "TOTAL"


class BodyScanner:
    def __init__(self, sought: Sought, matcher: Matcher, meanings: dict[int, Meaning]) -> None:
        self._sought, self._matcher = sought, matcher
        known = {at: sought.column(m.key).content for at, m in meanings.items() if m.fit >= Fit.MEASURE}
        self._known = known
        self._keys, self._dates, self._numbers = (
            [at for at in known if known[at] is content]
            for content in (Content.KEY, Content.DATE, Content.NUMBER)
        )

    def scan(self, rows: Sequence[Row], start: int) -> Body:
        body, loose = Body(len(rows)), []
        key = self._keys[0] if self._keys else None
        for at in range(start, len(rows)):
            row = rows[at]
            # Most rows have a number where their key is.
            cell = row[key] if key is not None and key < len(row) else ""
            if cell.isascii() and cell[-1:].isdigit() and "計" not in "".join(row):
                body.data.append(at)
                continue
            filled = {position: cell.strip() for position, cell in enumerate(row) if cell.strip()}
            if not filled:
                continue
            if self._is_total(filled):
                body.totals.append(at)
            elif self._is_header(filled):
                body.end, body.has_header_next = at, True
                break
            elif self._is_stating(filled, follows_data=body.data[-1:] == [at - 1]):
                body.stating.append(at)
            elif self._is_solid(filled):
                body.data.append(at)
            elif self._is_section(filled, rows[at + 1 : at + 3]):
                body.end = at
                break
            elif len(filled) == 1 or self._known.keys().isdisjoint(filled):
                body.notes.append(at)
            elif not is_aside(row):
                loose.append(at)
        self._place(loose, body, rows)
        if len(body.data) > 2 and self._is_bare_sum(rows, body.data):
            body.totals = sorted([*body.totals, body.data.pop()])
        return body

    def _place(self, loose: list[int], body: Body, rows: Sequence[Row]) -> None:
        """A row of mere words is data among the data, and a signature below it."""
        if not loose:
            return
        last = body.data[-1] if body.data else len(rows)
        usual = max((sum(map(bool, rows[at])) for at in body.data[:20]), default=0)
        for at in loose:
            is_apart = at > last + 1 or sum(map(bool, rows[at])) * 2 <= usual
            if at > last and (is_apart or is_sentence(rows[at])):
                body.notes.append(at)
            else:
                body.data.append(at)
                last = max(last, at)
        body.data.sort()
        body.notes.sort()

    def _is_bare_sum(self, rows: Sequence[Row], data: Sequence[int]) -> bool:
        """A last row that is nobody's, and holds what the others add up to."""
        last = rows[data[-1]]
        if any(cell.strip() for at, cell in enumerate(last) if at in self._known and at not in self._numbers):
            return False
        return any(figure(last, at) == next(sums_above(rows, [data[:-1]], at)) for at in self._numbers)

    def _is_solid(self, filled: dict[int, str]) -> bool:
        if not self._keys and any(any(map(str.isdigit, filled.get(at, ""))) for at in self._dates):
            return len(filled) > 1
        if any(is_key_like(filled[at]) for at in self._keys if at in filled):
            return True
        return any(_FIGURE.fullmatch(narrow(filled[at])) for at in self._numbers if at in filled) and (
            len(filled) > 1 or not is_sentence(list(filled.values()))
        )

    def _is_total(self, filled: dict[int, str]) -> bool:
        """A label in place of whose row it is, or in a row that is nobody's. A memo makes no total."""
        labels = {at for at, cell in filled.items() if is_total_label(cell)}
        if not labels or any(at in filled and at not in labels for at in self._dates):
            return False
        keys = [at for at in self._keys if at in filled and at not in labels]
        if not keys or not labels.isdisjoint(self._keys):
            return True
        # A customer's subtotal repeats the key, and lacks the date that every other row has.
        return bool(self._dates) and any(
            bare(filled[at]) in ("小計", "合計", "計") for at in labels & self._known.keys()
        )

    def _is_header(self, filled: dict[int, str]) -> bool:
        if any(
            is_key_like(filled[at]) and not self._matcher.named_by(filled[at])
            for at in self._keys
            if at in filled
        ):
            return False
        meanings = [m for cell in filled.values() if (m := self._matcher.of_cell(cell)) and m.fit is Fit.SURE]
        keys = self._sought.keys_of(Content.KEY)
        names_key = any(meaning.key in keys for meaning in meanings) or not self._keys
        return names_key and len(meanings) >= max(2, len(filled) / 3)

    def _is_stating(self, filled: dict[int, str], follows_data: bool) -> bool:
        at, label = next(iter(filled.items()))
        if follows_data and at not in self._keys and self._sought.main:
            return False  # one of a room's several rows
        is_label = self._matcher.named_by(narrow(label).partition(":")[0]) in self._sought.stated
        return is_label and not any(
            is_key_like(filled[key]) for key in self._keys if key in filled and key < at
        )

    def _is_section(self, filled: dict[int, str], below: Sequence[Row]) -> bool:
        """A short line that names the building, month or commodity of the rows under it."""
        text = next(iter(filled.values()))
        if (
            len(filled) > 1
            or len(text) > _LONGEST_SECTION
            or not any(sum(map(bool, row)) > 1 for row in below)
        ):
            return False
        title = read_title([(text,)], self._sought, self._matcher)
        is_plain = not re.search("[はをがに]|号室", text)
        return is_plain and bool(title.given or title.commodity or (title.when.month and not title.when.day))


def is_total_label(cell: str) -> bool:
    return len(cell) < _LONGEST_LABEL and bool(_TOTAL.fullmatch(bare(cell)) or _is_count(cell))


def _is_count(cell: str) -> bool:
    return bool(_COUNT.fullmatch(fold(cell)))


def figure(row: Row, at: int) -> Decimal | None:
    with suppress(BadValue):
        return parse_decimal(row[at].strip()) if at < len(row) and row[at].strip() else None
    return None


def sums_above(rows: Sequence[Row], runs: Sequence[Sequence[int]], at: int) -> Iterator[Decimal]:
    """What a total may add up: the last run of rows, or that and as many before it."""
    total = Decimal(0)
    for run in reversed(runs):
        if run:
            total += sum(figure(rows[index], at) or 0 for index in run)
            yield total
