"""The middle of an invoice: what was used, and every line."""

from collections.abc import Iterable
from decimal import Decimal
from functools import partial

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.codec import to_json
from kenshin.base.japanese import number, price, yen
from kenshin.documents import bill_texts
from kenshin.documents.flow import BODY, SMALL, Flow
from kenshin.documents.pdf import Align
from kenshin.documents.tables import PrintedColumn, PrintedTable, facts
from kenshin.rating.bill import Bill, Line
from kenshin.receivables.invoice import Invoice

FIRST_LAYOUT = 1
"""Its invoices are reprinted in the words that they were issued with."""
GAP = 2.5
_ROW = 5


class Density(Struct, frozen=True):
    size: float
    padding: float


DENSITIES = (Density(BODY, 1.0), Density(7.5, 0.55), Density(7.0, 0.25))
"""From the usual to the tightest that is still easy to read."""

_METER_COLUMNS = (
    PrintedColumn("計器番号", 72),
    PrintedColumn("前回指針", 29, Align.RIGHT),
    PrintedColumn("今回指針", 29, Align.RIGHT),
    PrintedColumn("乗率", 21, Align.RIGHT),
    PrintedColumn("使用量", 29, Align.RIGHT),
)
_LINE_COLUMNS = (
    PrintedColumn("料金の内訳", 58),
    PrintedColumn("", 62, size=6.5),
    PrintedColumn("数量", 19, Align.RIGHT),
    PrintedColumn("単価（円）", 18, Align.RIGHT),
    PrintedColumn("金額（円）", 23, Align.RIGHT),
)
_COLUMNS_AT = {
    density: [replace(column, size=min(column.size, density.size)) for column in _LINE_COLUMNS]
    for density in DENSITIES
}


def draw_charges(flow: Flow, invoice: Invoice, density: Density) -> None:
    joint = len(invoice.bills) > 1 and invoice.layout > FIRST_LAYOUT
    table = (_in_one_table if joint else _bill_by_bill)(flow, invoice, density)
    _lines(table, invoice.lines)
    table.total("ご請求金額", "", "", "", yen(invoice.total))
    if not all(line.taxable for line in invoice.all_lines()):
        flow.paragraph("＊印は消費税の対象外です。", SMALL)


def _line_table(flow: Flow, density: Density) -> PrintedTable:
    return PrintedTable(flow, _COLUMNS_AT[density], padding=density.padding)


def _in_one_table(flow: Flow, invoice: Invoice, density: Density) -> PrintedTable:
    """Each bill under a band that has its subtotal, with its period and indexes on the rows below."""
    flow.y += GAP
    table, first = _line_table(flow, density), invoice.bills[0]
    alike = len({bill.commodity for bill in invoice.bills}) < len(invoice.bills)
    for bill in invoice.bills:
        is_elsewhere = bill is first or bill.place != first.place
        heading = (
            bill.commodity.charge_name + ("【最終のご請求】" if bill.final else ""),
            f"ご使用量 {bill_texts.usage_text(bill)}",
            bill_texts.plan_text(bill),
            bill.place if is_elsewhere else "",
            f"お客さま番号 {bill.contract}" if alike else "",
        )
        flow.keep(5 * _ROW)
        table.band("　".join(filter(None, heading)), f"小計 {price(Decimal(bill.amount))}")
        table.across("\n".join(_evidence(bill, invoice)), min(density.size, 7.5))
        _lines(table, bill.lines)
    if invoice.lines:
        flow.keep(3 * _ROW)
        table.band("その他", f"小計 {price(sum((line.amount for line in invoice.lines), Decimal(0)))}")
    return table


def _evidence(bill: Bill, invoice: Invoice) -> list[str]:
    """A line for each index, the first with the period."""
    indexes = [
        f"計器 {name}　指針 {bill_texts.index_text(span.previous)} → {bill_texts.index_text(span.current)}"
        + ("" if span.multiplier == 1 else f"　乗率 {number(span.multiplier)}")
        + (f"　{bill_texts.amount_used(span.kwh, bill)}" if len(bill.meters) > 1 else "")
        for name, span in zip(bill_texts.meter_texts(bill), bill.meters, strict=True)
    ]
    period = f"ご使用期間 {bill_texts.period_text(bill, invoice.era)}"
    details = "　".join(f"{label} {text}" for label, text in _details(bill) if text)
    rows = [f"{period}　{indexes[0]}"] if len(indexes) == 1 else [period, *indexes]
    return [*rows, *filter(None, [details]), *(f"※{note}" for note in bill.notes)]


def _bill_by_bill(flow: Flow, invoice: Invoice, density: Density) -> PrintedTable:
    """For a single bill, and for the several of the first layout."""
    several = len(invoice.bills) > 1
    table = _line_table(flow, density)
    for place, bill in enumerate(invoice.bills, 1):
        flow.y += GAP
        which = f"（{place}/{len(invoice.bills)}）　お客さま番号 {bill.contract}" if several else ""
        # A further bill starts a new page rather than be torn across two.
        keep = 45 + (_ROW * (len(bill.lines) + len(bill.meters) + len(bill.notes)) if place > 1 else 0)
        flow.heading(f"ご使用内容{which}{'　【最終のご請求】' if bill.final else ''}", keep)
        _usage(flow, bill, invoice)
        flow.y += GAP
        table = _line_table(flow, density)
        _lines(table, bill.lines)
        if several or invoice.lines:
            table.row("小計", "", "", "", price(Decimal(bill.amount)), bold=True)
    if not invoice.bills:
        flow.y += GAP
    elif several:
        flow.y += GAP
        flow.heading("ご請求の合計", keep=25)
        table = _line_table(flow, density)
        for bill in invoice.bills:
            table.row(f"電気料金 {bill.contract}", bill.place, "", "", price(Decimal(bill.amount)))
    return table


def _details(bill: Bill) -> tuple[tuple[str, str], ...]:
    return (
        ("供給地点番号", bill.supply_point),
        ("最大需要電力", "" if bill.demand is None else f"{number(bill.demand)}kW"),
        ("力率", "" if bill.power_factor is None else f"{bill.power_factor}%"),
    )


def _usage(flow: Flow, bill: Bill, invoice: Invoice) -> None:
    pairs = (
        ("ご使用場所", bill.place),
        ("ご契約", bill_texts.plan_text(bill)),
        ("ご使用期間", bill_texts.period_text(bill, invoice.era)),
        ("ご使用量", bill_texts.usage_text(bill)),
        *_details(bill),
    )
    facts(flow, pairs, across=2, label_width=19.5, size=8)
    if bill.meters:
        flow.y += GAP
        table = PrintedTable(flow, _METER_COLUMNS)
        names = bill_texts.meter_texts(bill, marks_swaps=invoice.layout > FIRST_LAYOUT)
        for name, span in zip(names, bill.meters, strict=True):
            indexes = map(bill_texts.index_text, (span.previous, span.current))
            table.row(name, *indexes, number(span.multiplier), bill_texts.amount_used(span.kwh, bill))
    for note in bill.notes:
        flow.paragraph(f"※{note}", SMALL, spacing=1.7)


def _lines(table: PrintedTable, lines: tuple[Line, ...]) -> None:
    if lines:
        table.as_before(to_json(lines), partial(_line_rows, table, lines))


def _line_rows(table: PrintedTable, lines: Iterable[Line]) -> None:
    for line in lines:
        table.row(
            line.label if line.taxable else f"{line.label}＊",
            bill_texts.telling_working(line),
            bill_texts.quantity_text(line),
            bill_texts.price_text(line),
            price(line.amount),
        )
