"""How far a month has come, and what else waits."""

import pytest

from kenshin.base.periods import Month
from kenshin.metering.blocks import Cause
from kenshin.office.agenda.month import MonthStep, month_progress, unbilled_elsewhere, working_month
from kenshin.office.agenda.reminders import reminders
from kenshin.office.billing.cancelling import cancel_invoice
from kenshin.office.billing.drafts import draft_month
from kenshin.office.billing.invoices import mark_printed
from tests.offices import TODAY, day
from tests.worked import bulk_bill

FEBRUARY = Month("2026-02")


@pytest.fixture
def block(office):
    office.building()
    office.contract()
    return office


def state(office, on="2026-02-20"):
    (found,) = month_progress(office.book, FEBRUARY, day(on))
    return found


def assert_counts_match_drafts(book, month, today):
    for counted in month_progress(book, month, today):
        drafts = draft_month(book, month, today, counted.building.code)
        problems = [problem for draft in drafts for problem in draft.problems]
        priced = sum(len({b.contract for b in d.composed.invoice.bills}) for d in drafts if d.composed)
        assert counted.unbilled == priced + sum(draft.composed is None for draft in drafts)
        assert counted.to_issue == len(drafts)
        assert counted.unread == sum(problem.field == Cause.NO_READING for problem in problems)


def test_a_month_goes_through_its_steps_in_order(block):
    assert state(block).next_step is MonthStep.READINGS
    block.read("2026-02-10", 1200)
    assert state(block).next_step is MonthStep.ISSUE
    block.issue("2026-02")
    assert (state(block).next_step, state(block).billed_total) == (MonthStep.PRINT, bulk_bill(200))
    mark_printed(block.book, [1])
    block.pay("2026-02-18", 1000)
    assert (state(block).next_step, state(block).unpaid_total) == (MonthStep.PAYMENTS, bulk_bill(200) - 1000)
    assert [state(block, on).next_step for on in ("2026-03-27", "2026-03-28")] == [
        MonthStep.PAYMENTS,
        MonthStep.NOTICES,
    ]
    block.pay("2026-03-28", bulk_bill(200) - 1000)
    assert state(block, "2026-03-28").next_step is None


def test_a_cancelled_invoice_counts_as_unbilled(block):
    block.read("2026-02-10", 1200)
    block.issue("2026-02")
    cancel_invoice(block.book, 1, "宛先の誤り", day("2026-02-16"))
    found = state(block)
    assert (found.next_step, found.issued, found.billed_total, found.unpaid) == (MonthStep.ISSUE, 0, 0, 0)


def test_nobody_is_sent_to_the_notices_before_the_debit_result_is_in(block):
    block.contract(支払方法="口座振替")
    block.read("2026-02-10", 1200)
    block.issue("2026-02")
    mark_printed(block.book, [1])
    assert state(block, "2026-03-30").next_step is MonthStep.PAYMENTS


def test_the_counts_agree_with_the_drafts_for_moves_around_the_reading_days(block):
    days = ("01-09", "01-10", "01-11", "01-20", "01-21", "02-09", "02-10", "02-11", "02-25", "02-26")
    for place, moved in enumerate(days):
        block.contract(f"2{place}", 開始日=f"2026-{moved}", 前回検針日=None)
        block.contract(f"3{place}", 終了日=f"2026-{moved}", 前回検針日="2025-12-10")
    assert_counts_match_drafts(block.book, FEBRUARY, day("2026-02-20"))


def test_the_counts_agree_with_the_drafts_of_the_sample(sample):
    for month in (Month.of(TODAY).plus(-1), Month.of(TODAY)):
        assert_counts_match_drafts(sample, month, TODAY)


def test_the_month_in_hand_turns_on_the_reading_day(block):
    months = [working_month(block.book, day(on)) for on in ("2026-02-09", "2026-03-09", "2026-03-10")]
    assert months == ["2026-02", "2026-02", "2026-03"]


def test_a_month_that_was_passed_over_is_remembered(block):
    assert unbilled_elsewhere(block.book, Month("2026-04"), day("2026-04-20")) == (FEBRUARY, 1)
    assert unbilled_elsewhere(block.book, Month("2026-04"), day("2026-02-09")) is None


def test_last_months_invoice_is_awaited_until_it_is_overdue(block):
    block.read("2026-02-10", 1200)
    block.issue("2026-02")
    due, late = (reminders(block.book, Month("2026-03"), day(on)) for on in ("2026-03-27", "2026-03-28"))
    assert (due.last_month_awaited, due.overdue_total) == (1, 0)
    assert (late.last_month_awaited, late.overdue_total) == (0, bulk_bill(200))
