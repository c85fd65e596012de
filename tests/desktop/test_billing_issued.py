"""Finding, printing, cancelling and reissuing invoices."""

import pytest

from kenshin.office.audit import check_book
from tests.desktop.billing import billing_on
from tests.documents.reading import pages_of, text_of
from tests.worked import bulk_bill


@pytest.fixture
def block(office, user):
    """February has invoices 1 and 2, March 3 and 4. The window shows March's."""
    office.building()
    office.contract()
    office.contract("102", 氏名="𠮷田 花子", フリガナ="ヨシダ ハナコ")
    for month, first, second in (("2026-02", 1200, 1100), ("2026-03", 1500, 1250)):
        office.read(f"{month}-10", first)
        office.read(f"{month}-10", second, "M102")
        office.issue(month)
    billing_on(user, office, "2026-03-20", "発行済み")
    yield office
    assert check_book(office.book) == []


def listed(user):
    return [(int(row[1]), row[0]) for row in user.rows()]


def test_saving_the_month_as_one_pdf_marks_it_printed_but_looking_does_not(user, block, tmp_path):
    user.click("2件を印刷・保存…")
    user.click("閉じる")
    assert listed(user) == [(3, "未印刷"), (4, "未印刷")]
    user.click("2件を印刷・保存…")
    user.will_choose(tmp_path / "all.pdf")
    user.click("PDF")
    user.click("閉じる")
    first, second = pages_of(tmp_path / "all.pdf")
    assert f"{bulk_bill(300):,}" in first
    assert f"{bulk_bill(150):,}" in second
    assert listed(user) == [(3, "印刷済み"), (4, "印刷済み")]


def test_each_customer_gets_a_file_of_their_own(user, block, tmp_path):
    user.click("2件を印刷・保存…")
    user.will_choose(tmp_path / "each")
    user.click("お客さまごとに保存…")
    assert "2件保存しました" in user.text()
    first, second = map(text_of, sorted((tmp_path / "each").iterdir()))
    assert ("𠮷田" in first, "𠮷田" in second) == (False, True)


def test_one_invoice_is_reprinted_and_the_rest_marked_by_hand(user, block, tmp_path):
    user.row_menu("𠮷田 花子", "プレビュー・再印刷")
    user.will_print_to(tmp_path / "printed.pdf")
    user.click("印刷…")
    user.click("閉じる")
    assert len(pages_of(tmp_path / "printed.pdf")) == 1
    user.fill("表示する請求書", "未印刷")
    assert listed(user) == [(3, "未印刷")]
    user.menu("一覧の操作", "印刷済みにする")
    assert not user.button("件を印刷・保存…").isEnabled()


def test_all_months_are_searched_by_date_amount_and_customer(user, block):
    user.click("全期間から検索…")
    user.fill_in({"氏名・お客さま番号": "よしだ", "請求日（から）": "R8.2.1", "請求日（まで）": "2026/1/31"})
    user.click("検索する")
    assert list(user.faults()) == ["請求日（まで）"]
    user.fill("請求日（まで）", "2026/3/31")
    user.click("検索する")
    assert listed(user) == [(4, "未印刷"), (2, "未印刷")]
    user.click("全期間から検索…")
    user.fill("金額（以下）", str(bulk_bill(100)))
    user.click("検索する")
    assert listed(user) == [(2, "未印刷")]
    user.click("検索をやめる")
    assert f"有効 2件　合計 {bulk_bill(300) + bulk_bill(150):,}円" in user.text()


def test_a_cancelled_invoice_stays_and_its_month_is_billed_again(user, block):
    user.row_menu("見本 太郎", "請求書を取り消す")
    user.click("この請求書を取り消す")
    assert list(user.faults()) == ["理由"]
    user.fill("理由", "明細の漏れ")
    user.click("この請求書を取り消す")
    assert block.account().balance == bulk_bill(200)
    assert "理由：明細の漏れ" in user.text()
    assert user.button("1件を印刷・保存…")
    with pytest.raises(AssertionError, match="not among"):
        user.menu("選択した分の操作", "請求書を取り消す")
    user.button("選択した分の操作").menu().close()
    user.tab("下書き")
    user.click("1件を発行…")
    user.click("発行する")
    user.click("閉じる")
    user.tab("発行済み")
    assert listed(user) == [(3, "取消済み"), (4, "未印刷"), (5, "修正・未印刷")]
    user.click("修正請求書 No.000005 を開く")
    assert "No.000003 の修正です" in user.text()


def test_a_reissue_has_the_corrected_name_and_keeps_the_payment(user, block, tmp_path):
    block.pay("2026-03-18", bulk_bill(200) + bulk_bill(300))
    block.edit(name="見本 太朗")
    user.wait()
    user.row_menu("見本 太郎", "宛名を直して再発行")
    user.fill("理由", "宛名の誤り")
    user.click("再発行する")
    user.will_choose(tmp_path / "new.pdf")
    user.click("PDF")
    for part in ("見本 太朗", "宛名の誤り", f"{bulk_bill(300):,}"):
        assert part in text_of(tmp_path / "new.pdf")
    assert block.account().balance == 0
