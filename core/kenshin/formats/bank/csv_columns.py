"""What the columns of banks' CSV statements are called, and which bank each header belongs to."""

import re
from collections.abc import Mapping, Sequence
from enum import StrEnum

from msgspec import Struct

from kenshin.formats.bank.transfers import StatementKind
from kenshin.formats.tables.columns import SheetColumn
from kenshin.formats.tables.values import narrow


class Item(StrEnum):
    """What a column of a statement can hold. Each value is its key."""

    DAY = "day"
    """The whole date, or its day of the month beside `MONTH`."""
    PAID_IN = "paid_in"
    PAYER = "payer"
    PAID_OUT = "paid_out"
    AMOUNT = "amount"
    """In place of the two: signed, or else beside a `DIRECTION`."""
    DIRECTION = "direction"
    BALANCE = "balance"
    YEAR = "year"
    MONTH = "month"
    PAYER_CODE = "payer_code"
    ACCOUNT = "account"
    SERIAL = "serial"
    DEALING = "dealing"
    """取引区分"""
    STATUS = "status"
    """明細区分"""


STATEMENT_COLUMNS = (
    SheetColumn(Item.DAY, "日付"),
    SheetColumn(Item.PAID_IN, "入金額"),
    SheetColumn(Item.PAYER, "振込人名・摘要"),
    SheetColumn(Item.PAID_OUT, "出金額"),
    SheetColumn(Item.BALANCE, "残高"),
    SheetColumn(Item.AMOUNT, "金額（入出金が1列）"),
    SheetColumn(Item.DIRECTION, "入金・出金の区分"),
    SheetColumn(Item.YEAR, "年（日付と別の列）"),
    SheetColumn(Item.MONTH, "月（日付と別の列）"),
)
"""Those that the clerk can choose."""

# Headers as `plain` spells them. Where a file has several of one meaning, the earliest counts.
_TITLES = {
    Item.DAY: "取引日 勘定日 日付 年月日 年月日(和暦) 取扱日 取扱日付 取引日付 取引年月日 取扱年月日 "
    "勘定日付 入出金日 入金日 入金日付 振込日 取引日時 "
    "異動日 計上日 操作日 取引日(和暦) 年月日(西暦) 月日 日時",
    Item.PAID_IN: "受入金額 預金額 預入 預入金額 入金金額 入金額 入金 預入額 受入額 受入 受取金額 "
    "受取額 預額 預",
    Item.PAID_OUT: "払出金額 支払金額 引出 引出金額 出金金額 出金額 出金 引出額 払出額 払出 支払額 支払 "
    "払戻金額 払戻額 払戻 引落金額",
    Item.AMOUNT: "入出金 入出金額 入出金金額 取引金額 取引額 金額 振込金額 振込額",
    Item.DIRECTION: "入出金区分 入払区分 入出区分 受払区分 取引名 入出金種別 入出金 区分 種別 "
    "取引種別 取引区分",
    Item.PAYER: "振込依頼人名 送金人名等 振込依頼人名等 振込依頼人名/契約者番号 振込依頼人 依頼人名 依頼人 "
    "振込人名義 振込人名 振込人 振込名義 送金人名 送金人 詳細2 摘要内容 入出金内容 入出金先内容 取扱内容 "
    "相手先名 相手先 取引先名 取引先 取引内容 内容 摘要 詳細1 詳細 摘要2 摘要1 取引区分",
    Item.BALANCE: "現在(貸付)高 取引後残高 差引残高 残高 現在高 現在残高 預金残高 口座残高",
    Item.PAYER_CODE: "振込依頼人番号 振込依頼人コード",
    Item.ACCOUNT: "照会口座 口座番号",
    Item.SERIAL: "入出金明細ID 番号",
    Item.DEALING: "取引区分",
    Item.STATUS: "明細区分",
}
_SEVERAL = (Item.PAYER, Item.PAYER_CODE, Item.ACCOUNT, Item.SERIAL)
_NAMES_A_PAYER = re.compile("依頼人|振込人|振込名義|送金人|振込金?額")
_DATE_PARTS = {Item.YEAR: "年", Item.MONTH: "月", Item.DAY: "日"}
_NO_MEANING = re.compile(r"[\sぁ-ん_]|[(\[](単位:?)?(円|税込|カナ)[)\]]$")
_WAYS = {
    1: re.compile("入金|受入|預入|預|^入$|^[+]$"),
    -1: re.compile("出金|支払|払出|引出|引落|払戻|^[出払-]$"),
}
_CODED_WAYS = {"1": 1, "2": -1}

# The headers that give a bank away, and its code.
_BANKS = (
    (StatementKind.YUCHO, "入出金明細ID 詳細2", "9900"),
    (StatementKind.YUCHO_BIZ, "送金人名等 受入明細番号", "9900"),
    (StatementKind.RAKUTEN, "入出金 入出金内容", "0036"),
    (StatementKind.RAKUTEN, "入出金 入出金先内容", "0036"),
    (StatementKind.MUFG, "摘要内容 預金額 差引残高", "0005"),
    (StatementKind.BIZSTATION, "金融機関コード 入払区分 内他店券金額", "0005"),
    (StatementKind.SMBC, "預入 取扱内容", "0009"),
    (StatementKind.MIZUHO, "明細通番 預入金額", "0001"),
    (StatementKind.ANSER, "照会口座 勘定日 明細区分", ""),
    (StatementKind.PAYPAY, "操作日(年) 取引順番号", "0033"),
    (StatementKind.SBI, "日付 内容 出金金額 入金金額 残高 メモ", "0038"),
    (StatementKind.RESONA, "レコード区分 連絡先名 取引名", ""),
    (StatementKind.JA, "番号 明細区分 取扱日付 起算日", ""),
)


class Columns(Struct, frozen=True):
    kind: StatementKind
    bank_code: str
    width: int
    at: Mapping[Item, tuple[int, ...]]
    """Positions in a row. Of several, the first filled cell counts."""
    doubled: tuple[str, ...] = ()
    """Headers that stand over two columns, of which either could be meant."""
    plus_is_in: bool = False
    """The headers say that an amount with no sign came in."""

    def __getitem__(self, item: Item) -> tuple[int, ...]:
        return self.at.get(item, ())

    @property
    def positions(self) -> dict[str, int]:
        return {item.value: at[0] for item, at in self.at.items() if at}

    @property
    def lacking(self) -> list[Item]:
        needed = {Item.DAY: self[Item.DAY], Item.PAID_IN: self.amounts_in, Item.PAYER: self[Item.PAYER]}
        return [item for item, at in needed.items() if not at]

    @property
    def amounts_in(self) -> tuple[int, ...]:
        return self[Item.PAID_IN] or self[Item.AMOUNT]

    @property
    def amounts(self) -> tuple[int, ...]:
        return self.amounts_in + self[Item.PAID_OUT]

    def chosen(self, positions: Mapping[str, int]) -> "Columns":
        """As the clerk has set them. An item that stays where it was keeps its second column."""
        own = self.positions
        at = {Item(key): self[Item(key)] if own.get(key) == p else (p,) for key, p in positions.items()}
        return Columns(self.kind, self.bank_code, self.width, at, plus_is_in=self.plus_is_in)


BIZSTATION_ALL = Columns(
    StatementKind.BIZSTATION_ALL,
    "0005",
    7,
    {
        Item.DAY: (1,),
        Item.DEALING: (2,),
        Item.PAYER: (3, 2),
        Item.PAID_OUT: (4,),
        Item.PAID_IN: (5,),
        Item.BALANCE: (6,),
    },
)
"""This file has no header."""


def plain(title: str) -> str:
    """Without the kana in which banks differ: お預かり金額（円） and 預り金額 are both 預金額."""
    return _NO_MEANING.sub("", narrow(title))


def way_of(direction: str) -> int | None:
    """1 for money that came in and -1 for money that went out, if the word says which."""
    word = plain(direction)
    ways = [way for way, sign in _WAYS.items() if sign.search(word)]
    return ways[0] if len(ways) == 1 else _CODED_WAYS.get(word)


def columns_of(header: Sequence[str], below: Sequence[Sequence[str]]) -> Columns:
    """However few of them the row names. The rows `below` show which column tells in from out."""
    titles = list(map(plain, header))
    positions = {title: position for position, title in enumerate(titles)}
    kind, bank_code = next(
        ((kind, code) for kind, signs, code in _BANKS if positions.keys() >= set(signs.split())),
        (StatementKind.OTHER, ""),
    )
    at = {
        item: tuple(positions[title] for title in names.split() if title in positions)
        for item, names in _TITLES.items()
    }
    split = _split_date(positions)
    if at[Item.DAY] in ((), split.get(Item.DAY)):
        at |= split
    if kind is StatementKind.OTHER:
        del at[Item.SERIAL]
    at[Item.DIRECTION] = tuple(p for p in at[Item.DIRECTION] if _tells_the_way(titles[p], p, below))
    if at[Item.PAID_IN] or at[Item.PAID_OUT]:
        del at[Item.AMOUNT], at[Item.DIRECTION]
    else:
        at[Item.AMOUNT] = tuple(p for p in at[Item.AMOUNT] if p not in at[Item.DIRECTION])
    at = {item: found if item in _SEVERAL else found[:1] for item, found in at.items()}
    decisive = (p for item in (Item.DAY, Item.PAID_IN, Item.AMOUNT) for p in at.get(item, ()))
    doubled = tuple(header[p] for p in decisive if titles.count(titles[p]) > 1)
    is_notice = any(map(_NAMES_A_PAYER.search, titles)) and not at[Item.BALANCE]
    is_signed = any(titles[p].startswith("入出金") for p in at.get(Item.AMOUNT, ()))
    return Columns(kind, bank_code, len(header), at, doubled, is_notice or is_signed)


def _split_date(positions: Mapping[str, int]) -> dict[Item, tuple[int, ...]]:
    """Bare 年, 月 and 日 come last: beside a named date, they tell when the file was made."""
    for name in (*_TITLES[Item.DAY].split(), "取引", "取扱", ""):
        for form in ("{}{}", "{}({})"):
            titles = {item: form.format(name, part) for item, part in _DATE_PARTS.items()}
            found = {item: (positions[title],) for item, title in titles.items() if title in positions}
            if found.keys() >= {Item.MONTH, Item.DAY}:
                return dict(found)
    return {}


def _tells_the_way(title: str, position: int, below: Sequence[Sequence[str]]) -> bool:
    if title in _TITLES[Item.DIRECTION].split()[:4]:
        return True
    words = {row[position] for row in below if position < len(row)}
    # Under a vaguer header, 1 and 2 could be codes for anything, and a sign belongs to an amount.
    return any(way_of(word) and not plain(word).isascii() for word in words)
