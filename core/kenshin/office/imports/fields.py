"""Columns that several tables have."""

import re
import unicodedata
from decimal import Decimal

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.base.quantities import SizeUnit
from kenshin.formats.tables import cells
from kenshin.formats.tables.headers import fold
from kenshin.formats.tables.survey import SheetRow
from kenshin.metering.supply import Meter
from kenshin.metering.usage import WHOLE, Dials
from kenshin.office.imports.rows import ImportField, ParsedRow, T
from kenshin.office.terms.library import available_terms
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity
from kenshin.terms.plans import BASIC, summer_name

CUSTOMER = ImportField(
    "number",
    "お客さま番号",
    cells.parse_identifier,
    (
        "お客様番号",
        "顧客番号",
        "契約番号",
        "顧客コード",
        "顧客No",
        "お客さまNo",
        "お客さまコード",
        "顧客ID",
        "契約者番号",
        "需要家番号",
    ),
    example="000101",
)
NAME = ImportField(
    "name",
    "氏名",
    cells.parse_text,
    (
        "契約者名",
        "お客さま名",
        "お客様名",
        "名前",
        "入居者名",
        "契約者",
        "入居者",
        "お名前",
        "テナント名",
        "入居者氏名",
        "契約者氏名",
        "居住者名",
        "居住者",
        "使用者名",
        "使用者",
        "借主",
        "賃借人",
        "世帯主",
    ),
    example="見本 太郎",
    pieces=(("姓", "名字", "苗字", "氏"), ("名", "名前", "お名前")),
)
KANA = ImportField(
    "kana",
    "フリガナ",
    cells.parse_kana,
    ("ふりがな", "カナ", "氏名カナ", "よみがな", "氏名フリガナ", "カナ氏名", "ヨミガナ"),
    example="ミホン タロウ",
    pieces=(("セイ", "せい", "姓カナ"), ("メイ", "めい", "名カナ")),
)
BUILDING = ImportField(
    "building", "建物コード", cells.parse_identifier, ("物件コード", "建物番号", "物件番号"), example="A1"
)
ROOM = ImportField(
    "room",
    "部屋番号",
    cells.parse_room,
    (
        "号室",
        "部屋",
        "室番号",
        "住戸番号",
        "部屋No",
        "住戸",
        "室No",
        "住戸No",
        "部屋名",
        "室名",
        "号室名",
        "ルーム",
        "room",
        "区画",
        "室",
        "号",
    ),
    example="101",
)
POSTAL_CODE = ImportField("postal_code", "郵便番号", cells.parse_postal_code, ("〒", "送付先郵便番号"))
ADDRESS = ImportField(
    "address",
    "住所",
    cells.parse_lines,
    ("送付先住所", "所在地", "送付先", "現住所"),
    pieces=(("都道府県",), ("住所1", "住所", "市区町村"), ("住所2", "番地", "町名番地"), ("住所3", "方書")),
)
TERMS = ImportField("terms", "約款", cells.parse_identifier, ("約款ID", "供給約款"), True, "bulk-tokyo-2025")
MONTH = ImportField(
    "month",
    "請求月",
    cells.parse_month,
    ("請求年月", "年月", "対象月", "対象年月", "月分", "月度", "適用月", "適用年月"),
)
PLAN = ImportField(
    "plan", "契約種別", cells.parse_text, ("料金プラン", "プラン", "料金メニュー"), example="従量電灯B"
)
SIZE = ImportField(
    "size",
    "契約容量",
    cells.parse_size,
    ("契約電流", "契約電力", "契約アンペア", "容量", "アンペア", "アンペア数", "契約A"),
    example="30A",
)
METER = ImportField(
    "meter",
    "計器番号",
    cells.parse_identifier,
    ("メーター番号", "メータ番号", "計量器番号", "メーターNo", "計器No", "計器ID", "メーターID", "メータNo"),
    example="M0101",
)
OPENING = ImportField(
    "opening",
    "開始指針",
    cells.parse_decimal,
    ("初期指針", "取付指針", "開始時指針"),
    example="1234.5",
    may_lack=True,
)
MULTIPLIER = ImportField("multiplier", "乗率", cells.parse_multiplier, ("倍率", "乗数", "合成変成比"))
DIGITS = ImportField("digits", "桁数", cells.parse_int, ("計器桁数",), example="5")
EXPIRES = ImportField(
    "expires",
    "検定満了",
    cells.parse_month,
    ("検定満了月", "検定満了年月", "検定有効期限", "検満", "メーター有効期限"),
)


def parse_commodity(text: str) -> tuple[Commodity, ...]:
    """Those that it can mean: m³ is water or gas."""
    if found := tuple(each for each in Commodity if each.words.name in text or text == each.unit):
        return found
    words = "、".join(each.words.name for each in Commodity)
    raise cells.BadValue(_("“{text}” is not understood. Write one of: {words}.", text=text[:40], words=words))


COMMODITY = ImportField("commodity", "計器の種類", parse_commodity)
"""It comes from a header, a title or a row's label."""

_UNITS_IN_HEADERS = {
    SizeUnit.KVA: re.compile("kva"),
    SizeUnit.KW: re.compile("kw|契約電力"),
    SizeUnit.AMPERE: re.compile(r"\(a\)|\[a\]|アンペア|契約電流|契約a"),
}
_INTERVALS = {"毎月": 1, "隔月": 2}
_BARE_NUMBER = re.compile(r"\d+(\.\d+)?")


def with_size_unit(row: SheetRow, header: str) -> SheetRow:
    """Under a header with a unit, such as アンペア or 契約容量(kVA), a bare number is of that unit."""
    if not _BARE_NUMBER.fullmatch(text := row.cells.get(SIZE.key, "")):
        return row
    units = [unit for unit, sign in _UNITS_IN_HEADERS.items() if sign.search(fold(header))]
    return replace(row, cells=row.cells | {SIZE.key: f"{text}{units[0]}"}) if len(units) == 1 else row


def parse_interval(text: str) -> int:
    return _INTERVALS.get(text) or cells.parse_int(re.sub("[かカヵヶケ箇]?月(ごと|毎)?$", "", text))


def required(field: ImportField[T]) -> ImportField[T]:
    return replace(field, required=True)


class PlanColumns:
    """The columns that depend on the plans on offer: an index for each time band, and agreed prices."""

    def __init__(self, book: Book) -> None:
        plans = [p for terms in available_terms(book).values() for v in terms.versions for p in v.plans]
        self._bands = list(dict.fromkeys(band.name for plan in plans for band in plan.bands))
        agreed = (name for plan in plans if plan.agreed_prices for name in (BASIC, *plan.energy_names))
        names = list(dict.fromkeys(agreed))
        names += [summer_name(name) for name in names if name != BASIC]
        self.prices = {
            name: ImportField(f"prices:{name}", f"{name}単価", cells.parse_decimal) for name in names
        }
        self._by_band: dict[str, dict[str, ImportField[Decimal]]] = {}
        self._names = {fold_width(plan.name): plan.name for plan in plans}

    def by_band(self, whole: ImportField[Decimal]) -> dict[str, ImportField[Decimal]]:
        """`whole`, and a column such as 昼間指針 for each band."""
        if whole.key not in self._by_band:
            bands = {
                b: ImportField(f"{whole.key}:{b}", f"{b}{whole.header}", whole.parse) for b in self._bands
            }
            self._by_band[whole.key] = {WHOLE: whole} | bands
        return self._by_band[whole.key]

    def plan_name(self, typed: str) -> str:
        """The plan's own spelling, if `typed` differs only in width or spaces."""
        return self._names.get(fold_width(typed), typed)


def figures(record: ParsedRow, fields: dict[str, ImportField[Decimal]]) -> dict[str, Decimal]:
    return {name: value for name, field in fields.items() if (value := record.get(field)) is not None}


def dials(record: ParsedRow, fields: dict[str, ImportField[Decimal]]) -> Dials | None:
    found = figures(record, fields)
    if WHOLE in found and len(found) > 1:
        raise Refused(Problem(_("Enter either one index, or one for each time band."), fields[WHOLE].key))
    return found or None


def meter_from(record: ParsedRow, old: Meter, plans: PlanColumns) -> Meter:
    """`old`, with the figures that the row gives."""
    return replace(
        old,
        opening=dials(record, plans.by_band(OPENING)) or old.opening,
        multiplier=record.get_or(MULTIPLIER, old.multiplier),
        digits=record.get_or(DIGITS, old.digits),
        expires=record.get_or(EXPIRES, old.expires),
    )


def fold_width(text: str) -> str:
    return "".join(unicodedata.normalize("NFKC", text).split())
