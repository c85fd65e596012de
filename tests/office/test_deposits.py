"""Deposits. Each expected amount follows the clause that its test cites."""

import pytest

from kenshin.base.problems import Refused
from kenshin.office.arrears.notices import issue_notices
from kenshin.office.ledger import deposits
from kenshin.receivables.entries import Channel
from tests.offices import day
from tests.worked import F, bulk_bill, yen

PLANS = {
    "tokyo-2023": {},
    "chubu-2025": {"契約種別": "おうちプラン1"},
    "tohoku-2020": {"契約種別": "従量電灯", "契約容量": "3kVA"},
}


def take(office, on, amount, expected=1_000_000):
    deposits.take_deposit(office.book, "101", day(on), amount, expected, Channel.CASH)


def give_back(office, on, **options):
    return deposits.return_deposit(office.book, "101", day(on), Channel.CASH, **options)


def hold(office, terms, amount=3_000_000, **contract):
    """Large, so that a day's interest shows in whole yen."""
    office.building(terms)
    office.contract(**PLANS[terms], **contract)
    take(office, "2026-01-10", amount)


def owe(office):
    office.read("2026-02-10", 1200)
    office.issue("2026-02")
    return office.account().balance


def test_at_most_three_months_of_expected_charges_are_held(office):
    """T §26(1), over all that is held."""
    hold(office, "tokyo-2023", 20_000)
    with pytest.raises(Refused, match="10,000円以下"):
        take(office, "2026-02-01", 10_001, expected=10_000)
    take(office, "2026-02-01", 10_000, expected=10_000)
    assert (office.account().deposit, office.account().balance) == (30_000, 0)


def test_the_expected_charge_is_the_average_of_the_bills(office):
    office.building()
    office.contract()
    assert deposits.expected_charge(office.book, "101", day("2026-03-20")) is None
    owe(office)
    office.read("2026-03-10", 1300)
    office.issue("2026-03")
    average = (bulk_bill(200) + bulk_bill(100)) // 2
    assert deposits.expected_charge(office.book, "101", day("2026-03-20")) == average


def test_it_is_held_for_two_years_at_most(office):
    """T §26(3)."""
    hold(office, "tokyo-2023")
    overstayed = [deposits.overstayed_since(office.book, "101", day(f"2028-01-{n}")) for n in ("09", "10")]
    assert overstayed == [None, day("2028-01-09")]


DAYS_TO_APRIL = 22 + 28 + 31
CHUBU_RATE = F("0.024") / 100


@pytest.mark.parametrize(
    ("terms", "growth"),
    [
        ("tokyo-2023", 1),  # T §26(5): 利息を付しません
        (
            "tohoku-2020",
            1 + F("0.002") * F(365 + DAYS_TO_APRIL, 365),
        ),  # N §26(5): 単利、お返しする日の前日まで
        ("chubu-2025", (1 + CHUBU_RATE) * (1 + CHUBU_RATE * F(DAYS_TO_APRIL, 365))),  # C §31(5): 複利
    ],
)
def test_it_is_returned_with_its_interest(office, terms, growth):
    office.book.today = lambda: day("2027-04-02")
    hold(office, terms, 1_000_000)
    take(office, "2026-01-10", 99_000_000, expected=40_000_000)
    assert give_back(office, "2027-04-01") == yen(100_000_000 * growth)
    assert office.account().deposit == 0
    with pytest.raises(Refused, match="預かっていません"):
        give_back(office, "2027-04-02")


def test_interest_stops_at_an_announced_day_that_the_customer_let_pass(office):
    """N §26(5)ロ, ただし書."""
    hold(office, "tohoku-2020")
    interest = yen(3_000_000 * F("0.002") * F(DAYS_TO_APRIL, 365))
    assert give_back(office, "2026-06-01", offered_on=day("2026-04-01")) == 3_000_000 + interest


def test_a_set_off_uses_the_interest_first(office):
    """N §26(4)."""
    hold(office, "tohoku-2020")
    owed = owe(office)
    interest = yen(3_000_000 * F("0.002") * F(DAYS_TO_APRIL, 365))
    deposits.set_off(office.book, "101", day("2026-04-01"), owed)
    left = deposits.position(office.book, "101", day("2026-04-01")).deposit
    assert (left.principal, left.interest) == (3_000_000 - (owed - interest), 0)
    assert office.account().balance == 0


def test_only_what_is_overdue_is_set_off(office):
    """T §26(4). The bill of February is due on 30 March."""
    hold(office, "tokyo-2023")
    owed = owe(office)
    with pytest.raises(Refused, match="支払期日を過ぎた料金がない"):
        deposits.set_off(office.book, "101", day("2026-03-30"), 1)
    with pytest.raises(Refused, match=f"{owed:,}円まで"):
        deposits.set_off(office.book, "101", day("2026-03-31"), owed + 1)
    deposits.set_off(office.book, "101", day("2026-03-31"), owed)
    assert (office.account().balance, office.account().deposit) == (0, 3_000_000 - owed)


def test_chubu_waits_five_days_after_a_reminder(office):
    """C §31(4): 督促後5日以内になお支払いがないとき."""
    hold(office, "chubu-2025")
    owed = owe(office)
    with pytest.raises(Refused, match="先に督促状"):
        deposits.set_off(office.book, "101", day("2026-05-01"), owed)
    issue_notices(office.book, day("2026-05-01"))
    with pytest.raises(Refused, match="2026/05/07"):
        deposits.set_off(office.book, "101", day("2026-05-06"), owed)
    deposits.set_off(office.book, "101", day("2026-05-07"), owed)
    assert office.account().balance == 0


@pytest.mark.parametrize("held", [20_000, 1000])
def test_at_the_end_it_settles_the_final_bill_and_the_rest_goes_back(office, held):
    """T §26(4), (6)."""
    hold(office, "tokyo-2023", held, 終了日="2026-02-10")
    owed = owe(office)
    assert give_back(office, "2026-02-20") == max(0, held - owed)
    assert (office.account().balance, office.account().deposit) == (max(0, owed - held), 0)


def test_nothing_is_dated_before_the_last_movement(office):
    hold(office, "tohoku-2020")
    with pytest.raises(Refused, match="2026/01/10"):
        give_back(office, "2026-01-09")
