"""A building manager's own list of residents, with what it lacks filled in."""

import pytest
from msgspec.structs import replace

from kenshin.base.periods import Month
from kenshin.formats.tables.reader import Sheet
from kenshin.office.imports import choosing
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
def choose(office):
    office.building()

    def choose(lines, building="A", **values):
        sheet = Sheet("名簿", tuple(tuple(line.split(",")) for line in lines))
        choice = choosing.guess(office.book, Kind.CONTRACTS, [sheet], building, Month("2026-02"))
        return replace(choice, fillers=replace(choice.fillers, values=choice.fillers.values | values))

    return choose


def test_it_asks_for_the_plan_and_for_where_billing_starts(choose, book):
    assert {problem.place for problem in choosing.choice_problems(book, choose(LIST))} == {
        "契約種別",
        "前回検針日",
    }


def test_residents_get_numbers_and_meters_and_are_found_again(choose, book):
    choice = choose(LIST, plan="従量電灯B", billed_from="2026/1/10")
    report = choosing.carry_out(book, choice)
    assert (report.problems, sorted(warning.row for warning in report.warnings)) == ([], [3, 4, 6])
    assert [(c.name, c.meters[0].number, c.billed_from, c.first_day) for c in book.contracts.where()] == [
        ("山田 太郎", "A-101", day("2026-01-10"), day("2026-01-10")),
        ("鈴木 一", "A-103", None, day("2026-01-20")),
    ]
    again = choosing.carry_out(book, choice)
    assert (again.problems, again.changed, book.contracts.count()) == ([], 0, 2)


def test_a_second_building_with_the_same_numbers_overwrites_nobody(choose, office):
    office.contract()
    office.building(建物コード="B")
    lines = ("お客さま番号,氏名,部屋番号,契約容量,開始指針", "101,別の 人,101,30A,0")
    report = choosing.carry_out(office.book, choose(lines, "B", plan="従量電灯B", start="2026/2/1"))
    assert [(problem.row, problem.field) for problem in report.problems] == [(2, "number")]
    assert office.book.contracts.get("101").name == "見本 太郎"
