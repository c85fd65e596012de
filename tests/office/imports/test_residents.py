"""A building manager's own list of residents, with what it lacks filled in."""

import pytest

from kenshin.base.periods import Month
from kenshin.formats.tables.reader import Sheet
from kenshin.office.imports import choosing
from kenshin.office.imports.answers import Fillers, TableFile
from kenshin.office.imports.running import Kind
from tests.offices import day

LIST = (
    "号室,入居者名,アンペア,入居日,退去日,前回指針",
    "101,山田 太郎,30,2019/4/1,,5200",
    "102,空室,,,,",
    "103,佐藤 花子,40,2020/3/1,2026/1/5,",
    "103,鈴木 一,40,2026/1/20,,880",
    "104,,,,,",
)


@pytest.fixture
def look(office):
    office.building()

    def look(lines, building="A", **values):
        sheet = Sheet("名簿", tuple(tuple(line.split(",")) for line in lines))
        file = TableFile("名簿", [sheet], fillers=Fillers(values))
        return choosing.preview(office.book, Kind.CONTRACTS, file, building, Month("2026-02"))

    return look


def test_it_asks_where_billing_starts_and_proposes_the_only_plan_that_fits(look):
    preview = look(LIST)
    assert {each.header: each.text for each in preview.wanted} == {
        "建物コード": "A",
        "契約種別": "従量電灯B",
        "前回検針日": "",
    }
    assert [problem.place for problem in preview.report.problems] == ["前回検針日"]


def test_residents_get_numbers_and_meters_and_are_found_again(look, book):
    report = choosing.carry_out(book, look(LIST, billed_from="2026/1/10"))
    assert (report.problems, report.warnings, [each.row for each in report.left_out]) == ([], [], [3, 4, 6])
    assert [(c.name, c.meters[0].number, c.billed_from, c.first_day) for c in book.contracts.where()] == [
        ("山田 太郎", "A-101", day("2026-01-10"), day("2026-01-10")),
        ("鈴木 一", "A-103", None, day("2026-01-20")),
    ]
    again = choosing.carry_out(book, look(LIST, billed_from="2026/1/10"))
    assert (again.problems, again.changed, book.contracts.count()) == ([], 0, 2)


def test_a_second_building_with_the_same_numbers_overwrites_nobody(look, office):
    office.contract()
    office.building(建物コード="B")
    lines = ("お客さま番号,氏名,部屋番号,契約容量,開始指針", "101,別の 人,101,30A,0")
    report = choosing.carry_out(office.book, look(lines, "B", start="2026/2/1"))
    assert [(problem.row, problem.field) for problem in report.problems] == [(2, "number")]
    assert office.book.contracts.get("101").name == "見本 太郎"
