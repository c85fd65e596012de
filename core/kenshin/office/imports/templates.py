"""An empty table to fill in, with a second sheet that explains its columns."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from kenshin.base.periods import Month
from kenshin.formats.intervals.days import SLOTS
from kenshin.formats.tables.writer import Cell, OutputTable, write_tables
from kenshin.metering.usage import WHOLE
from kenshin.office.contracts.commodities import commodities_in_use
from kenshin.office.imports.guide import HALF_HOURS_GUIDE, explanation
from kenshin.office.imports.running import IMPORTERS, Kind
from kenshin.office.imports.table import GUIDE_SHEET
from kenshin.office.rounds.rows import RoundRow, round_rows
from kenshin.office.terms.library import available_terms
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity

TITLES = {
    Kind.BUILDINGS: "建物",
    Kind.CONTRACTS: "契約者",
    Kind.READINGS: "検針値",
    Kind.INTERVALS: "30分値",
    Kind.CHANGES: "異動",
    Kind.PRICES: "月別単価",
    Kind.PAYMENTS: "入金",
    Kind.OPENING: "開始残高",
    Kind.USAGE: "協定・推定の使用量",
    Kind.COMMON: "共用部",
    Kind.MASTER: "親メーター",
    Kind.EXTRAS: "その他の請求",
}
_GUIDE_HEADERS = ("列の名前", "必須", "記入例", "説明")


def save_template(book: Book, kind: Kind, path: Path, building: str | None, month: Month) -> None:
    """That of the readings lists the meters to read in `month`. A CSV file has no room for the guide."""
    if kind is Kind.INTERVALS:
        times = [f"{slot // 2:02}:{slot % 2 * 30:02}" for slot in range(SLOTS)]
        table, guide = OutputTable(TITLES[kind], ["計器番号", "日付", *times], []), list(HALF_HOURS_GUIDE)
    else:
        unused = tuple(f":{each}" for each in Commodity if each not in commodities_in_use(book)[1:])
        fields = [field for field in IMPORTERS[kind].fields(book) if not field.key.endswith(unused)]
        table = OutputTable(TITLES[kind], [field.header for field in fields], [])
        guide = [
            (f.header, "必須" if f.required else "", f.example, explanation(kind, f.key)) for f in fields
        ]
    if kind is Kind.READINGS:
        table = _round(book, building, month)
    if kind in (Kind.BUILDINGS, Kind.PRICES):
        guide += [("約款の例", "", id_, terms.name) for id_, terms in available_terms(book).items()]
    explained = [OutputTable(GUIDE_SHEET, _GUIDE_HEADERS, guide)] if path.suffix.lower() == ".xlsx" else []
    write_tables(path, [table, *explained])


def _round(book: Book, building: str | None, month: Month) -> OutputTable:
    """What is entered already is filled in too, so the file can be imported as it stands."""
    rows = [
        r for r in round_rows(book, building, month) if r.registers or r.needs_demand or r.needs_power_factor
    ]
    columns: dict[str, Callable[[RoundRow], Cell]] = {
        "建物コード": lambda row: row.building.code,
        "部屋番号": lambda row: row.contract.room,
        "氏名": lambda row: row.contract.name,
        "計器番号": lambda row: row.meter.number,
        "検針日": lambda row: row.day,
    }
    for band in dict.fromkeys([WHOLE, *(band for row in rows for band in row.registers)]):
        columns[f"前回{band}指針"] = partial(_previous, band)
        columns[f"{band}指針"] = partial(_current, band)
    if any(row.needs_demand for row in rows):
        columns["最大需要電力"] = lambda row: row.reading.demand if row.reading else None
    if any(row.needs_power_factor for row in rows):
        columns["力率"] = lambda row: row.reading.power_factor if row.reading else None
    return OutputTable(
        TITLES[Kind.READINGS], list(columns), [[cell(row) for cell in columns.values()] for row in rows]
    )


def _previous(band: str, row: RoundRow) -> Cell:
    return (row.previous or {}).get(band)


def _current(band: str, row: RoundRow) -> Cell:
    return row.dials.get(band)
