"""Putting issued invoices right."""

import pytest

from kenshin.base.problems import Refused
from kenshin.office.audit import check_book
from kenshin.office.billing.cancelling import cancel_invoice, reissue_invoice
from kenshin.office.billing.corrections import find_corrections, forget_harmless_changes
from kenshin.office.billing.invoices import invoices_in_force
from kenshin.office.billing.remedies import correct
from kenshin.receivables.differences import Remedy
from tests.offices import day
from tests.worked import amounts, bulk_bill


@pytest.fixture
def home(office):
    """February and March are issued, at 400 and 200 kWh."""
    office.building()
    office.contract()
    office.read("2026-02-10", 1400)
    office.read("2026-03-10", 1600)
    office.issue("2026-02")
    office.issue("2026-03")
    yield office
    assert check_book(office.book) == []


def listed(office):
    found = find_corrections(office.book)
    return [(t.invoice.month, t.invoice.total, t.new_total) for c in found for t in c.touched]


def remedy(office, how):
    return correct(office.book, ["101"], how, "指針の誤り", day("2026-03-20"))


def test_a_wrong_reading_touches_the_months_on_both_sides(home):
    assert listed(home) == []
    home.read("2026-02-10", 1300)
    assert listed(home) == [
        ("2026-02", bulk_bill(400), bulk_bill(300)),
        ("2026-03", bulk_bill(200), bulk_bill(300)),
    ]


def test_a_wrong_multiplier_touches_every_month(home):
    home.contract(乗率=2)
    assert [new for _month, _old, new in listed(home)] == [bulk_bill(800), bulk_bill(400)]


def test_a_wrong_price_touches_its_month(home):
    home.load("prices", {"約款": "bulk-tokyo-2025", "請求月": "2026-03", "燃料費調整単価": -2})
    assert listed(home) == [("2026-03", bulk_bill(200), bulk_bill(200) - 400)]


def test_a_change_that_costs_nothing_is_forgotten(home):
    home.read("2026-02-10", "1400.2")
    assert (listed(home), home.book.rechecks.count()) == ([], 1)
    forget_harmless_changes(home.book)
    assert home.book.rechecks.count() == 0


def test_reissuing_links_the_new_invoices_and_payments_follow_them(home):
    home.pay("2026-03-01", bulk_bill(400))
    home.read("2026-02-10", 1300)
    assert [(new.number, new.replaces) for new in remedy(home, Remedy.REISSUE)] == [(3, 1), (4, 2)]
    assert [invoice.total for invoice in invoices_in_force(home.book)] == [bulk_bill(300)] * 2
    increase, returned = bulk_bill(300) - bulk_bill(200), bulk_bill(400) - bulk_bill(300)
    assert [(d.invoice, d.unpaid) for d in home.account().debts] == [
        (4, bulk_bill(200) - returned),
        (4, increase),
    ]
    assert home.book.invoice_papers.get(4).total_owed == home.account().balance
    assert listed(home) == []


def test_a_raised_invoice_is_not_overdue_before_the_customer_has_seen_it(home):
    home.contract(乗率=2)
    first, _second = correct(home.book, ["101"], Remedy.REISSUE, "乗率の誤り", day("2026-04-01"))
    assert first.due == day("2026-05-27")


def test_a_carried_credit_larger_than_the_next_bill_leaves_the_rest(home):
    home.pay("2026-03-16", bulk_bill(400) + bulk_bill(200))
    home.read("2026-03-10", 1420)
    assert remedy(home, Remedy.CARRY) == []
    home.read("2026-04-10", 1470)
    rest = bulk_bill(200) - bulk_bill(20) - bulk_bill(50)
    assert home.issue("2026-04").total == -rest
    assert home.account().credit == rest > 0


def test_reissuing_after_a_carried_correction_counts_it_once(home):
    home.read("2026-03-10", 1650)
    remedy(home, Remedy.CARRY)
    home.read("2026-03-10", 1700)
    remedy(home, Remedy.REISSUE)
    home.read("2026-04-10", 1800)
    home.issue("2026-04")
    assert home.account().balance == bulk_bill(400) + bulk_bill(300) + bulk_bill(100)


def test_left_as_it_is_the_next_month_makes_up_the_difference(home):
    home.read("2026-03-10", 1590)
    remedy(home, Remedy.LEAVE)
    home.read("2026-04-10", 1800)
    assert (listed(home), home.issue("2026-04").usage) == ([], 200)


def test_a_month_after_the_true_end_is_cancelled(home):
    home.edit(end=day("2026-02-10"))
    assert remedy(home, Remedy.REISSUE) == []
    assert home.account().balance == bulk_bill(400)


def test_a_month_that_cannot_be_worked_out_again_is_not_corrected(home):
    home.read("2026-02-10", 1700)
    with pytest.raises(Refused, match="より小さくなっています"):
        remedy(home, Remedy.REISSUE)
    assert len(invoices_in_force(home.book)) == 2


def test_a_cancelled_month_is_drafted_again_and_linked(home):
    cancel_invoice(home.book, 2, "支払方法の誤り", day("2026-03-16"))
    home.contract(支払方法="払込")
    again = home.issue("2026-03", "2026-03-17")
    assert (again.replaces, again.reason, amounts(again, "fee")) == (2, "支払方法の誤り", [330])
    with pytest.raises(Refused, match="すでに取り消され"):
        cancel_invoice(home.book, 2, "再度", day("2026-03-18"))


def test_an_invoice_is_reissued_under_a_corrected_name(home):
    home.edit(name="見本 髙")
    new = reissue_invoice(home.book, 1, "宛名の誤り", day("2026-03-20"))
    assert (new.name, new.total, new.due) == ("見本 髙", bulk_bill(400), day("2026-03-27"))
    assert home.book.billed.get("101", "2026-02").invoice == new.number
