from decimal import Decimal
from itertools import permutations

import pytest

from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.office.audit import check_book
from kenshin.office.billing.cancelling import cancel_invoice, reissue_invoice
from kenshin.office.billing.corrections import find_corrections
from kenshin.office.billing.invoices import invoices_in_force
from kenshin.office.billing.issuing import issue_month, issue_supplements
from kenshin.office.billing.remedies import correct
from kenshin.office.contracts.buildings import remove_building
from kenshin.office.shared_meters.balance import Finding, balances
from kenshin.office.shared_meters.common_areas import save_common_areas
from kenshin.office.shared_meters.master import needs_master_bill, save_master_bill
from kenshin.office.shared_meters.shares import shares_of
from kenshin.office.shared_meters.vacancy import charge_vacancy, possible_owners, vacancies
from kenshin.rating.bill import LineKind
from kenshin.receivables.differences import Remedy
from kenshin.records.customers import Room
from kenshin.records.shared_meters import CommonAreas, MasterBill, Split
from tests.offices import day

FEB = Month("2026-02")
"""From 10 January to 9 February: 31 days."""
ROOMS = ("101", "102", "103")
AT_COST = {"契約種別": "実費", "契約容量": None}


@pytest.fixture
def block(office):
    """Three rooms billed at cost, which have used 100, 200 and 300 kWh."""
    office.building("bulk-unit-cost")
    for position, room in enumerate(ROOMS, 1):
        office.contract(room, **AT_COST)
        office.read("2026-02-10", 1000 + 100 * position, f"M{room}")
    return office


def master(office, kwh=1000, amount=25_000, month=FEB):
    """By default 25 yen a kWh, with 400 kWh or 10,000 yen left over."""
    save_master_bill(office.book, MasterBill("A", month, Decimal(kwh), amount))


def share(office, split=Split.EQUAL, remainder=True, **rest):
    areas = CommonAreas(building="A", first=FEB, remainder=remainder, split=split, **rest)
    save_common_areas(office.book, areas)


def association(office, kwh):
    office.contract("900", 氏名="見本管理組合", 部屋番号="共用部", **AT_COST)
    office.read("2026-02-10", 1000 + kwh, "M900")


def move(office, arrival="2026-01-30", opening=1050):
    """Room 104 is left on 20 January at index 1040."""
    office.contract("104", 終了日="2026-01-20", **AT_COST)
    office.read("2026-01-20", 1040, "M104")
    if arrival:
        columns = {"部屋番号": "104", "計器番号": "M104", "前回検針日": None}
        office.contract("204", 開始日=arrival, 開始指針=opening, **columns, **AT_COST)
        office.read("2026-02-10", opening + 50, "M104")


def issue(office, *numbers):
    return issue_month(office.book, FEB, day("2026-02-15"), numbers=numbers or None)


def common_lines(invoice):
    return [line for line in invoice.lines if line.kind is LineKind.COMMON_AREA]


def billed_shares(office):
    shares = {}
    for summary in invoices_in_force(office.book):
        for line in common_lines(office.book.invoice_papers.get(summary.number)):
            shares[summary.customer] = shares.get(summary.customer, 0) + line.amount
    return shares


def working_of(office, customer):
    (summary,) = office.book.invoices.where(customer=customer)
    return common_lines(office.book.invoice_papers.get(summary.number))[0].working


def test_a_plan_at_cost_waits_for_the_master_bill_and_takes_its_unit(block):
    assert needs_master_bill(block.book, "A", FEB)
    assert not any(draft.ready for draft in block.drafts(FEB))
    master(block, 700, 20_000)  # 28.571… yen
    assert not needs_master_bill(block.book, "A", FEB)
    assert [invoice.total for invoice in issue(block).invoices] == [2857, 5714, 8571]


def test_a_changed_master_bill_lists_the_invoices_at_cost(block):
    master(block)
    issue(block)
    master(block, amount=26_000)
    assert [correction.difference for correction in find_corrections(block.book)] == [100, 200, 300]


def test_listed_prices_need_no_master_bill(office):
    office.building()
    office.contract()
    assert not needs_master_bill(office.book, "A", FEB)
    share(office)
    assert needs_master_bill(office.book, "A", FEB)


@pytest.mark.parametrize(("kwh", "amount", "field"), [(0, 100, "kwh"), (100, 0, "amount"), (2, 9000, "kwh")])
def test_an_impossible_master_bill_is_refused(block, kwh, amount, field):
    with pytest.raises(Refused) as refusal:
        master(block, kwh, amount)
    assert [problem.field for problem in refusal.value.problems] == [field]


@pytest.mark.parametrize("order", list(permutations(ROOMS))[::2])
def test_equal_shares_add_up_in_any_order(block, order):
    share(block)
    master(block)
    for room in order:
        issue(block, room)
    assert issue(block).invoices == []
    assert billed_shares(block) == {"101": 3334, "102": 3333, "103": 3333}
    assert "均等割：10,000円 × 1戸 ÷ 全体 3戸" in working_of(block, "101")
    assert check_book(block.book) == []


def test_a_draft_shows_its_share_and_saves_nothing(block):
    share(block)
    master(block)
    assert [draft.composed.invoice.total for draft in block.drafts(FEB)] == [5834, 8333, 10833]
    assert block.book.extras.count() == 0


def test_shares_by_usage(block):
    share(block, Split.USAGE)
    master(block)
    issue(block)
    assert billed_shares(block) == {"101": 1667, "102": 3333, "103": 5000}
    assert "使用量 100kWh ÷ 全体 600kWh" in working_of(block, "101")


def test_a_missing_floor_area_holds_the_shares_until_it_is_entered(block):
    share(block, Split.FLOOR_AREA)
    master(block)
    with block.book.transaction():
        block.book.rooms.save(Room("A", "101", None, Decimal(50)), Room("A", "102", None, Decimal("62.5")))
    held = issue(block)
    assert held.invoices == []
    assert "103" in held.blocked[0].problems[0].message
    with block.book.transaction():
        block.book.rooms.save(Room("A", "103", None, Decimal("87.5")))
    issue(block)
    assert billed_shares(block) == {"101": 2500, "102": 3125, "103": 4375}
    assert "床面積 62.5㎡ ÷ 全体 200㎡" in working_of(block, "102")


def test_one_missing_reading_holds_all_that_share_the_remainder(block):
    share(block)
    master(block)
    block.contract("104", **AT_COST)
    held = issue(block)
    assert held.invoices == []
    assert "M104" in held.blocked[0].problems[0].message


def test_a_shared_meter_is_not_billed_to_the_association_too(block):
    association(block, 400)
    share(block, remainder=False, contracts=("900",))
    master(block)
    totals = {invoice.customer: invoice.total for invoice in issue(block).invoices}
    assert totals == {"101": 2500 + 3334, "102": 5000 + 3333, "103": 7500 + 3333, "900": 0}
    (balance,) = balances(block.book, "A", FEB, FEB)
    assert (balance.gap, balance.revenue, balance.margin) == (0, 25_000, 0)


def test_the_association_can_bear_the_remainder(block):
    association(block, 100)
    share(block, Split.NONE, association="900")
    master(block)
    issue(block)
    assert billed_shares(block) == {"900": 300 * 25}


def test_a_room_with_two_contracts_counts_once(block):
    block.contract("101P", 部屋番号="101", **AT_COST)
    block.read("2026-02-10", 1000, "M101P")
    share(block)
    master(block)
    issue(block)
    assert billed_shares(block) == {"101": 3334, "102": 3333, "103": 3333}


def test_moves_share_by_days_and_the_vacancy_is_in_the_remainder(block):
    move(block)
    share(block)
    master(block, 1146, 28_650)  # 600 + 40 + 50 billed leave 456 kWh, or 11,400 yen
    issue(block)
    assert billed_shares(block) == {"101": 3100, "102": 3100, "103": 3100, "104": 1000, "204": 1100}
    assert "1戸 × 10日 ÷ 延べ 114戸・日" in working_of(block, "104")
    assert [block.book.billed.get(number, FEB).usage for number in ("104", "204")] == [40, 50]


def test_the_association_bears_vacant_days_if_it_is_named(block):
    move(block, arrival=None)
    association(block, 0)
    share(block, contracts=("900",), association="900")
    master(block, 1136, 28_400)  # 496 kWh are left: 12,400 yen over 4 × 31 days
    issue(block)
    assert billed_shares(block) == {"101": 3100, "102": 3100, "103": 3100, "104": 1000, "900": 2100}


def test_a_final_invoice_goes_first_and_its_share_follows(office):
    office.building()
    office.contract("101")
    office.contract("102", 終了日="2026-01-20")
    share(office)
    office.read("2026-01-20", 1040, "M102")
    (final,) = issue(office, "102").drafts
    assert final.ready
    assert any("共用部" in warning.message for warning in final.warnings)
    office.read("2026-02-10", 1100)
    master(office, 304, 7600)  # 164 kWh are left: 4,100 yen over 31 + 10 days
    issue(office)
    issue_supplements(office.book, day("2026-02-15"), ["102"])
    assert billed_shares(office) == {"101": 3100, "102": 1000}


def test_cancelling_and_reissuing_bill_a_share_once(block):
    share(block)
    master(block)
    first, second, _third = issue(block).invoices
    cancel_invoice(block.book, first.number, "誤り", day("2026-02-15"))
    reissue_invoice(block.book, second.number, "宛名", day("2026-02-15"))
    issue(block)
    assert billed_shares(block) == {"101": 3334, "102": 3333, "103": 3333}


def test_changed_figures_are_flagged_and_settled_by_differences(block):
    share(block)
    master(block)
    issue(block, "101")
    master(block, amount=30_000)
    assert shares_of(block.book, "A", FEB).outdated
    assert all(any("按分" in w.message for w in draft.warnings) for draft in block.drafts(FEB))
    for _twice in range(2):
        correct(block.book, ["101"], Remedy.CARRY, "請求書の訂正", day("2026-02-16"))
    issue(block)
    waiting = {line.contract: line.amount for line in block.book.extras.where(invoice=None)}
    assert (waiting, billed_shares(block)) == ({"101": 4000 - 3334}, {"101": 3334, "102": 4000, "103": 4000})
    assert not shares_of(block.book, "A", FEB).outdated


def test_a_negative_remainder_is_flagged_and_not_shared(block):
    share(block)
    master(block, 590)
    issued = issue(block)
    assert any("10kWh" in warning.message for warning in issued.drafts[0].warnings)
    assert billed_shares(block) == {}
    assert balances(block.book, "A", FEB, FEB)[0].finding is Finding.NEGATIVE


def test_settings_never_reach_into_a_billed_month(block):
    master(block)
    issue(block, "101")
    with pytest.raises(Refused) as refusal:
        share(block)
    assert refusal.value.problems[0].field == "first"


def test_a_vacancy_is_shown_and_goes_to_the_owner_once(block):
    move(block)
    association(block, 0)
    master(block)
    (vacancy,) = vacancies(block.book, "A", FEB, FEB)
    assert (vacancy.kwh, vacancy.cost) == (10, 250)
    assert [owner.number for owner in possible_owners(block.book, vacancy)] == [*ROOMS, "900"]
    charge_vacancy(block.book, vacancy, "900", 250)
    with pytest.raises(Refused):
        charge_vacancy(block.book, vacancy, "900", 250)
    assert issue(block, "900").invoices[0].total == 250
    (balance,) = balances(block.book, "A", FEB, FEB)
    assert (balance.metered, balance.vacant, balance.gap) == (690, 10, 300)
    assert (balance.gap_percent, balance.margin) == (30, 700 * 25 - 25_000)


def test_the_sample_has_one_unusual_gap_and_one_bill_to_come(sample):
    rows = balances(sample, "A", Month("2025-12"), Month("2026-11"))
    flagged = {row.month: row.finding for row in rows if row.finding is not Finding.USUAL}
    assert flagged == {"2026-11": Finding.NO_BILL, "2026-07": Finding.UNUSUAL}
    assert rows[0].metered is None


def test_a_building_is_removed_with_its_master_bills(office):
    office.building()
    master(office)
    share(office)
    remove_building(office.book, "A")
    assert office.book.master_bills.count() == office.book.common_areas.count() == 0
