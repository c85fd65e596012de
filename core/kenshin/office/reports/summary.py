"""Billed, received and owed: what has become of the invoices of some billing months."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from enum import StrEnum

from msgspec import Struct

from kenshin.base.money import Yen, total_yen
from kenshin.base.periods import Month
from kenshin.base.quantities import Kwh, total_kwh
from kenshin.documents.chart import Bar
from kenshin.documents.report import Cell, Report, ReportChart, ReportTable
from kenshin.office.contracts.commodities import commodities_in_use
from kenshin.office.reports.output import subtitle_of
from kenshin.office.reports.scope import Scope
from kenshin.store.book import Book
from kenshin.store.tallies import InvoiceTally, invoice_tallies, usage_beside_electricity
from kenshin.terms.commodities import Commodity

_NO_PLAN = "追加の請求"
_MOST_BARS = 24


class Grouping(StrEnum):
    MONTH = "請求月"
    BUILDING = "建物"
    PLAN = "契約種別"


class SummaryGroup(Struct, frozen=True):
    name: str
    """A `Month`, where they are grouped by month."""
    count: int
    usage: dict[Commodity, Kwh]
    """Only of what its invoices bill."""
    billed: Yen
    owed: Yen

    @property
    def received(self) -> Yen:
        """With what was written off, discounted or set off."""
        return Yen(self.billed - self.owed)


class Summary(Struct, frozen=True):
    groups: dict[Grouping, list[SummaryGroup]]
    total: SummaryGroup

    @property
    def commodities(self) -> list[Commodity]:
        return list(self.total.usage)


def summarise(book: Book, scope: Scope) -> Summary:
    """Of the invoices in force, as they stand now."""
    tallies = invoice_tallies(book, scope.first, scope.last, scope.building)
    only_electricity = commodities_in_use(book) == [Commodity.ELECTRICITY]
    beside = (
        {} if only_electricity else usage_beside_electricity(book, scope.first, scope.last, scope.building)
    )

    def group(name: str, own: Sequence[InvoiceTally]) -> SummaryGroup:
        return _group(name, own, [beside.get((each.month, each.building, each.plan), {}) for each in own])

    parts: dict[Grouping, dict[str, list[InvoiceTally]]] = {each: defaultdict(list) for each in Grouping}
    for tally in tallies:
        for grouping, key in zip(Grouping, (tally.month, tally.building, tally.plan), strict=True):
            parts[grouping][key].append(tally)
    groups = {
        grouping: [group(_name(book, grouping, key), own[key]) for key in sorted(own)]
        for grouping, own in parts.items()
    }
    return Summary(groups, group("合計", tallies))


def _name(book: Book, grouping: Grouping, key: str) -> str:
    if grouping is Grouping.BUILDING and (building := book.buildings.by_key().get(key)):
        return building.name
    return key or _NO_PLAN


def _group(
    name: str, tallies: Sequence[InvoiceTally], beside: Sequence[Mapping[Commodity, Kwh]]
) -> SummaryGroup:
    usage = {
        commodity: total_kwh(figures)
        for commodity in Commodity
        if (figures := [each[commodity] for each in beside if commodity in each])
    }
    if (kwh := total_kwh(tally.usage for tally in tallies)) or not usage:
        usage = {Commodity.ELECTRICITY: kwh} | usage
    return SummaryGroup(
        name,
        sum(tally.count for tally in tallies),
        usage,
        total_yen(tally.total for tally in tallies),
        total_yen(tally.unpaid for tally in tallies),
    )


def summary_report(book: Book, scope: Scope) -> Report:
    summary = summarise(book, scope)
    headers = ("請求書の数", *map(_usage_header, summary.commodities), "請求額", "入金済み", "未収")
    return Report(
        title="請求と入金の集計",
        subtitle=subtitle_of(book, scope),
        chart=_chart(summary.groups[Grouping.MONTH][-_MOST_BARS:]),
        tables=[
            ReportTable(
                title=f"{grouping}ごと",
                headers=(grouping.value, *headers),
                rows=[_cells(group, summary.commodities) for group in groups],
                totals=_cells(summary.total, summary.commodities),
            )
            for grouping, groups in summary.groups.items()
        ],
        notes="金額は税込の円です。取り消した請求書と開始残高は含みません。\n"
        "入金済みと未収は作成日現在の額です。入金済みは、貸倒・値引き・保証金の充当で消し込んだ額を含みます。",
    )


def _chart(months: Iterable[SummaryGroup]) -> ReportChart:
    return ReportChart(
        "請求額（円）", [Bar(f"{Month.parse(each.name).number}月", each.billed) for each in months]
    )


def _usage_header(commodity: Commodity) -> str:
    return f"{'使用量' if commodity is Commodity.ELECTRICITY else commodity.words.name}({commodity.unit})"


def _cells(group: SummaryGroup, commodities: Sequence[Commodity]) -> Sequence[Cell]:
    return (
        group.name,
        group.count,
        *map(group.usage.get, commodities),
        group.billed,
        group.received,
        group.owed,
    )
