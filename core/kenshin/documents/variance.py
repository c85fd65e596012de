"""The slip that tells a customer why the month's amount differs from the one before."""

from collections.abc import Iterator
from pathlib import Path

from kenshin.base.japanese import long_date, long_month, signed_yen, yen
from kenshin.documents.bill_texts import period_text, usage_text
from kenshin.documents.flow import Flow
from kenshin.documents.mailing import Letterhead, write_letters
from kenshin.documents.pdf import Align
from kenshin.documents.tables import PrintedColumn, PrintedTable
from kenshin.rating.bill import Bill
from kenshin.rating.variance import Driver
from kenshin.receivables.invoice import invoice_label
from kenshin.receivables.parties import Recipient
from kenshin.receivables.variance import Variance

_TITLE = "ご請求額の増減のご説明"
_SIZE, _PADDING = 9.0, 2.6
_PARTS = (
    PrintedColumn("理由", 42, size=_SIZE),
    PrintedColumn("変わったこと", 110, size=_SIZE),
    PrintedColumn("増減", 28, Align.RIGHT, _SIZE),
)
_UNIT_PRICED = (Driver.FUEL, Driver.RELIEF, Driver.LEVY)


def write_variance(path: Path, head: Letterhead, recipient: Recipient, variance: Variance) -> None:
    write_letters(path, _TITLE, head, [(recipient, variance)], _draw)


def _draw(flow: Flow, head: Letterhead, variance: Variance) -> None:
    earlier, later = (
        f"{long_month(side[0].month, head.era)}分" for side in (variance.before, variance.after)
    )
    change, (was, now) = variance.change, variance.totals
    outcome = (
        f"より{yen(abs(change))}{'高く' if change > 0 else '安く'}なりました" if change else "と同じでした"
    )
    flow.y += 8
    flow.paragraph(f"{later}のご請求額は、{earlier}{outcome}。内訳は次のとおりです。", 10)
    flow.y += 3
    flow.figures(((earlier, yen(was)), (later, yen(now)), ("増減", signed_yen(change))))
    flow.y += 4
    flow.heading("増減の内訳", keep=20)
    table = PrintedTable(flow, _PARTS, padding=_PADDING)
    for part in variance.parts:
        table.row(part.driver, part.text, signed_yen(part.amount))
    table.total("合計", "", signed_yen(change))
    flow.y += 4
    flow.heading("くらべた請求書", keep=20)
    columns = [PrintedColumn("", 30), PrintedColumn(earlier, 75), PrintedColumn(later, 75)]
    table = PrintedTable(flow, columns, padding=_PADDING)
    papers = (
        "\n".join(f"No. {invoice_label(each.number)}　{long_date(each.issued_on, head.era)}" for each in side)
        for side in (variance.before, variance.after)
    )
    table.row("請求書", *papers)
    for name, *bills in variance.bills:
        table.row(name, *(_bill_text(bill, head.era) for bill in bills))
    flow.y += 3
    flow.paragraph("\n".join(f"※{note}" for note in _notes(variance)), 8)


def _notes(variance: Variance) -> Iterator[str]:
    """None that speaks of a charge which these invoices do not have."""
    if variance.has_riders:
        yield "「ご使用日数」と「ご使用量」は、それにつれて変わる燃料費調整額・賦課金・割引を含みます。"
    if priced := [driver for driver in _UNIT_PRICED if any(part.driver is driver for part in variance.parts)]:
        yield f"「{'」「'.join(priced)}」は、単価が変わったことによる増減です。"
    yield "金額は税込です。円未満の端数は、合計が合うように調整しています。この書面は請求書ではありません。"


def _bill_text(bill: Bill | None, era: bool) -> str:
    return (
        f"{period_text(bill, era)}\n{usage_text(bill)}　{yen(bill.amount)}" if bill else "ご請求はありません"
    )
