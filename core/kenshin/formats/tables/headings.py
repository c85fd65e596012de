"""Finding a table's header, which may be several rows deep."""

import re
from collections.abc import Sequence

from msgspec import Struct

from kenshin.formats.tables import qualifiers
from kenshin.formats.tables.headers import fold, split_notes
from kenshin.formats.tables.meanings import Fit, Heading, Matcher
from kenshin.formats.tables.reader import Sheet
from kenshin.formats.tables.sought import Content, Sought
from kenshin.formats.tables.titles import is_sentence, labelled_values
from kenshin.formats.tables.whens import take_whens, whole_when

HEADER_DEPTH = 50
"""How far down a sheet its header may stand."""

_MOST_ROWS_BESIDE = 2
_ADEQUATE = 0.6
_TITLE_LIKE = re.compile(r"[:：0-9０-９]|[表票簿帳]$|一覧|リスト|.{13}")


class Header(Struct, frozen=True):
    top: int
    anchor: int
    """The row that holds most of the names."""
    bottom: int
    headings: tuple[Heading, ...]


def is_period(cell: str) -> bool:
    whens, rest = take_whens(split_notes(cell)[0])
    return bool(whole_when(cell.strip()) or (whens and rest in ("", "検針")))


def _is_unit(cell: str) -> bool:
    return any(qualifiers.take_unit(word) == (word, "") != ("", "") for word in split_notes(cell))


def _cell(row: Sequence[str], at: int) -> str:
    return row[at].strip() if at < len(row) else ""


class HeaderFinder:
    def __init__(self, sheet: Sheet, sought: Sought, matcher: Matcher, chosen: dict[str, str]) -> None:
        self._sheet, self._rows = sheet, sheet.rows
        self._sought, self._matcher, self._chosen = sought, matcher, chosen
        self._keys = sought.keys_of(Content.KEY)
        self._required = {column.key for column in sought.columns if column.required}

    def score(self, row: Sequence[str]) -> tuple[bool, bool, int]:
        """Whether it names all that is required, and a key; and how many columns."""
        meanings = (self._matcher.of_cell(cell) for cell in row if cell)
        found = {(m.key, m.when) for m in meanings if m and m.fit >= Fit.MEASURE}
        if self._chosen:
            found |= {(key, None) for cell in row if cell and (key := self._chosen.get(fold(cell)))}  # type: ignore[misc]
        keys = {key for key, _when in found}
        return self._required <= keys, not self._keys.isdisjoint(keys), len(found)

    def first(self) -> Header:
        """Of the rows that are about as good as the best, the uppermost. However poor."""
        scores = {at: self.score(row) for at, row in enumerate(self._rows[:HEADER_DEPTH]) if any(row)}
        *best, most = max(scores.values(), default=(False, False, 0))
        good = (at for at, (*has, count) in scores.items() if has == best and count >= most * _ADEQUATE)
        if not most:  # nothing is understood, so the widest row is the likeliest
            return self.at(max(scores, key=lambda at: sum(map(bool, self._rows[at])), default=0))
        return self.at(next(good))

    def at(self, anchor: int, floor: int = 0) -> Header:
        """With the rows that belong to it, from `floor` on."""
        top = bottom = anchor
        while top > max(floor, anchor - _MOST_ROWS_BESIDE) and self._is_above(top - 1, anchor):
            top -= 1
        while bottom < min(len(self._rows) - 1, anchor + _MOST_ROWS_BESIDE) and self._is_below(
            bottom + 1, anchor
        ):
            bottom += 1
        band = self._rows[top : bottom + 1]
        width = max(map(len, band), default=0)
        layers = [self._spread(at, bottom, width) for at in range(top, top + len(band))]
        stacks = (tuple(dict.fromkeys(filter(None, cells))) for cells in zip(*layers, strict=True))
        return Header(top, anchor, bottom, tuple(map(Heading, stacks)))

    def _is_above(self, at: int, anchor: int) -> bool:
        """Whether the row groups the columns, and is no title."""
        row = self._rows[at]
        filled = [position for position, cell in enumerate(row) if cell.strip()]
        first = next((position for position, cell in enumerate(self._rows[anchor]) if cell.strip()), 0)
        if not filled or is_sentence(row) or any(labelled_values(row, self._sought, self._matcher)):
            return False
        if len(filled) == 1 and filled[0] <= first:
            return filled[0] < first and bool(self._matcher.named_by(row[filled[0]]))
        return not any(
            _TITLE_LIKE.search(row[p].strip())
            and not is_period(row[p])
            and not self._matcher.named_by(row[p])
            for p in filled
        ) and not (len(filled) == 1 and whole_when(row[filled[0]].strip()).day)

    def _is_below(self, at: int, anchor: int) -> bool:
        """Whether the row subdivides the columns or gives their units, and is no data."""
        row, names = self._rows[at], self._rows[anchor]
        filled = {position: cell.strip() for position, cell in enumerate(row) if cell.strip()}
        if not filled:
            return False
        if all(_is_unit(cell) or fold(cell).strip("()") in ("単位", "-") for cell in filled.values()):
            return any(map(_is_unit, filled.values()))
        understood = 0
        for position, cell in filled.items():
            above = _cell(names, position)
            meaning = self._matcher.meaning(Heading((above, cell) if above else (cell,)))
            is_word = bool(self._matcher.named_by(cell)) or _is_unit(cell) or self._is_piece(cell)
            if cell == above or is_word:
                understood += 1
            elif is_period(cell):
                if not self._sought.main or self._matcher.named_by(above) not in ("", self._sought.main):
                    return False
                understood += 1
            elif any(map(str.isdigit, cell)) or (meaning and meaning.key in self._keys and meaning.odd):
                return False
            elif qualifiers.take_commodity(fold(cell))[0] or qualifiers.another_thing(fold(cell)):
                understood += "計" not in cell
            elif qualifiers.another_measure(fold(cell)) or (
                meaning and meaning.fit is Fit.SURE and meaning.key != self._matcher.named_by(above)
            ):
                understood += 1
        is_labelled = self._matcher.named_by(next(iter(filled.values()))) in self._sought.stated
        return understood * 3 >= len(filled) > 0 < understood and not (
            is_labelled and any(map(is_period, row))
        )

    def _is_piece(self, cell: str) -> bool:
        return any(fold(cell) in piece for column in self._sought.columns for piece in column.pieces)

    def _spread(self, at: int, bottom: int, width: int) -> list[str]:
        """A row's cells, each over all the columns that it heads."""
        cells = [_cell(self._rows[at], position) for position in range(width)]
        merges = [merge for merge in self._sheet.merged if merge.top == at and merge.left < width]
        for merge in merges:
            for position in range(merge.left + 1, min(merge.right + 1, width)):
                cells[position] = cells[merge.left]
        if at == bottom or any(merge.right > merge.left for merge in merges):
            return cells
        # A CSV file has lost its merges. What is left of one is a gap above further subheadings.
        lower = self._rows[at + 1]
        tall = {merge.left for merge in self._sheet.merged if merge.top < at <= merge.bottom}
        for position in range(1, width):
            if (
                position not in tall
                and not cells[position]
                and _cell(lower, position)
                and _cell(lower, position - 1)
            ):
                is_year = is_period(cells[position - 1]) and is_period(lower[position])
                ends = is_year or (
                    qualifiers.another_thing(cells[position - 1]) and self._is_vital(lower, position)
                )
                cells[position] = "" if ends else cells[position - 1]
        return cells

    def _is_vital(self, row: Sequence[str], position: int) -> bool:
        """The only column of an item that the table needs, which a heading such as 保証人 cannot reach to."""
        keys = [self._matcher.named_by(cell) for cell in row]
        return keys[position] in self._required | self._keys and keys.count(keys[position]) == 1
