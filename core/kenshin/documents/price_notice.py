"""The notice of a price change, with the customer's own prices and bills before and after it."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path

from msgspec import Struct

from kenshin.base.japanese import long_date, long_month, number, signed_yen, yen
from kenshin.base.money import half_up, total_yen
from kenshin.base.progress import Progress, unwatched
from kenshin.documents.bill_texts import amount_used
from kenshin.documents.flow import Flow
from kenshin.documents.mailing import Letterhead, write_letters
from kenshin.documents.pdf import Align
from kenshin.documents.tables import PrintedColumn, PrintedTable, facts
from kenshin.rating.bill import Bill
from kenshin.receivables.parties import Recipient
from kenshin.terms.rules import RevisionRule

_PADDING = 1.4
_FROM = {
    RevisionRule.WHOLE_PERIOD: "を含むご使用期間の、はじめの日の分から",
    RevisionRule.BY_DAYS: "のご使用分から（この日をまたぐ期間は日割り）",
    RevisionRule.NEXT_PERIOD: "以降に始まるご使用期間の分から",
}
_PRICES = (PrintedColumn("項目", 34), PrintedColumn("改定前", 73), PrintedColumn("改定後", 73))
_MONTHS = (
    PrintedColumn("ご請求月", 40),
    *(
        PrintedColumn(title, 35, Align.RIGHT)
        for title in ("ご使用量", "改定前の料金", "改定後の料金", "差額")
    ),
)


class PriceNotice(Struct, frozen=True, kw_only=True):
    recipient: Recipient
    place: str
    plan: str
    effective: date
    takes_over: RevisionRule
    wording: str
    prices: Sequence[tuple[str, str, str]]
    """A name, and its text before and after."""
    bills: Sequence[tuple[Bill, Bill]]
    """Past months, each priced both ways. A newcomer has none."""


def write_price_notices(
    path: Path, head: Letterhead, notices: Sequence[PriceNotice], progress: Progress = unwatched
) -> None:
    write_letters(path, "料金改定のお知らせ", head, [(n.recipient, n) for n in notices], _draw, progress)


def _draw(flow: Flow, head: Letterhead, notice: PriceNotice) -> None:
    flow.y += 6
    flow.paragraph(notice.wording, 9.5)
    flow.y += 2
    about = (
        ("改定日", long_date(notice.effective, head.era) + _FROM[notice.takes_over]),
        ("ご使用場所", notice.place),
        ("ご契約", notice.plan),
    )
    facts(flow, about, label_width=34, padding=_PADDING)
    flow.y += 2
    flow.heading("お客さまの料金単価")
    table = PrintedTable(flow, _PRICES, padding=_PADDING)
    for name, before, after in notice.prices:
        table.row(name, before or "なし", "変更なし" if before == after else after or "なし")
    if notice.bills:
        flow.y += 2
        _draw_bills(flow, notice.bills, head.era)


def _draw_bills(flow: Flow, bills: Sequence[tuple[Bill, Bill]], era: bool) -> None:
    was, now = (total_yen(bill.amount for bill in side) for side in zip(*bills, strict=True))
    each_time = signed_yen(int(half_up(Decimal(now - was) / len(bills))))
    percent = f"（{number(half_up(Decimal(abs(now - was)) * 100 / was, Decimal('0.1')))}%）" if was else ""
    flow.heading(f"これまでのご使用量での試算：1回のご請求あたり 平均 {each_time}{percent}", keep=20)
    table = PrintedTable(flow, _MONTHS, padding=_PADDING)
    for old, new in bills:
        amounts = yen(old.amount), yen(new.amount), signed_yen(new.amount - old.amount)
        table.row(f"{long_month(old.month, era)}分", amount_used(old.usage, old), *amounts)
    usage = amount_used(sum((old.usage for old, _new in bills), Decimal(0)), bills[0][0])
    table.total("合計", usage, yen(was), yen(now), signed_yen(now - was))
    flow.y += 1
    flow.paragraph(
        "※いまのご契約内容で計算した税込の目安です。手数料などは含まず、実際のご請求額とは異なることがあります。",
        8,
    )
