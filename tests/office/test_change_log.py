from datetime import date, timedelta

import pytest
from msgspec.structs import replace

from kenshin.base.i18n import set_language
from kenshin.office import change_log
from kenshin.office.change_log import ChangedField, Criteria, glossary, log_choices, read_log
from kenshin.office.ledger.payments import reverse
from kenshin.office.settings import save_issuer
from kenshin.receivables.entries import EntryKind
from kenshin.receivables.parties import Issuer
from kenshin.store.connection import user_name
from tests.records import field_names


def lines(book, text="", **criteria):
    return read_log(book, Criteria(**criteria), text).lines


@pytest.fixture
def busy(office):
    office.building()
    office.contract()
    office.contract("102", 氏名="試験 花子", フリガナ="シケン ハナコ")
    office.read("2026-02-10", 1200)
    return office


def test_a_change_reads_as_old_and_new_with_its_time_and_user(busy):
    book = busy.book
    contract = book.contracts.get("101")
    meter = replace(contract.meters[0], digits=6)
    with book.transaction():
        book.contracts.save(replace(contract, meters=(meter,), paper_invoice=True))
    line = lines(book)[0]
    assert (line.topic, line.subject, line.user) == ("契約者", "101 見本 太郎", user_name())
    assert line.differences == (
        ChangedField("計器 桁数", "5", "6"),
        ChangedField("紙の請求書", "いいえ", "はい"),
    )
    assert line.summary.startswith("計器 桁数: 5 → 6")
    set_language("en")
    assert lines(book)[0].differences[1] == ChangedField("paper invoice", "No", "Yes")


def test_settings_are_named(book):
    save_issuer(book, Issuer("新しい名前"))
    line = lines(book)[0]
    assert (line.subject, line.summary) == ("発行者", "名称: みほん管理組合 → 新しい名前")


def test_the_ledger_is_stamped(busy):
    busy.read("2026-02-10", 1100, "M102")
    busy.issue("2026-02")
    reverse(busy.book, busy.pay("2026-02-20", 5000).id, date(2026, 2, 21), "二重入力")
    reversal, payment, issue = lines(busy.book)[:3]
    total = sum(invoice.total for invoice in busy.book.invoices.where())
    assert (issue.topic, issue.summary[:5]) == ("請求書の発行", "件数: 2")
    assert f"合計: {total:,}" in issue.summary
    assert (payment.topic, payment.subject) == ("入金", "101 見本 太郎")
    assert payment.summary == "金額: 5,000 ／ 日付: 2026/02/20 ／ 方法: 振込"
    assert "摘要: 二重入力" in reversal.summary


def test_notices_and_half_hours_are_stamped(sample):
    topics = dict(log_choices(sample).topics)
    assert {"notices", "half_hours", "ledger_invoice"} <= topics.keys() <= glossary("ja").topics.keys()
    assert len(lines(sample, topic="notices")) == sample.notices.count()


def test_filters(busy):
    book = busy.book
    busy.pay("2026-02-20", 5000, "102")
    today = lines(book)[0].at.date()
    assert [line.topic for line in lines(book, "ﾊﾅｺ")] == ["入金", "契約者"]
    assert [line.topic for line in lines(book, "花子 ５,０００")] == ["入金"]
    assert [line.topic for line in lines(book, "m101 2026/02/10")] == ["指針"]
    assert lines(book, "%") == lines(book, "' OR 1 --") == lines(book, user="誰でもない") == []
    assert len(lines(book, topic="contracts", user=user_name(), last=today)) == 2
    assert lines(book, first=today)
    assert lines(book, first=today + timedelta(1)) == lines(book, last=today - timedelta(2)) == []


def test_a_searched_word_is_no_pattern(office):
    office.building()
    office.contract(氏名="見本 [A]*")
    assert [len(lines(office.book, word, topic="contracts")) for word in ("[A]*", "[AB]", "見?", "見*A")] == [
        1,
        0,
        0,
        0,
    ]
    assert lines(office.book, "あ" * 60_000) == []


def test_pages_follow_each_other(busy, monkeypatch):
    everything = lines(busy.book)
    monkeypatch.setattr(change_log, "PAGE", len(everything) - 3)
    first = read_log(busy.book, Criteria())
    second = read_log(busy.book, Criteria(), before=first.lines[-1].id)
    assert (first.has_more, second.has_more, first.lines + second.lines) == (True, False, everything)


def test_every_field_of_a_logged_table_has_its_japanese(book):
    words = glossary("ja")
    tables = [table for name in words.topics if hasattr(table := getattr(book, name, None), "kind")]
    logged = [table for table in tables if table is not book.notices]
    assert book.contracts in logged
    assert {name for table in logged for name in field_names(table.kind)} <= words.fields.keys()
    assert {f"ledger_{kind}" for kind in EntryKind} <= words.topics.keys()
