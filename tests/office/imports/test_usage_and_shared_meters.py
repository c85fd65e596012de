"""The tables of agreed or estimated usage, of common areas and of the master meter's bills."""

import pytest

from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.records.shared_meters import Split
from tests.worked import bulk_bill

USAGE = {"お客さま番号": "101", "請求月": "2026-02", "区分": "推定", "使用量": 200, "理由": "不在"}
COMMON = {"建物コード": "A", "開始月": "2026-02", "お客さま番号": "101", "按分方法": "均等"}
MASTER = {"建物コード": "A", "請求月": "2026-02", "使用量": 1000, "請求額": 30000}


@pytest.fixture(autouse=True)
def building(office):
    office.building()
    office.contract()


def test_an_estimate_is_billed_with_its_reason_and_imports_once(office):
    assert office.load("usage", USAGE).changed == 1
    (bill,) = office.issue("2026-02").bills
    assert bill.amount == bulk_bill(200)
    assert "推定しました（不在）" in office.book.rulings.get("101", Month("2026-02")).reason
    office.read("2026-02-10", 1210)
    assert office.load("usage", USAGE).changed == 0


def test_a_month_with_a_reading_can_be_agreed_but_not_estimated(office):
    office.read("2026-02-10", 1300)
    with pytest.raises(Refused, match="推定"):
        office.load("usage", USAGE)
    office.load("usage", USAGE | {"区分": "協定"})
    assert office.draft("2026-02").bills[0].amount == bulk_bill(200)
    (warning,) = office.load("usage", USAGE | {"区分": "協定", "使用量": 210}).warnings
    assert "200" in warning.message


def test_the_rows_of_a_building_are_one_setting(office):
    office.contract("102")
    rows = [
        COMMON,
        COMMON | {"お客さま番号": "102"},
        COMMON | {"お客さま番号": "", "親メーターの残り": "あり"},
    ]
    assert office.load("common", *rows).changed == 3
    (areas,) = office.book.common_areas.where()
    assert (areas.contracts, areas.remainder, areas.split) == (("101", "102"), True, Split.EQUAL)
    assert office.load("common", *rows).changed == 0


def test_a_corrected_master_bill_names_what_it_replaces(office):
    assert [office.load("master", MASTER).changed for _time in range(2)] == [1, 0]
    (warning,) = office.load("master", MASTER | {"請求額": 31000}).warnings
    assert "30000" in warning.message
    assert office.book.master_bills.get("A", Month("2026-02"), "electricity").amount == 31000


@pytest.mark.parametrize(
    ("kind", "rows", "column"),
    [
        ("usage", [USAGE | {"使用量": -1}], "使用量"),
        ("usage", [USAGE | {"使用量": ""}], "使用量"),
        ("usage", [USAGE | {"使用量": "", "昼間使用量": 100}], "使用量"),
        ("usage", [USAGE | {"お客さま番号": "999"}], "お客さま番号"),
        ("common", [COMMON | {"お客さま番号": ""}], "お客さま番号"),
        ("common", [COMMON, COMMON | {"按分方法": "面積"}], "按分方法"),
        ("master", [MASTER | {"建物コード": "B"}], "建物コード"),
        ("master", [MASTER | {"使用量": 0}], "使用量"),
    ],
)
def test_a_faulty_row_is_named_by_its_column(office, kind, rows, column):
    with pytest.raises(Refused) as refusal:
        office.load(kind, *rows)
    assert [problem.place for problem in refusal.value.problems] == [column]
