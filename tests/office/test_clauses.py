"""Single clauses of the published terms, and the articles that explanations cite."""

from decimal import Decimal

import pytest

from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.metering.evidence import Reading
from kenshin.metering.supply import Refit, Service
from kenshin.office.arrears.ageing import other_contracts
from kenshin.office.arrears.notices import list_arrears
from kenshin.office.contracts.proposals import current_limiter_fee, restoration_fee
from kenshin.office.readings.saving import save_readings
from kenshin.office.rounds.rows import round_rows
from kenshin.office.rounds.rulings import estimates_for
from kenshin.rating.bill import LineKind
from kenshin.terms.files import presets
from kenshin.terms.notice import end_dates
from tests.offices import DEBIT, day, door_to

HIGH_VOLTAGE = {"契約種別": "高圧", "契約容量": "100kW", "開始指針": None} | {
    f"{name}単価": price for name, price in {"基本料金": 1500, "ピーク": 20, "昼間": 20, "夜間": 20}.items()
}


@pytest.mark.parametrize(
    ("preset", "notified_on", "earliest", "latest"),
    [
        ("bulk-tokyo-2025", "2026-06-30", "2026-06-30", "2026-06-30"),
        ("bulk-tokyo-2025", "2026-07-02", "2026-07-02", "2026-07-02"),
        ("tokyo-2023", "2026-06-29", "2026-06-30", "2026-06-30"),
        ("tokyo-2023", "2026-06-30", "2026-06-30", None),
        ("hokuriku-hv-2019", "2026-03-30", "2026-06-30", "2026-06-30"),
        ("hokuriku-hv-2019", "2026-05-15", "2026-06-30", "2026-08-15"),
        ("hokuriku-hv-2019", "2026-07-02", "2026-07-02", "2026-10-02"),
    ],
)
def test_the_end_after_a_notice_for_30_june(preset, notified_on, earliest, latest):
    ends = end_dates(presets()[preset].versions[0].contract, day("2026-06-30"), day(notified_on))
    assert (ends.earliest, ends.latest) == (day(earliest), latest and day(latest))


@pytest.mark.parametrize(
    ("preset", "columns", "days"),
    [
        ("bulk-tokyo-2025", {}, 20),
        ("tohoku-2020", {"契約種別": "従量電灯", "契約容量": "3kVA"}, 20),
        ("hokuriku-hv-2019", HIGH_VOLTAGE, 30),
        ("chubu-2025", {"契約種別": "おうちプラン1"}, None),
    ],
)
def test_arrears_of_an_ended_contract_count_against_the_holders_other(office, preset, columns, days):
    office.building()
    office.building(preset, 建物コード="B")
    office.contract(終了日="2026-02-01", 電話番号="03-0000-0000")
    office.read("2026-02-01", 1200)
    due = office.issue("2026-02").due
    office.contract("102", 建物コード="B", 電話番号="03-0000-0000", **columns)
    (arrears,) = list_arrears(office.book, day("2026-06-01"))
    waits = [(other.allowed_from - due).days - 1 for other in other_contracts(office.book, arrears)]
    assert waits == ([days] if days else [])


def test_each_fee_cites_its_own_article(office):
    office.building()
    office.contract(紙の請求書="あり", 口座振替割引="あり", **DEBIT)
    office.contract("102", 支払方法="払込")
    office.read("2026-02-10", 1200)
    office.read("2026-02-10", 1200, "M102")
    cited = [line.clause for draft in office.drafts("2026-02") for line in draft.invoice.lines]
    office.change("2026-02-10", "供給停止")
    contract, version = office.book.contracts.get("101"), presets()["bulk-tokyo-2025"].versions[0]
    cited += [restoration_fee(office.book, contract, version).clause]
    cited += [current_limiter_fee(contract, version, day("2026-02-01")).clause]
    assert cited == ["附則2(1)", "第19条(3)", "第22条(1)", "第30条", "第44条"]


def test_an_estimate_covers_only_the_days_of_supply(office):
    office.building()
    office.contract()
    office.read("2026-02-10", 1310)
    office.issue("2026-02")
    office.change("2026-02-17", "供給停止")
    march = Month("2026-03")
    (ruling,) = estimates_for(office.book, round_rows(office.book, "A", march), march).rulings
    assert ruling.kwh == {"": 70}


@pytest.mark.parametrize(
    ("start", "opening", "corrected", "then"),
    [
        ("2026-01-25", 1100, 1160, 1160),
        ("2026-02-01", 1100, 1060, 1060),
        ("2026-01-25", 1105, 1160, 1160),
        ("2026-02-01", 1130, 1120, 1130),
        ("2026-02-01", 1105, 1160, None),
    ],
)
def test_the_next_resident_follows_a_corrected_final_index(office, start, opening, corrected, then):
    office.building()
    office.contract(終了日="2026-01-25")
    office.read("2026-01-25", 1100)
    office.contract("201", 部屋番号="101", 計器番号="M101", 開始日=start, 前回検針日=None, 開始指針=opening)
    final = [Reading("M101", day("2026-01-25"), {"": Decimal(corrected)})]
    if then is None:
        with pytest.raises(Refused, match="201 見本 太郎"):
            save_readings(office.book, final)
        return
    remarks = save_readings(office.book, final)
    assert office.book.contracts.get("201").meters[0].opening == {"": then}
    assert ["201" in remark.message for remark in remarks] == [True] * (then != opening)


def contract_powers(office):
    lines = office.draft("2026-02").bills[0].lines
    return [(line.working.split()[0], line.quantity) for line in lines if line.kind is LineKind.BASIC]


@pytest.mark.parametrize(
    ("before", "demand", "powers"),
    [(None, 9, [("5kW", 10), ("9kW", 21)]), (6, 9, [("6kW", 10), ("9kW", 21)]), (None, 4, [("5kW", 1)])],
)
def test_the_days_before_added_equipment_keep_the_old_power(office, before, demand, powers):
    office.building("chubu-2025")
    office.contract(契約種別="節約応援プラン", 契約容量=None)
    office.edit(earlier_demand={Month("2025-12"): Decimal(5)})
    office.change("2026-01-20", "設備変更", 変更前の最大需要電力=before)
    assert "設備変更" in door_to(office.book).exports.csv("changes")
    office.read("2026-02-10", 1300, 最大需要電力=demand)
    assert contract_powers(office) == powers


@pytest.mark.parametrize("is_reduction", [False, True])
def test_half_hours_show_the_demand_on_either_side_of_the_day(office, is_reduction):
    office.building("chubu-2025")
    office.contract(契約種別="節約応援プラン", 契約容量=None, 開始指針=None)
    change = day("2026-01-20")
    office.half_hours("2026-01-10", "2026-02-09", lambda on, _slot: 3 if on < change else 4)
    reduced = Service(change, "節約応援プラン", demand_floor=Decimal(4))
    services = (*office.book.contracts.get("101").services, reduced)
    office.edit(**{"services": services} if is_reduction else {"refits": (Refit(change),)})
    assert contract_powers(office) == [("6kW", 10), ("8kW", 21)]
