"""A vacant room's usage is billed to its owner or is in the master meter's remainder, never both."""

import pytest

from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.office.shared_meters.shares import shares_of
from kenshin.office.shared_meters.vacancy import charge_vacancy, vacancies

MARCH = Month("2026-03")
AT_COST = {"契約種別": "実費", "契約容量": None}


@pytest.fixture
def block(office):
    """Room 101 stands empty from 20 January to 20 February, and runs 200 kWh. A kWh costs 30 yen."""
    office.building("bulk-unit-cost")
    office.contract("101", 終了日="2026-01-20", **AT_COST)
    office.contract("102", **AT_COST)
    office.contract("900", 部屋番号="管理室", **AT_COST)
    office.load(
        "common", {"建物コード": "A", "開始月": "2026-02", "親メーターの残り": "あり", "按分方法": "使用量"}
    )
    for month, kwh in (("2026-02", 400), ("2026-03", 260)):
        office.load("master", {"建物コード": "A", "請求月": month, "使用量": kwh, "請求額": kwh * 30})
        office.read(f"{month}-10", 1000, "M900")
    office.read("2026-01-20", 1100)
    office.read("2026-02-10", 1100, "M102")
    office.issue("2026-02")
    arrival = {
        "部屋番号": "101",
        "計器番号": "M101",
        "前回検針日": None,
        "開始日": "2026-02-20",
        "開始指針": 1300,
    }
    office.contract("201", **arrival, **AT_COST)
    office.read("2026-03-10", 1400)
    office.read("2026-03-10", 1200, "M102")
    return office


def charge(office):
    (vacancy,) = vacancies(office.book, "A", MARCH, MARCH)
    charge_vacancy(office.book, vacancy, "900", vacancy.cost)


def billed(office):
    return sum(account.balance for account in office.book.accounts.where())


@pytest.mark.parametrize("to_owner", [False, True])
def test_all_that_is_billed_comes_to_the_suppliers_bills(block, to_owner):
    if to_owner:
        charge(block)
    block.issue("2026-03")
    assert billed(block) == 660 * 30
    assert block.account("900").balance == 200 * 30 * to_owner


def test_billing_the_owner_afterwards_takes_it_out_of_the_shares(block):
    block.issue("2026-03")
    charge(block)
    shares = shares_of(block.book, "A", MARCH)
    assert shares.allotment.amount == (60 - 200) * 30


def test_usage_that_cannot_leave_the_remainder_is_not_billed_to_the_owner(block):
    block.load("common", {"建物コード": "A", "開始月": "2026-03", "お客さま番号": "900", "按分方法": "均等"})
    with pytest.raises(Refused, match="重ねて請求できません"):
        charge(block)


def test_a_corrected_index_bills_the_owner_the_difference(block):
    charge(block)
    block.read("2026-01-20", 1150)
    charge(block)
    (vacancy,) = vacancies(block.book, "A", MARCH, MARCH)
    assert ([line.amount for line in vacancy.charged], vacancy.outdated) == ([6000, -1500], False)
