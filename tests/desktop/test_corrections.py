"""Deciding what to do about invoices that have turned out wrong."""

import pytest
from PySide6.QtWidgets import QTableView

from kenshin.office.audit import check_book
from kenshin.office.billing.invoices import invoices_in_force
from kenshin.office.settings import save_issuer
from kenshin.receivables.parties import Issuer
from tests.documents.reading import pages_of
from tests.offices import day
from tests.worked import bulk_bill

OLD, NEW = (bulk_bill(400), bulk_bill(200)), (bulk_bill(300), bulk_bill(300))


@pytest.fixture
def block(office, user):
    """February and March are issued and paid, and February's index was 100 too high."""
    office.building()
    office.contract()
    for month, index in (("2026-02", 1400), ("2026-03", 1600)):
        office.read(f"{month}-10", index)
        office.pay(f"{month}-18", office.issue(month).total)
    user.start(office.book, day("2026-03-20"))
    office.read("2026-02-10", 1300)
    user.wait()
    user.click("訂正を確認")
    yield office
    assert check_book(office.book) == []


def decide(user, way, button="選択した分を訂正…"):
    user.click(button)
    user.fill_in({"訂正の方法": way, "理由": "指針の読み違い"})
    user.click("実行する")


def totals(office):
    return tuple(invoice.total for invoice in invoices_in_force(office.book))


def test_the_story_tells_what_changed_and_what_each_remedy_would_do(user, block):
    difference = sum(NEW) - sum(OLD)
    assert user.rows() == [["101", "101", "見本 太郎", f"{difference:+,}円"]]
    assert "2026年2月：今回指針 1,400 → 1,300" in user.text()
    assert [row[-3:] for row in user.rows(1)] == [
        [f"{old:,}円", f"{new:,}円", f"{new - old:+,}円"] for old, new in zip(OLD, NEW, strict=True)
    ]
    reissue, carry, in_favour, _later, leave = user.rows(2)
    assert (reissue[1], carry[1], carry[3]) == (f"{difference:,}円", "0円", f"{difference:+,}円")
    assert (in_favour[1], leave[4]) == (f"{NEW[0] - OLD[0]:,}円", f"{difference:+,}円")
    assert "おすすめは「繰り越す」" in user.text()
    user.click("計算の内訳をくらべる")
    assert ("1,000 → 1,400" in user.text(), "1,000 → 1,300" in user.text()) == (True, True)


def test_the_overcharged_month_is_returned_and_the_other_forgiven_in_one_step(user, block, tmp_path):
    decide(user, "すぐに返し")
    user.click("お詫び状へ")
    user.will_choose(tmp_path / "letter.pdf")
    user.click("PDF")
    (letter,) = pages_of(tmp_path / "letter.pdf")
    assert (totals(block), block.account().balance) == ((OLD[1], NEW[0]), NEW[0] - OLD[0])
    assert f"{NEW[1] - OLD[1]:,}円は、ご請求いたしません" in letter


def test_a_large_reduction_by_a_registered_issuer_comes_with_a_return_invoice(user, office, tmp_path):
    save_issuer(office.book, Issuer("見本でんき", registration="T7123456789012"))
    office.building()
    office.contract()
    office.read("2026-02-10", 1800)
    office.pay("2026-02-18", office.issue("2026-02").total)
    user.start(office.book, day("2026-02-20"))
    office.read("2026-02-10", 1300)
    user.wait()
    user.click("訂正を確認")
    decide(user, "繰り越")
    user.will_choose(tmp_path / "letter.pdf")
    user.click("PDF")
    _letter, returned = pages_of(tmp_path / "letter.pdf")
    for text in ("適格返還請求書", "T7123456789012", f"{bulk_bill(800) - bulk_bill(300):,}円"):
        assert text in returned


def test_a_letter_is_printed_again_in_the_offices_own_words(user, block, tmp_path):
    decide(user, "そのまま")
    user.click("済んだ訂正")
    assert "見本ハイツ 101号室" in user.rows()[0]
    assert user.visible(QTableView)[0].horizontalScrollBar().maximum() == 0
    user.click("お詫び状の文面")
    user.fill_in({"本文": "管理組合からのお詫びです。"})
    user.click("保存")
    user.click("お詫び状を表示")
    user.will_choose(tmp_path / "letter.pdf")
    user.click("PDF")
    assert "管理組合からのお詫びです。" in pages_of(tmp_path / "letter.pdf")[0]


def test_reissuing_previews_the_amended_invoices_and_the_payments_follow(user, block, tmp_path):
    decide(user, "修正請求書")
    user.will_choose(tmp_path / "amended.pdf")
    user.click("PDF")
    user.click("閉じる")
    assert ["指針の読み違い" in page for page in pages_of(tmp_path / "amended.pdf")] == [True, True]
    assert (totals(block), block.account().balance) == (NEW, sum(NEW) - sum(OLD))
    assert "訂正が必要な請求書はありません" in user.text()


@pytest.mark.parametrize(("way", "carried"), [("繰り越す", sum(NEW) - sum(OLD)), ("そのまま", 0)])
def test_the_invoices_can_stand_with_the_difference_carried_or_not(user, block, way, carried):
    decide(user, way, "一覧のすべてを訂正…")
    if carried:
        user.click("閉じる")
    assert "訂正が必要な請求書はありません" in user.text()
    block.read("2026-04-10", 1800)
    assert (totals(block), block.draft("2026-04").total) == (OLD, bulk_bill(200) + carried)


def test_a_decision_needs_a_reason(user, block):
    user.click("選択した分を訂正…")
    user.click("実行する")
    assert (list(user.faults()), totals(block)) == (["理由"], OLD)


def test_putting_the_reading_back_leaves_nothing_to_decide(user, block):
    block.read("2026-02-10", 1400)
    user.wait()
    assert "訂正が必要な請求書はありません" in user.text()


def test_a_month_that_cannot_be_worked_out_says_why_and_is_not_reissued(user, block):
    block.read("2026-02-10", 1700)
    user.wait()
    user.select("再計算できません")
    assert "M101" in user.text()
    decide(user, "修正請求書")
    assert ("M101" in user.text(), totals(block)) == (True, OLD)
