"""電気ご使用量のお知らせ: slips for the letter boxes, three to a sheet."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from msgspec import Struct

from kenshin.base.japanese import long_date, long_month, number, price, yen
from kenshin.base.progress import Progress, unwatched, watched
from kenshin.base.quantities import Kwh
from kenshin.documents import bill_texts
from kenshin.documents.flow import BODY, MARGIN, SMALL
from kenshin.documents.letter import addressee, enquiries
from kenshin.documents.pdf import A4, THIN, Align, PdfPage, writing
from kenshin.documents.typeset import line_height
from kenshin.rating.bill import Bill
from kenshin.receivables.parties import Issuer, Recipient
from kenshin.terms.commodities import Commodity

_TITLE = "ご使用量のお知らせ"
_TO_A_SHEET = 3
_HEIGHT = A4[1] / _TO_A_SHEET
_WIDTH = A4[0] - 2 * MARGIN
_HALF = 87
_LIST_HEIGHT = 47
_ROW = 5.2


class Slip(Struct, frozen=True, kw_only=True):
    issuer: Issuer
    recipient: Recipient
    bill: Bill
    last_month: Kwh | None = None
    last_year: Kwh | None = None
    next_reading: date | None = None
    era: bool = False


def write_slips(path: Path, slips: Sequence[Slip], progress: Progress = unwatched) -> None:
    with writing(path, _TITLE) as pdf:
        for sheet in watched(range(0, len(slips), _TO_A_SHEET), progress):
            page = PdfPage(pdf)
            for place, slip in enumerate(slips[sheet : sheet + _TO_A_SHEET]):
                _draw(page, place * _HEIGHT, slip)
            for place in range(1, _TO_A_SHEET):
                page.dotted_rule(5, place * _HEIGHT, A4[0] - 10)
            pdf.add([page])


def _draw(page: PdfPage, top: float, slip: Slip) -> None:
    bill, right = slip.bill, MARGIN + _WIDTH
    page.text(MARGIN, top + 11, bill.commodity.words.name + _TITLE, 14, bold=True)
    month = f"{long_month(bill.month, slip.era)}分{'（最終）' if bill.final else ''}"
    page.text(right, top + 11, month, 12, True, Align.RIGHT)
    page.rule(MARGIN, top + 15, _WIDTH, weight=THIN)
    page.block(MARGIN, top + 17, _HALF, 8, addressee(slip.recipient), 12, bold=True)
    page.block(right - _HALF, top + 16.3, _HALF, 8.7, f"{bill.place}\nお客さま番号 {bill.contract}", BODY)

    _figure(page, MARGIN, top + 26, "ご使用量", bill_texts.usage_text(bill))
    _listing(page, MARGIN, top + 36, _usage_rows(slip), label_width=22)
    _figure(page, right - _HALF, top + 26, f"{bill.commodity.charge_name}（税込）", yen(bill.amount))
    charges = [(line.label, f"{price(line.amount)}円") for line in bill.lines]
    _listing(page, right - _HALF, top + 36, charges, label_width=_HALF - 27)

    caution = "このお知らせは請求書ではありません。割引・手数料などにより、ご請求金額と異なることがあります。"
    page.text(MARGIN, top + 86.5, caution, SMALL)
    page.text(MARGIN, top + 90.5, enquiries(slip.issuer), SMALL, room=_WIDTH)


def _usage_rows(slip: Slip) -> list[tuple[str, str]]:
    bill = slip.bill
    rows = [("ご使用期間", bill_texts.period_text(bill, slip.era)), ("ご契約", bill_texts.plan_text(bill))]
    for name, span in zip(bill_texts.meter_texts(bill), bill.meters, strict=True):
        previous, current = map(bill_texts.index_text, (span.previous, span.current))
        rows.append(("計器番号", f"{name}　乗率 {number(span.multiplier)}"))
        rows.append(("指針", f"前回 {previous} → 今回 {current}"))
    last_time = "前月" if bill.commodity is Commodity.ELECTRICITY else "前回"
    for label, usage in ((f"{last_time}のご使用量", slip.last_month), ("前年同月", slip.last_year)):
        if usage is not None:
            rows.append((label, bill_texts.amount_used(usage, bill)))
    if slip.next_reading:
        rows.append(("次回検針予定日", long_date(slip.next_reading, slip.era)))
    return rows


def _figure(page: PdfPage, x: float, y: float, label: str, figure: str) -> None:
    page.shade(x, y, _HALF, 10)
    page.frame(x, y, _HALF, 10)
    page.text(x + 2, y + 5, label, 9.5, bold=True)
    page.text(x + _HALF - 2, y + 5, figure, 16, True, Align.RIGHT, _HALF - 34)


def _listing(page: PdfPage, x: float, y: float, rows: Sequence[tuple[str, str]], label_width: float) -> None:
    """A slip has no second page, so many rows close up instead."""
    step = min(_ROW, _LIST_HEIGHT / max(1, len(rows)))
    size = min(8, step / line_height(1))
    for label, text in rows:
        page.text(x + 1, y + step / 2, label, size, room=label_width - 2)
        page.text(x + _HALF - 1, y + step / 2, text, size, align=Align.RIGHT, room=_HALF - label_width - 1)
        y += step
        page.rule(x, y, _HALF)
