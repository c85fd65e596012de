"""A trial print that shows whether the address meets the envelope's window."""

from collections.abc import Mapping
from pathlib import Path

from kenshin.documents.envelope import Envelope
from kenshin.documents.flow import MARGIN
from kenshin.documents.letter import WINDOW_HEIGHT, WINDOW_WIDTH, start_letter, window_corner
from kenshin.documents.pdf import THIN, Align, PdfPage, writing
from kenshin.receivables.parties import Issuer, Recipient

_TITLE = "窓付き封筒の試し刷り"
_SAMPLE = Recipient(
    "0000", "見本 太郎", "様", "000-0000", "見本県見本市見本町1丁目2番3号", "見本ハイツ 101号室"
)
_STEPS = """\
1. この用紙を「実際のサイズ」（100%）で印刷します。下のものさしが100mmあることを確かめます。
2. 上から99mmと198mmの所で、宛名が外側になるように三つ折り（Z折り）にします。
3. 長3の窓付き封筒に入れ、軽く振っても宛名がすべて見えることを確かめます。
4. 宛名が欠けるときは、点線の枠と窓のずれを目盛り（5mm刻み）で測ります。
5. 枠を動かしたい長さを今の設定に足して入力し、もう一度印刷します。左と上へはマイナスです。"""


def write_envelope_sheet(
    path: Path, issuer: Issuer, envelope: Envelope, pictures: Mapping[int, bytes] | None = None
) -> None:
    with writing(path, _TITLE, pictures=pictures) as pdf:
        flow = start_letter(pdf, envelope, issuer, _SAMPLE, _TITLE, ())
        _draw_window(flow.page, *window_corner(envelope))
        flow.y = 108
        flow.heading("確かめ方")
        flow.paragraph(_STEPS, 10, spacing=2)
        flow.y += 4
        flow.paragraph(f"今の設定　右へ {envelope.right_mm}mm　下へ {envelope.down_mm}mm", 11, bold=True)
        _draw_ruler(flow.page, MARGIN, flow.y + 14)
        flow.finish()


def _draw_window(page: PdfPage, left: int, top: int) -> None:
    for y, inward in ((top, 1), (top + WINDOW_HEIGHT, -1)):
        page.dotted_rule(left, y, WINDOW_WIDTH)
        for step in range(5, WINDOW_WIDTH, 5):
            page.rule(left + step, y, 0, inward * (1.5 if step % 10 else 3))
    for x, inward in ((left, 1), (left + WINDOW_WIDTH, -1)):
        page.dotted_rule(x, top, 0, WINDOW_HEIGHT)
        for step in range(5, WINDOW_HEIGHT, 5):
            page.rule(x, top + step, inward * (1.5 if step % 10 else 3))


def _draw_ruler(page: PdfPage, x: float, y: float) -> None:
    page.rule(x, y, 100, weight=THIN)
    for step in range(101):
        page.rule(x + step, y, 0, -1.5 if step % 5 else -3)
        if step % 10 == 0:
            page.text(x + step, y + 3, str(step), 8, align=Align.CENTRE)
    page.text(x + 104, y + 3, "mm", 8)
