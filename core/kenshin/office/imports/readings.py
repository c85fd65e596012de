"""The readings table."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.formats.tables import cells
from kenshin.formats.tables.bodies import is_key_like
from kenshin.formats.tables.placeholders import is_vacancy
from kenshin.formats.tables.sought import Subjects
from kenshin.metering.evidence import Reading
from kenshin.metering.usage import WHOLE, Dials
from kenshin.office.contracts.meters import Tenure, tenures
from kenshin.office.imports import fields as common
from kenshin.office.imports.fields import COMMODITY, PlanColumns, dials
from kenshin.office.imports.meters import MeterFinder, meter_on
from kenshin.office.imports.reading_checks import (
    PREVIOUS,
    PREVIOUS_DAY,
    USAGE,
    RepeatedFigures,
    repeated_fields,
)
from kenshin.office.imports.rows import (
    Importer,
    ImportField,
    ImportReport,
    ParsedRow,
    Spread,
    contradiction,
    replacing_value,
)
from kenshin.office.readings.doubts import ReadingChecks, refuse_future_reading
from kenshin.office.readings.saving import reading_problems, store_readings
from kenshin.office.terms.library import all_terms
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity

DAY = ImportField(
    "day",
    "検針日",
    cells.parse_date,
    ("今回検針日", "検針年月日", "検針日時", "検針月日", "検針実施日", "日付"),
    example="2026-05-15",
)
INDEX = ImportField(
    "index",
    "指針",
    cells.parse_decimal,
    (
        *("今回指針", "当月指針", "指針値", "今回指示数", "指示数", "検針値", "メーター指針", "今月指針"),
        *("指示値", "メーター値", "メーター数値", "今回", "当月", "今月"),
    ),
    example="1520.3",
    may_lack=True,
    subjects=Subjects(("指針", "検針", "指示数", "メータ"), ("使用量", "使用電力量", "料金", "金額", "請求")),
)
DEMAND = ImportField(
    "demand",
    "最大需要電力",
    cells.parse_decimal,
    ("最大デマンド", "デマンド", "最大電力"),
)
POWER_FACTOR = ImportField("power_factor", "力率", lambda text: cells.parse_int(text.rstrip("%％")))


def _fields(book: Book) -> Sequence[ImportField[Any]]:
    whole, *bands = PlanColumns(book).by_band(INDEX).values()
    return (
        common.METER,
        common.CUSTOMER,
        common.BUILDING,
        common.ROOM,
        DAY,
        whole,
        DEMAND,
        POWER_FACTOR,
        common.MONTH,
        *bands,
    )


_NAMING = (common.METER.key, common.CUSTOMER.key, COMMODITY.key)


class _Meters:
    """Finds the meter that a row is about, or says why the row is about none."""

    def __init__(self, book: Book, report: ImportReport) -> None:
        self._finder, self._report = MeterFinder(book), report
        self._buildings, self._terms = book.buildings.by_key(), all_terms(book)
        self.took_electricity = False

    def _commodity(self, tenure: Tenure) -> Commodity:
        contract = tenure.contract
        return self._terms[contract.terms or self._buildings[contract.building].terms].commodity

    def of(self, record: ParsedRow, has_figures: bool) -> Sequence[Tenure]:
        """Empty for a row that is left out."""
        meter, customer, wanted = map(record.values.get, _NAMING)
        if meter:
            found = self._finder.by_meter(meter)
        elif customer:
            found = self._finder.by_customer(customer)
        elif not (found := self._in_room(record, has_figures)):
            return ()
        if wanted:
            # A household goes by the number of its electricity contract.
            if customer and not meter and self._commodity(found[-1]) is Commodity.ELECTRICITY not in wanted:
                found = self._finder.beside(found[-1].contract)
            fitting = [tenure for tenure in found if self._commodity(tenure) in wanted]
            if not fitting:
                names = "・".join(each.words.name for each in wanted)
                reason = _(
                    "{who} has no meter for {commodity}, so this is not read.",
                    who=found[-1].contract.label,
                    commodity=names,
                )
                self._report.leave_out(record.row, reason, INDEX.key)
            return fitting
        if len(found) > 1 and len({self._commodity(tenure) for tenure in found}) > 1:
            electric = [tenure for tenure in found if self._commodity(tenure) is Commodity.ELECTRICITY]
            self.took_electricity = self.took_electricity or bool(electric)
            return electric or found
        return found

    def _in_room(self, record: ParsedRow, has_figures: bool) -> Sequence[Tenure]:
        if not (room := record.get(common.ROOM)):
            raise Refused(Problem(_("Give the meter's number, the customer's number or the room."), "meter"))
        try:
            return self._finder.by_room(record.get(common.BUILDING), room)
        except Refused:
            # A mistyped room is a fault. A vacant one is not, nor is a line such as 親メーター.
            is_no_room = (
                not is_key_like(room) or is_vacancy(record.get_or(common.NAME, "")) or not has_figures
            )
            if not is_no_room or self._finder.has_room(room):
                raise
        reason = _("“{room}” has no contract, so its row is not read.", room=room)
        self._report.leave_out(record.row, reason)
        return ()


def _merged(old: Reading | None, new: Reading) -> Reading:
    """A figure that the file leaves out stays as it is."""
    if old is None:
        return new
    demand = old.demand if new.demand is None else new.demand
    merged = Reading(new.meter, new.day, new.dials or old.dials, demand, new.power_factor or old.power_factor)
    return replace(merged, confirmed=old.confirmed and merged.dials == old.dials)


_Read = dict[tuple[str, date], tuple[ParsedRow, Tenure, Reading]]


def _single(index: Decimal | None) -> Dials | None:
    return None if index is None else {WHOLE: index}


def _read(book: Book, records: Sequence[ParsedRow], report: ImportReport) -> _Read:
    meters, indexes = _Meters(book, report), PlanColumns(book).by_band(INDEX)
    used = set[str]().union(*(record.values for record in records))
    is_single = all(field.key not in used for band, field in indexes.items() if band != WHOLE)
    buildings = book.buildings.by_key()
    check_day = cache(lambda day, code: refuse_future_reading(book, day, buildings[code].schedule))
    read: _Read = {}
    unread = []
    for record in records:
        with report.checking(record.row):
            value = record.values.get
            figures = _single(value(INDEX.key)) if is_single else dials(record, indexes)
            demand, power_factor = value(DEMAND.key), value(POWER_FACTOR.key)
            has_figures = bool(figures) or demand is not None or power_factor is not None
            if not (candidates := meters.of(record, has_figures)):
                continue
            if not (has_figures or candidates[-1].meter.half_hourly):
                unread.append((record.row, candidates[-1].contract))
                continue
            building, day, month = candidates[0].contract.building, value(DAY.key), value(common.MONTH.key)
            day = day or (buildings[building].schedule.closing(month) if month else record[DAY])
            check_day(day, building)
            tenure = meter_on(candidates, day)
            reading = Reading(tenure.meter.number, day, figures, demand, power_factor)
            refuse_any(reading_problems(reading, tenure.meter))
            first, _tenure, same = read.setdefault((reading.meter, day), (record, tenure, reading))
            if first is not record and same != reading:
                raise Refused(contradiction(first.row, INDEX.key))
    if unread and not read and not report.problems:
        message = _("No row has an index. Fill them in, or check which column holds them.")
        report.fault(None, [Problem(message, INDEX.key)])
        return read
    for row, contract in unread:
        report.leave_out(row, _("{who} has no index here, and stays unread.", who=contract.label), INDEX.key)
    if meters.took_electricity:
        message = _(
            "The file does not say what was metered, so it is read as electricity. "
            "If it is not, say so in its title."
        )
        report.warn(None, [Problem(message, COMMODITY.key)])
    return read


def _apply(book: Book, records: Sequence[ParsedRow], report: ImportReport) -> None:
    read = _read(book, records, report)
    checks = ReadingChecks(book, [reading for _record, _tenure, reading in read.values()])
    repeated, changed = RepeatedFigures(book, checks, records), []
    for key, (record, tenure, reading) in read.items():
        old = checks.stored.get(key)
        new = _merged(old, reading)
        if new != old:
            changed.append(new)
            if warnings := checks.warnings(new, tenure):
                report.warn(record.row, warnings)
            if old and old.dials and old.dials != new.dials:
                report.warn(record.row, [replacing_value("、".join(map(str, old.dials.values())), INDEX.key)])
        if repeated:
            (report.warn if new == old else report.ask)(record.row, repeated.doubts(record, tenure, reading))
    report.changed = len(changed)
    with report.checking(None):
        report.warn(None, store_readings(book, [*changed, *_stated_openings(book, read, checks)]))
    for row, problem in _unused_indexes(book, read):
        report.warn(row, [problem])


def _stated_openings(book: Book, read: _Read, checks: ReadingChecks) -> Iterator[Reading]:
    """A meter with no opening index takes the previous index of its first round's row."""
    for record, tenure, reading in read.values():
        if not tenure.meter.half_hourly or (previous := record.get(PREVIOUS)) is None:
            continue
        contract, day = tenure.contract, tenure.contract.opening_day(tenure.meter)
        schedule = book.buildings.by_key()[contract.building].schedule
        round_before = schedule.nearest_month(reading.day).plus(-contract.interval)
        scheduled = schedule.closing(round_before)
        # After a move between two rounds, the sheet's previous index may be the leaver's.
        is_first = record.get_or(PREVIOUS_DAY, scheduled) == day or (
            contract.billed_from == day and schedule.nearest_month(day) == round_before
        )
        if is_first and (reading.meter, day) not in read and not book.half_hours.months(reading.meter):
            opening = Reading(reading.meter, day, {WHOLE: previous})
            refuse_any(reading_problems(opening, tenure.meter))
            yield _merged(checks.stored.get((reading.meter, day)), opening)


def _unused_indexes(book: Book, read: _Read) -> Iterator[tuple[int, Problem]]:
    """After saving, since a reading on a meter's first day gives it its opening index."""
    for record, tenure, reading in read.values():
        if (
            reading.dials
            and tenure.meter.half_hourly
            and meter_on(tenures(book)[reading.meter], reading.day).meter.half_hourly
        ):
            message = _(
                "Meter {meter} has no opening index, so it is billed from half-hourly data and this "
                "index is not used.",
                meter=reading.meter,
            )
            if not book.half_hours.months(reading.meter):
                message = _(
                    "Meter {meter} has no opening index yet. "
                    "Enter its index of {day} on the readings screen.",
                    meter=reading.meter,
                    day=tenure.contract.opening_day(tenure.meter),
                )
            yield record.row, Problem(message, INDEX.key)


IMPORTER = Importer(
    _fields,
    _apply,
    either=((common.METER, common.CUSTOMER, common.ROOM), (DAY, common.MONTH)),
    repeats=repeated_fields,
    spread=Spread(
        INDEX,
        monthly=(INDEX, DAY, DEMAND, POWER_FACTOR, PREVIOUS, PREVIOUS_DAY, USAGE),
        metered=(INDEX, DEMAND, POWER_FACTOR, PREVIOUS, USAGE, common.METER, common.MULTIPLIER),
    ),
    implied=(COMMODITY,),
    voiding=("給湯|温水|お湯",),
    counts=lambda record: INDEX.key in record.values,
)
