"""The tables of common areas and of the master meter's bills."""

from collections import defaultdict
from collections.abc import Sequence
from enum import StrEnum

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused
from kenshin.base.quantities import Kwh
from kenshin.formats.tables import cells
from kenshin.formats.tables.identifiers import Identifiers
from kenshin.office.imports.fields import BUILDING, CUSTOMER, MONTH, parse_commodity, required
from kenshin.office.imports.rows import (
    Importer,
    ImportField,
    ImportReport,
    ParsedRow,
    contradiction,
    known,
    known_customer,
    once_each,
    one_of,
    replacements,
)
from kenshin.office.shared_meters.common_areas import save_common_areas
from kenshin.office.shared_meters.master import master_bill_doubts, master_commodity, save_master_bill
from kenshin.records.shared_meters import CommonAreas, MasterBill, Split
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity


class SplitWord(StrEnum):
    EQUAL = "均等"
    FLOOR_AREA = "面積"
    USAGE = "使用量"
    NONE = "按分しない"


_SPLITS = {
    "均等割": SplitWord.EQUAL,
    "戸数": SplitWord.EQUAL,
    "専有面積": SplitWord.FLOOR_AREA,
    "面積割": SplitWord.FLOOR_AREA,
    "なし": SplitWord.NONE,
}


FIRST = ImportField("first", "開始月", cells.parse_month, ("適用開始月",), True, "2026-04")
METERED = replace(CUSTOMER, key="contracts", example="")
REMAINDER = ImportField("remainder", "親メーターの残り", cells.parse_flag, example="あり")
SPLIT = ImportField("split", "按分方法", one_of(SplitWord, _SPLITS), ("按分",), True, "均等")
ASSOCIATION = ImportField("association", "管理組合のお客さま番号", cells.parse_identifier)

KWH = ImportField("kwh", "使用量", cells.parse_decimal, ("使用電力量", "電力量", "使用水量"), True, "12000")
AMOUNT = ImportField(
    "amount",
    "請求額",
    cells.parse_yen,
    ("請求金額", "金額", "電気料金", "電気代", "料金", "支払額"),
    True,
    "360000",
)
COMMODITY = ImportField("commodity", "種類", parse_commodity, ("電気・水道・ガス",))
NOTE = ImportField("note", "メモ", cells.parse_text, ("摘要",))


def _building(buildings: Identifiers, record: ParsedRow) -> str:
    if code := known(buildings, record[BUILDING], BUILDING.key):
        return code
    message = _("There is no building “{code}”. Register it first.", code=record[BUILDING])
    raise Refused(Problem(message, BUILDING.key))


def _with_row(areas: CommonAreas, record: ParsedRow, customers: Identifiers) -> CommonAreas:
    if typed := record.get(METERED):
        number = known_customer(customers, typed, METERED.key)
        areas = replace(areas, contracts=tuple(dict.fromkeys((*areas.contracts, number))))
    if typed := record.get(ASSOCIATION):
        areas = replace(areas, association=known_customer(customers, typed, ASSOCIATION.key))
    return replace(areas, remainder=areas.remainder or record.get_or(REMAINDER, False))


def _apply_common(book: Book, records: Sequence[ParsedRow], report: ImportReport) -> None:
    """The rows of one building and month are one setting, with a row for each common meter."""
    buildings, customers = Identifiers(book.buildings.by_key()), Identifiers(book.contracts.by_key())
    groups: dict[tuple[str, Month], list[ParsedRow]] = defaultdict(list)
    for record in records:
        with report.checking(record.row):
            groups[_building(buildings, record), record[FIRST]].append(record)
    for (building, first), rows in sorted(groups.items()):
        old, faults = book.common_areas.get(building, first), len(report.problems)
        split, association = Split[rows[0][SPLIT].name], old.association if old else None
        areas = CommonAreas(building=building, first=first, split=split, association=association)
        for record in rows:
            with report.checking(record.row):
                for field in (SPLIT, ASSOCIATION):
                    earlier = next((row for row in rows if field.key in row.values), record)
                    if record.values.get(field.key) not in (None, earlier.values.get(field.key)):
                        raise Refused(contradiction(earlier.row, field.key))
                areas = _with_row(areas, record, customers)
        if areas != old and len(report.problems) == faults:
            with report.checking(rows[0].row):
                save_common_areas(book, areas)
                report.changed += len(rows)


def _commodity(record: ParsedRow, usual: Commodity) -> Commodity:
    meant = record.get_or(COMMODITY, (usual,))
    if usual not in meant and len(meant) > 1:
        message = _("Figures in m³ are not electricity. Say in the title whether they are 水道 or ガス.")
        raise Refused(Problem(message, KWH.key))
    return usual if usual in meant else meant[0]


def _apply_master(book: Book, records: Sequence[ParsedRow], report: ImportReport) -> None:
    buildings = Identifiers(book.buildings.by_key())
    for record in sorted(once_each(records, report, MONTH, BUILDING, COMMODITY), key=lambda r: r[MONTH]):
        with report.checking(record.row):
            building, month = _building(buildings, record), record[MONTH]
            commodity = _commodity(record, master_commodity(book, building))
            old = book.master_bills.get(building, month, commodity)
            note = record.get_or(NOTE, old.note if old else "")
            bill = MasterBill(building, month, Kwh(record[KWH]), record[AMOUNT], note, commodity)
            if bill != old:
                save_master_bill(book, bill)
                report.changed += 1
                report.warn(record.row, replacements(old or bill, bill, KWH, AMOUNT))
                report.warn(record.row, master_bill_doubts(book, bill))


COMMON = Importer(
    lambda _book: (required(BUILDING), FIRST, METERED, REMAINDER, SPLIT, ASSOCIATION),
    _apply_common,
    either=((METERED, REMAINDER),),
)
MASTER = Importer(
    lambda _book: (
        required(BUILDING),
        replace(required(MONTH), example="2026-04"),
        KWH,
        AMOUNT,
        NOTE,
        COMMODITY,
    ),
    _apply_master,
)
