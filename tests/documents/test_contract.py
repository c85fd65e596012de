from datetime import date

import pytest

from kenshin.documents.contract import ContractPaper, Occasion, PaperSection, write_contract_papers
from kenshin.documents.envelope import Envelope
from tests.documents.reading import layout_faults, text_of
from tests.documents.samples import RECIPIENT, WORDY_ISSUER


@pytest.mark.parametrize("occasion", Occasion)
def test_a_condition_longer_than_a_page_is_printed_whole(path, occasion):
    clauses = [f"第{n}条の見本です。" for n in range(110)]
    sections = (
        PaperSection("ご契約の内容", (("契約日", "2026年11月20日"), ("保証金", ""))),
        PaperSection("割引", (("調整割", ""),)),
        PaperSection("主な供給条件", (("解約", "\n".join(clauses)),)),
    )
    paper = ContractPaper(
        occasion=occasion,
        issued_on=date(2026, 11, 20),
        issuer=WORDY_ISSUER,
        recipient=RECIPIENT,
        sections=sections,
    )
    write_contract_papers(path, [paper], Envelope())
    text = text_of(path)
    expected = (occasion, "小売電気事業者登録番号 A0000", "契約日 2026年11月20日", *clauses)
    assert [part for part in expected if part not in text] == []
    assert "保証金" not in text
    assert "割引" not in text
    assert layout_faults(path) == []
