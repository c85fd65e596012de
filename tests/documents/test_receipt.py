from datetime import date
from decimal import Decimal

import pytest
from msgspec.structs import replace

from kenshin.documents.receipt import Receipt, write_receipts
from kenshin.receivables.invoice import TaxTotal
from tests.documents.reading import layout_faults, pages_of, text_of
from tests.documents.samples import ISSUER, LONG, RECIPIENT, WORDY_ISSUER, WORDY_RECIPIENT

RECEIPT = Receipt(
    number="000045",
    issued_on=date(2026, 11, 21),
    received_on=date(2026, 11, 20),
    issuer=ISSUER,
    recipient=RECIPIENT,
    amount=11_000,
    method="現金",
)


def test_a_receipt_and_its_reissue(path):
    reissue = replace(RECEIPT, reissued=True, issuer=WORDY_ISSUER, recipient=WORDY_RECIPIENT, purpose=LONG)
    write_receipts(path, [RECEIPT, reissue])
    first, second = pages_of(path)
    assert "¥11,000－" in first
    assert "領収日 2026年11月20日" in first
    assert "再発行" not in first
    assert "再発行" in second
    assert layout_faults(path) == []


@pytest.mark.parametrize(
    ("change", "stamped"),
    [
        ({"amount": 49_999}, False),
        ({"amount": 50_000}, True),
        ({"amount": 50_000, "by_card": True}, False),
        ({"amount": 54_998, "taxes": (TaxTotal(Decimal(10), 54_998, 4_999),)}, False),
        ({"amount": 55_000, "taxes": (TaxTotal(Decimal(10), 55_000, 5_000),)}, True),
    ],
)
def test_the_place_for_a_revenue_stamp(path, change, stamped):
    write_receipts(path, [replace(RECEIPT, **change)])
    assert ("収入印紙" in text_of(path)) is stamped
