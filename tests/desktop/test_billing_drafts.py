"""Reviewing, curing, adjusting and issuing drafts."""

import pytest

from kenshin.base.periods import Month
from kenshin.office.billing import review
from kenshin.office.extras import NEW, save_extras
from kenshin.records.billing import Extra
from kenshin_desktop.screens.billing.drafts import DraftsView
from kenshin_desktop.session import Page
from tests.desktop.billing import billing_on
from tests.documents.reading import text_of
from tests.offices import day
from tests.worked import bulk_bill

BILL = bulk_bill(200)


@pytest.fixture
def block(office):
    office.building()
    office.contract()
    office.read("2026-02-10", 1200)
    return office


def states(user):
    return [(row[1], row[0]) for row in user.rows()]


def amount(user):
    (row,) = user.rows()
    return int(row[5].replace(",", "").removesuffix("円"))


def issue(user):
    user.click("件を発行…")
    user.click("発行する")
    user.click("閉じる")


def test_problems_come_first_and_hold_up_no_other(user, block):
    block.contract("102")
    block.contract("103")
    block.read("2026-02-10", 9000, "M103")
    block.contract("104")
    block.read("2026-02-10", 1100, "M104")
    billing_on(user, block, "2026-02-15")
    assert [number for number, _state in states(user)] == ["102", "103", "101", "104"]
    user.select("104")
    user.menu("選択した分の操作", "選択した分を発行")
    assert f"{bulk_bill(100):,}円" in user.text()
    user.click("発行する")
    user.click("閉じる")
    assert [invoice.customer for invoice in block.book.invoices.where()] == ["104"]
    user.select("102")
    user.click("検針を開く")
    assert user.window.page is Page.READINGS


def test_a_doubt_is_repeated_before_issuing_and_enter_does_not_issue(user, block):
    block.issue("2026-02")
    block.read("2026-03-10", 1200)
    billing_on(user, block, "2026-03-15")
    assert states(user) == [("101", "要確認")]
    user.click("1件を発行…")
    assert "確認していただきたいことが1件" in user.text()
    user.press("Return")
    assert (user.dialog, block.book.invoices.count()) == (None, 1)


def test_every_line_shows_its_quantity_price_and_clause(user, block):
    block.edit(name="<b>R&D</b>")
    billing_on(user, block, "2026-02-15")
    text = user.text()
    for part in ("<b>R&D</b> 様", "1,000 → 1,200", "120kWh × 29.80円", "80kWh × 36.40円", "〔第"):
        assert part in text
    assert f"{BILL * 10 // 110:,}円\n{BILL:,}円 × 10 ÷ 110" in text


def test_missing_prices_are_entered_from_the_draft(user, office):
    office.load("buildings", {"建物コード": "A", "建物名": "見本", "約款": "bulk-tokyo-2025", "検針日": 10})
    office.contract(前回検針日="2026-05-10")
    office.read("2026-06-10", 1200)
    billing_on(user, office, "2026-06-15")
    assert states(user) == [("101", "単価なし")]
    user.click("単価を入力…")
    user.fill_in({"燃料費調整単価": "-2", "賦課金": "4"})
    user.click("保存")
    assert amount(user) == BILL - 2 * 200


def test_a_missing_reading_offers_an_agreed_usage(user, office):
    office.building()
    office.contract()
    billing_on(user, office, "2026-02-15")
    assert not user.button("件を発行…").isEnabled()
    user.click("使用量を決める…")
    assert "見本 太郎" in user.text()
    assert user.dialog


def test_late_drafts_get_one_due_date(user, block):
    block.contract("102")
    block.read("2026-02-10", 1100, "M102")
    billing_on(user, block, "2026-02-15")
    user.fill("請求日", "2026/4/1")
    assert states(user) == [("101", "期日超過"), ("102", "期日超過")]
    user.click("該当する下書きすべてに")
    user.fill_in({"支払期日": "2026/3/31", "理由": "請求の遅れ"})
    user.click("保存")
    assert list(user.faults()) == ["支払期日"]
    user.fill("支払期日", "2026/4/30")
    user.click("保存")
    issue(user)
    dates = [(invoice.issued_on, invoice.due) for invoice in block.book.invoices.where()]
    assert dates == [(day("2026-04-01"), day("2026-04-30"))] * 2


def test_nothing_can_be_issued_on_an_impossible_date(user, block):
    billing_on(user, block, "2026-02-15")
    user.fill("請求日", "2026/2/30")
    assert not user.button("件を発行…").isEnabled()


def test_the_invoice_date_follows_the_calendar_overnight(user, block):
    billing_on(user, block, "2026-02-15")
    user.go("今月の作業")
    user.window.session.today = lambda: day("2026-02-16")
    user.go("請求")
    assert user.input("請求日").text() == "2026/02/16"


def test_a_fee_is_waived_and_the_obligation_moved_only_with_a_reason(user, block):
    block.contract(支払方法="払込")
    billing_on(user, block, "2026-02-15")
    assert amount(user) == BILL + 330
    user.click("例外")
    user.fill_in({"払込手数料を免除する": True, "支払義務発生日": "2026/3/5"})
    user.click("保存")
    assert list(user.faults()) == ["理由"]
    user.fill("理由", "手続きの遅れ")
    user.click("保存")
    assert (amount(user), user.rows()[0][6]) == (BILL, "2026/04/27")
    assert "理由：手続きの遅れ" in user.text()
    user.click("例外")
    user.click("例外をやめる")
    assert (amount(user), user.rows()[0][6]) == (BILL + 330, "2026/03/27")


def test_late_interest_is_waived_for_good(user, block):
    block.issue("2026-02")
    for month in (3, 4, 5):
        block.read(f"2026-0{month}-10", 800 + 200 * month)
    block.issue("2026-03")
    block.pay("2026-04-06", BILL)
    billing_on(user, block, "2026-04-15")
    base = BILL - (BILL * 10 // 110 - 800 * 10 // 110) - 800
    assert amount(user) == BILL + base * 10 // 3650
    user.click("例外")
    user.fill_in({"理由": "入院のため", "延滞利息を免除する": True})
    user.click("保存")
    issue(user)
    assert (block.book.invoices.get(3).total, block.draft("2026-05").total) == (BILL, BILL)


def test_extra_lines_are_added_changed_stopped_and_removed(user, block):
    billing_on(user, block, "2026-02-15")
    user.click("追加明細…")
    for label, yen, monthly in (
        ("鍵の交換", "3,000", False),
        ("駐輪場", "５００", True),
        ("誤り", "▲1", False),
    ):
        user.click("明細を追加…")
        user.fill_in({"名称": label, "金額": yen, "理由": "依頼による", "毎月請求する": monthly})
        user.click("保存")
    user.open("鍵の交換")
    user.fill("金額", "3300")
    user.click("保存")
    user.select("誤り")
    user.click("この明細を削除…")
    user.click("明細を削除")
    user.select("駐輪場")
    user.click("毎月の請求を終了…")
    user.fill("最後の請求月", "2026/3")
    user.click("保存")
    user.click("閉じる")
    assert amount(user) == BILL + 3300 + 500
    issue(user)
    block.book.today = lambda: day("2026-04-15")
    block.read("2026-03-10", 1400)
    block.read("2026-04-10", 1600)
    assert [block.issue(month).total for month in ("2026-03", "2026-04")] == [BILL + 500, BILL]


def test_a_line_after_the_final_invoice_gets_an_invoice_of_its_own(user, office):
    office.building()
    office.contract(終了日="2026-02-01")
    office.read("2026-02-01", 1100)
    office.issue("2026-02", "2026-02-02")
    save_extras(office.book, Extra(id=NEW, contract="101", label="鍵の交換", amount=3300, reason="紛失"))
    user.start(office.book, day("2026-04-15"))
    user.click("下書きを見る")
    assert states(user) == [("101", "精算後の請求")]
    issue(user)
    supplement = office.book.invoices.get(2)
    assert (supplement.month, supplement.total, supplement.tax) == (Month("2026-04"), 3300, 300)
    assert "未発行の請求書はありません" in user.text()


def test_a_previewed_draft_says_that_it_is_one(user, block, tmp_path):
    billing_on(user, block, "2026-02-15")
    user.open("101")
    user.will_choose(tmp_path / "draft.pdf")
    user.click("PDF")
    assert "下書き" in text_of(tmp_path / "draft.pdf")
    assert block.book.invoices.count() == 0


def test_issuing_leads_on_to_the_direct_debit(user, block):
    block.contract(支払方法="口座振替")
    billing_on(user, block, "2026-02-15")
    user.click("1件を発行…")
    user.click("発行する")
    user.click("口座振替へ進む")
    assert (user.dialog, user.window.page, user.window.open_tab) == (None, Page.PAYMENTS, "debits")


def test_a_large_month_shows_its_first_drafts_at_once_but_issues_none_until_all_are_there(
    user, office, monkeypatch
):
    office.building()
    for number in ("101", "102", "103"):
        office.contract(number)
        office.read("2026-02-10", 1200, f"M{number}")
    monkeypatch.setattr(review, "_QUICKLY_DRAFTED", 2)
    monkeypatch.setattr(review, "_SCREENFUL", 2)
    seen, show = [], DraftsView._show

    def look_first(view, found):
        seen.append((len(user.rows()), user.button("件を発行").isEnabled()))
        show(view, found)

    monkeypatch.setattr(DraftsView, "_show", look_first)
    billing_on(user, office, "2026-02-15")
    assert (seen, len(user.rows())) == ([(2, False)], 3)
