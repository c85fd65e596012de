"""The buildings table."""

from collections.abc import Sequence

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused
from kenshin.formats.tables import cells
from kenshin.formats.tables.identifiers import Identifiers
from kenshin.office.checks import lost_characters
from kenshin.office.contracts.buildings import billed_months, save_building, with_reduction
from kenshin.office.contracts.terms_moves import Move, move_to_terms
from kenshin.office.imports.fields import ADDRESS, BUILDING, POSTAL_CODE, TERMS
from kenshin.office.imports.rows import (
    Importer,
    ImportField,
    ImportReport,
    ParsedRow,
    known,
    once_each,
    one_of,
    replacements,
)
from kenshin.office.terms.library import adopt
from kenshin.rating.reductions import Reduction, ReductionKind
from kenshin.records.customers import Building
from kenshin.store.book import Book

CODE = replace(BUILDING, key="code", required=True)
NAME = ImportField(
    "name", "建物名", cells.parse_text, ("物件名", "建物名称", "マンション名"), True, "見本ハイツ"
)
READING_DAY = ImportField("reading_day", "検針日", cells.parse_day_of_month, ("定例検針日",), example="15")
TERMS_FROM = ImportField("terms_from", "約款の切替月", cells.parse_month)
KIND = ImportField("reduction_kind", "削減方式", one_of(ReductionKind), example="総額率")
VALUE = ImportField("reduction_value", "削減値", str, ("削減率",), example="5%")


def _reduction(record: ParsedRow) -> Reduction | None:
    if record.get(KIND) is None and record.get(VALUE) is None:
        return None
    kind, text = record[KIND], record[VALUE]
    try:
        if kind is not ReductionKind.UNIT_AMOUNT:
            return Reduction(kind, cells.parse_percent(text))
        if text.endswith(("%", "％")):
            raise cells.BadValue(_("This kind of reduction takes yen, such as 1.2, and not a rate."))
        return Reduction(kind, cells.parse_decimal(text))
    except cells.BadValue as error:
        raise Refused(Problem(str(error), VALUE.key)) from error


def _moved(book: Book, building: Building, terms: str, first: Month) -> Building:
    if building.terms_in(first) != terms:
        move_to_terms(
            book, Move(building=building.code, old=building.terms_in(first), new=terms, first=first)
        )
    return book.buildings.by_key()[building.code]


def _apply(book: Book, records: Sequence[ParsedRow], report: ImportReport) -> None:
    codes = Identifiers(book.buildings.by_key())
    # Only a move to other terms gives a building a further row.
    moves_last = sorted(records, key=lambda record: record.get(TERMS_FROM) or "")
    for record in once_each(moves_last, report, CODE, TERMS_FROM):
        with report.checking(record.row):
            code = known(codes, record[CODE], CODE.key) or record[CODE]
            terms = adopt(book, record[TERMS]).id
            stored = book.buildings.get(code)
            old = stored or Building(code=code, name=record[NAME], terms=terms)
            if stored and (first := record.get(TERMS_FROM)):
                old = _moved(book, old, terms, first)
            building = replace(
                old,
                name=record[NAME],
                # The terms that it has moved to, or from, are no news.
                terms=old.terms if old.is_ever_on(terms) else terms,
                postal_code=record.get_or(POSTAL_CODE, old.postal_code),
                address=record.get_or(ADDRESS, old.address),
                reading_day=record.get_or(READING_DAY, old.reading_day),
            )
            reduction = _reduction(record)
            # An old file must not bring back a reduction that a later one has replaced.
            had = {(d.reduction.kind, d.reduction.value) for d in old.reductions if d.reduction}
            if reduction and (reduction.kind, reduction.value) not in had:
                months = billed_months(book, code)
                building = with_reduction(building, reduction, months[-1].plus(1) if months else None)
            report.warn(record.row, lost_characters(name=building.name, address=building.address))
            report.changed += save_building(book, building) or old != stored
            if not stored and building.reading_day is None:
                message = _("Without a reading day, this building is billed by calendar months.")
                report.warn(record.row, [Problem(message, READING_DAY.key)])
            report.warn(
                record.row, replacements(old, building, NAME, TERMS, POSTAL_CODE, ADDRESS, READING_DAY)
            )


IMPORTER = Importer(
    lambda _book: (CODE, NAME, POSTAL_CODE, ADDRESS, TERMS, READING_DAY, KIND, VALUE, TERMS_FROM), _apply
)
