"""The 再請求 fee and its cause, and interest that the contract's end has fixed."""

import pytest

from kenshin.base.periods import Month
from kenshin.office.arrears.notices import issue_notices
from kenshin.office.audit import check_book
from kenshin.office.billing.cancelling import cancel_invoice
from kenshin.office.billing.corrections import find_corrections
from kenshin.office.billing.issuing import draft_supplements, issue_supplements
from kenshin.office.billing.outlook import advise
from kenshin.office.billing.remedies import correct
from kenshin.office.extras import remove_extra, save_override
from kenshin.office.ledger.giving_up import forgive
from kenshin.office.ledger.payments import reverse
from kenshin.rating.bill import LineKind
from kenshin.receivables.differences import Remedies, Remedy
from kenshin.receivables.entries import EntryKind
from kenshin.records.billing import Override
from tests.offices import day
from tests.worked import amounts

CHARGE = 8223


@pytest.fixture
def dunned(office):
    """February was due on 27 March, and got a notice on the 30th."""
    office.building()
    office.contract()
    for month in range(2, 6):
        office.read(f"2026-{month:02}-10", 800 + 200 * month)
    office.issue("2026-02")
    issue_notices(office.book, day("2026-03-30"))
    return office


def fees(office, month):
    return amounts(office.issue(month, f"{Month(month).plus(1)}-02"), LineKind.FEE)


@pytest.mark.parametrize(
    ("paid_on", "amount", "excused", "charged"),
    [
        ("2026-03-29", CHARGE, False, []),
        ("2026-03-31", CHARGE, False, [550]),
        ("2026-03-31", CHARGE, True, []),
        ("2026-03-27", CHARGE - 1, False, [550]),
    ],
)
def test_it_stands_if_something_was_unpaid_on_the_notices_day(dunned, paid_on, amount, excused, charged):
    dunned.pay(paid_on, amount, excused=excused)
    assert fees(dunned, "2026-03") == charged


def test_an_invoiced_fee_is_credited_and_returns_with_its_cause(dunned):
    assert fees(dunned, "2026-03") == [550]
    payment = dunned.pay("2026-03-27", CHARGE)
    assert fees(dunned, "2026-04") == [-550]
    reverse(dunned.book, payment.id, day("2026-05-10"), "別の方の入金")
    assert fees(dunned, "2026-05") == [550]


def test_a_waived_fee_is_not_credited(dunned):
    waiver = Override("101", Month("2026-03"), "初回", waived_fees=("再請求手数料（2026年2月分）",))
    save_override(dunned.book, waiver)
    assert fees(dunned, "2026-03") == []
    dunned.pay("2026-03-27", CHARGE)
    assert fees(dunned, "2026-04") == []


def test_a_deleted_fee_stays_away_when_its_cause_goes_and_returns(dunned):
    remove_extra(dunned.book, *dunned.book.extras.where())
    payment = dunned.pay("2026-03-27", CHARGE)
    reverse(dunned.book, payment.id, day("2026-04-01"), "別の方の入金")
    assert fees(dunned, "2026-03") == []


@pytest.mark.parametrize(
    ("remedy", "owed", "next_fees"),
    [(Remedy.REISSUE, CHARGE, []), (Remedy.CARRY, CHARGE + 550, [-550]), (Remedy.LEAVE, CHARGE + 550, [])],
)
def test_an_invoiced_fee_without_a_cause_is_a_correction(dunned, remedy, owed, next_fees):
    assert fees(dunned, "2026-03") == [550]
    dunned.pay("2026-03-27", CHARGE)
    (correction,) = find_corrections(dunned.book)
    advice = advise(dunned.book, correction, day("2026-04-10"))
    outlook = next(each for each in advice.outlooks if each.remedies == Remedies.always(remedy))
    assert (correction.difference, outlook.balance, outlook.next_invoice) == (-550, owed, sum(next_fees))
    correct(dunned.book, ["101"], remedy, "入金の記帳漏れ", day("2026-04-20"))
    assert (find_corrections(dunned.book), dunned.account().balance) == ([], owed)
    assert fees(dunned, "2026-04") == next_fees


def test_it_goes_with_a_cancelled_invoice(dunned):
    cancel_invoice(dunned.book, 1, "誤り", day("2026-04-01"))
    assert dunned.book.extras.count() == 0


def test_neither_a_leaver_nor_an_invoice_of_interest_gets_it(office):
    office.building()
    office.contract(終了日="2026-02-10")
    office.read("2026-02-10", 1200)
    office.issue("2026-02")
    (first,) = issue_notices(office.book, day("2026-03-30"))
    office.pay("2026-04-26", CHARGE)
    (invoice,) = issue_supplements(office.book, day("2026-05-01"), ["101"])
    (second,) = issue_notices(office.book, day("2026-07-01"))
    assert (first.paper.fee, invoice.total, second.paper.fee) == (0, 55, 0)
    assert draft_supplements(office.book, day("2026-07-02")) == []


@pytest.mark.parametrize("outcome", ["unpaid", "paid", "in parts", "written off", "paid in time"])
def test_interest_up_to_the_contracts_end_is_billed_once(office, outcome):
    office.building(office.own_terms("bulk-tokyo-2025", interest={"stops_at_contract_end": True}))
    office.contract(終了日="2026-04-26")
    for month in (2, 3, 4):
        office.read(f"2026-{month:02}-10", 1200)
        office.issue(f"2026-{month:02}")
    office.read("2026-04-26", 1200)
    assert amounts(office.issue("2026-05", "2026-04-26"), LineKind.INTEREST) == [55]
    if outcome == "written off":
        forgive(office.book, "101", day("2026-06-01"), office.account().balance, EntryKind.WRITE_OFF, "不明")
    payments = {"paid": [CHARGE], "in parts": [4000, CHARGE - 4000], "paid in time": [CHARGE]}
    for amount in payments.get(outcome, ()):
        office.pay("2026-03-27" if outcome == "paid in time" else "2026-06-01", amount)
    later = [draft.invoice.total for draft in draft_supplements(office.book, day("2026-06-02"))]
    assert later == ([-55] if outcome == "paid in time" else [])
    debts = [debt for sent in issue_notices(office.book, day("2026-06-02")) for debt in sent.paper.debts]
    assert [debt.interest for debt in debts if debt.month == "2026-02"] == [0] * (outcome == "unpaid")
    assert check_book(office.book) == []
