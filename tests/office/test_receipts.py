from kenshin.office.collection.receipts import write_receipts_of
from kenshin.receivables.entries import EntryKind
from tests.documents.reading import layout_faults, text_of
from tests.offices import day
from tests.worked import bulk_bill


def test_a_receipt_names_the_room_and_the_months_that_it_paid(office, tmp_path):
    office.building()
    office.contract()
    for month, index in (("2026-02", 1200), ("2026-03", 1500)):
        office.read(f"{month}-10", index)
        office.issue(month)
    office.pay("2026-03-21", bulk_bill(200) + 1000)
    office.pay("2026-03-22", bulk_bill(300))
    papers = []
    for payment in office.book.entries.where(kind=EntryKind.PAYMENT):
        write_receipts_of(office.book, [payment.id], day("2026-03-22"), path := tmp_path / "receipt.pdf")
        assert layout_faults(path) == []
        papers.append(text_of(path))
    assert "101号室" in papers[0]
    assert f"2026年2月分 {bulk_bill(200):,}円、2026年3月分の一部 1,000円" in papers[0]
    assert f"2026年3月分の残り {bulk_bill(300) - 1000:,}円、前受金 1,000円" in papers[1]
