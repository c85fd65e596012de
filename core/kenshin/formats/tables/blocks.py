"""The tables on a sheet: one under another, side by side, or with sections."""

from collections.abc import Iterator, Sequence

from msgspec import Struct
from msgspec.structs import replace

from kenshin.formats.tables.bodies import Body, BodyScanner, Row
from kenshin.formats.tables.headers import fold
from kenshin.formats.tables.headings import Header, HeaderFinder
from kenshin.formats.tables.meanings import Fit, Matcher, Meaning
from kenshin.formats.tables.reader import Sheet
from kenshin.formats.tables.sought import Content, Sought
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


def _panes(sheet: Sheet, header: Header, sought: Sought, matcher: Matcher) -> list[Sheet]:
    """A long list is often folded into columns, each with the same header. Each becomes a sheet."""
    names = [fold(cell) for cell in sheet.rows[header.anchor]]
    keys = sought.keys_of(Content.KEY)
    first = next((at for at, name in enumerate(names) if name and matcher.named_by(name) in keys), 0)
    starts = [
        at for at in range(len(names) - 1) if names[at] and names[at : at + 2] == names[first : first + 2]
    ]
    if len(starts) < 2 or names[first] == names[first + 1]:
        return [sheet]
    lead = 0
    while (
        lead < first
        and names[first - lead - 1] == names[starts[1] - lead - 1]
        and starts[1] - lead - 1 > first + 1
    ):
        lead += 1
    edges = [first - lead, *(start - lead for start in starts[1:])]

    def pane(left: int, right: int | None) -> Sheet:
        gap = ("",) * (left - edges[0])
        cut = (
            (*row[: edges[0]], *gap, *row[left:right]) if len(row) > left else ()
            for row in sheet.rows[header.top :]
        )
        return replace(sheet, rows=(*sheet.rows[: header.top], *cut))

    return [pane(left, right) for left, right in zip(edges, (*edges[1:], None), strict=True)]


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
