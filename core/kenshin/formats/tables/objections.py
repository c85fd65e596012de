"""What the unread cells of a table, and the way it is written, say against what is read."""

import re
from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal

from kenshin.base.i18n import _
from kenshin.formats.tables.blocks import Block
from kenshin.formats.tables.bodies import figure
from kenshin.formats.tables.headers import fold
from kenshin.formats.tables.meanings import Fit, heading_ids
from kenshin.formats.tables.remarks import Remark, Reply, Spot, Verdict
from kenshin.formats.tables.sheets import Sheet
from kenshin.formats.tables.sought import SheetColumn, Sought
from kenshin.formats.tables.values import excerpt

_CANCELLED = "取り?消し?|削除|無効|キャンセル|重複"
_RESULT, _FAILED = re.compile("(振替|引落し?|収納)結果"), re.compile("[1-9]|[×✕否]|ng|不可")
"""A bank's code for a debit that went through is 0."""
_LONGEST_WORD = 30
_TAX = re.compile("消費税|税額")
_TAX_SHARE = Decimal("0.1")


def voiding_marks(block: Block, sheet: Sheet, read: Collection[int], sought: Sought) -> dict[int, Remark]:
    """By row: a struck-out cell, or a word such as 取消 that is all of an unread one."""
    words = re.compile(rf"\W*({'|'.join((_CANCELLED, *sought.voiding))})(済み?)?\W*")
    data, headings, marks = block.body.data, block.header.headings, {}
    for at in (at for at in range(max((len(block.rows[row]) for row in data), default=0)) if at not in read):
        is_result = at < len(headings) and bool(_RESULT.search(headings[at].label))
        texts = {text for text in {block.cell(row, at) for row in data} if 0 < len(text) < _LONGEST_WORD}
        found = {t for t in texts if words.fullmatch(fold(t)) or (is_result and _FAILED.fullmatch(fold(t)))}
        for row in (row for row in data if block.cell(row, at) in found) if found else ():
            message = _(
                "The row says “{text}”, and would be imported like any other. "
                "If it does not count, leave it out or delete it.",
                text=block.cell(row, at),
            )
            marks[row] = Remark(Verdict.QUESTION, message, Spot(block.sheet, row, at))
    for row, at in sorted(sheet.struck, reverse=True):
        if at in read and block.body.holds(row) and (text := block.cell(row, at)):
            message = _(
                "“{text}” is struck out, and would be imported like any other. "
                "If its row does not count, leave it out or delete it.",
                text=excerpt(text),
            )
            marks[row] = Remark(Verdict.QUESTION, message, Spot(block.sheet, row, at))
    return marks


def tax_beside(block: Block, at: int, column: SheetColumn, unread: Sequence[int]) -> Iterator[Remark]:
    """An amount is before tax if a column of tax holds a tenth of it. With tax, that is an eleventh."""
    headings, ids = block.header.headings, heading_ids(block.header.headings)
    is_chosen = at in block.meanings and block.meanings[at].fit is Fit.CHOSEN
    for tax_at in (other for other in unread if _TAX.search(headings[other].label) and not is_chosen):
        for row in (block.rows[index] for index in block.body.data):
            amount, tax = figure(row, at), figure(row, tax_at)
            if amount and tax and _is_added(tax, amount):
                message = _(
                    "“{header}” seems to be before tax, since “{tax}” is added to it. "
                    "The book takes amounts with tax: choose that column, or add the tax.",
                    header=excerpt(headings[at].label),
                    tax=excerpt(headings[tax_at].label),
                )
                sums = {ids[p]: excerpt(headings[p].label) for p in unread if figure(row, p) == amount + tax}
                replies = tuple(
                    Reply(_("It is “{header}”", header=label), {ids[at]: "", id_: column.key})
                    for id_, label in sums.items()
                )
                yield Remark(Verdict.QUESTION, message, Spot(block.sheet, None, at), column.key, replies)
                return


def _is_added(tax: Decimal, amount: Decimal) -> bool:
    return abs(tax - amount * _TAX_SHARE) < 1 <= abs(tax - amount * _TAX_SHARE / (1 + _TAX_SHARE))
