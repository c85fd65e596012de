"""Sheets as different offices keep them, read as records with a remark on the rest."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from kenshin.formats.tables.remarks import Spot, Verdict
from kenshin.formats.tables.sheets import Merge, Sheet
from kenshin.formats.tables.sought import Content, SheetColumn, Sought, Subjects
from kenshin.formats.tables.survey import Directions, survey
from kenshin.formats.tables.turning import turned

METERED = {"content": Content.NUMBER, "units": ("kwh", "m3")}
READINGS = Sought(
    (
        SheetColumn("room", "部屋番号", ("号室", "部屋"), content=Content.KEY),
        SheetColumn("day", "検針日", content=Content.DATE, pieces=(("年",), ("月",), ("日",))),
        SheetColumn("month", "請求月", content=Content.DATE),
        SheetColumn(
            "index", "指針", ("今回指針", "今回"), subjects=Subjects(("検針",), ("使用量",)), **METERED
        ),
        SheetColumn("commodity", "計器の種類", content=Content.CHOICE),
        SheetColumn("previous", "前回指針", ("前回",), is_check=True, **METERED),
        SheetColumn("usage", "使用量", is_check=True, **METERED),
    ),
    date(2027, 6, 1),
    "index",
    monthly=frozenset({"index", "day", "previous", "usage"}),
    metered=frozenset({"index", "previous", "usage"}),
    stated=frozenset({"day", "month"}),
)
PAYMENTS = Sought(
    (
        SheetColumn("number", "番号", required=True, content=Content.KEY),
        SheetColumn("name", "氏名", pieces=(("姓",), ("名",))),
        SheetColumn("address", "住所"),
        SheetColumn("day", "入金日", content=Content.DATE),
        SheetColumn("amount", "金額", ("入金額", "領収額"), True, Content.NUMBER, ("円",), adds_up=True),
    )
)


def sheet(text, name="表", **layout):
    return Sheet(name, tuple(tuple(line.split(",")) for line in text.split("\n")), **layout)


def read(*sheets, sought=READINGS, **directions):
    sheets = [turned(sheet(s), sought, "部屋番号") if isinstance(s, str) else s for s in sheets]
    return survey(sheets, sought, Directions(**directions))


def records(found):
    order = ("room", "number", "name", "address", "day", "month", "commodity", "index", "amount")
    return sorted(" ".join(row.cells[key] for key in order if row.cells.get(key)) for row in found.rows)


def said(found):
    return [(r.verdict, r.spot.row, r.spot.column) for r in found.remarks if r.verdict < Verdict.UNDERSTOOD]


@pytest.mark.parametrize(
    "text",
    [
        "No.,部屋番号,検針日,今回指針(kWh)\n1,101,2026-12-10,1\n2,102,〃,2\n合計,,,3\n以上",
        "号室,検針日,指針,,使用量\n,,前回,今回,\n,,kWh,kWh,kWh\n101,2026-12-10,0,1,1\n102,同上,0,2,2",
        ",前回,今回,\n号室,指針,検針日,指針\n101,0,2026-12-10,1\n102,0,2026-12-10,2",
        "2027年1月分 検針表\n号室,検針日,今回\n101,12/10,1\n102,12月10日(木),2",
        "検針日：2026-12-10\n号室,指針,号室,指針\n101,1,102,2\n,,計,3",
        "号室,指針\n101,1\n102,2\n\n検針日,2026-12-10",
        "2026年\n号室,前回(11/10),今回(12/10)\n101,0,1\n102,0,2",
        "号室,2026/12/10,2027/1/10\n101,1,－\n102,2,",
        "令和8年度\n検針日,12/10\n部屋＼月,12月\n101,1\n102,2",
        "検針日,101,102\n2026/12/10,1,2",
    ],
)
def test_one_round_however_it_is_laid_out(text):
    found = read(text)
    assert (records(found), said(found)) == (["101 2026-12-10 1", "102 2026-12-10 2"], [])


@pytest.mark.parametrize(
    "text",
    [
        "部屋番号,2026年12月,2027年1月\n101,1,2",
        "部屋番号,2026-12-01,2027-01-01\n101,1,2",
        "部屋番号,2026年12月指針(kWh),1月\n101,1,2",
        "令和8年度 検針表\n部屋番号,12月,1月\n101,1,2",
        "2027年1月分\n部屋番号,12月,1月\n101,1,2",
        "2027年\n部屋番号,12月,1月\n101,1,2",
        "2026年12月～2027年1月\n部屋番号,1月,12月\n101,2,1",
        ",2026年,2027年\n部屋番号,12月分,1月分\n101,1,2",
        "号室,2026年12月,,1月,\n,使用量,指針,使用量,今回指針\n101,5,1,7,2",
        "号室,2026/12,使用量,2027/1,使用量\n101,1,9,2,9",
        "R8年度\n号室,区分,12月,1月\n101,指針,1,2\n,使用量,9,9\n合計,使用量,9,9",
        "2026年12月\n号室,指針\n101,1\n\n2027年1月\n号室,指針\n101,2",
        "2026年12月\n号室,指針\n101,1\n【2027年1月】\n101,2",
        "2026年度\n月,101,102\n12月,1,\n1月,2,",
    ],
)
def test_two_months_however_they_are_laid_out(text):
    found = read(text)
    assert (records(found), said(found)) == (["101 2026-12 1", "101 2027-01 2"], [])


@pytest.mark.parametrize(
    "text",
    [
        "号室,請求月,指針(電気),水道指針\n101,2026-12,1,2",
        "2026年12月\n,電気,,水道,\n号室,前回,今回,前回,今回\n101,0,1,0,2",
        "2026年12月\n号室,種別,指針\n101,電気,1\n,水道,2",
        "2026年12月 電気検針表\n号室,指針\n101,1\n水道検針表\n号室,指針\n101,2",
    ],
)
def test_water_beside_electricity(text):
    assert records(read(text)) == ["101 2026-12 水道 2", "101 2026-12 電気 1"]


def test_a_building_called_suidobashi_has_no_water():
    assert records(read("水道橋ビル 2026年12月\n号室,指針\n101,1")) == ["101 2026-12 1"]


def test_a_year_that_is_nowhere_is_assumed_only_on_request_and_then_said():
    text = "号室,4月,5月,6月\n101,1,2,"
    assert records(read(text)) == ["101 4月 1", "101 5月 2"]
    found = read(text, assumes_year=True)
    assert (records(found), said(found)) == (
        ["101 2027-04 1", "101 2027-05 2"],
        [(Verdict.WARNING, None, None)],
    )


@pytest.mark.parametrize(
    ("sought", "text"),
    [
        (READINGS, "号室,検針日,指針(Wh)\n101,2026/2/1,1"),
        (READINGS, "号室,検針日,指針\n,,kW\n101,2026/2/1,1"),
        (READINGS, "号室,検針日,指針(1月),指針(2月)\n101,2026/2/1,1,2"),
        (READINGS, "号室,検針日,指針(動力)\n101,2026/2/1,1"),
        (READINGS, "2026年 使用量一覧\n号室,2月\n101,1"),
        (PAYMENTS, "入金一覧（単位：千円）\n番号,金額\n1,8"),
        (PAYMENTS, "番号,税抜金額\n1,8"),
        (PAYMENTS, "番号,請求金額\n1,8"),
        (PAYMENTS, "番号,入金額,入金額\n1,8,9"),
    ],
)
def test_a_header_that_leaves_an_amount_in_doubt_is_a_question(sought, text):
    assert [verdict for verdict, *_place in said(read(text, sought=sought))][:1] == [Verdict.QUESTION]


@pytest.mark.parametrize(
    ("text", "left_out"),
    [
        ("番号,金額,入金額\n1,9,5", [1]),
        ("番号,金額(請求),金額(入金)\n1,9,5", [1]),
        ("番号,前月入金額,金額\n1,9,5", [1]),
        ("番号,住所(保証人),金額\n1,大阪,5", [1]),
        ("番号,住所(別荘),金額\n1,大阪,5", [1]),
        (",連帯保証人,,\n番号,氏名,住所,金額\n1,乙,大阪,5", [1, 2]),
        ("番号,,備考,金額\n1,x,,5", [1]),
    ],
)
def test_a_column_that_is_another_thing_is_named_and_left(text, left_out):
    found = read(text, sought=PAYMENTS)
    assert (records(found), said(found)) == (["1 5"], [(Verdict.LEFT_OUT, None, at) for at in left_out])


def test_totals_and_notes_are_known_by_place_and_shape():
    found = read(
        "番号,姓,名,入金日,金額\n1,合計,太郎,3/2,5\n2,会計,,3/2,7\n小計,,,,12\n※ 2は現金\n"
        "3,丙,,3/2,1\n,3件,,,14\n\n担当,山本",
        sought=PAYMENTS,
    )
    assert records(found) == ["1 合計 太郎 3/2 5", "2 会計 3/2 7", "3 丙 3/2 1"]
    assert said(found) == [(Verdict.LEFT_OUT, 4, None), (Verdict.LEFT_OUT, 8, None), (Verdict.WARNING, 6, 4)]


def test_a_last_row_of_nobody_is_a_total_only_if_it_adds_up():
    assert records(read("番号,金額\n1,5\n2,7\n,12", sought=PAYMENTS)) == ["1 5", "2 7"]
    assert records(read("番号,金額\n1,5\n2,7\n,13", sought=PAYMENTS)) == ["1 5", "13", "2 7"]


def test_a_merged_cell_fills_its_range_and_makes_no_second_record():
    merged = (Merge(1, 1, 4, 1), Merge(2, 0, 3, 0), Merge(2, 2, 3, 2))
    found = read(sheet("番号,入金日,金額\n1,3/2,5\n2,,7\n,,\n3,,9", merged=merged), sought=PAYMENTS)
    assert records(found) == ["1 3/2 5", "2 3/2 7", "3 3/2 9"]
    assert said(found) == []


def test_one_amount_over_two_rows_is_a_question():
    found = read(sheet("番号,金額\n1,12\n2,", merged=(Merge(1, 1, 2, 1),)), sought=PAYMENTS)
    assert said(found) == [(Verdict.QUESTION, 1, 1)]


def test_a_ditto_mark_needs_something_above_it():
    assert said(read("番号,氏名,金額\n1,〃,5", sought=PAYMENTS)) == [(Verdict.FAULT, 1, 1)]


def test_what_is_hidden_is_named():
    hiding = sheet("番号,金額,金額\n1,9,5\n2,9,7", hidden_rows=frozenset({2}), hidden_columns=frozenset({1}))
    found = read(hiding, Sheet("控え", (), is_hidden=True), sought=PAYMENTS)
    assert records(found) == ["1 5"]
    assert {remark.spot for remark in found.remarks} == {Spot(1), Spot(0, 2), Spot(0, None, 1)}
    assert records(read(hiding, sought=PAYMENTS, rows={Spot(0, 2): True})) == ["1 5", "2 7"]


def test_sheets_for_months_and_floors_are_read_together_and_a_cover_is_named():
    months = [sheet("2026年度\n号室,指針\n101,1", "12月"), sheet("2026年度\n号室,指針\n101,2", "1月")]
    found = read(sheet("管理会社", "表紙"), *months, sheet("2027年1月\n号室,指針\n201,3", "2階"))
    assert records(found) == ["101 2026-12 1", "101 2027-01 2", "201 2027-01 3"]
    assert [remark.spot for remark in found.remarks] == [Spot(0)]


def test_a_copied_sheet_is_a_question():
    first = sheet("2026年12月\n号室,指針\n101,1", "12月")
    assert said(read(first, sheet("2026年12月\n号室,指針\n101,2", "12月 (2)"))) == [
        (Verdict.QUESTION, None, None)
    ]
    assert said(read(sheet("2026年12月\n号室,指針\n101,2", "1月"))) == [(Verdict.QUESTION, None, None)]


def test_an_unquoted_thousands_comma_is_a_fault():
    assert (Verdict.FAULT, 1, None) in said(read("号室,2026年4月,2026年5月\n101,999,1,020"))


WORDS = "号室,指針,前回,使用量,水道,検針日,4月,2/30,9999年度,2100年12月,2026/11/5,合計,〃,※,kWh,101,102,7,,,"


@given(
    st.lists(
        st.lists(st.sampled_from(WORDS.split(",")) | st.text(max_size=3), max_size=6), min_size=1, max_size=8
    )
)
def test_any_sheet_is_read_and_each_index_leads_back_to_its_cell(rows):
    upright = turned(Sheet("", tuple(map(tuple, rows))), READINGS, "部屋番号")
    found = read(upright, assumes_year=True)
    for row in found.rows:
        spot = found.spot(row.id, "index")
        if index := row.cells.get("index"):
            assert upright.rows[spot.row][spot.column].strip() in (index, "〃")


def test_a_blank_form_among_the_months_is_left_out():
    found = read(sheet("検針日 R8.8.10\n号室,指針\n101,1200"), sheet("検針日\n号室,指針\n101,", "原紙"))
    assert records(found) == ["101 R8.8.10 1200"]
    assert said(found) == [(Verdict.LEFT_OUT, None, None)]


def test_a_sheet_of_usage_gives_way_to_the_sheet_of_indexes():
    found = read(sheet("部屋,2月\n101,200", "2026年 使用量"), sheet("部屋,2月\n101,1200", "2026年"))
    assert (records(found), said(found)) == (["101 2026-02 1200"], [(Verdict.LEFT_OUT, None, None)])


def test_a_struck_out_cell_is_a_doubt_of_its_own_month_only():
    found = read(sheet("2026年\n部屋,2月,3月\n101,1200,1400", struck=frozenset({(2, 2)})))
    assert [row.cells["index"] for row in found.rows if found.voiding_mark(row.id)] == ["1400"]
