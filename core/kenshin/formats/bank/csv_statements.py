"""Incoming money from the CSV statements that banks offer for download."""

import re
from collections.abc import Sequence
from datetime import date

from kenshin.base.i18n import _
from kenshin.base.money import Yen
from kenshin.base.problems import Problem, Refused
from kenshin.formats.bank.csv_columns import BIZSTATION_ALL, Columns, columns_of
from kenshin.formats.bank.records import check_total, cut_short
from kenshin.formats.bank.transfers import StatementKind, Transfer
from kenshin.formats.bank.zengin_statements import CORRECTION, PAID_IN, PAID_OUT, reiwa_date
from kenshin.formats.tables.cells import BadValue, parse_date, parse_yen
from kenshin.formats.tables.headers import is_aside, is_total
from kenshin.formats.tables.values import narrow

Rows = Sequence[Sequence[str]]

_LONGEST_PREAMBLE = 40
_SIGNS = dict.fromkeys((PAID_IN, "受入", "入金"), 1) | dict.fromkeys((PAID_OUT, "払出", "出金"), -1)
_STARTS_LIKE_A_DATE = re.compile(r"[HR]?[0-9]")
_BEFORE_THE_PAYER = re.compile(r"^(\S*振込|送金|(ﾌﾘｺﾐ|フリコミ)(?=\s))[\s＊*]*")
_STATED_COUNT = re.compile(r"明細件数: ?([0-9]{1,9})")


def read_csv_statement(rows: Rows, today: date) -> tuple[StatementKind, list[Transfer]]:
    """The deposits in the order in which they came."""
    if rows[0][:1] == ("1",) and "全明細" in rows[0]:
        columns, lines = BIZSTATION_ALL, _bizstation_lines(rows)
    else:
        columns, lines = _lines_under_header(rows)
    if lines and lines[0].day(today) > lines[-1].day(today):
        lines.reverse()
    return columns.kind, [transfer for line in lines if (transfer := line.transfer(today))]


class _Line:
    def __init__(self, row: int, cells: Sequence[str], columns: Columns) -> None:
        self._row, self._cells, self._columns = row, cells, columns

    def is_movement(self) -> bool:
        """False for a blank row, a note, a total or a number that the bank left unused."""
        columns, cells = self._columns, self._cells
        is_dated = _STARTS_LIKE_A_DATE.match(narrow(self._text(columns.day)))
        is_cut = len(cells) <= max(columns.payer + columns.balance + self._amounts)
        if is_dated and (is_cut or any(cells[columns.width :])):
            raise self._damaged()
        if self._text(columns.status) == "欠番":
            return False
        if not is_dated and (is_aside(cells) or any(map(is_total, cells))):
            return False
        return bool(self._text(self._amounts))

    def day(self, today: date) -> date:
        text = "/".join(self._text((position,)) for position in self._columns.day)
        if self._columns.kind is StatementKind.BIZSTATION:
            return reiwa_date(text.zfill(6), today, self._row)
        if not text:
            raise self._damaged()
        try:
            return parse_date(text)
        except BadValue as error:
            raise Refused(Problem(str(error), row=self._row)) from None

    def yen(self, positions: tuple[int, ...]) -> Yen | None:
        text = self._text(positions)
        try:
            return parse_yen(text) if text else None
        except BadValue as error:
            raise Refused(Problem(str(error), row=self._row)) from None

    def transfer(self, today: date) -> Transfer | None:
        """None for a withdrawal, and for the undoing of one."""
        columns = self._columns
        paid_in, paid_out = self._in_and_out()
        if self._text(columns.dealing) in (CORRECTION, "訂正"):
            amount, cancellation = paid_out, True
        else:
            amount, cancellation = paid_in, paid_in < 0 or self._text(columns.status) == "取消"
        if not amount:
            return None
        description, serial = self._text(columns.payer), self._text(columns.serial)
        return Transfer(
            self.day(today),
            Yen(abs(amount)),
            _BEFORE_THE_PAYER.sub("", description) or description,
            columns.kind,
            cancellation=cancellation,
            payer_code=self._text(columns.payer_code).lstrip("0"),
            bank_code=columns.bank_code,
            account=self._text(columns.account),
            serial=int(serial) if re.fullmatch("[0-9]{1,18}", serial) else None,
            balance=self.yen(columns.balance),
        )

    @property
    def _amounts(self) -> tuple[int, ...]:
        return self._columns.amount or self._columns.paid_in + self._columns.paid_out

    def _in_and_out(self) -> tuple[int, int]:
        columns = self._columns
        if (amount := self.yen(columns.amount)) is not None:
            sign = _SIGNS.get(self._text(columns.direction)) if columns.direction else 1
            if sign is None:
                raise self._damaged()
            return max(sign * amount, 0), max(-sign * amount, 0)
        paid_in, paid_out = self.yen(columns.paid_in) or 0, self.yen(columns.paid_out) or 0
        if paid_in and paid_out:
            raise self._damaged()
        return paid_in, paid_out

    def _text(self, positions: tuple[int, ...]) -> str:
        texts = (self._cells[position].strip() for position in positions if position < len(self._cells))
        return next(filter(None, texts), "")

    def _damaged(self) -> Refused:
        message = _(
            "This row is incomplete, or does not fit the statement's columns. "
            "Download the file from the bank again, and choose it unchanged."
        )
        return Refused(Problem(message, row=self._row))


def _lines_under_header(rows: Rows) -> tuple[Columns, list[_Line]]:
    for header_row, header in enumerate(rows[:_LONGEST_PREAMBLE], 1):
        if columns := columns_of(header):
            body = (_Line(row, cells, columns) for row, cells in enumerate(rows[header_row:], header_row + 1))
            lines = [line for line in body if line.is_movement()]
            _check_count(rows[:header_row], len(lines))
            return columns, lines
    raise Refused(
        _(
            "This is not a bank statement that can be read. Download the statement in the Zengin format or "
            "as CSV. If your bank's CSV is not recognised, rename its headers 日付, 摘要, 出金額 and 入金額."
        )
    )


def _check_count(preamble: Rows, count: int) -> None:
    for row, cells in enumerate(preamble, 1):
        if (stated := _STATED_COUNT.match(narrow("".join(cells)))) and int(stated[1]) != count:
            message = _(
                "The file says it has {stated} items, but it has {count}. "
                "Download the whole file from the bank again.",
                stated=int(stated[1]),
                count=count,
            )
            raise Refused(Problem(message, row=row))


def _bizstation_lines(rows: Rows) -> list[_Line]:
    """Each row starts with its role: 1 the account, 2 a movement, 9 the totals."""
    lines, unchecked = [], []
    is_complete = False
    for row, cells in enumerate(rows, 1):
        line, role = _Line(row, cells, BIZSTATION_ALL), "".join(cells[:1])
        if role == "2" and line.is_movement():
            lines.append(line)
            unchecked.append(line)
        elif role == "9":
            count, total = line.yen((2,)), line.yen((5,))
            if count is None or total is None:
                raise cut_short()
            deposits = [amount for each in unchecked if (amount := each.yen(BIZSTATION_ALL.paid_in))]
            check_total((count, total), deposits, row)
            unchecked = []
        if role:
            is_complete = role == "9"
    if not is_complete:
        raise cut_short()
    return lines
