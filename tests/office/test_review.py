"""Reviewing drafts, finding issued invoices, and pricing months as if they had been otherwise."""

from decimal import Decimal

import pytest

from kenshin.base.periods import Month
from kenshin.office.billing.listing import InvoiceSearch, search_invoices
from kenshin.office.billing.review import cautions, issue_reviewed, review_month, waivable_fees
from kenshin.office.pricing.repricing import repriced
from tests.offices import day
from tests.worked import bulk_bill

FEBRUARY, MARCH = Month("2026-02"), Month("2026-03")


@pytest.fixture
def block(office):
    office.building()
    office.contract()
    office.contract("102", 氏名="例田 花子", フリガナ="レイダ ハナコ")
    office.read("2026-02-10", 1200)
    office.read("2026-03-10", 1500)
    return office


def review(office, month=FEBRUARY):
    return review_month(office.book, month, month.day(15))


def test_only_what_was_reviewed_as_ready_is_issued_and_only_once(block):
    reviewed = review(block)
    block.read("2026-02-10", 1100, "M102")
    assert [invoice.total for invoice in issue_reviewed(block.book, reviewed)] == [bulk_bill(200)]
    assert issue_reviewed(block.book, reviewed) == []


def test_a_future_date_and_a_waiting_correction_are_mentioned_before_issuing(block):
    issue_reviewed(block.book, review(block))
    assert cautions(block.book, review(block, MARCH), day("2026-03-15")) == []
    block.read("2026-02-10", 1250)
    future, correction = cautions(block.book, review(block, MARCH), day("2026-03-14"))
    assert ("未来" in future.message, correction.place) == (True, "101 見本 太郎")


def test_a_discount_is_not_offered_for_waiving(block):
    block.contract(支払方法="口座振替", 口座振替割引="あり", 紙の請求書="あり")
    (draft,) = review(block).ready
    (fee,) = (line.label for line in draft.composed.invoice.lines if line.amount == 110)
    assert (len(draft.composed.invoice.lines), waivable_fees(block.book, draft)) == (2, [fee])


def test_a_search_includes_both_ends_of_a_range_and_ignores_the_kind_of_kana(block):
    block.read("2026-02-10", 1100, "M102")
    for month in (FEBRUARY, MARCH):
        issue_reviewed(block.book, review(block, month))

    def found(**conditions):
        return [each.invoice.number for each in search_invoices(block.book, InvoiceSearch(**conditions))]

    assert found() == [3, 2, 1]
    assert found(first_day=day("2026-02-15"), last_day=day("2026-02-15")) == [2, 1]
    assert found(least=bulk_bill(200), most=bulk_bill(300)) == [3, 1]
    assert [found(customer=name) for name in ("れいだ　はなこ", "ﾚｲﾀﾞ", "１０２", "%")] == [[2], [2], [2], []]


def test_months_are_priced_again_with_more_usage(block):
    bills = repriced(block.book, block.book.contracts.get("101"), FEBRUARY, MARCH, Decimal(50))
    assert [bill.amount for bill in bills] == [bulk_bill(250), bulk_bill(350)]
