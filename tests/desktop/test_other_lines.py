"""Changing parking, dues and the like after their months were invoiced."""

import pytest

from kenshin.office.audit import check_book
from kenshin.office.billing.corrections import find_corrections
from kenshin.office.billing.remedies import correct
from kenshin.receivables.differences import Remedy
from tests.documents.reading import pages_of
from tests.offices import day
from tests.worked import bulk_bill


@pytest.fixture
def parked(office, user):
    """February and March are issued with 5,500 yen of parking, and its line is selected."""
    office.building()
    office.contract()
    row = {"お客さま番号": "101", "項目": "駐車場", "金額": 5500, "税区分": "課税", "開始月": "2026-02"}
    office.load("extras", row)
    for month, index in (("2026-02", 1200), ("2026-03", 1400)):
        office.read(f"{month}-10", index)
        office.issue(month)
    user.start(office.book, day("2026-04-12"))
    office.read("2026-04-10", 1600)
    user.go("契約者")
    user.tab("駐車場・管理費など")
    user.select("駐車場")
    yield office
    assert check_book(office.book) == []


def change(user, **values):
    user.click("この明細を変更")
    user.fill_in(values)
    user.click("保存")


def april(office):
    return office.draft("2026-04").total - bulk_bill(200)


def differences(office):
    return [(t.invoice.month, t.difference) for c in find_corrections(office.book) for t in c.touched]


def test_a_new_price_leaves_issued_invoices_alone(user, parked):
    change(user, 金額="6600")
    assert (differences(parked), april(parked)) == ([], 6600)


@pytest.mark.parametrize("field", ["変更する月", "最初の請求月"])
def test_a_price_from_an_issued_month_is_corrected(user, parked, tmp_path, field):
    change(user, 金額="6600", **{field: "2026/3"})
    assert (differences(parked), april(parked)) == ([("2026-03", 1100)], 6600)
    user.click("訂正を確認")
    assert "2026年3月：駐車場 請求済み 5,500円 → 6,600円" in user.text()
    user.click("選択した分を訂正…")
    user.fill_in({"訂正の方法": "繰り越す", "理由": "改定の入力漏れ"})
    user.click("実行する")
    user.will_choose(tmp_path / "letter.pdf")
    user.click("PDF")
    (letter,) = pages_of(tmp_path / "letter.pdf")
    assert [word in letter for word in ("駐車場", "5,500", "6,600")] == [True] * 3
    assert (differences(parked), april(parked)) == ([], 6600 + 1100)


def test_a_line_stopped_too_late_is_given_back(user, parked):
    user.click("毎月の請求を終了")
    user.fill("最後の請求月", "2026/2")
    user.click("保存")
    assert user.button("訂正を確認")
    assert (differences(parked), april(parked)) == ([("2026-03", -5500)], 0)


def test_removing_a_line_changes_no_issued_invoice(user, parked):
    change(user, 金額="6600", 変更する月="2026/2")
    user.click("あとで")
    user.select("駐車場")
    user.click("この明細を削除")
    user.click("明細を削除")
    assert (differences(parked), april(parked)) == ([], 0)


def test_a_line_of_the_wrong_room_is_taken_off_its_invoices(user, parked):
    user.click("この明細を削除")
    user.click("発行済みの分も訂正")
    assert user.button("訂正を確認")
    assert (differences(parked), april(parked)) == ([("2026-02", -5500), ("2026-03", -5500)], 0)
    correct(parked.book, ["101"], Remedy.REISSUE, "部屋の誤り", day("2026-04-12"))
    assert parked.account().balance == 2 * bulk_bill(200)


def test_an_empty_first_month_reaches_no_issued_invoice(user, parked):
    change(user, 金額="6600")
    user.select("6,600")
    change(user, 最初の請求月="")
    assert (differences(parked), april(parked)) == ([], 6600)
