"""年間一覧表: rooms by billing months."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import cache

from msgspec.structs import replace

from kenshin.documents.report import Report, ReportTable
from kenshin.office.reports.output import subtitle_of
from kenshin.office.reports.rooms import Places, RoomKey, room_keys
from kenshin.office.reports.scope import Scope
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.store.line_sums import InForce
from kenshin.store.table import Span
from kenshin.terms.commodities import Commodity

_SEN = 100
_MONTHS_A_PAGE = 12
_Figures = list[int | Decimal | None]


class _ByContract:
    """A figure for each contract and month, or none."""

    def __init__(self, scope: Scope) -> None:
        self._places: dict[str, int] = {month: place for place, month in enumerate(scope.months)}
        self.rows = defaultdict[str, _Figures](lambda: [None] * len(self._places))

    def fill(self, by_month: Mapping[str, Mapping[str, int]]) -> None:
        contracts = list(set[str]().union(*by_month.values()))
        columns = (map(by_month.get(month, {}).get, contracts) for month in self._places)
        self.rows.update(zip(contracts, map(list, zip(*columns, strict=True)), strict=True))

    def add(self, figures: Iterable[tuple[str, str, int | Decimal]]) -> None:
        places, rows = self._places, self.rows
        for contract, month, figure in figures:
            row, place = rows[contract], places[month]
            row[place] = (row[place] or 0) + figure


def _amounts(book: Book, scope: Scope) -> _ByContract:
    """An invoice counts for its customer, less the bills that it holds for other rooms."""
    issued, found = InForce(book, scope.first, scope.last, scope.building), _ByContract(scope)
    found.fill(issued.totals())
    contracts, keys = book.contracts.by_key(), room_keys(book)
    unbilled = sum(month.count(None) == len(month) for month in zip(*found.rows.values(), strict=True))

    def may_be_elsewhere(contract: Contract) -> bool:
        """Only in a month in which it had no invoice of its own."""
        if contract.payer:
            return keys[contract.number] != keys[contract.payer]
        if row := found.rows.get(contract.number):
            return row.count(None) > unbilled
        return scope.building in (None, contract.building)

    others = [number for number, contract in contracts.items() if may_be_elsewhere(contract)]
    for contract, customer, month, sen in issued.billed_to_others(others):
        found.add([(contract, month, (sen or 0) // _SEN), (customer, month, -(sen or 0) // _SEN)])
    return found


def _usage(book: Book, scope: Scope, commodity: Commodity) -> _ByContract:
    found, decimal = _ByContract(scope), cache(Decimal)
    where = {} if scope.building is None else {"building": scope.building}
    months = Span(scope.first, scope.last)
    rows = book.billed.values("contract", "month", "usage", month=months, commodity=commodity, **where)
    found.add((contract, month, decimal(usage)) for contract, month, usage in rows)
    return found


def _sum(figures: Sequence[int | Decimal | None]) -> int | Decimal | None:
    return None if figures.count(None) == len(figures) else sum(filter(None, figures))


def year_table(book: Book, scope: Scope, commodity: Commodity | None = None) -> Report:
    """Of the amounts billed, or of the usage of `commodity`. A room has one row, whoever lived in it."""
    found = _usage(book, scope, commodity) if commodity else _amounts(book, scope)
    contracts, keys = book.contracts.by_key(), room_keys(book)
    rooms = defaultdict[RoomKey, list[str]](list)
    for number in filter(found.rows.__contains__, keys):
        rooms[keys[number]].append(number)
    order = sorted(rooms)
    places, names, figures = Places(book, order), [], []
    for room in order:
        numbers = rooms[room]
        if len(numbers) == 1:
            names.append(contracts[numbers[0]].name)
            figures.append(found.rows[numbers[0]])
        else:
            residents = sorted((contracts[number] for number in numbers), key=lambda each: each.start)
            names.append(" → ".join(dict.fromkeys(each.name for each in residents)))
            figures.append([_sum(month) for month in zip(*(found.rows[n] for n in numbers), strict=True)])
    totals = [_sum(month) for month in zip(*figures, strict=True)] or [None] * len(scope.months)
    table = ReportTable(
        headers=(*places.headers, "氏名", *(f"{m.year}/{m.number}" for m in scope.months), "合計"),
        rows=[
            (*places.of(room), name, *own, _sum(own))
            for room, name, own in zip(order, names, figures, strict=True)
        ],
        totals=("合計", *[""] * len(places.headers), *totals, _sum(totals)),
    )
    if commodity:
        what = f"{commodity.words.name}の使用量"
        notes = f"単位は{commodity.unit}です。請求済みの月の使用量で、あとの訂正を反映しています。"
    else:
        what = "請求額"
        notes = "金額は税込の円で、請求月に数えます。取り消した請求書は含みません。"
        notes += "手数料などは請求先の部屋に含みます。"
    title = f"年間一覧表（{what}）"
    return Report(title=title, subtitle=subtitle_of(book, scope), tables=[table], notes=notes, landscape=True)


def by_twelve_months(report: Report) -> Report:
    """A year table whose months would not fit across the paper, as several. The last has the totals."""
    (table,) = report.tables
    first = table.headers.index("氏名") + 1
    starts = range(first, len(table.headers) - 1, _MONTHS_A_PAGE)

    def part(start: int) -> ReportTable:
        end = None if start == starts[-1] else start + _MONTHS_A_PAGE
        headers = [*table.headers[:first], *table.headers[start:end]]
        return ReportTable(
            headers=["全期間の合計" if each == "合計" else each for each in headers],
            rows=[(*row[:first], *row[start:end]) for row in table.rows],
            totals=table.totals and (*table.totals[:first], *table.totals[start:end]),
        )

    return report if len(starts) == 1 else replace(report, tables=list(map(part, starts)))
