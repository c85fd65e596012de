"""What the columns of banks' CSV statements are called, and which bank each header belongs to."""

from collections.abc import Sequence

from msgspec import Struct

from kenshin.formats.bank.transfers import StatementKind
from kenshin.formats.tables.values import narrow

# Headers as `_plain` spells them. Where a file has several of one meaning, the earliest counts.
_DAY = "取引日 勘定日 日付 年月日 年月日(和暦) お取引日 取扱日"
_SPLIT_DAY = "操作日(年) 操作日(月) 操作日(日)"
_PAID_IN = "受入金額 預かり金額 お預入れ お預入金額 お預り金額 入金金額 入金額 入金"
_PAID_OUT = "払出金額 支払い金額 お引出し お引出金額 お支払金額 出金金額 出金額 出金"
_BALANCE = "現在(貸付)高 取引後残高 差引残高 残高"
_PAYER = (
    "振込依頼人名 送金人名等 詳細2 摘要内容 入出金内容 入出金先内容 お取り扱い内容 お取引内容 内容 "
    "摘要 詳細1 取引内容 取引区分"
)

# The headers that give a bank away, and its code.
_BANKS = (
    (StatementKind.YUCHO, "入出金明細ID 詳細2", "9900"),
    (StatementKind.YUCHO_BIZ, "送金人名等 受入明細番号", "9900"),
    (StatementKind.RAKUTEN, "入出金 入出金内容", "0036"),
    (StatementKind.RAKUTEN, "入出金 入出金先内容", "0036"),
    (StatementKind.MUFG, "摘要内容 預かり金額 差引残高", "0005"),
    (StatementKind.BIZSTATION, "金融機関コード 入払区分 内他店券金額", "0005"),
    (StatementKind.SMBC, "お預入れ お取り扱い内容", "0009"),
    (StatementKind.MIZUHO, "明細通番 お預入金額", "0001"),
    (StatementKind.ANSER, "照会口座 勘定日 明細区分", ""),
    (StatementKind.PAYPAY, "操作日(年) 取引順番号", "0033"),
    (StatementKind.SBI, "日付 内容 出金金額 入金金額 残高 メモ", "0038"),
)


class Columns(Struct, frozen=True, kw_only=True):
    """Positions in a row. A meaning has none where the file lacks it, and the first filled cell counts."""

    kind: StatementKind
    bank_code: str
    width: int
    day: tuple[int, ...]
    """One cell, or year, month and day."""
    paid_in: tuple[int, ...]
    paid_out: tuple[int, ...]
    payer: tuple[int, ...]
    balance: tuple[int, ...]
    amount: tuple[int, ...] = ()
    """Instead of `paid_in` and `paid_out`: signed, or else beside a `direction`."""
    direction: tuple[int, ...] = ()
    payer_code: tuple[int, ...] = ()
    account: tuple[int, ...] = ()
    serial: tuple[int, ...] = ()
    dealing: tuple[int, ...] = ()
    """取引区分"""
    status: tuple[int, ...] = ()
    """明細区分"""


BIZSTATION_ALL = Columns(
    kind=StatementKind.BIZSTATION_ALL,
    bank_code="0005",
    width=7,
    day=(1,),
    dealing=(2,),
    payer=(3, 2),
    paid_out=(4,),
    paid_in=(5,),
    balance=(6,),
)
"""This file has no header."""


def columns_of(header: Sequence[str]) -> Columns | None:
    """None unless the row is the header of a statement."""
    positions = {_plain(title): position for position, title in enumerate(header)}

    def every(titles: str) -> tuple[int, ...]:
        return tuple(positions[title] for title in titles.split() if title in positions)

    kind, bank_code = next(
        ((kind, code) for kind, titles, code in _BANKS if positions.keys() >= set(titles.split())),
        (StatementKind.OTHER, ""),
    )
    direction = every("入出金区分 入払区分") if "取引金額" in positions else ()
    columns = Columns(
        kind=kind,
        bank_code=bank_code,
        width=len(header),
        day=every(_DAY)[:1] or every(_SPLIT_DAY),
        paid_in=every(_PAID_IN)[:1],
        paid_out=every(_PAID_OUT)[:1],
        payer=every(_PAYER),
        balance=every(_BALANCE)[:1],
        amount=every("取引金額" if direction else "入出金"),
        direction=direction,
        payer_code=every("振込依頼人番号 振込依頼人コード"),
        account=every("照会口座 口座番号"),
        serial=every("入出金明細ID 番号") if kind is not StatementKind.OTHER else (),
        dealing=every("取引区分"),
        status=every("明細区分"),
    )
    has_amounts = columns.amount or (columns.paid_in and columns.paid_out)
    return columns if columns.day and columns.payer and has_amounts else None


def _plain(title: str) -> str:
    return "".join(narrow(title).split()).removesuffix("(円)")
