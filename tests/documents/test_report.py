from datetime import date
from decimal import Decimal

import pytest
from pypdf import PdfReader

from kenshin.documents.chart import Bar
from kenshin.documents.report import Report, ReportChart, ReportTable, write_report
from tests.documents.reading import boxes_on, layout_faults, pages_of, text_of
from tests.documents.samples import LONG


def test_a_long_table_repeats_its_header_and_ends_with_its_totals(path):
    rows = [(date(2026, 11, 5), f"見本{n}", Decimal("1200.50"), -1000 * n) for n in range(60)]
    table = ReportTable(
        headers=("日付", "お名前", "使用量", "残高"), rows=rows, totals=("合計", None, None, -1_770_000)
    )
    write_report(path, Report(title="お客さま元帳", tables=[table], era=True))
    first, second = pages_of(path)
    assert "令和8年11月5日 見本2 1,200.50 -2,000" in first
    assert "日付 お名前 使用量 残高" in second
    assert "合計 -1,770,000" in second
    assert second.endswith("2 / 2")


@pytest.mark.parametrize("landscape", [False, True])
@pytest.mark.parametrize("columns", [1, 5, 20])
def test_any_number_of_columns_fits(path, columns, landscape):
    table = ReportTable(headers=["建物", *["請求額"] * columns], rows=[[LONG, *[123_456_789] * columns]])
    write_report(path, Report(title=LONG, subtitle=LONG, tables=[table], footer=LONG, landscape=landscape))
    page = PdfReader(path).pages[0]
    assert (page.mediabox.width > page.mediabox.height) is landscape
    assert text_of(path).count("123,456,789") == columns
    assert layout_faults(path) == []


@pytest.mark.parametrize(
    ("values", "figures"), [((0, 0), "0 0"), ((-5000, None, Decimal("12.5")), "-5,000 － 12.5")]
)
def test_a_chart_tells_zero_from_unknown(path, values, figures):
    chart = ReportChart("差額", [Bar("", value) for value in values])
    write_report(path, Report(title="集計", chart=chart, tables=[ReportTable(headers=["月"], rows=[])]))
    assert f"差額 {figures} 該当するものはありません。" in " ".join(text_of(path).split())
    assert layout_faults(path) == []


def test_a_month_without_figures_is_headed_like_the_months_before_it(path):
    lefts = []
    for figure in (1, None):
        table = ReportTable(headers=("部屋", "10月", "11月"), rows=[("101", 1, figure)])
        write_report(path, Report(title="年間一覧", tables=[table]))
        lefts.append({round(box.left) for box in boxes_on(PdfReader(path).pages[0])})
    assert lefts[1] <= lefts[0]
