"""領収書."""

from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path

from msgspec import Struct

from kenshin.base.japanese import long_date, number, yen
from kenshin.base.money import Yen
from kenshin.documents.flow import BODY, MARGIN, Flow
from kenshin.documents.letter import addressee, draw_marks, draw_stamp, issuer_details
from kenshin.documents.pdf import THIN, Align, Pdf, PdfPage, writing
from kenshin.documents.tables import facts
from kenshin.receivables.invoice import TaxTotal
from kenshin.receivables.parties import Issuer, Recipient

_TITLE = "領収書"
_STAMP_DUTY_FROM = 50_000
_ISSUER_LEFT = 115


class Receipt(Struct, frozen=True, kw_only=True):
    number: str
    issued_on: date
    received_on: date
    issuer: Issuer
    recipient: Recipient
    amount: Yen
    purpose: str = "電気料金"
    """但し書き, without its closing として."""
    place: str = ""
    """The building and the room."""
    settles: tuple[str, ...] = ()
    """What the money went to, in the paper's words: 2026年10月分, 前受金."""
    method: str = ""
    """How the money came, in the paper's words: 現金, 振込."""
    by_card: bool = False
    taxes: tuple[TaxTotal, ...] = ()
    """The tax within `amount`, where the payment settles whole invoices."""
    reissued: bool = False
    era: bool = False

    @property
    def needs_revenue_stamp(self) -> bool:
        """印紙税 falls on 50,000 yen and over, less any tax that is stated. A card payment is exempt."""
        return not self.by_card and self.amount - sum(total.tax for total in self.taxes) >= _STAMP_DUTY_FROM


def write_receipts(
    path: Path, receipts: Sequence[Receipt], pictures: Mapping[int, bytes] | None = None
) -> None:
    with writing(path, _TITLE, pictures=pictures) as pdf:
        for receipt in receipts:
            _draw(pdf, receipt)


def _draw(pdf: Pdf, receipt: Receipt) -> None:
    flow = Flow(pdf, f"{_TITLE}　No. {receipt.number}")
    page = flow.page
    page.text(pdf.width / 2, 22, _TITLE, 24, True, Align.CENTRE)
    if receipt.reissued:
        draw_stamp(page, MARGIN, 22, "再発行")
    page.text(flow.right, 19.5, f"No. {receipt.number}", 9, align=Align.RIGHT, room=60)
    page.text(flow.right, 24.5, f"発行日 {long_date(receipt.issued_on, receipt.era)}", 9, align=Align.RIGHT)
    y = page.block(MARGIN, 35, 120, 15, addressee(receipt.recipient), 15, bold=True)
    page.rule(MARGIN, y + 1, 120, weight=THIN)

    flow.y = y + 7
    flow.figures((("領収金額（税込）", f"¥{receipt.amount:,}－"),), height=21)
    flow.y += 2
    flow.paragraph(f"但し、{receipt.purpose}として、上記の金額を正に領収いたしました。", 10)
    if receipt.reissued:
        flow.paragraph("この領収書は再発行したものです。先にお渡しした領収書と重ねてのご使用はできません。")
    flow.y += 3
    about = (("ご使用場所", receipt.place), ("内訳", "、".join(receipt.settles)))
    facts(flow, about, label_width=26, size=9, padding=1.8)
    flow.y += 2
    facts(flow, _details(receipt), across=2, label_width=26, size=9, padding=1.8)

    flow.keep(42)
    page, top = flow.page, flow.y + 6
    if receipt.needs_revenue_stamp:
        _draw_revenue_stamp_box(page, top)
    top, width = draw_marks(pdf, page, receipt.issuer, _ISSUER_LEFT, top, flow.right - _ISSUER_LEFT)
    y = page.block(_ISSUER_LEFT, top, width, 11, receipt.issuer.name, 12, bold=True) + 1
    page.block(_ISSUER_LEFT, y, width, 22, "\n".join(issuer_details(receipt.issuer)), BODY)
    flow.finish()


def _details(receipt: Receipt) -> list[tuple[str, str]]:
    details = [
        ("領収日", long_date(receipt.received_on, receipt.era)),
        ("お支払い方法", "クレジットカード" if receipt.by_card else receipt.method),
    ]
    for total in receipt.taxes:
        details += [
            (f"{number(total.percent)}%対象（税込）", yen(total.amount)),
            ("うち消費税", yen(total.tax)),
        ]
    if receipt.taxes and (rest := receipt.amount - sum(total.amount for total in receipt.taxes)):
        details.append(("その他", yen(rest)))
    return [*details, ("お客さま番号", receipt.recipient.number)]


def _draw_revenue_stamp_box(page: PdfPage, top: float) -> None:
    width, height = 24, 28
    for y in (top, top + height):
        page.dotted_rule(MARGIN, y, width)
    for x in (MARGIN, MARGIN + width):
        page.dotted_rule(x, top, 0, height)
    page.text(MARGIN + width / 2, top + height / 2, "収入印紙", BODY, align=Align.CENTRE)
