"""What a bank's table says twice: its count, its total and its running balance."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.formats.bank.csv_columns import Columns, Item
from kenshin.formats.bank.csv_lines import StatementLine
from kenshin.formats.tables.values import narrow

_STATED_COUNT = re.compile(r"明細件数: ?([0-9]{1,9})")


def check_count(preamble: Sequence[Sequence[str]], count: int) -> None:
    for row, cells in enumerate(preamble, 1):
        if (stated := _STATED_COUNT.match(narrow("".join(cells)))) and int(stated[1]) != count:
            message = _(
                "The file says it has {stated} items, but it has {count}. "
                "Download the whole file from the bank again.",
                stated=int(stated[1]),
                count=count,
            )
            raise Refused(Problem(message, row=row))


def _steps(lines: Sequence[StatementLine]) -> Iterator[tuple[StatementLine, int, int]]:
    """Each line that shows a balance, with how far that has moved and how far the amounts move it."""
    last: dict[str, int] = {}
    moved: dict[str, int] = {}
    for line in lines:
        account, (paid_in, paid_out) = line.text(Item.ACCOUNT), line.in_and_out()
        change = (paid_in - paid_out) * (-1 if line.is_struck_out and min(paid_in, paid_out) >= 0 else 1)
        moved[account] = moved.get(account, 0) + change
        if (balance := line.yen(Item.BALANCE)) is not None:
            if account in last:
                yield line, balance - last[account], moved[account]
            last[account], moved[account] = balance, 0


def _best_steps(lines: Sequence[StatementLine]) -> list[tuple[StatementLine, int, int]]:
    """The dates do not show which way a single day runs."""
    orders = (
        [lines, lines[::-1]]
        if all(a.text(Item.DAY) == b.text(Item.DAY) for a, b in pairwise(lines))
        else [lines]
    )
    return min((list(_steps(order)) for order in orders), key=lambda steps: sum(a != b for _l, a, b in steps))


def check_ways(lines: Sequence[StatementLine], columns: Columns) -> None:
    """Refuse a table whose withdrawals would be booked as payments. `lines` are oldest first."""
    steps = _best_steps(lines)
    against = [line for line, actual, stated in steps if stated > 0 and actual == -stated]
    if against and len(against) >= sum(stated > 0 and actual == stated for _line, actual, stated in steps):
        message = _(
            "This amount is read as money that came in, but the balance falls by it. "
            "Choose the columns for money in and money out again."
        )
        raise Refused(Problem(message, Item.PAID_IN, row=against[0].row))
    is_told = columns[Item.PAID_IN] or columns[Item.DIRECTION] or columns.plus_is_in
    is_shown = any(line.in_and_out()[1] for line in lines) or (steps and all(a == b for _l, a, b in steps))
    if lines and not (is_told or is_shown):
        message = _(
            "The file does not show which amounts came in. If all of them did, choose that column as 入金額 "
            "in the window, or rename its header so."
        )
        raise Refused(Problem(message, Item.PAID_IN))


def balance_doubts(lines: Sequence[StatementLine]) -> Iterator[Problem]:
    """Where the balance rose by more than the lines account for, a payment may be missing."""
    has_withdrawals = any(line.in_and_out()[1] for line in lines)
    for line, actual, stated in _best_steps(lines):
        # A list of deposits alone leaves out what lowered the balance.
        if actual > stated or (actual < stated and has_withdrawals):
            message = _(
                "The balance moves by {actual:,} yen here, but the amounts come to {stated:,} yen. "
                "A row may be missing or altered: check it against the passbook.",
                actual=actual,
                stated=stated,
            )
            yield Problem(message, Item.BALANCE, row=line.row)


def total_doubts(lines: Sequence[StatementLine], totals: Sequence[StatementLine]) -> Iterator[Problem]:
    """Several totals are those of parts, which a table does not mark out."""
    if len(totals) != 1 or any(line.is_struck_out for line in lines):
        return
    try:
        stated = totals[0].yen(Item.PAID_IN)
    except Refused:
        return
    if stated is not None and stated != (total := sum(line.in_and_out()[0] for line in lines)):
        message = _(
            "The total says {stated:,} yen came in, but the rows come to {total:,} yen. "
            "A row may be missing or altered: check it against the passbook.",
            stated=stated,
            total=total,
        )
        yield Problem(message, Item.PAID_IN, row=totals[0].row)
