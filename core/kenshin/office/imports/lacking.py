"""What the window asks for beside a file, and what it proposes."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.formats.tables.cells import BadValue
from kenshin.formats.tables.placeholders import is_vacancy
from kenshin.formats.tables.sought import Content
from kenshin.formats.tables.survey import SheetRow, Survey
from kenshin.office.contracts.other_lines import first_open_month
from kenshin.office.contracts.room_meters import model_contract, usual_interval
from kenshin.office.imports.answers import Fillers
from kenshin.office.imports.changes import CLOSING, EVENT, ChangeKind
from kenshin.office.imports.contracts import BILLED_FROM, START
from kenshin.office.imports.extras import FIRST
from kenshin.office.imports.fields import (
    BUILDING,
    COMMODITY,
    CUSTOMER,
    METER,
    MONTH,
    NAME,
    PLAN,
    ROOM,
    SIZE,
    TERMS,
    with_size_unit,
)
from kenshin.office.imports.fillers import present_keys
from kenshin.office.imports.readings import DAY
from kenshin.office.imports.residents import AUTOMATIC
from kenshin.office.imports.room_meters import COLUMNS, NOT_BILLED, MeterColumns
from kenshin.office.imports.rows import ImportField, OneOf
from kenshin.office.imports.table import ImportTable
from kenshin.office.terms.library import all_terms, available_terms, terms_by_building
from kenshin.store.book import Book
from kenshin.terms.eligibility import plan_problems
from kenshin.terms.model import Version

_RECENT_MONTHS = 2
_SAMPLE = 200


class Wanted(Struct, frozen=True):
    """An item that gets one value for all the rows that have none."""

    key: str
    header: str
    text: str
    example: str
    options: dict[str, str]
    """The values that it can have, each with its name. Empty if it is typed."""
    proposals: tuple[str, ...]
    has_column: bool


def takes_one_value(table: ImportTable, field: ImportField[Any]) -> bool:
    return field.content is not Content.KEY and field.key not in (table.sought.main, NAME.key)


def _is_undated(row: SheetRow) -> bool:
    name = row.cells.get(NAME.key, "")
    return bool(name) and not is_vacancy(name) and not any(map(str.isdigit, row.cells.get(START.key, "")))


class Lacking:
    """`building` and `month` are those in hand, and `given` the values that the clerk has entered."""

    def __init__(
        self,
        book: Book,
        table: ImportTable,
        found: Survey,
        building: str | None,
        month: Month,
        given: dict[str, str],
    ) -> None:
        self._book, self._table, self._found, self._month, self._given = book, table, found, month, given
        self._present, self._buildings = present_keys(found), book.buildings.by_key()
        only = next(iter(self._buildings)) if len(self._buildings) == 1 else None
        named = next(
            (code for row in found.rows[:1] if (code := row.cells.get(BUILDING.key)) in self._buildings), None
        )
        self._building = given.get(BUILDING.key) or named or building or only

    def _lacks(self, *fields: ImportField[Any]) -> bool:
        return self._present.isdisjoint(field.key for field in fields)

    def fillers(self) -> Fillers:
        table = self._table
        missing = [field for field in table.fields if field.required and self._lacks(field)]
        # A figure differs from row to row, so the clerk is asked for its column.
        worded = (field for field in missing if field.content is not Content.NUMBER)
        values = {field.key: "" for field in worded if takes_one_value(table, field)}
        values |= dict(self._for_residents() if table.lists_residents else self._for_others())
        if BUILDING.key in values:
            values[BUILDING.key] = self._building or ""
        automatic = frozenset(field.key for field in missing if table.lists_residents).intersection(AUTOMATIC)
        return Fillers(values | self._given, automatic)

    def _for_others(self) -> Iterator[tuple[str, str]]:
        keys = {field.key for field in self._table.fields}
        by_room = BUILDING.key in keys and self._lacks(METER, CUSTOMER) and not self._lacks(ROOM)
        if by_room and self._building and self._lacks(BUILDING) and len(self._buildings) > 1:
            yield BUILDING.key, self._building
        if FIRST in self._table.fields and self._lacks(FIRST):
            yield FIRST.key, first_open_month(self._book, self._building) or self._month
        if self._table.importer.spread and self._lacks(DAY, MONTH):
            # A title such as 使用期間 8/10～9/10 gives no month, but may rule out the one in hand.
            titled = {when.month for block in self._found.blocks for when in block.title.whens if when.month}
            yield MONTH.key, self._month if self._month.number in titled or not titled else ""
        if EVENT in self._table.fields and self._lacks(EVENT) and not self._lacks(CLOSING):
            yield EVENT.key, ChangeKind.SWAP
        if (
            by_room
            and self._table.importer.spread
            and COMMODITY.key in keys
            and self._lacks(COMMODITY)
            and len(options := self._commodities()) > 1
        ):
            yield COMMODITY.key, next(iter(options))

    def _for_residents(self) -> Iterator[tuple[str, str]]:
        if self._lacks(PLAN) and len(plans := self._fitting_plans()) == 1:
            yield PLAN.key, plans[0]
        if self._lacks(BILLED_FROM) and self._has_new_old_timers():
            yield BILLED_FROM.key, ""
        # Nobody knows when some of the old residents came, and the bills do not depend on it.
        if (since := self._given.get(BILLED_FROM.key)) and any(map(_is_undated, self._found.rows)):
            yield START.key, since
        for columns in COLUMNS:
            yield from self._for_meters(columns)

    def _for_meters(self, columns: MeterColumns) -> Iterator[tuple[str, str]]:
        """Water or gas in the list, where the building has none yet to go by."""
        book, code, commodity = self._book, self._building or "", columns.commodity
        if self._lacks(columns.meter, columns.opening) or model_contract(book, code, commodity):
            return
        own = [id_ for id_, terms in all_terms(book).items() if terms.commodity is commodity]
        if self._lacks(columns.terms):
            usual = own[0] if len(own) == 1 else NOT_BILLED
            yield columns.terms.key, usual
            if self._given.get(columns.terms.key, usual) == NOT_BILLED:
                return
        if self._lacks(columns.interval):
            yield columns.interval.key, str(usual_interval(book, code, commodity))
        if self._lacks(columns.billed_from):
            yield columns.billed_from.key, ""

    def _version(self) -> Version | None:
        building = self._buildings.get(self._building)
        if building is None:
            return None
        return all_terms(self._book)[building.terms_in(self._month)].on(self._month.day(1))

    def _fitting_plans(self) -> list[str]:
        version, sizes = self._version(), set()
        for row in self._found.rows[:_SAMPLE]:
            with suppress(BadValue):
                header = self._found.part_of(row.id).headers.get(SIZE.key, "")
                sizes.add(SIZE.parse(with_size_unit(row, header).cells.get(SIZE.key) or "-"))
        if version is None or len(version.plans) == 1:
            return [plan.name for plan in version.plans] if version else []
        return [
            plan.name
            for plan in version.plans
            if sizes and not any(any(plan_problems(version, plan.name, size, {})) for size in sizes)
        ]

    def _has_new_old_timers(self) -> bool:
        """Without a last reading date, such residents would be billed from the day they moved in."""
        known = {contract.start for contract in self._book.contracts.by_key().values()}
        for row in self._found.rows:
            with suppress(BadValue):
                start = START.parse(row.cells.get(START.key) or "-")
                if start not in known and self._month.since(Month.of(start)) > _RECENT_MONTHS:
                    return True
        return False

    def _commodities(self) -> dict[str, str]:
        terms, used = all_terms(self._book), terms_by_building(self._book, self._month)
        ids = (id_ for code, own in used.items() if self._building in (None, code) for id_ in own)
        return {(name := terms[id_].commodity.words.name): name for id_ in ids}

    def _options(self, field: ImportField[Any]) -> dict[str, str]:
        key = field.key
        if key == BUILDING.key:
            return {code: f"{code} {building.name}" for code, building in self._buildings.items()}
        if isinstance(field.parse, OneOf):
            return {each.value: each.value for each in field.parse.kind}
        if key == TERMS.key:
            return {id_: terms.name for id_, terms in available_terms(self._book).items()}
        for columns in COLUMNS:
            if key == columns.terms.key:
                offered = (
                    t for t in available_terms(self._book).values() if t.commodity is columns.commodity
                )
                return {NOT_BILLED: _("Do not bill it")} | {terms.id: terms.name for terms in offered}
            if key == columns.interval.key:
                return {"1": _("Every month"), "2": _("Every second month")}
        if key == PLAN.key:
            version = self._version()
            versions = (
                [version] if version else [terms.versions[-1] for terms in all_terms(self._book).values()]
            )
            return {plan.name: plan.name for each in versions for plan in each.plans}
        return self._commodities() if key == COMMODITY.key else {}

    def _proposals(self, key: str) -> tuple[str, ...]:
        """Billing starts from one of the last two rounds."""
        days = (BILLED_FROM, START, *(columns.billed_from for columns in COLUMNS))
        if all(key != field.key for field in days) or not (building := self._buildings.get(self._building)):
            return ()
        schedule = building.schedule
        latest = schedule.month_covering(self._book.today()).plus(-1)
        return tuple(f"{schedule.closing(latest.plus(-back)):%Y/%m/%d}" for back in (1, 0))

    def wanted(self, fillers: Fillers, at_fault: set[str]) -> list[Wanted]:
        """`at_fault` are the items that some row needs and has no cell for."""
        return [
            Wanted(
                field.key,
                field.header,
                fillers.values.get(field.key, ""),
                field.example,
                self._options(field),
                self._proposals(field.key),
                not self._lacks(field),
            )
            for field in self._table.fields
            if field.key in fillers.values or (field.key in at_fault and takes_one_value(self._table, field))
        ]
