"""検針表: the sheet that a reader carries round a building and fills in by hand."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path

from msgspec import Struct

from kenshin.base.japanese import long_date, long_month, number
from kenshin.base.periods import Month
from kenshin.documents.bill_texts import index_text
from kenshin.documents.flow import Flow
from kenshin.documents.pdf import Align, Pdf, writing
from kenshin.documents.tables import PrintedColumn, PrintedTable
from kenshin.terms.commodities import Commodity

_TITLE = "検針表"
_COLUMNS = (
    PrintedColumn("部屋", 19, size=10),
    PrintedColumn("お名前", 37),
    PrintedColumn("計器番号", 28),
    PrintedColumn("前回使用量", 17, Align.RIGHT),
    PrintedColumn("前回指針", 22, Align.RIGHT, 10),
    PrintedColumn("今回指針", 34, Align.CENTRE),
    PrintedColumn("メモ", 23, size=7),
)


class MeterVisit(Struct, frozen=True, kw_only=True):
    """One register to read."""

    room: str
    name: str = ""
    meter: str
    band: str = ""
    previous: Decimal | None = None
    last_usage: Decimal | None = None
    note: str = ""


class ReadingSheet(Struct, frozen=True, kw_only=True):
    building: str
    commodity: Commodity = Commodity.ELECTRICITY
    month: Month
    scheduled: date
    stops: tuple[MeterVisit, ...]
    """In walking order."""
    era: bool = False


def write_reading_sheets(path: Path, sheets: Sequence[ReadingSheet]) -> None:
    with writing(path, _TITLE) as pdf:
        for sheet in sheets:
            _draw(pdf, sheet)


def _draw(pdf: Pdf, sheet: ReadingSheet) -> None:
    which = "" if sheet.commodity is Commodity.ELECTRICITY else f"（{sheet.commodity.words.name}）"
    title = f"{_TITLE}{which}　{sheet.building}"
    month = f"{long_month(sheet.month, sheet.era)}分"
    flow = Flow(pdf, f"{title}　{month}")
    flow.title(title, f"{month}　検針予定日 {long_date(sheet.scheduled, sheet.era)}　{len(sheet.stops):,}件")
    flow.page.text(flow.right - 115, flow.y + 4, "検針日　　　　年　　　月　　　日", 9.5)
    flow.page.rule(flow.right - 115, flow.y + 6.5, 56)
    flow.page.text(flow.right - 52, flow.y + 4, "検針者", 9.5)
    flow.page.rule(flow.right - 52, flow.y + 6.5, 52)
    flow.y += 10
    table = PrintedTable(flow, _COLUMNS, padding=4.2, grid=True)
    for stop in sheet.stops:
        table.row(
            stop.room,
            stop.name,
            f"{stop.meter} {stop.band}".rstrip(),
            "－" if stop.last_usage is None else number(stop.last_usage),
            "－" if stop.previous is None else index_text(stop.previous),
            "",
            stop.note,
        )
    unit = sheet.commodity.unit
    flow.finish(f"計器番号を確かめてから、表示どおりの指針を記入してください。使用量の単位は{unit}です。")
