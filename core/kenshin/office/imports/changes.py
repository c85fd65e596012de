"""The changes table (異動)."""

from collections.abc import Iterator, Sequence
from enum import StrEnum
from typing import Any

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.formats.tables import cells
from kenshin.formats.tables.identifiers import Identifiers
from kenshin.metering.evidence import Reading
from kenshin.metering.supply import Meter, Refit, Service
from kenshin.office.contracts import changes
from kenshin.office.contracts.checks import ContractChecks
from kenshin.office.contracts.meters import index_tenures, tenures
from kenshin.office.contracts.saving import store_contracts
from kenshin.office.imports import fields as common
from kenshin.office.imports.fields import PlanColumns, dials, figures, meter_from
from kenshin.office.imports.payers import Payers
from kenshin.office.imports.rows import (
    Importer,
    ImportField,
    ImportReport,
    ParsedRow,
    known,
    once_each,
    one_of,
)
from kenshin.office.readings.doubts import ReadingChecks
from kenshin.records.customers import Contract
from kenshin.store.book import Book


class ChangeKind(StrEnum):
    """In the order in which those of one day are applied."""

    SERVICE = "契約変更"
    REFIT = "設備変更"
    RESTART = "供給再開"
    STOP = "供給停止"
    SWAP = "計器取替"
    HOLDER = "名義変更"


_EVENTS = {
    **{f"{what}変更": ChangeKind.SERVICE for what in ("アンペア", "容量", "契約容量", "プラン", "種別")},
    **{
        what + how: ChangeKind.SWAP
        for what in ("計器", "メーター", "メータ")
        for how in ("交換", "取替", "取替え", "取り替え")
    },
    **{f"{what}停止": ChangeKind.STOP for what in ("", "送電")},
    **{f"{what}再開": ChangeKind.RESTART for what in ("", "送電")},
}

DAY = ImportField(
    "day", "異動日", cells.parse_date, ("変更日", "取替日", "交換日", "実施日", "日付"), True, "2026-06-01"
)
EVENT = ImportField(
    "event",
    "異動",
    one_of(ChangeKind, _EVENTS),
    ("異動区分", "異動内容", "変更内容", "異動種別", "内容"),
    True,
    "契約変更",
)
CLOSING = ImportField(
    "closing", "取外指針", cells.parse_decimal, ("撤去指針", "旧計器指針", "旧指針", "最終指針", "取外時指針")
)
OPENING = replace(common.OPENING, aliases=(*common.OPENING.aliases, "新計器指針", "新指針", "取付時指針"))
METER = replace(common.METER, aliases=(*common.METER.aliases, "新計器番号"))
EXPIRES = replace(common.EXPIRES, aliases=(*common.EXPIRES.aliases, "有効期限"))
OLD_METER = ImportField("old_meter", "旧計器番号", cells.parse_identifier, ("取外計器番号", "撤去計器番号"))
FLOOR = ImportField("demand_floor", "協議契約電力", cells.parse_decimal)
DEMAND_BEFORE = ImportField("demand_before", "変更前の最大需要電力", cells.parse_decimal)
FACTOR_BEFORE = ImportField("power_factor_before", "変更前の力率", cells.parse_int)


def _fields(book: Book) -> Sequence[ImportField[Any]]:
    plans = PlanColumns(book)
    closing, *closings = plans.by_band(CLOSING).values()
    opening, *openings = plans.by_band(OPENING).values()
    return (
        *(common.CUSTOMER, DAY, EVENT, common.PLAN, common.SIZE, closing, METER, opening),
        *(common.MULTIPLIER, common.DIGITS, EXPIRES, common.NAME, common.KANA, FLOOR),
        *(*plans.prices.values(), *closings, *openings),
        DEMAND_BEFORE,
        FACTOR_BEFORE,
    )


def _changed(contract: Contract, record: ParsedRow, plans: PlanColumns, meters: Identifiers) -> Contract:
    day = record[DAY]
    match record[EVENT]:
        case ChangeKind.SERVICE:
            old = contract.service_on(day)
            typed, prices = record.get(common.PLAN), figures(record, plans.prices)
            size, floor = record.get(common.SIZE), record.get(FLOOR)
            if size is None and floor is None and not prices and not typed:
                message = _("The row does not say what changes. Give the new 契約容量 or 契約種別.")
                raise Refused(Problem(message, common.SIZE.key))
            plan = plans.plan_name(typed) if typed else old.plan
            if old.start == day and floor is None and size is None:
                floor = old.demand_floor
            service = Service(day, plan, size if typed else size or old.size, old.prices | prices, floor)
            return changes.with_service(contract, service)
        case ChangeKind.REFIT:
            return changes.with_refit(
                contract, Refit(day, record.get(DEMAND_BEFORE), record.get(FACTOR_BEFORE))
            )
        case ChangeKind.STOP:
            return changes.with_stop(contract, day)
        case ChangeKind.RESTART:
            is_known = any(stop.end == day for stop in contract.stops)
            return contract if is_known else changes.with_restart(contract, day)
        case ChangeKind.HOLDER:
            name = record[common.NAME]
            kana = record.get_or(common.KANA, contract.kana if name == contract.name else "")
            return changes.with_holder(contract, day, name, kana)
        case ChangeKind.SWAP:
            number = known(meters, record[common.METER], "meter") or record[common.METER]
            recorded = (m for m in contract.meters[1:] if (m.number, m.installed) == (number, day))
            meter = meter_from(record, next(recorded, Meter(number, day, None)), plans)
            return changes.with_swap(contract, dials(record, plans.by_band(CLOSING)), meter)


def _unused(old: Contract, record: ParsedRow, plans: PlanColumns) -> Iterator[Problem]:
    """Cells that tell of another kind of change than the row's. What the book has already is no news."""
    service, event, plan = old.service_on(record[DAY]), record[EVENT], record.get(common.PLAN)
    for field, kind, is_news in (
        (common.PLAN, ChangeKind.SERVICE, plan and plans.plan_name(plan) != service.plan),
        (common.SIZE, ChangeKind.SERVICE, record.get(common.SIZE) not in (None, service.size)),
        (CLOSING, ChangeKind.SWAP, record.get(CLOSING) is not None),
    ):
        if is_news and event is not kind:
            yield Problem(_("This cell is read only in a row of {kind}. Add that row.", kind=kind), field.key)


def _closing_doubts(book: Book, old: Contract, new: Contract) -> Iterator[Problem]:
    """The last index of a meter that comes off is checked as any reading is."""
    if len(new.meters) > len(old.meters):
        off, on = new.meters[-2:]
        reading = Reading(off.number, on.installed, off.closing)
        problems = ReadingChecks(book, [reading]).warnings(reading, index_tenures([new])[off.number][0])
        yield from (replace(problem, field=CLOSING.key) for problem in problems)


def _swap_doubts(old: Contract, new: Contract, record: ParsedRow) -> Iterator[Problem]:
    if len(new.meters) == len(old.meters):
        return
    off, was = old.meters[-1].number, old.meters[-1].multiplier
    if (stated := record.get_or(OLD_METER, off)).lstrip("0") != off.lstrip("0"):
        message = _(
            "The row says {stated}, but the book has {known} for {who}. "
            "Check that the rows have not slipped.",
            stated=stated,
            known=off,
            who=old.label,
        )
        yield Problem(message, OLD_METER.key)
    # An empty cell means 1, which a meter behind a transformer hardly is.
    if record.get(common.MULTIPLIER) is None and was != 1:
        old_multiplier = f"{was:f}"
        message = _(
            "The old meter's multiplier is {old}, and the new one has none, which means 1. Give it.",
            old=old_multiplier,
        )
        yield Problem(message, common.MULTIPLIER.key)


def _apply(book: Book, records: Sequence[ParsedRow], report: ImportReport) -> None:
    before, plans = book.contracts.by_key(), PlanColumns(book)
    meters = Identifiers(tenures(book))
    records = Payers(book).numbered(records, lambda record: record[DAY], report)
    distinct = list(once_each(records, report, common.CUSTOMER, DAY, EVENT))
    stops = {(r[common.CUSTOMER], r[DAY]) for r in distinct if r[EVENT] is ChangeKind.STOP}

    checks = ContractChecks(book, [])
    changed: dict[str, Contract] = {}
    waiting = sorted(distinct, key=lambda record: (record[DAY], list(ChangeKind).index(record[EVENT])))
    for record in waiting:
        with report.checking(record.row):
            number = record[common.CUSTOMER]
            old = contract = changed.get(number, before[number])
            same_day = record[EVENT] is ChangeKind.RESTART and (record[common.CUSTOMER], record[DAY]) in stops
            if same_day and not any(
                stop.start < record[DAY] <= (stop.end or record[DAY]) for stop in old.stops
            ):
                contract = changes.with_stop(contract, record[DAY])
            contract = _changed(contract, record, plans, meters)
            if contract != old:
                known_problems = set(checks.problems(old))
                refuse_any(p for p in checks.problems(contract) if p not in known_problems)
                report.warn(record.row, set(checks.warnings(contract)) - set(checks.warnings(old)))
                report.ask(record.row, _swap_doubts(old, contract, record))
                report.warn(record.row, (*_closing_doubts(book, old, contract), *_unused(old, record, plans)))
                checks.admit(contract)
                changed[number] = contract
                report.changed += 1
    if not report.problems:
        store_contracts(book, list(changed.values()))


IMPORTER = Importer(
    _fields,
    _apply,
    either=((common.CUSTOMER, common.ROOM),),
    repeats=lambda _book: (OLD_METER,),
    implied=(common.BUILDING, common.ROOM),
    renames=lambda record: (METER.key, common.NAME.key if record.get(EVENT) is ChangeKind.HOLDER else ""),
)
