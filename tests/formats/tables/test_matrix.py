import pytest
from hypothesis import given
from hypothesis import strategies as st

from kenshin.base.problems import Problem, Refused
from kenshin.formats.tables.matrix import unpivot
from kenshin.formats.tables.reader import Sheet


def long(text):
    return unpivot(Sheet("表", tuple(tuple(line.split(",")) for line in text.split("\n"))))


def test_dates_across_the_top():
    sheet = long(
        "検針台帳\n棟,号室,2026/10/5,R8.11.5,合計\nA,101,10,20,30\nA,102,－,5\nA,小計,10,25\n合計,,10,25"
    )
    assert sheet.rows == (
        ("棟", "号室", "検針日", "指針"),
        ("A", "101", "2026-10-05", "10"),
        ("A", "101", "2026-11-05", "20"),
        ("A", "102", "2026-11-05", "5"),
    )
    located = sheet.at_source(Problem("誤り", "index", "指針", row=4))
    assert (located.row, located.place) == (4, "指針 （セル D4）")


@pytest.mark.parametrize(
    "top",
    [
        "部屋番号,2026年12月,2027年1月",
        "部屋番号,2026-12-01,2027-01-01",
        "部屋番号,2026年12月指針(kWh),1月",
        "令和8年度 検針表\n部屋番号,12月,1月",
        ",2026年,2027年\n部屋番号,12月分,1月分",
    ],
)
def test_months_across_the_top(top):
    assert long(f"{top}\n101,1,2").rows == (
        ("部屋番号", "請求月", "指針"),
        ("101", "2026-12", "1"),
        ("101", "2027-01", "2"),
    )


def test_a_month_may_span_its_index_and_its_usage():
    sheet = long("号室,2026年4月,,5月,\n,使用量,指針,使用量,今回指針\n101,5,105,7,112")
    assert sheet.rows[1:] == (("101", "2026-04", "105"), ("101", "2026-05", "112"))


def test_a_first_of_the_month_that_was_typed_as_a_date_is_one():
    assert long("号室,2026/4/1,2026/5/1\n101,1,2").rows[1] == ("101", "2026-04-01", "1")


def test_an_unquoted_thousands_comma_is_refused():
    with pytest.raises(Refused, match="カンマ"):
        long("号室,2026年4月,2026年5月\n101,999,1,020")


def test_a_fiscal_years_january_is_in_the_next_year():
    assert long("2026年度\nメーター番号,1/5,2/6\nM1,1,2").rows[1:] == (
        ("M1", "2027-01-05", "1"),
        ("M1", "2027-02-06", "2"),
    )


def test_a_year_that_the_sheet_does_not_tell_is_not_guessed():
    assert [row[1] for row in long("号室,4月,5月\n101,1,2").rows] == ["請求月", "4月", "5月"]


@pytest.mark.parametrize("top", ["号室,検針日,指針", "号室,2026/11/5,指針", "品名,2026年4月,2026年5月"])
def test_other_shapes_are_left_alone(top):
    assert long(f"{top}\n101,2026/11/5,1") is None


def test_usage_is_not_taken_for_indexes():
    assert long("号室,2026年4月使用量,2026年5月使用量\n101,1,2") is None


CELLS = st.sampled_from(["号室", "4月", "2/30", "2100年12月", "9999年度", "2026/11/5", "合計", "", "1"])


@given(st.lists(st.lists(CELLS | st.text(max_size=3), min_size=5, max_size=5), max_size=6))
def test_every_value_leads_back_to_its_cell(rows):
    if sheet := unpivot(Sheet("", tuple(map(tuple, rows)))):
        assert [row[-1] for row in sheet.rows[1:]] == [rows[r][c] for r, c in sheet.origins[1:]]
