"""The usage table: months whose usage was agreed (協定) or estimated (推定)."""

from collections.abc import Sequence
from enum import StrEnum
from typing import Any

from msgspec.structs import replace

from kenshin.base.japanese import number
from kenshin.base.quantities import total_kwh
from kenshin.formats.tables import cells
from kenshin.formats.tables.identifiers import Identifiers
from kenshin.metering.usage import WHOLE, Basis
from kenshin.office.imports.fields import CUSTOMER, MONTH, PlanColumns, figures, required
from kenshin.office.imports.rows import (
    Importer,
    ImportField,
    ImportReport,
    ParsedRow,
    known_customer,
    once_each,
    one_of,
    replacing_value,
)
from kenshin.office.rounds.rulings import open_case, state_usage
from kenshin.store.book import Book


class RulingKind(StrEnum):
    AGREED = "協定"
    ESTIMATED = "推定"


KIND = ImportField("basis", "区分", one_of(RulingKind), ("種別",), True, "協定")
USAGE = ImportField("kwh", "使用量", cells.parse_decimal, ("使用電力量", "協定使用量"), example="200")
REASON = ImportField("reason", "理由", cells.parse_text, ("事由",), example="計器の故障")
DEMAND = ImportField("demand", "最大需要電力", cells.parse_decimal)


def _fields(book: Book) -> Sequence[ImportField[Any]]:
    whole, *bands = PlanColumns(book).by_band(USAGE).values()
    month = replace(required(MONTH), example="2026-03")
    return (required(CUSTOMER), month, KIND, whole, REASON, DEMAND, *bands)


def _apply(book: Book, records: Sequence[ParsedRow], report: ImportReport) -> None:
    customers, columns = Identifiers(book.contracts.by_key()), PlanColumns(book).by_band(USAGE)
    for record in sorted(once_each(records, report, CUSTOMER, MONTH), key=lambda record: record[MONTH]):
        with report.checking(record.row):
            case = open_case(book, known_customer(customers, record[CUSTOMER]), record[MONTH])
            kwh, old = figures(record, columns) or {WHOLE: record[USAGE]}, case.row.ruling
            basis, cause = Basis[record[KIND].name], record.get_or(REASON, "")
            report.changed += state_usage(book, case, basis, kwh, cause, record.get(DEMAND))
            if old and old.kwh != kwh:
                report.warn(record.row, [replacing_value(number(total_kwh(old.kwh.values())), USAGE.key)])


IMPORTER = Importer(_fields, _apply)
