"""A paper of tables under a title: a customer's statement, the roll-forward, 集計."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path

from msgspec import Struct

from kenshin.base.japanese import long_date, long_month
from kenshin.base.periods import Month
from kenshin.base.progress import Progress, unwatched, watched
from kenshin.documents.chart import Bar, draw_bars
from kenshin.documents.flow import BODY, MARGIN, Flow
from kenshin.documents.pdf import A4, A4_LANDSCAPE, Align, writing
from kenshin.documents.tables import INSET, PrintedColumn, PrintedTable, facts
from kenshin.documents.typeset import text_width

Cell = str | int | Decimal | date | None
"""A decimal prints with the places that it has. None leaves the cell empty."""

_CHART_HEIGHT = 52
_WRAPS_BEYOND = 32.0
"""A column of text is not narrowed below this many millimetres before the type shrinks."""


class ReportChart(Struct, frozen=True):
    title: str
    bars: Sequence[Bar]


class ReportTable(Struct, frozen=True, kw_only=True):
    title: str = ""
    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    totals: Sequence[Cell] | None = None


class Report(Struct, frozen=True, kw_only=True):
    title: str
    subtitle: str = ""
    facts: Sequence[tuple[str, str]] = ()
    """Labels and texts above the tables, such as the customer and the period."""
    chart: ReportChart | None = None
    tables: Sequence[ReportTable]
    notes: str = ""
    footer: str = ""
    """On every page: the office's name, the day of printing."""
    landscape: bool = False
    era: bool = False


def write_report(path: Path, report: Report, progress: Progress = unwatched) -> None:
    """`progress` runs once through each table."""
    with writing(path, report.title, A4_LANDSCAPE if report.landscape else A4) as pdf:
        flow = Flow(pdf, f"{report.title}　{report.subtitle}")
        flow.title(report.title, report.subtitle)
        if report.facts:
            facts(flow, report.facts, across=2)
            flow.y += 4
        if report.chart and report.chart.bars:
            flow.heading(report.chart.title, keep=_CHART_HEIGHT)
            draw_bars(flow.page, MARGIN, flow.y, flow.width, _CHART_HEIGHT, report.chart.bars, 7.5)
            flow.y += _CHART_HEIGHT + 4
        for table in report.tables:
            _draw_table(flow, table, report.era, progress)
            flow.y += 4
        flow.paragraph(report.notes)
        flow.finish(report.footer)


def _draw_table(flow: Flow, source: ReportTable, era: bool, progress: Progress) -> None:
    if source.title:
        flow.heading(source.title, keep=16)
    if not source.rows:
        flow.paragraph("該当するものはありません。")
        return
    cells = [*source.rows, *([source.totals] if source.totals else [])]
    texts = [[_spell(cell, era) for cell in row] for row in cells]
    table = PrintedTable(flow, _columns(source.headers, cells, texts, flow.width), padding=1.6)
    for row in watched(texts[: len(source.rows)], progress):
        table.row(*row)
    if source.totals:
        table.total(*texts[-1])


def _spell(cell: Cell, era: bool) -> str:
    match cell:
        case None:
            return ""
        case int():
            return f"{cell:,}"
        case Decimal():
            return f"{cell:,f}"
        case Month():
            return long_month(cell, era)
        case date():
            return long_date(cell, era)
    return cell


def _columns(
    headers: Sequence[str], cells: Sequence[Sequence[Cell]], texts: Sequence[Sequence[str]], width: float
) -> list[PrintedColumn]:
    """Columns that fill `width`. Where they do not fit, text wraps first, and then the type shrinks."""
    wanted: list[float] = []
    least, aligns = list[float](), list[Align]()
    for place, header in enumerate(headers):
        kinds = {type(row[place]) for row in cells}
        widest = max(text_width(text, BODY) for text in {header, *(row[place] for row in texts)})
        wanted.append(widest + 2 * INSET + 0.5)
        least.append(wanted[-1] if kinds & {int, Decimal, date} else min(wanted[-1], _WRAPS_BEYOND))
        # A month without figures stands like the months beside it.
        empty_among_figures = kinds == {type(None)} and aligns[-1:] == [Align.RIGHT]
        aligns.append(Align.RIGHT if kinds & {int, Decimal} or empty_among_figures else Align.LEFT)
    if sum(wanted) <= width:
        widths, size = [each + (width - sum(wanted)) / len(wanted) for each in wanted], BODY
    elif sum(least) <= width:
        share = (width - sum(least)) / (sum(wanted) - sum(least))
        widths, size = [low + (high - low) * share for low, high in zip(least, wanted, strict=True)], BODY
    else:
        insets = 2 * INSET * len(least)
        scale = (width - insets) / (sum(least) - insets)
        widths, size = [(each - 2 * INSET) * scale + 2 * INSET for each in least], BODY * scale
    return [
        PrintedColumn(header, room, align, size)
        for header, room, align in zip(headers, widths, aligns, strict=True)
    ]
