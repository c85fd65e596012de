"""Allocation and late interest, beyond what the scenarios cover."""

import pytest

from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.office.billing.issuing import draft_supplements, issue_supplements
from kenshin.office.extras import NEW, save_extras, save_override
from kenshin.office.ledger.giving_up import forgive
from kenshin.office.ledger.payments import refund, reverse
from kenshin.rating.bill import LineKind
from kenshin.receivables.entries import Channel, EntryKind
from kenshin.records.billing import Extra, Override
from tests.offices import day
from tests.worked import LEVY, F, amounts, bulk_bill, yen

CHARGE = bulk_bill(300)


def interest(days, charge=CHARGE, levy=300 * LEVY):
    base = charge - (charge * 10 // 110 - levy * 10 // 110) - levy
    return yen(base * F(days, 3650))


@pytest.fixture
def home(office):
    """300 kWh each month. February's invoice will be due on 27 March."""
    office.building()
    office.contract()
    office.load(
        "readings",
        *({"計器番号": "M101", "検針日": f"2026-{m:02}-10", "指針": 700 + 300 * m} for m in range(2, 7)),
    )
    return office


def billed_interest(office, month):
    return amounts(office.issue(month), "interest")


def test_a_reversal_takes_back_interest_that_was_billed(home):
    home.issue("2026-02")
    late = home.pay("2026-04-06", CHARGE)
    assert billed_interest(home, "2026-04") == [interest(10)]
    reverse(home.book, late.id, day("2026-04-20"), "別のお客さまの入金")
    assert billed_interest(home, "2026-05") == [-interest(10)]
    home.pay("2026-05-26", CHARGE)
    assert billed_interest(home, "2026-06") == [interest(60)]
    with pytest.raises(Refused, match="すでに取り消され"):
        reverse(home.book, late.id, day("2026-06-20"), "再度")


def test_a_late_entry_corrects_interest_on_the_next_invoice(home):
    home.issue("2026-02")
    home.pay("2026-04-06", CHARGE)
    home.issue("2026-04")
    home.pay("2026-03-30", CHARGE)
    assert billed_interest(home, "2026-05") == [interest(3) - interest(10)]


def test_a_delay_of_the_offices_making_bears_no_interest(home):
    home.issue("2026-02")
    home.pay("2026-04-06", CHARGE, excused=True)
    assert billed_interest(home, "2026-04") == []


def test_waived_interest_does_not_come_back(home):
    home.issue("2026-02")
    late = home.pay("2026-04-06", CHARGE)
    save_override(home.book, Override("101", Month("2026-04"), "入院のため", waives_interest=True))
    assert billed_interest(home, "2026-04") == []
    reverse(home.book, late.id, day("2026-04-20"), "誤り")
    assert billed_interest(home, "2026-05") == []


def test_gas_is_settled_first_and_a_penalty_last_and_neither_bears_interest(home):
    lines = ((LineKind.GAS, 4000), (LineKind.PENALTY, 9000))
    save_extras(
        home.book,
        *(Extra(id=NEW, contract="101", kind=k, label="項目", amount=a, reason="理由") for k, a in lines),
    )
    home.issue("2026-02")
    home.pay("2026-03-27", 4000)
    home.pay("2026-04-06", CHARGE)
    assert billed_interest(home, "2026-04") == [interest(10)]


def test_interest_after_the_final_invoice_gets_an_invoice_of_its_own(home):
    home.edit(end=day("2026-02-10"))
    assert home.issue("2026-02").bills[0].final
    assert draft_supplements(home.book, day("2026-05-01")) == []
    home.pay("2026-04-26", CHARGE)
    (invoice,) = issue_supplements(home.book, day("2026-05-01"), ["101"])
    assert (invoice.total, invoice.tax, invoice.due) == (interest(30), 0, day("2026-06-29"))
    assert draft_supplements(home.book, day("2026-05-01")) == []


def test_a_final_invoice_takes_all_pending_interest(home):
    home.issue("2026-02")
    home.issue("2026-03")
    home.edit(end=day("2026-04-10"))
    home.pay("2026-04-12", CHARGE)
    assert billed_interest(home, "2026-04") == [interest(16)]


def test_the_clock_stops_at_the_contracts_end_where_the_terms_say_so(office):
    office.building(office.own_terms("bulk-tokyo-2025", interest={"stops_at_contract_end": True}))
    office.contract()
    office.read("2026-02-10", 1300)
    office.issue("2026-02")
    office.pay("2026-06-01", CHARGE)
    office.edit(end=day("2026-04-16"))
    assert [item.pending for item in office.account().accrued] == [interest(20)]


@pytest.mark.parametrize(("discount", "owed"), [(False, 440), (True, 0)])
def test_a_short_payment_stays_owed_or_becomes_a_discount(home, discount, owed):
    home.issue("2026-02")
    home.pay("2026-03-20", CHARGE - 440, discount_rest=discount)
    assert home.account().balance == owed


def test_a_prepayment_settles_the_next_invoice_or_is_refunded(home):
    home.pay("2026-02-01", CHARGE + 700)
    home.issue("2026-02")
    assert (home.account().debts, home.account().credit) == ((), 700)
    with pytest.raises(Refused, match="前受金は700円"):
        refund(home.book, "101", day("2026-02-20"), 701, Channel.CASH)
    refund(home.book, "101", day("2026-02-20"), 700, Channel.CASH)
    assert home.account().balance == 0


def test_a_write_off_names_its_invoice_and_bears_no_interest(home):
    home.issue("2026-02")
    home.issue("2026-03")
    forgive(home.book, "101", day("2026-09-01"), CHARGE, EntryKind.WRITE_OFF, "回収不能", root=2)
    assert ([debt.invoice for debt in home.account().debts], home.account().accrued) == ([1], ())
