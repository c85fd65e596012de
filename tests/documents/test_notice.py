from msgspec.structs import replace

from kenshin.documents.envelope import Envelope
from kenshin.documents.notice import write_notices
from kenshin.receivables.notice import TITLES
from tests.documents.reading import layout_faults, pages_of, text_of
from tests.documents.samples import LONG, NOTICE, WORDY_RECIPIENT


def test_each_kind_lists_the_debts_and_the_deadline(path):
    write_notices(path, [replace(NOTICE, kind=kind) for kind in TITLES], Envelope())
    for title, page in zip(TITLES.values(), pages_of(path), strict=True):
        assert title in page
        assert "2027年1月26日" in page
        assert "2026年11月分 000123 2026年12月28日 11,199円 11,199円 36円" in page
        assert "合計 16,199円 11,999円 36円" in page
        assert NOTICE.wording.replace("\n", "") in page.replace("\n", "")
    assert layout_faults(path) == []


def test_the_apology_for_a_crossed_payment_is_made_once(path):
    for wording in (NOTICE.wording, "行き違いの際はご容赦ください。"):
        write_notices(path, [replace(NOTICE, wording=wording)], Envelope())
        assert text_of(path).count("行き違い") == 1


def test_a_long_notice_runs_on(path):
    notice = replace(NOTICE, recipient=WORDY_RECIPIENT, wording=LONG * 8, debts=NOTICE.debts * 15)
    write_notices(path, [notice], Envelope())
    assert text_of(path).count("000123") == 15
    assert layout_faults(path) == []


def test_a_fee_is_announced_but_not_demanded(path):
    write_notices(path, [replace(NOTICE, fee=330), NOTICE], Envelope())
    with_fee, without = pages_of(path)
    assert "再請求手数料 330円" in with_fee
    assert "手数料" not in without
    assert "12,329" not in with_fee
    assert layout_faults(path) == []
