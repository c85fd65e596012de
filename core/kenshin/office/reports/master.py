"""A building's master meter beside its sub-meters, on paper."""

from collections.abc import Sequence

from kenshin.documents.chart import Bar
from kenshin.documents.report import Cell, Report, ReportChart, ReportTable
from kenshin.office.reports.output import subtitle_of
from kenshin.office.reports.scope import Scope
from kenshin.office.shared_meters.balance import Finding, MasterBalance, balances
from kenshin.office.shared_meters.master import master_commodity
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity

_FINDINGS = {
    Finding.NO_BILL: "未入力",
    Finding.UNREAD: "検針待ち",
    Finding.NEGATIVE: "差がマイナス",
    Finding.UNUSUAL: "差が通常と違う",
    Finding.USUAL: "",
}
_MOST_BARS = 24


def master_report(book: Book, building: str, period: Scope, commodity: Commodity | None = None) -> Report:
    commodity = commodity or master_commodity(book, building)
    rows, unit = balances(book, building, period.first, period.last, commodity)[::-1], commodity.unit
    headers = (
        *(
            "請求月",
            f"親メーター({unit})",
            f"子メーター計({unit})",
            f"空室({unit})",
            f"差({unit})",
            "差の率(%)",
        ),
        *("仕入額", "売上額", "差益", "備考"),
    )
    return Report(
        title="親メーターと子メーターの比較",
        subtitle=subtitle_of(book, Scope(period.first, period.last, building)),
        chart=ReportChart(
            "差益（円）", [Bar(f"{row.month.number}月", row.margin) for row in rows[-_MOST_BARS:]]
        ),
        tables=[ReportTable(headers=headers, rows=list(map(_cells, rows)))],
        notes=f"金額は税込の円です。売上額は{commodity.charge_name}と共用部・空室の請求額で、手数料と延滞利息は含みません。\n"
        "請求書を発行する前の月は、下書きの額です。",
        landscape=True,
    )


def _cells(row: MasterBalance) -> Sequence[Cell]:
    kwh, cost = (row.bill.kwh, row.bill.amount) if row.bill else (None, None)
    usage = (kwh, row.metered, row.vacant or None, row.gap, row.gap_percent)
    return row.month, *usage, cost, row.revenue, row.margin, _FINDINGS[row.finding]
