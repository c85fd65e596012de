from datetime import date, datetime, timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings

from kenshin.base.problems import Refused
from kenshin.base.progress import Cancelled
from kenshin.formats.intervals import Labels, Measure, MeterDay, SheetAnswers, Unclear
from tests.formats.tables.damage import damaged
from tests.formats.tables.workbooks import xls, xlsx

DAY = date(2026, 11, 5)
MIDNIGHT = datetime(2026, 11, 5)
KWH = tuple(Decimal(n) / 100 for n in range(48))
CLOCK = [f"{n // 2}:{n % 2 * 30:02}" for n in range(49)]
STARTS, ENDS = CLOCK[:-1], CLOCK[1:]
RANGES = [f"{start}～{end}(kWh)" for start, end in zip(STARTS, ENDS, strict=True)]
SPELLINGS = {
    "starts": STARTS,
    "ends": ENDS,
    "ends with 0:00": [*ENDS[:-1], "0:00"],
    "ranges": RANGES,
    "seconds": [f"{start}:00" for start in STARTS],
}
HEADER = ["計器番号", "日付", *STARTS]


def values(days):
    return [(day.day, day.kwh) for day in days]


def faults(read, content, *options):
    with pytest.raises(Refused) as caught:
        read(content, *options)
    return caught.value.problems


def series(first, count):
    stamps = (MIDNIGHT + timedelta(minutes=30 * (first + n)) for n in range(count))
    return [["日時", "使用量"], *([stamp, KWH[n % 48]] for n, stamp in enumerate(stamps))]


@pytest.mark.parametrize("labels", [*SPELLINGS.values(), range(1, 49)], ids=[*SPELLINGS, "numbers"])
def test_a_row_a_day(read, labels):
    rows = [
        ["30分値"],
        ["年月日", "ﾒｰﾀｰ番号", *labels, "合計"],
        ["20261105", "Ｍ１", *KWH, 9],
        ["合計", "", *KWH],
    ]
    assert read(rows) == [MeterDay("M1", "", "", DAY, KWH, 3)]


def test_columns_may_come_in_any_order(read):
    assert values(read([HEADER[::-1], ["M1", DAY, *KWH][::-1]])) == [(DAY, KWH)]


@pytest.mark.parametrize("labels", SPELLINGS.values(), ids=SPELLINGS)
def test_a_row_a_half_hour(read, labels):
    rows = [["お客様番号", "日付", "時刻", "使用量(kWh)"]]
    rows += [["007", DAY, label, kwh] for label, kwh in zip(labels, KWH, strict=True)]
    assert read(rows) == [MeterDay("", "", "007", DAY, KWH, 2)]


def test_date_and_time_in_one_cell_running_to_24_00(read):
    rows = [["供給地点特定番号", "年月日", "曜日", "ご使用量"]]
    rows += [["03" + "0" * 20, f"2026/11/05 {end}", "木", kwh] for end, kwh in zip(ENDS, KWH, strict=True)]
    assert read(rows) == [MeterDay("", "03" + "0" * 20, "", DAY, KWH, 2)]


def test_numbered_half_hours(read):
    (day,) = read([["日付", "時刻コード", "kWh"], [DAY, "02", "1.5"], [DAY, "48", "0"]])
    assert day.kwh == (None, Decimal("1.5"), *[None] * 45, 0)


@pytest.mark.parametrize("save", [xlsx, xls])
def test_a_workbook_with_drifting_times_and_a_row_of_units(read, save):
    drift = timedelta(milliseconds=3)
    rows = [[None, "日時", "電力量"], [None, None, "kWh"]]
    rows += [[None, stamp - drift, float(kwh)] for stamp, kwh in series(0, 48)[1:]]
    assert values(read(save(表紙=[["説明"]], 値=rows))) == [(DAY, KWH)]


@pytest.mark.parametrize("code", ["h:mm", "[h]:mm"])
def test_excel_times_up_to_24_00_in_a_sheet_for_each_meter(read, code):
    header = ["計器番号", "日付", *((n / 48, code) for n in range(1, 49))]
    book = xlsx(**{meter: [header, [meter, DAY, *map(float, KWH)]] for meter in ("M1", "M2")})
    assert read(book) == [MeterDay(meter, "", "", DAY, KWH, 2) for meter in ("M1", "M2")]


def test_a_continuous_series_is_asked_about(read):
    rows = series(1, 96)
    with pytest.raises(Unclear):
        read(rows)
    assert values(read(rows, Labels.END)) == [(DAY, KWH), (date(2026, 11, 6), KWH)]
    assert read(rows, Labels.START)[0].kwh == (None, *KWH[:-1])
    assert read([["終了日時", "使用量"], *rows[1:]]) == read(rows, Labels.END)


def test_24_00_cannot_be_a_start(read):
    rows = [["日付", "時刻", "使用量"], [DAY, "23:30", 1], [DAY, "24:00", 1]]
    assert [problem.row for problem in faults(read, rows, Labels.START)] == [3]


def test_missing_is_not_zero(read):
    (day,) = read([HEADER, ["M1", DAY, "", "欠測", "0", *KWH[3:47]]])
    assert day.kwh == (None, None, 0, *KWH[3:47], None)


def test_every_faulty_row_is_reported_with_its_column(read):
    rows = [HEADER, *(["M1", DAY, 0, bad, *KWH[2:]] for bad in ("-1", "400000", "0.00001", "x"))]
    rows += [["M1", "2026/2/30", *KWH], ["", DAY, *KWH], ["3.00E+20", DAY, *KWH], ["M2", DAY, "399999.9999"]]
    assert [(problem.row, problem.place) for problem in faults(read, rows)] == [
        *((row, "0:30") for row in (2, 3, 4, 5)),
        (6, "日付"),
        (7, "計器番号"),
        (8, "計器番号"),
    ]


def test_a_day_may_be_repeated_but_not_contradicted(read):
    rows = [HEADER, ["M1", DAY, *KWH], ["M1", DAY, *KWH]]
    assert values(read(rows)) == [(DAY, KWH)]
    (problem,) = faults(read, [*rows, ["M1", DAY, 0, 9, *KWH[2:]]])
    assert (problem.row, "0:30" in problem.message) == (4, True)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([["日付", *STARTS[::2]], [DAY, *KWH[::2]]], "24 列"),
        ([["計器番号", *STARTS], ["M1", *KWH]], "列が見つかりません"),
        (series(0, 48)[:1] + series(0, 48)[1::2], "1 時間ごと"),
        ([["日時", "使用量"], ["2026/11/5 0:15", 1]], "0:15"),
        ([["日時", "使用量"], ["2026/11/5 1:30 PM", 1]], "1:30 PM"),
        ([["日時", "気温"], *series(0, 48)[1:]], "見つかりません"),
        ([["日時", "使用量(kW)"], *series(0, 48)[1:]], "kWh"),
        ([HEADER], "見つかりません"),
    ],
    ids=[
        "hourly columns",
        "no date",
        "hourly rows",
        "quarter",
        "twelve hours",
        "no use",
        "power",
        "no rows",
    ],
)
def test_other_tables_are_refused(read, rows, cause):
    assert cause in str(faults(read, rows)[0])


def down(*headers, title=(), units=(), cells=lambda kwh: [kwh]):
    """A day of half hours under these headers."""
    rows = [[DAY, start, *cells(kwh)] for start, kwh in zip(STARTS, KWH, strict=True)]
    return [*title, ["日付", "時刻", *headers], *([["", "", *units]] if units else []), *rows]


@pytest.mark.parametrize(
    "rows",
    [
        down("電力量(売電)", "買電量", cells=lambda kwh: [7, kwh]),
        down("発電量", "消費電力量", units=["kWh", "kWh"], cells=lambda kwh: [7, kwh]),
        down("消費電力量", "受電電力量", cells=lambda kwh: [7, kwh]),
        down("使用量(前年)", "使用量(kW)", "使用量(kWh)", cells=lambda kwh: [7, 7, kwh]),
        down("電力量", "電力量", title=[["", "", "売電", "買電"]], cells=lambda kwh: [7, kwh]),
        down("電力量", "", units=["売電", "買電"], cells=lambda kwh: [7, kwh]),
        down("使用電力量(Wh)", cells=lambda kwh: [kwh * 1000]),
        down("使用量", title=[["契約電力 50kW"], ["最大需要電力(kW)", 45], ["積算電力量計の記録"]]),
        down("使用量(kWh)", title=[["デマンド監視 日報"]]),
        [
            ["日付", "時刻", "使用量"],
            *([DAY if t == "0:00" else "", t, v] for t, v in zip(STARTS, KWH, strict=True)),
        ],
        [["2026年11月"], ["時刻", "5日(木)"], *zip(STARTS, KWH, strict=True), ["合計", 11]],
        [["日付", "区分", *STARTS], [DAY, "買電", *KWH], ["〃", "売電", *[7] * 48]],
    ],
)
def test_all_of_a_header_says_which_figures_are_the_use(read, rows):
    assert values(read(rows)) == [(DAY, KWH)]


@pytest.mark.parametrize(
    "rows",
    [
        down("使用量", title=[["単位", "kW"]], cells=lambda kwh: [2 * kwh]),
        down("電力量", units=["[kW]"], cells=lambda kwh: [2 * kwh]),
        down("デマンド値", cells=lambda kwh: [2 * kwh]),
        [["30分デマンド"], HEADER, ["M1", DAY, *(2 * kwh for kwh in KWH)]],
        [["日付", *(f"{start}(kW)" for start in STARTS)], [DAY, *(2 * kwh for kwh in KWH)]],
        [["日付", "単位", *STARTS], [DAY, "kW", *(2 * kwh for kwh in KWH)]],
    ],
)
def test_power_is_asked_about_and_then_halved(read, rows):
    with pytest.raises(Unclear, match="kWh"):
        read(rows)
    assert values(read(rows, measure=Measure.KW)) == [(DAY, KWH)]


@pytest.mark.parametrize("header", ["電力量(積算)", "累計電力量", "使用量"])
def test_running_totals_are_asked_about_and_then_subtracted(read, header):
    rows = [["日付", "時刻", header], *([DAY, time, 5000 + sum(KWH[:n])] for n, time in enumerate(CLOCK))]
    with pytest.raises(Unclear):
        read(rows)
    assert values(read(rows, measure=Measure.RUNNING)) == [(DAY, KWH)]


def test_a_column_for_each_meter_and_a_meter_in_the_title(read):
    days = read(down("M1", "102号室", cells=lambda kwh: [kwh, kwh]))
    assert [(day.meter, day.room, day.kwh) for day in days] == [("M1", "", KWH), ("", "102", KWH)]
    assert read(down("使用量", title=[["計器番号：M7"]]))[0].meter == "M7"


def test_columns_that_the_clerk_has_chosen(read):
    rows = [["いつ", *(f"値{n}" for n in range(48))], [DAY, *KWH]]
    with pytest.raises(Unclear):
        read(rows)
    assert values(read(rows, answered=lambda _sheet: SheetAnswers(0, {"day": 0, "first": 1}))) == [(DAY, KWH)]


def test_what_is_left_out_is_named_and_a_total_is_a_check(read_file):
    rows = [[*HEADER, "合計", "備考"], ["M1", DAY, *map(float, KWH), 22.56, "点検"]]
    found = read_file(xlsx(表紙=[["説明"]], 値=rows, 売電=rows))
    assert [line.split("：")[-1] for line in found.left_out][1::2] == ["備考"]
    assert ("表紙" in found.left_out[0], "売電" in found.left_out[2]) == (True, True)
    assert "11.28kWh" in found.doubts[0].message


def test_reading_can_be_cancelled(read):
    def stop(done, total):
        raise Cancelled

    with pytest.raises(Cancelled):
        read(series(0, 48), None, stop)


def saved(rows):
    return "\n".join(",".join(map(str, row)) for row in rows).encode("utf-8")


@settings(max_examples=150)
@given(content=damaged(saved([HEADER, ["M1", DAY, *KWH]])) | damaged(saved(series(0, 48))))
def test_damaged_tables_get_a_message(read, content):
    try:
        days = read(content)
    except Refused:
        days = []
    assert all(len(day.kwh) == 48 and all(0 <= (kwh or 0) < 400_000 for kwh in day.kwh) for day in days)
