"""Accounting for the cells that are not read: other columns, notes, and totals."""

import re
from bisect import bisect
from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from itertools import chain, pairwise

from kenshin.base.i18n import _
from kenshin.base.japanese import number
from kenshin.formats.tables.blocks import Block
from kenshin.formats.tables.bodies import figure, is_key_like, sums_above
from kenshin.formats.tables.placeholders import is_dash
from kenshin.formats.tables.reader import column_letters
from kenshin.formats.tables.remarks import Remark, Spot, Verdict
from kenshin.formats.tables.titles import is_sentence
from kenshin.formats.tables.values import excerpt

_SHOWN = 10
_NO_SUM = re.compile("平均|最[大小]")


def row_text(row: Sequence[str]) -> str:
    return excerpt(" ".join(dict.fromkeys(cell.strip() for cell in row if cell.strip())))


def unread_columns(block: Block, read: Collection[int], is_turned: bool) -> Iterator[Remark]:
    data, headings = block.body.data, block.header.headings
    for at in range(max((len(block.rows[row]) for row in data), default=0)):
        if at in read or all(not (cell := block.cell(row, at)) or is_dash(cell) for row in data):
            continue
        spot, label = Spot(block.sheet, None, at), headings[at].label if at < len(headings) else ""
        if at <= min(read, default=0) and _counts_rows([block.cell(row, at) for row in data]):
            yield Remark(Verdict.UNDERSTOOD, _("Running numbers"), spot)
        elif label:
            yield Remark(
                Verdict.LEFT_OUT, _("The column “{header}” is not read.", header=excerpt(label)), spot
            )
        else:
            texts = row_text([block.cell(row, at) for row in data[:_SHOWN]])
            message = _("“{text}” has no header, and is not read.", text=texts)
            if not is_turned:
                message = _("Column {letter} has no header, and is not read.", letter=column_letters(at))
            yield Remark(Verdict.LEFT_OUT, message, spot)


def _counts_rows(cells: Sequence[str]) -> bool:
    is_numbers = all(cell.isdecimal() and len(cell) < 8 for cell in cells)
    return (
        is_numbers
        and all(int(b) == int(a) + 1 for a, b in pairwise(cells))
        and int(cells[0]) <= len(cells) + 1
    )


def notes(block: Block) -> Iterator[Remark]:
    above = [row for row in block.title_rows if is_sentence(block.rows[row])]
    for row in (*above, *block.body.notes):
        text = row_text(block.rows[row])
        if text == "以上" or is_dash(text):
            yield Remark(Verdict.UNDERSTOOD, _("The end of the table"), Spot(block.sheet, row))
        else:
            yield Remark(
                Verdict.LEFT_OUT, _("“{text}” is a note, and is not read.", text=text), Spot(block.sheet, row)
            )


def totals(
    block: Block,
    others: Sequence[Block],
    numbers: dict[int, str],
    keys: Sequence[int],
    hidden: Collection[int],
) -> Iterator[Remark]:
    """Each total against the rows that it adds up.

    `others` are the sheet's tables before this one, and `numbers` the columns of figures with their keys.
    """
    if not block.body.totals:
        return
    beside = [other for other in others if other.rows is not block.rows]
    runs = [run for each in (*others, block) if each.rows is block.rows for run in _runs(each)]
    for count, row in enumerate(block.body.totals, len(runs) - len(block.body.totals)):
        yield Remark(Verdict.UNDERSTOOD, _("A total"), Spot(block.sheet, row))
        above = runs[:count] if any(runs[:count]) else [block.body.data]
        # A sum may skip the hidden rows, or those of no room, such as the master meter.
        shown = [[at for at in run if at not in hidden] for run in above]
        keyed = [[at for at in run if any(is_key_like(block.cell(at, key)) for key in keys)] for run in above]
        for at, key in () if _NO_SUM.search("".join(block.rows[row])) else numbers.items():
            if (stated := figure(block.rows[row], at)) is None or not any(above):
                continue
            sums = (total for part in (above, shown, keyed) for total in sums_above(block.rows, part, at))
            first, folded = next(sums), sum(_sum_of(other, key) for other in beside)
            if all(abs(stated - total) >= 1 for total in chain([first, first + folded], sums)):
                message = _(
                    "The total is {stated}, but the rows add up to {actual}. "
                    "Check for a missing or a changed row.",
                    stated=number(stated),
                    actual=number(first),
                )
                yield Remark(Verdict.WARNING, message, Spot(block.sheet, row, at), key)


def _sum_of(block: Block, key: str) -> Decimal:
    positions = [at for at, meaning in block.meanings.items() if meaning.key == key][:1]
    return Decimal(sum(figure(block.rows[row], at) or 0 for at in positions for row in block.body.data))


def _runs(block: Block) -> Iterator[list[int]]:
    """The rows of data before each total, and those after the last."""
    data = block.body.data
    edges = [0, *(bisect(data, total) for total in block.body.totals), len(data)]
    return (data[start:end] for start, end in pairwise(edges))
