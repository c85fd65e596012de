"""立替金精算書: a tenant's share of the supplier's bill, which the office paid and passes on at cost."""

from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path

from msgspec import Struct

from kenshin.base.japanese import long_month, long_period, number, yen
from kenshin.base.money import Yen, tax_contained, total_yen
from kenshin.base.periods import Period
from kenshin.base.progress import Progress, unwatched
from kenshin.documents.flow import Flow
from kenshin.documents.mailing import Letterhead, write_letters
from kenshin.documents.pdf import Align
from kenshin.documents.tables import PrintedColumn, PrintedTable, facts
from kenshin.receivables.invoice import TaxTotal
from kenshin.receivables.parties import Recipient
from kenshin.records.shared_meters import MasterBill
from kenshin.records.suppliers import Supplier

_SIZE, _PADDING = 9.0, 2.4
_COLUMNS = (
    PrintedColumn("内容", 54, size=_SIZE),
    PrintedColumn("期間", 62),
    PrintedColumn("ご使用量", 23, Align.RIGHT, _SIZE),
    PrintedColumn("税率", 13, Align.RIGHT, _SIZE),
    PrintedColumn("金額（税込）", 28, Align.RIGHT, _SIZE),
)


class AdvancedItem(Struct, frozen=True):
    label: str
    period: Period
    usage: Decimal | None
    percent: Decimal
    amount: Yen


class Advance(Struct, frozen=True, kw_only=True):
    recipient: Recipient
    building: str
    """Its name."""
    supplier: Supplier
    bill: MasterBill
    items: Sequence[AdvancedItem]

    @property
    def total(self) -> Yen:
        return total_yen(item.amount for item in self.items)

    @property
    def taxes(self) -> list[TaxTotal]:
        """Always cut, so that the tenants together never deduct more than the supplier's bill holds."""
        amounts = {
            percent: total_yen(item.amount for item in self.items if item.percent == percent)
            for percent in (item.percent for item in self.items)
        }
        return [TaxTotal(rate, amount, tax_contained(amount, rate)) for rate, amount in amounts.items()]


def write_advances(
    path: Path, head: Letterhead, advances: Sequence[Advance], progress: Progress = unwatched
) -> None:
    write_letters(path, "立替金精算書", head, [(a.recipient, a) for a in advances], _draw, progress)


def _draw(flow: Flow, head: Letterhead, advance: Advance) -> None:
    bill, supplier, unit = advance.bill, advance.supplier, advance.bill.commodity.unit
    charge = f"{long_month(bill.month, head.era)}分の{bill.commodity.charge_name}"
    flow.y += 8
    flow.paragraph(f"{charge}を立て替えて支払いました。お客さまのご負担分は、次のとおりです。", 10)
    flow.y += 3
    tax = total_yen(total.tax for total in advance.taxes)
    flow.figures((("ご負担額（税込）", yen(advance.total)), ("うち消費税額", yen(tax))))
    flow.y += 4
    flow.heading("立て替えた支払い")
    paid = (
        ("支払先", supplier.name),
        ("支払先の登録番号", supplier.registration),
        ("内容", f"{advance.building}　{charge}"),
        ("建物全体の請求額", f"{yen(bill.amount)}（税込）　使用量 {number(bill.kwh)}{unit}"),
    )
    facts(flow, paid, label_width=34, size=_SIZE, padding=_PADDING)
    flow.y += 4
    flow.heading("お客さまのご負担分", keep=20)
    table = PrintedTable(flow, _COLUMNS, padding=_PADDING)
    for item in advance.items:
        usage = "" if item.usage is None else number(item.usage) + unit
        period = long_period(item.period, head.era)
        table.row(item.label, period, usage, f"{number(item.percent)}%", yen(item.amount))
    for total in advance.taxes:
        table.total(
            f"{number(total.percent)}%対象 合計", f"うち消費税額 {yen(total.tax)}", "", "", yen(total.amount)
        )
    flow.y += 3
    flow.paragraph(
        f"※支払先が発行した適格請求書は、{head.issuer.name}が保存しています。\n"
        "※この書面は、仕入税額控除のために保存してください。同じ金額を、請求書と重ねて控除することはできません。\n"
        "※ご負担額は請求書でご請求するものです。この書面による新たなお支払いはありません。",
        8,
    )
