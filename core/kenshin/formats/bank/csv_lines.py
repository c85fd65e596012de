"""One row of a bank's table, read by its columns."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, timedelta

from kenshin.base.i18n import _
from kenshin.base.money import Yen
from kenshin.base.problems import Problem, Refused
from kenshin.formats.bank.csv_columns import Columns, Item, plain, way_of
from kenshin.formats.bank.transfers import Transfer
from kenshin.formats.bank.zengin_statements import CORRECTION, YEAR_BEFORE_REIWA, is_recent
from kenshin.formats.tables.cells import BadValue, parse_date, parse_yen
from kenshin.formats.tables.values import excerpt, narrow

_STARTS_LIKE_A_DATE = re.compile(r"(?:[HR]|令和|平成)?[0-9元]")
_WEEKDAY = r"日? ?(?:\(.{1,3}\))?"
_NO_YEAR = re.compile(rf"([0-9]{{1,2}}) ?[-/月] ?([0-9]{{1,2}}){_WEEKDAY}")
_SHORT_YEAR = re.compile(rf"([0-9]{{1,2}}) ?[-/.年] ?([0-9]{{1,2}}) ?[-/.月] ?([0-9]{{1,2}}){_WEEKDAY}")
_PACKED_SHORT_YEAR = re.compile("([0-9]{1,2})([0-9]{2})([0-9]{2})")
_LEAP_CYCLE = 4
_BEFORE_THE_PAYER = re.compile(r"^(\S*振込(入金(?=[\s＊*]))?|送金|(ﾌﾘｺﾐ|フリコミ)(?=\s))[\s＊*]*")
_NO_AMOUNT = re.compile(r"[-ー*]*")
_A_NAME = re.compile(r"[^\W\d_]{2}")
_TOTAL = re.compile("[合小総]計|^(入金|出金|月|日)?計$|^(sub|grand)?total$", re.IGNORECASE)


def statement_day(text: str, today: date) -> date:
    """With no year, the latest that is not after `today`. A short year is 令和's or the century's."""
    tidy = narrow(text)
    if found := _NO_YEAR.fullmatch(tidy):
        for year in range(today.year, today.year - _LEAP_CYCLE - 1, -1):
            with suppress(ValueError):
                if (day := date(year, int(found[1]), int(found[2]))) <= today:
                    return day
    elif found := _SHORT_YEAR.fullmatch(tidy) or _PACKED_SHORT_YEAR.fullmatch(tidy):
        # The two lie 18 years apart, so at most one is recent. Five digits may be Excel's serial too.
        days = []
        for start in (YEAR_BEFORE_REIWA, 2000):
            with suppress(ValueError):
                days.append(date(start + int(found[1]), int(found[2]), int(found[3])))
        if recent := [day for day in days if is_recent(day, today)]:
            return recent[0]
        if not (tidy.isdigit() and len(tidy) == 5):
            raise BadValue(_not_recent(text))
    day = parse_date(text)
    if tidy.isdigit() and len(tidy) == 5 and day > today + timedelta(days=366):
        raise BadValue(_not_recent(text))
    return day


def _not_recent(text: str) -> str:
    return _("“{text}” is not a recent date. Check the file, and the computer's date.", text=excerpt(text))


def statement_signature(header: Sequence[str]) -> str:
    return "|".join(map(plain, header)).rstrip("|")


class StatementLine:
    def __init__(self, row: int, cells: Sequence[str], columns: Columns) -> None:
        self.row, self.cells, self._columns = row, cells, columns

    def text(self, item: Item) -> str:
        return next(filter(None, map(self._cell, self._columns[item])), "")

    def _cell(self, position: int) -> str:
        return self.cells[position].strip() if position < len(self.cells) else ""

    @property
    def is_dated(self) -> bool:
        return bool(_STARTS_LIKE_A_DATE.match(narrow(self.text(Item.DAY))))

    @property
    def is_total(self) -> bool:
        """A payer may be called anything, so in a dated row only a column of no other use can say it."""
        if not self.is_dated:
            return any(_TOTAL.search("".join(cell.split())) for cell in self.cells)
        return 0 not in self._columns[Item.PAYER] and bool(_TOTAL.fullmatch(self._cell(0)))

    def is_movement(self) -> bool:
        """False for a blank row, a note, a total or a number that the bank left unused."""
        columns, cells = self._columns, self.cells
        if self.is_total or self.text(Item.STATUS) == "欠番":
            return False
        if not self.is_dated:
            return any(re.search(r"\d", self._amount_cell(at)) for at in columns.amounts) and not any(
                cell.strip().startswith("※") for cell in cells[:1]
            )
        is_cut = len(cells) <= max(columns[Item.PAYER][:1] + columns[Item.BALANCE] + columns.amounts)
        if is_cut or any(cells[columns.width :]):
            raise self.damaged()
        return any(map(self._amount_cell, columns.amounts))

    def day(self, today: date) -> date:
        parts = [self.text(item) for item in (Item.YEAR, Item.MONTH, Item.DAY) if self._columns[item]]
        if not all(parts):
            raise self.damaged()
        try:
            return statement_day(
                "/".join(p.rstrip("年月日") for p in parts) if parts[1:] else parts[0], today
            )
        except BadValue as error:
            raise Refused(Problem(str(error), Item.DAY, row=self.row)) from None

    def _amount_cell(self, position: int) -> str:
        """A passbook pads its amounts with stars."""
        text = self._cell(position)
        return "" if _NO_AMOUNT.fullmatch(narrow(text)) else text.lstrip("*＊")

    def yen_at(self, position: int, item: Item | None = None) -> Yen | None:
        text = self._amount_cell(position)
        try:
            return parse_yen(text) if text else None
        except BadValue as error:
            raise Refused(Problem(str(error), item, row=self.row)) from None

    def yen(self, item: Item) -> Yen | None:
        at = self._columns[item]
        return None if not at or self._name_in(item) else self.yen_at(at[0], item)

    def _name_in(self, item: Item) -> str:
        """As in a passbook, some banks write the other party in the amount's cell that is free."""
        other = {Item.PAID_IN: Item.PAID_OUT, Item.PAID_OUT: Item.PAID_IN}.get(item)
        if other and _A_NAME.search(text := self.text(item).removesuffix("円也")):
            beside = self.text(other)
            return text if re.search(r"\d", beside) and not _A_NAME.search(beside) else ""
        return ""

    def in_and_out(self) -> tuple[int, int]:
        if not self._columns[Item.PAID_IN]:
            amount = self.yen(Item.AMOUNT) or 0
            way = way_of(self.text(Item.DIRECTION)) if self._columns[Item.DIRECTION] else 1
            if way is None:
                message = _(
                    "“{text}” does not say whether the money came in or went out. "
                    "Check which column is the one for that.",
                    text=excerpt(self.text(Item.DIRECTION)),
                )
                raise Refused(Problem(message, Item.DIRECTION, row=self.row))
            # Some banks both name a withdrawal and give it a minus sign.
            signed = -abs(amount) if way < 0 else amount
            return (
                (amount, 0)
                if way > 0 and self._columns[Item.DIRECTION]
                else (max(signed, 0), max(-signed, 0))
            )
        paid_in, paid_out = self.yen(Item.PAID_IN) or 0, self.yen(Item.PAID_OUT) or 0
        if paid_in and paid_out:
            raise self.damaged()
        return paid_in, paid_out

    @property
    def is_struck_out(self) -> bool:
        return any("取消" in self.text(item) for item in (Item.STATUS, Item.DIRECTION))

    def transfer(self, today: date) -> Transfer | None:
        """None for a withdrawal, and for the undoing of one."""
        paid_in, paid_out = self.in_and_out()
        if self.text(Item.DEALING) in (CORRECTION, "訂正"):
            amount, cancellation = paid_out, True
        else:
            amount, cancellation = paid_in, paid_in < 0 or self.is_struck_out
        if not amount:
            return None
        description, serial = self._name_in(Item.PAID_OUT) or self.text(Item.PAYER), self.text(Item.SERIAL)
        return Transfer(
            self.day(today),
            Yen(abs(amount)),
            _BEFORE_THE_PAYER.sub("", description) or description,
            self._columns.kind,
            cancellation=cancellation,
            payer_code=self.text(Item.PAYER_CODE).lstrip("0"),
            bank_code=self._columns.bank_code,
            account=self.text(Item.ACCOUNT),
            serial=int(serial) if re.fullmatch("[0-9]{1,18}", serial) else None,
            balance=self.yen(Item.BALANCE),
        )

    def damaged(self) -> Refused:
        message = _(
            "This row is incomplete, or does not fit the statement's columns. "
            "Download the file from the bank again, and choose it unchanged."
        )
        return Refused(Problem(message, row=self.row))
