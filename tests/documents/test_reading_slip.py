from decimal import Decimal

from msgspec.structs import replace
from pypdf import PdfReader

from kenshin.documents.reading_slip import Slip, write_slips
from tests.documents.reading import Box, boxes_on, layout_faults, pages_of
from tests.documents.samples import BILL, ISSUER, LONG, RECIPIENT, WORDY_ISSUER, WORDY_RECIPIENT


def test_three_slips_share_a_sheet(path):
    write_slips(path, [Slip(issuer=ISSUER, recipient=RECIPIENT, bill=BILL, last_month=Decimal(0))] * 4)
    pages = pages_of(path)
    assert [page.count("11,230円") for page in pages] == [3, 1]
    assert "前回 12,040.5 → 今回 12,390.5" in pages[1]
    assert "前月のご使用量 0kWh" in pages[1]
    assert "前年同月" not in pages[1]


def test_a_crowded_slip_stays_clear_of_the_cuts(path):
    bill = replace(BILL, place=LONG, plan=LONG, lines=BILL.lines * 3, meters=BILL.meters * 6)
    write_slips(path, [Slip(issuer=WORDY_ISSUER, recipient=WORDY_RECIPIENT, bill=bill)] * 3)
    cuts = [Box(0, y - 4, 210, y + 4) for y in (99, 198)]
    assert [box for box in boxes_on(PdfReader(path).pages[0]) if any(map(box.meets, cuts))] == []
    assert layout_faults(path) == []
