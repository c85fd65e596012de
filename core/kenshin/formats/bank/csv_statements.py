"""Incoming money from the CSV statements that banks offer for download."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.formats.bank.csv_checks import balance_doubts, check_count, check_ways, total_doubts
from kenshin.formats.bank.csv_columns import BIZSTATION_ALL, Columns, Item, columns_of
from kenshin.formats.bank.csv_lines import StatementLine
from kenshin.formats.bank.records import check_total, cut_short
from kenshin.formats.bank.transfers import Statement, withdrawals
from kenshin.formats.tables.placeholders import DITTOS
from kenshin.formats.tables.reader import column_letters
from kenshin.formats.tables.values import excerpt

Rows = Sequence[Sequence[str]]

_LONGEST_PREAMBLE = 40
_SAMPLE = 50


class UnknownColumns(Refused):
    """The headers do not say where the items are. Ask, and read the file again with the answer."""


def is_bizstation(rows: Rows) -> bool:
    return tuple(rows[0][:1]) == ("1",) and "全明細" in rows[0]


def read_bizstation(rows: Rows, today: date) -> Statement:
    """Each row starts with its role: 1 the account, 2 a movement, 9 the totals."""
    lines, unchecked = [], []
    is_complete = False
    for row, cells in enumerate(rows, 1):
        line, role = StatementLine(row, cells, BIZSTATION_ALL), "".join(cells[:1])
        if role == "2" and line.is_movement():
            lines.append(line)
            unchecked.append(line)
        elif role == "9":
            count, total = line.yen_at(2), line.yen_at(5)
            if count is None or total is None:
                raise cut_short()
            deposits = [amount for each in unchecked if (amount := each.yen(Item.PAID_IN))]
            check_total((count, total), deposits, row)
            unchecked = []
        if role:
            is_complete = role == "9"
    if not is_complete:
        raise cut_short()
    transfers = [transfer for line in _oldest_first(lines, today) if (transfer := line.transfer(today))]
    return Statement(BIZSTATION_ALL.kind, tuple(transfers), routine=withdrawals(len(lines) - len(transfers)))


def columns_at(rows: Rows, header_row: int) -> Columns:
    return columns_of(rows[header_row], rows[header_row + 1 : header_row + _SAMPLE])


def likeliest_header(rows: Rows) -> int:
    """The first row that names all that is needed, or else the most of it, or else is the widest."""

    def fit(at: int) -> tuple[int, int]:
        lacking = len(columns_at(rows, at).lacking)
        return -lacking, len(rows[at]) - _trailing_blanks(rows[at]) if lacking else 0

    return max((at for at, row in enumerate(rows[:_LONGEST_PREAMBLE]) if any(row)), key=fit, default=0)


def _trailing_blanks(row: Sequence[str]) -> int:
    return next((count for count, cell in enumerate(reversed(row)) if cell.strip()), len(row))


def column_problems(columns: Columns) -> list[Problem]:
    names = {Item.DAY: "日付", Item.PAID_IN: "入金額", Item.PAYER: "摘要"}
    message = _(
        "No column of the statement is known as {name}. "
        "Choose the column in the window, or rename its header."
    )
    problems = [Problem(message.format(name=names[item]), item) for item in columns.lacking]
    message = _("Two columns have the header {name}. Choose one in the window, or rename the other.")
    return problems + [Problem(message.format(name=name)) for name in columns.doubled]


def read_table(rows: Rows, header_row: int, chosen: Mapping[str, int] | None, today: date) -> Statement:
    """With the columns that the headers name, unless the clerk has `chosen` them."""
    header, columns = rows[header_row], columns_at(rows, header_row)
    if chosen is not None:
        columns = columns.chosen(chosen)
    if problems := column_problems(columns):
        raise UnknownColumns(*problems)
    # A table with no header starts with a movement.
    has_header = not StatementLine(0, header, columns).is_dated
    first = header_row + has_header
    body = [StatementLine(n, cells, columns) for n, cells in enumerate(_undittoed(rows[first:]), first + 1)]
    lines = _oldest_first(
        _movements([line for line in body if not has_header or line.cells != header], today), today
    )
    check_count(rows[:header_row], len(lines))
    try:
        check_ways(lines, columns)
    except Refused as refusal:
        raise UnknownColumns(*refusal.problems) from None
    transfers = [transfer for line in lines if (transfer := line.transfer(today))]
    totals = [line for line in body if line.is_total]
    known = {line.row for line in (*lines, *totals)}
    others = [str(line.row) for line in body if line.row not in known and "".join(line.cells).strip()]
    unused = (
        *_unused_columns(header if has_header else (), columns, lines),
        *([_("Rows that move no money: {rows}", rows="、".join(others))] if others else []),
    )
    doubts = (*balance_doubts(lines), *total_doubts(lines, totals))
    found = Statement(
        columns.kind, tuple(transfers), doubts, unused, withdrawals(len(lines) - len(transfers))
    )
    return replace(found, left_out=(), routine=found.routine + unused) if found.is_of_known_bank else found


def _undittoed(rows: Rows) -> Iterator[Sequence[str]]:
    """A passbook that was copied by hand has ditto marks."""
    above: dict[int, str] = {}
    for row in rows:
        if not DITTOS.isdisjoint(row):
            row = [above.get(at, cell) if cell in DITTOS else cell for at, cell in enumerate(row)]
        above = dict(enumerate(row))
        yield row


def _movements(body: Sequence[StatementLine], today: date) -> list[StatementLine]:
    """Refuses with every faulty row at once."""
    lines: list[StatementLine] = []
    problems: list[Problem] = []
    for line in body:
        try:
            if line.is_movement():
                line.day(today)
                line.in_and_out()
                line.yen(Item.BALANCE)
                lines.append(line)
        except Refused as refusal:
            problems += refusal.problems
    refuse_any(problems)
    return lines


def _oldest_first(lines: list[StatementLine], today: date) -> list[StatementLine]:
    return lines[::-1] if lines and lines[0].day(today) > lines[-1].day(today) else lines


def _unused_columns(header: Sequence[str], columns: Columns, lines: Sequence[StatementLine]) -> Iterator[str]:
    used = {position for at in columns.at.values() for position in at}
    filled = {at for line in lines for at, cell in enumerate(line.cells) if cell.strip()}
    titles = dict(enumerate(header))
    if names := [excerpt(titles.get(at, "")) or column_letters(at) for at in sorted(filled - used)]:
        yield _("Columns that are not imported: {names}", names="、".join(names))
