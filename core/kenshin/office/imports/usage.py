"""The usage table: months whose usage was agreed (協定) or estimated (推定)."""

from collections.abc import Sequence
from enum import StrEnum
from typing import Any

from msgspec.structs import replace

from kenshin.base.japanese import number
from kenshin.base.quantities import total_kwh
from kenshin.formats.tables import cells
from kenshin.metering.usage import WHOLE, Basis
from kenshin.office.checks import digit_slips
from kenshin.office.imports.fields import (
    BUILDING,
    COMMODITY,
    CUSTOMER,
    MONTH,
    ROOM,
    PlanColumns,
    figures,
    required,
)
from kenshin.office.imports.payers import Payers
from kenshin.office.imports.rows import (
    Importer,
    ImportField,
    ImportReport,
    ParsedRow,
    once_each,
    one_of,
    replacing_value,
)
from kenshin.office.rounds.rulings import open_case, state_usage
from kenshin.store.book import Book

_SMALL_USAGE = 50


class RulingKind(StrEnum):
    AGREED = "協定"
    ESTIMATED = "推定"


KIND = ImportField("basis", "区分", one_of(RulingKind), ("種別",), True, "協定")
USAGE = ImportField(
    "kwh", "使用量", cells.parse_decimal, ("使用電力量", "協定使用量", "推定使用量"), example="200"
)
REASON = ImportField("reason", "理由", cells.parse_text, ("事由",), example="計器の故障")
DEMAND = ImportField("demand", "最大需要電力", cells.parse_decimal)


def _fields(book: Book) -> Sequence[ImportField[Any]]:
    whole, *bands = PlanColumns(book).by_band(USAGE).values()
    month = replace(required(MONTH), example="2026-03")
    return (CUSTOMER, month, KIND, whole, REASON, DEMAND, *bands)


def _apply(book: Book, records: Sequence[ParsedRow], report: ImportReport) -> None:
    columns = PlanColumns(book).by_band(USAGE)
    records = Payers(book).numbered(records, lambda record: record[MONTH].day(1), report)
    for record in sorted(once_each(records, report, CUSTOMER, MONTH), key=lambda record: record[MONTH]):
        with report.checking(record.row):
            case = open_case(book, record[CUSTOMER], record[MONTH])
            kwh, old = figures(record, columns) or {WHOLE: record[USAGE]}, case.row.ruling
            basis, cause = Basis[record[KIND].name], record.get_or(REASON, "")
            report.changed += state_usage(book, case, basis, kwh, cause, record.get(DEMAND))
            if (last := case.row.last_month) and last >= _SMALL_USAGE and total_kwh(kwh.values()) > last:
                report.warn(record.row, digit_slips(total_kwh(kwh.values()), last, USAGE.key))
            if old and old.kwh != kwh:
                report.warn(record.row, [replacing_value(number(total_kwh(old.kwh.values())), USAGE.key)])


IMPORTER = Importer(_fields, _apply, ((CUSTOMER, ROOM),), implied=(BUILDING, ROOM, COMMODITY))
