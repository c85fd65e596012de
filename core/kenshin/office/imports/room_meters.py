"""Water and gas meters in a resident list, in columns beside those of the main contract."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.base.quantities import Size, SizeUnit
from kenshin.formats.tables import cells
from kenshin.formats.tables.identifiers import Identifiers
from kenshin.metering.supply import Meter
from kenshin.metering.usage import WHOLE
from kenshin.office.contracts.commodities import completed
from kenshin.office.contracts.meters import tenures
from kenshin.office.contracts.room_meters import (
    MeterTerms,
    companion,
    companion_number,
    meter_number,
    model_contract,
    tariff_of,
)
from kenshin.office.contracts.rooms import companions, vacancy
from kenshin.office.imports.fields import parse_interval
from kenshin.office.imports.relisting import with_history
from kenshin.office.imports.rows import ImportField, ImportReport, ParsedRow, known
from kenshin.office.terms.library import adopt, all_terms
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity


def _parse_bore(text: str) -> Size:
    return cells.parse_size(f"{text}{SizeUnit.BORE}" if text[-1].isdigit() else text)


class MeterColumns(Struct, frozen=True):
    commodity: Commodity
    meter: ImportField[str]
    opening: ImportField[Decimal]
    size: ImportField[Size]
    digits: ImportField[int]
    terms: ImportField[str]
    plan: ImportField[str]
    interval: ImportField[int]
    billed_from: ImportField[date]

    @property
    def fields(self) -> list[ImportField[Any]]:
        names = self.__struct_fields__[1:]
        return [getattr(self, name) for name in names]


def _columns(commodity: Commodity, *more_bores: str) -> MeterColumns:
    word = commodity.words.name

    def field(key: str, parse: Any, *names: str, also: Sequence[str] = ()) -> ImportField[Any]:
        """水道計器番号, which offices also write as 計器番号(水道)."""
        header, *aliases = (each for name in names for each in (word + name, f"{name}({word})"))
        return ImportField(f"room_{key}:{commodity}", header, parse, (*aliases, *also))

    return MeterColumns(
        commodity,
        field(
            "meter",
            cells.parse_identifier,
            "計器番号",
            "メーター番号",
            "メータ番号",
            "メーターNo",
            "メーター",
        ),
        field("opening", cells.parse_decimal, "開始指針", "前回指針", "指針", "初期指針", "メーター指針"),
        field("size", _parse_bore, "口径", "メーター口径", also=more_bores),
        field("digits", cells.parse_int, "桁数"),
        field("terms", cells.parse_identifier, "約款"),
        field("plan", cells.parse_text, "契約種別"),
        field("interval", parse_interval, "検針間隔"),
        field("billed_from", cells.parse_date, "前回検針日", "検針日"),
    )


COLUMNS = (_columns(Commodity.WATER, "口径"), _columns(Commodity.GAS))
FIELDS = [field for columns in COLUMNS for field in columns.fields]
METER_KEYS = frozenset(field.key for field in FIELDS)
NOT_BILLED = "なし"
"""As its terms: the office does not bill that commodity."""


class MeterBeside(Struct, frozen=True):
    row: int
    columns: MeterColumns
    contract: Contract

    def placed(self, problem: Problem) -> Problem:
        """Moved from the main contract's column to this meter's own."""
        own = getattr(self.columns, problem.field or "", None)
        return replace(problem, field=(own if isinstance(own, ImportField) else self.columns.meter).key)


def with_own_bore(record: ParsedRow, contract: Contract) -> Contract:
    """In a list of water contracts, 口径 is the size of the row's own."""
    bore = next((record.get(each.size) for each in COLUMNS if each.commodity is contract.commodity), None)
    first, *later = contract.services
    return replace(contract, services=(replace(first, size=bore), *later)) if bore else contract


def read_beside(
    book: Book, rows: Sequence[tuple[ParsedRow, Contract]], report: ImportReport
) -> list[MeterBeside]:
    """For rows whose main contracts are read."""
    having = [(record, holder) for record, holder in rows if not METER_KEYS.isdisjoint(record.values)]
    if not having:
        return []
    reader, found = _MeterReader(book, report, [holder.number for _record, holder in rows]), []
    for record, holder in having:
        with report.checking(record.row):
            found += [MeterBeside(record.row, *each) for each in reader.of(record, holder)]
    contracts = completed(book, [each.contract for each in found])
    return [replace(each, contract=contract) for each, contract in zip(found, contracts, strict=True)]


class _MeterReader:
    def __init__(self, book: Book, report: ImportReport, taken: Sequence[str]) -> None:
        self._book, self._report = book, report
        self._taken = {*book.contracts.by_key(), *taken}
        self._meters = Identifiers(tenures(book))
        self._models: dict[tuple[str, Commodity], Contract | None] = {}
        self._unpriced: set[Commodity] = set()

    def of(self, record: ParsedRow, holder: Contract) -> Iterator[tuple[MeterColumns, Contract]]:
        for columns in COLUMNS:
            given = columns.meter.key in record.values or columns.opening.key in record.values
            if given and columns.commodity is holder.commodity:
                message = _(
                    "This row's own contract is for {what}. Use the columns without that word.",
                    what=holder.commodity.words.name,
                )
                raise Refused(Problem(message, columns.meter.key))
            if columns.commodity is not holder.commodity and (given or columns.size.key in record.values):
                known_as = self._book.contracts.by_key().get(holder.number, holder)
                alike = (c for c in companions(self._book, known_as) if c.commodity is columns.commodity)
                if contract := next(alike, None) or self._new(record, holder, columns):
                    yield columns, self._as_given(record, holder, columns, contract)

    def _model(self, building: str, commodity: Commodity) -> Contract | None:
        if (building, commodity) not in self._models:
            self._models[building, commodity] = model_contract(self._book, building, commodity)
        return self._models[building, commodity]

    def _new(self, record: ParsedRow, holder: Contract, columns: MeterColumns) -> Contract | None:
        """Like the building's others, or on the book's only terms for that commodity."""
        book, commodity = self._book, columns.commodity
        model = self._model(holder.building, commodity)
        tariff = tariff_of(book, model) if model else None
        own = [terms for terms in all_terms(book).values() if terms.commodity is commodity]
        named = record.get(columns.terms) or (
            tariff.terms if tariff else own[0].id if len(own) == 1 else None
        )
        if named is None or named == NOT_BILLED:
            self._pass_over(columns)
            return None
        terms = adopt(book, named)
        if terms.commodity is not commodity:
            message = _("“{terms}” are not terms for {what}.", terms=terms.name, what=commodity.words.name)
            raise Refused(Problem(message, columns.terms.key))
        if tariff is None or tariff.terms != terms.id:
            plans = terms.on(holder.first_day).plans
            tariff = MeterTerms(
                terms=terms.id, plan=plans[0].name if len(plans) == 1 else record[columns.plan]
            )
        # A bore is the meter's own, and the others' round holds only for one who has no date to go by.
        since = record.get_or(columns.billed_from, None)
        if since is None and holder.billed_from:
            since = (model and model.billed_from) or holder.billed_from
        tariff = replace(tariff, size=None, reading_months=None if since else tariff.reading_months)
        number = companion_number(holder, commodity, self._taken)
        self._taken.add(number)
        left = vacancy(book, holder.building, holder.room, commodity)
        name = left.meter.number if left else meter_number(holder, commodity)
        meter = Meter(name, holder.start, None, digits=tariff.digits)
        return companion(holder, number, tariff, meter, since)

    def _pass_over(self, columns: MeterColumns) -> None:
        if columns.commodity not in self._unpriced:
            self._unpriced.add(columns.commodity)
            message = _(
                "The columns for {what} are left out, since it has no terms. To bill it, give {column}.",
                what=columns.commodity.words.name,
                column=columns.terms.header,
            )
            self._report.warn(None, [Problem(message)])

    def _as_given(
        self, record: ParsedRow, holder: Contract, columns: MeterColumns, old: Contract
    ) -> Contract:
        """An empty cell leaves what is there."""
        service, meter = old.services[0], old.meters[0]
        typed = record.get_or(columns.meter, meter.number)
        number = known(self._meters, typed, columns.meter.key) or typed
        index = record.get(columns.opening)
        opening = meter.opening if index is None else {WHOLE: index}
        meter = replace(
            meter, number=number, opening=opening, digits=record.get_or(columns.digits, meter.digits)
        )
        plan, size = record.get_or(columns.plan, service.plan), record.get_or(columns.size, service.size)
        since = record.get(columns.billed_from)
        listed = replace(
            old,
            name=holder.name,
            kana=holder.kana,
            end=holder.end if old.end is None else old.end,
            billed_from=since if since and since >= old.start else old.billed_from,
            interval=record.get_or(columns.interval, old.interval),
            services=(replace(service, plan=plan, size=size), *old.services[1:]),
            meters=(meter, *old.meters[1:]),
        )
        return (
            with_history(self._book, old, listed) if old.number in self._book.contracts.by_key() else listed
        )
