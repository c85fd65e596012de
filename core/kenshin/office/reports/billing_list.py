"""請求一覧表: a month's invoices by room, with a column for each kind of line."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import cache
from typing import Any

from msgspec import Struct

from kenshin.base.periods import Month
from kenshin.documents.report import Cell, Report, ReportTable
from kenshin.office.reports.output import subtitle_of
from kenshin.office.reports.rooms import Places, RoomKey, room_keys
from kenshin.office.reports.scope import Scope
from kenshin.rating.bill import LineKind
from kenshin.receivables.invoice import invoice_label
from kenshin.records.billing import CARRIED
from kenshin.store.book import Book
from kenshin.store.line_sums import InForce, LineItem
from kenshin.terms.commodities import Commodity

_SEN = 100
_MOST_NAMED = 6
"""Other lines get columns under their own names, up to this many."""
_OF_BILLS = {
    LineKind.BASIC: "基本料金",
    LineKind.ENERGY: "電力量料金",
    LineKind.FUEL: "燃料費調整",
    LineKind.RELIEF: "国の支援",
    LineKind.SURCHARGE: "加算額",
    LineKind.MINIMUM: "最低料金差額",
    LineKind.REDUCTION: "割引",
    LineKind.ROUNDING: "端数",
    LineKind.TAX: "外税",
    LineKind.LEVY: "賦課金",
    LineKind.EXCESS: "契約超過金",
    LineKind.SETTLEMENT: "推定の精算",
}
_AFTER_BILLS = {
    LineKind.GAS: Commodity.GAS.charge_name,
    LineKind.COMMON_AREA: "共用部",
    LineKind.EXTRA: "その他",
    LineKind.CORRECTION: "訂正",
    LineKind.DISCOUNT: "振替割引",
    LineKind.FEE: "手数料",
    LineKind.PENALTY: "違約金など",
    LineKind.INTEREST: "延滞利息",
}
_NOTES = (
    "金額は円です。取り消した請求書は含みません。使用量は、請求書に記載したものです。\n"
    "まとめて請求した部屋は部屋ごとの行に分け、手数料などと消費税額は請求先の行に載せています。"
)


def _columns(items: Sequence[LineItem]) -> dict[str, list[int]]:
    """Each heading that has lines, with their items. Water and gas have one column each."""
    own = [item for item in items if item.kind is LineKind.EXTRA and item.commodity is None]
    named = list(dict.fromkeys(item.label for item in own))[:_MOST_NAMED]
    metered = [each.charge_name for each in Commodity if each is not Commodity.ELECTRICITY]
    columns: dict[str, list[int]] = {
        heading: [] for heading in (*_OF_BILLS.values(), *metered, *named, *_AFTER_BILLS.values())
    }
    for item in items:
        if item.kind not in _OF_BILLS:
            is_named = item.kind is LineKind.EXTRA and item.label in named
            heading = item.label if is_named else _AFTER_BILLS[item.kind]
        elif item.commodity in (None, Commodity.ELECTRICITY):
            heading = _OF_BILLS[item.kind]
        else:
            heading = item.commodity.charge_name
        columns[heading].append(item.id)
    return {heading: ids for heading, ids in columns.items() if ids}


def _sum(values: Iterable[Any]) -> Any:
    """Empty where all are."""
    known = [value for value in values if value is not None]
    return sum(known) if known else None


def _in_yen(sen: Sequence[int | None]) -> list[Cell]:
    """A column shows sen only if it has some."""
    distinct = set(sen) - {None}
    has_sen = any(value % _SEN for value in distinct if value)
    spelled = {v: Decimal(v).scaleb(-2) if has_sen else v // _SEN for v in distinct if v is not None}
    return [None if value is None else spelled[value] for value in sen]


class _Row(Struct):
    """What one invoice bills for one room."""

    name: str
    tax: int | None
    contracts: list[str]
    sen: Sequence[int | None]


def _rows(book: Book, issued: InForce, columns: dict[str, list[int]]) -> dict[tuple[RoomKey, int], _Row]:
    """By room and invoice, in order."""
    keys, rows = room_keys(book), dict[tuple[RoomKey, int], _Row]()
    taxed: dict[int, _Row] = {}
    for number, customer, name, tax, contract, *sen in issued.by_contract(list(columns.values())):
        if row := rows.get((keys[contract], number)):
            row.contracts.append(contract)
            row.sen = list(map(_sum, zip(row.sen, sen, strict=True)))
        else:
            row = rows[keys[contract], number] = _Row(name, None, [contract], sen)
        # An invoice's tax stands once, in its customer's room if it bills that.
        if number not in taxed or contract == customer:
            taxed.get(number, row).tax = None
            taxed[number], row.tax = row, tax
    return {key: rows[key] for key in sorted(rows)}


def _usage(book: Book, month: Month, rows: dict[tuple[RoomKey, int], _Row]) -> dict[str, list[Cell]]:
    """A column for each commodity that was billed, as the invoices print it."""
    decimal, numbers = cache(Decimal), {number for _room, number in rows}
    billed = book.billed.values("invoice", "contract", "commodity", "usage", month=month)
    used = defaultdict[str, dict[tuple[int, str], Decimal]](dict)
    for number, contract, commodity, usage in billed:
        if number in numbers:
            used[commodity][number, contract] = decimal(usage)
    # Where a difference was carried or forgiven, the book has the corrected usage.
    amended = book.extras.values("contract", source=f"{CARRIED}:{month}")
    contracts = {contract for (contract,) in (*amended, *book.forgiven.values("contract", month=month))}
    for number in {number for number, contract, *_rest in billed if contract in contracts} & numbers:
        for bill in book.invoice_papers.get(number).bills:
            used[bill.commodity][number, bill.contract] = bill.usage
    return {
        f"{commodity.words.name}({commodity.unit})": [
            own.get((number, row.contracts[0]))
            if len(row.contracts) == 1
            else _sum(own.get((number, contract)) for contract in row.contracts)
            for (_room, number), row in rows.items()
        ]
        for commodity in Commodity
        if (own := used.get(commodity))
    }


def billing_list(book: Book, month: Month, building: str | None = None) -> Report:
    issued = InForce(book, month, month, building)
    columns = _columns(issued.items())
    rows = _rows(book, issued, columns)
    usage = _usage(book, month, rows)
    figures: list[Sequence[Cell]] = [
        *usage.values(),
        *map(_in_yen, zip(*(row.sen for row in rows.values()), strict=True)),
        [sum(filter(None, row.sen)) // _SEN for row in rows.values()],
        [row.tax for row in rows.values()],
    ]
    places, count = Places(book, [room for room, _number in rows]), len({number for _room, number in rows})
    table = ReportTable(
        headers=(*places.headers, "氏名", "請求書番号", *usage, *columns, "請求額", "うち消費税"),
        rows=[
            (*places.of(room), row.name, invoice_label(number), *own)
            for ((room, number), row), own in zip(rows.items(), zip(*figures, strict=True), strict=True)
        ],
        totals=("合計", *[""] * len(places.headers), f"{count:,}通", *map(_sum, figures)),
    )
    subtitle = subtitle_of(book, Scope(month, month, building))
    return Report(title="請求一覧表", subtitle=subtitle, tables=[table], notes=_NOTES, landscape=True)
