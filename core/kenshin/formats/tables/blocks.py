"""The tables on a sheet: one under another, side by side, or with sections."""

from collections.abc import Container, Iterator, Sequence

from msgspec import Struct
from msgspec.structs import replace

from kenshin.formats.tables.bodies import Body, BodyScanner, Row
from kenshin.formats.tables.headers import fold
from kenshin.formats.tables.headings import Header, HeaderFinder, is_period
from kenshin.formats.tables.meanings import Fit, Matcher, Meaning, heading_ids
from kenshin.formats.tables.placeholders import DITTOS
from kenshin.formats.tables.reader import Sheet
from kenshin.formats.tables.sought import DAY, Content, Sought
from kenshin.formats.tables.titles import Title, read_title


class Block(Struct, frozen=True):
    """A header, with the title above it and the rows below."""

    sheet: int
    rows: Sequence[Row]
    """Of the whole sheet, with merged cells filled and the neighbouring tables' cells blank."""
    header: Header
    meanings: dict[int, Meaning]
    title_rows: Sequence[int]
    title: Title
    """What its own title says, and the first title of the sheet."""
    body: Body

    @property
    def keys(self) -> set[str]:
        return {meaning.key for meaning in self.meanings.values() if meaning.fit >= Fit.MEASURE}

    def has_any(self, keys: Container[str]) -> bool:
        """Whether a column of these items has a filled cell."""
        own = [at for at, meaning in self.meanings.items() if meaning.key in keys]
        return any(self.cell(row, at) for at in own for row in self.body.data)

    def cell(self, row: int, position: int) -> str:
        cells = self.rows[row]
        return cells[position].strip() if position < len(cells) else ""


def _filled_down(sheet: Sheet, below: int) -> Sequence[Row]:
    """A row that holds nothing of its own stays blank, so a record that is two rows tall counts once."""
    tall = [merge for merge in sheet.merged if merge.bottom > merge.top > below]
    rows = list(sheet.rows) if tall else []
    for merge in tall:
        for at in range(merge.top + 1, min(merge.bottom + 1, len(rows))):
            if any(sheet.rows[at]) and merge.left < len(rows[at]):
                rows[at] = (*rows[at][: merge.left], rows[merge.top][merge.left], *rows[at][merge.left + 1 :])
    return rows or sheet.rows


def _folds(sheet: Sheet, header: Header, sought: Sought, matcher: Matcher) -> list[int]:
    """Where each run of columns begins, if a long list is folded into several with the same header."""
    names = [fold(cell) for cell in sheet.rows[header.anchor]]
    keys = sought.keys_of(Content.KEY)
    first = next((at for at, name in enumerate(names) if name and matcher.named_by(name) in keys), 0)
    starts = [
        at for at in range(len(names) - 1) if names[at] and names[at : at + 2] == names[first : first + 2]
    ]
    if len(starts) < 2 or names[first] == names[first + 1]:
        return []
    lead = 0
    while (
        lead < first
        and names[first - lead - 1] == names[starts[1] - lead - 1]
        and starts[1] - lead - 1 > first + 1
    ):
        lead += 1
    return [first - lead, *(start - lead for start in starts[1:])]


def _months(header: Header, sought: Sought, matcher: Matcher) -> list[int]:
    """The same for a ledger that repeats its columns, a date among them, under each month."""
    months: dict[str, dict[int, str]] = {}
    for at, heading in enumerate(header.headings if not sought.main else ()):
        if len(heading.cells) > 1 and is_period(heading.cells[0]):
            months.setdefault(heading.cells[0], {})[at] = matcher.named_by(heading.cells[-1])
    return [min(own) for own in months.values()] if all(DAY in m.values() for m in months.values()) else []


def _panes(sheet: Sheet, header: Header, sought: Sought, matcher: Matcher) -> list[Sheet]:
    """Each run of columns becomes a sheet, with the columns that stand before the first."""
    edges = _folds(sheet, header, sought, matcher) or _months(header, sought, matcher)
    if len(edges) < 2:
        return [sheet]

    def pane(left: int, right: int | None) -> Sheet:
        gap = ("",) * (left - edges[0])
        cut = (
            (*row[: edges[0]], *gap, *row[left:right]) if len(row) > left else ()
            for row in sheet.rows[header.top :]
        )
        return replace(sheet, rows=(*sheet.rows[: header.top], *cut))

    return [pane(left, right) for left, right in zip(edges, (*edges[1:], None), strict=True)]


def _by_their_words(block: Block, sought: Sought, chosen: Container[str]) -> dict[int, Meaning]:
    """The one column that holds nothing but 課税 and 非課税 is the tax class, whatever its header."""
    found, known = {}, block.keys
    for column in (column for column in sought.columns if column.words and column.key not in known):
        fitting = [
            at
            for at, id_ in enumerate(heading_ids(block.header.headings))
            if at not in block.meanings and id_ not in chosen
            if (texts := {block.cell(row, at) for row in block.body.data} - {"", *DITTOS})
            and texts <= column.words
        ]
        if len(fitting) == 1:
            found[fitting[0]] = Meaning(column.key, Fit.SURE)
    return found


def find_blocks(
    index: int, sheet: Sheet, sought: Sought, matcher: Matcher, chosen: dict[str, str], anchor: int | None
) -> Iterator[Block]:
    """`anchor` is the row of the header, if the clerk has said."""
    finder = HeaderFinder(sheet, sought, matcher, chosen)
    header = finder.first() if anchor is None else finder.at(anchor)
    for pane in _panes(sheet, header, sought, matcher):
        yield from _stacked(
            index, pane, HeaderFinder(pane, sought, matcher, chosen), header.anchor, sought, matcher, chosen
        )


def _stacked(
    index: int,
    sheet: Sheet,
    finder: HeaderFinder,
    anchor: int,
    sought: Sought,
    matcher: Matcher,
    chosen: dict[str, str],
) -> Iterator[Block]:
    header = finder.at(anchor)
    rows, start = _filled_down(sheet, header.bottom), header.bottom + 1
    title_rows, title = [at for at in range(header.top) if any(rows[at])], Title()
    while True:
        meanings = matcher.meanings(header.headings, chosen)
        body = BodyScanner(sought, matcher, meanings).scan(rows, start)
        title = read_title([rows[at] for at in title_rows], sought, matcher).within(title)
        block = Block(index, rows, header, meanings, title_rows, title, body)
        meanings |= _by_their_words(block, sought, chosen)
        if body.end == len(rows):
            yield block
            return
        # What follows the last row of figures is the next table's title.
        floor = max([start - 1, *body.data[-1:], *body.totals[-1:]]) + 1
        if body.has_header_next:
            header = finder.at(body.end, floor)
            start, last = header.bottom + 1, header.top
        else:
            start = last = body.end + 1
        title_rows = [at for at in range(floor, last) if any(rows[at])]
        kept = {name: [at for at in getattr(body, name) if at < floor] for name in ("notes", "stating")}
        yield replace(block, body=replace(body, **kept))
