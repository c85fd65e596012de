import pytest
from hypothesis import given
from hypothesis import strategies as st

from kenshin.formats.tables.columns import Layout, SheetColumn, guess_layout, layout_problems
from kenshin.formats.tables.reader import Sheet

COLUMNS = (
    SheetColumn("meter", "計器番号", ("メーター番号",), required=True),
    SheetColumn("day", "検針日", required=True),
    SheetColumn("index", "指針", ("今回指針",)),
)
CLEAN = "計器番号,検針日,指針\nM1,2026-11-05,10"


def sheet(text, name="表"):
    return Sheet(name, tuple(tuple(line.split(",")) for line in text.split("\n")))


def problems(*sheets):
    return layout_problems(sheets, COLUMNS, guess_layout(sheets, COLUMNS))


@pytest.mark.parametrize(
    "header",
    [
        "ﾒｰﾀｰ番号,検 針 日,今回指針(kWh)",
        "計器番号※,検針日【必須】,指針（ｋＷｈ）",
        " 計器番号 ,検針日*,指針 kWh",
        "計器番号,検針日,指針(今回),指針(前回)",
        "計器番号,検針日,指針,今回指針",
    ],
)
def test_headers_as_people_spell_them(header):
    layout = guess_layout([sheet(header)], COLUMNS)
    assert layout == Layout(0, 0, {"meter": 0, "day": 1, "index": 2})


def test_last_months_index_is_not_taken_for_this_months():
    assert "index" not in guess_layout([sheet("計器番号,検針日,指針(前回),前回指針")], COLUMNS).positions


def test_remembered_choices_win():
    layout = guess_layout([sheet("子メータ,検針日,指針,計器番号")], COLUMNS, {"子ﾒｰﾀ": "meter", "指針": ""})
    assert layout == Layout(0, 0, {"meter": 0, "day": 1})


def test_a_missing_column_is_named():
    assert [(p.field, p.place) for p in problems(sheet("計器番号,指針\nM1,1"))] == [("day", "検針日")]


def test_twin_columns_are_a_doubt_until_the_clerk_chooses():
    twins = sheet("計器番号,検針日,指針,指針\nM1,2026-11-05,1,2")
    (problem,) = problems(twins)
    assert "C 列と D 列" in problem.message
    assert layout_problems([twins], COLUMNS, Layout(0, 0, {"meter": 0, "day": 1, "index": 3})) == []


def test_an_unfilled_template_is_no_rival():
    sheets = [sheet("計器番号,検針日,指針"), sheet(CLEAN)]
    assert (guess_layout(sheets, COLUMNS).sheet, problems(*sheets)) == (1, [])


def test_one_column_cannot_serve_twice():
    (problem,) = layout_problems([sheet(CLEAN)], COLUMNS, Layout(0, 0, {"meter": 0, "day": 1, "index": 1}))
    assert problem.field == "index"


def test_an_unquoted_thousands_comma_is_a_fault_and_a_trailing_comma_is_not():
    text = "計器番号,検針日,指針,備考\nM1,11/5,10,\nM2,11/5,1,234,\nM3,11/5,1,234,済\nM4,11/5,9,,"
    assert [problem.row for problem in problems(sheet(text))] == [3, 4]


@given(
    st.lists(st.lists(st.sampled_from(["計器番号", "検針日", "指針", "合計", "", "1"]) | st.text(max_size=4)))
)
def test_any_sheet_gets_a_layout(rows):
    sheets = [Sheet("", tuple(map(tuple, rows)))]
    layout = guess_layout(sheets, COLUMNS)
    assert all(problem.message for problem in layout_problems(sheets, COLUMNS, layout))
