"""The prices table."""

import re
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.formats.tables.cells import parse_decimal
from kenshin.office.imports.fields import MONTH, TERMS, required
from kenshin.office.imports.rows import (
    Importer,
    ImportField,
    ImportReport,
    ParsedRow,
    once_each,
    replacements,
    replacing_value,
)
from kenshin.office.terms.doubts import price_warnings, rival_trade_prices, slipped_points
from kenshin.office.terms.library import adopt, all_terms
from kenshin.office.terms.prices import entered_prices, save_prices, surcharge_key
from kenshin.store.book import Book
from kenshin.terms.model import Terms
from kenshin.terms.rules import VOLTAGE_NAMES

_VOLTAGE = re.compile("(?:特別)?[低高]圧")
_FUEL = (
    ImportField(
        "fuel_unit",
        "燃料費調整単価",
        parse_decimal,
        ("燃調単価", "燃料費等調整単価", "燃料費調整額単価", "燃料費調整額", "燃料費調整"),
        example="-6.77",
    ),
    ImportField("fuel_block", "最低料金分の燃料費調整額", parse_decimal),
    ImportField("crude", "原油価格", parse_decimal, ("平均原油価格",)),
    ImportField("lng", "LNG価格", parse_decimal, ("平均LNG価格",)),
    ImportField("coal", "石炭価格", parse_decimal, ("平均石炭価格",)),
)
_OTHERS = (
    ImportField(
        "relief",
        "値引き単価",
        parse_decimal,
        ("値引単価", "支援単価", "補助単価", "国の値引き", "政府補助", "政府支援"),
    ),
    ImportField(
        "levy",
        "再エネ賦課金単価",
        parse_decimal,
        ("賦課金単価", "再エネ単価", "再エネ賦課金", "再エネ発電賦課金", "再生可能エネルギー発電促進賦課金"),
    ),
    ImportField("island_unit", "離島調整単価", parse_decimal, ("離島ユニバーサルサービス調整単価",)),
    ImportField("island_block", "最低料金分の離島調整額", parse_decimal),
)
_ANY_SURCHARGE = ImportField("surcharge", "独自の加算額の単価", parse_decimal)


def _surcharges(book: Book) -> dict[str, ImportField[Decimal]]:
    """A column for each amount of the office's own."""
    names = (s.name for terms in all_terms(book).values() for v in terms.versions for s in v.surcharges)
    return {name: ImportField(surcharge_key(name), f"{name}単価", parse_decimal, (name,)) for name in names}


def _of_other_voltage(terms: Terms, record: ParsedRow, headers: Mapping[str, str]) -> Iterator[Problem]:
    """Utilities publish each unit once for each voltage."""
    own = VOLTAGE_NAMES[terms.on(record[MONTH].day(1)).voltage]
    for key in record.values.keys() & headers.keys():
        if (named := _VOLTAGE.findall(headers[key])) and own not in named:
            message = _(
                "“{header}” is for {named}, and these terms are for {own}. Use the figure for {own}.",
                header=headers[key],
                named=named[0],
                own=own,
            )
            yield Problem(message, key)


def _apply(book: Book, records: Sequence[ParsedRow], report: ImportReport) -> None:
    surcharges, saved = _surcharges(book), []
    for record in once_each(records, report, MONTH, TERMS):
        with report.checking(record.row):
            values = {field.key: value for field in _OTHERS if (value := record.get(field)) is not None}
            # A unit and trade prices are two ways to say one thing, so a row that gives either replaces both.
            fuel = {field.key: record.get(field) for field in _FUEL}
            given = values | fuel if any(value is not None for value in fuel.values()) else values
            terms = adopt(book, record[TERMS])
            report.ask(record.row, _of_other_voltage(terms, record, report.headers))
            old = entered_prices(book, terms.id, record[MONTH])
            own = {
                name: unit for name, field in surcharges.items() if (unit := record.get(field)) is not None
            }
            known = old.surcharges or {}
            new = replace(old, **given, surcharges=known | own or None)
            if save_prices(book, new):
                saved.append((record.row, new))
            report.warn(record.row, replacements(old, new, *_FUEL, *_OTHERS))
            replaced = (name for name, unit in own.items() if known.get(name, unit) != unit)
            report.warn(record.row, (replacing_value(known[n], surcharge_key(n)) for n in replaced))
    report.changed = len(saved)
    for row, prices in saved:
        report.ask(row, slipped_points(book, prices))
        report.warn(row, (*price_warnings(book, prices), *rival_trade_prices(book, prices)))


IMPORTER = Importer(
    lambda book: (
        TERMS,
        replace(required(MONTH), example="2026-08"),
        *_FUEL,
        *_OTHERS,
        *_surcharges(book).values(),
    ),
    _apply,
    either=((*_FUEL, *_OTHERS, _ANY_SURCHARGE),),
)
