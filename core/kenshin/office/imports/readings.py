"""The readings table."""

from collections.abc import Sequence
from typing import Any

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.formats.tables import cells
from kenshin.metering.evidence import Reading
from kenshin.office.contracts.meters import Tenure
from kenshin.office.imports import fields as common
from kenshin.office.imports.fields import PlanColumns, dials
from kenshin.office.imports.meters import MeterFinder, meter_on
from kenshin.office.imports.rows import (
    Importer,
    ImportField,
    ImportReport,
    ParsedRow,
    contradiction,
    replacing_value,
)
from kenshin.office.readings.saving import reading_problems, recheck_days
from kenshin.store.book import Book

DAY = ImportField(
    "day", "検針日", cells.parse_date, ("今回検針日", "検針年月日", "検針日時", "日付"), example="2026-05-15"
)
INDEX = ImportField(
    "index",
    "指針",
    cells.parse_decimal,
    ("今回指針", "当月指針", "指針値", "今回指示数", "指示数", "検針値", "メーター指針", "今月指針"),
    example="1520.3",
)
DEMAND = ImportField("demand", "最大需要電力", cells.parse_decimal, ("最大デマンド", "デマンド", "最大電力"))
POWER_FACTOR = ImportField("power_factor", "力率", lambda text: cells.parse_int(text.rstrip("%％")))

_FAR_DAYS = 31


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


def _candidates(record: ParsedRow, finder: MeterFinder) -> Sequence[Tenure]:
    if meter := record.get(common.METER):
        return finder.by_meter(meter)
    if customer := record.get(common.CUSTOMER):
        return finder.by_customer(customer)
    if room := record.get(common.ROOM):
        return finder.by_room(record.get(common.BUILDING), room)
    raise Refused(Problem(_("Give the meter's number, the customer's number or the room."), "meter"))


def _merged(old: Reading | None, new: Reading) -> Reading:
    """A figure that the file leaves out stays as it is."""
    if old is None:
        return new
    demand = old.demand if new.demand is None else new.demand
    merged = Reading(new.meter, new.day, new.dials or old.dials, demand, new.power_factor or old.power_factor)
    return replace(merged, confirmed=old.confirmed and merged.dials == old.dials)


def _apply(book: Book, records: Sequence[ParsedRow], report: ImportReport) -> None:
    finder, indexes = MeterFinder(book), PlanColumns(book).by_band(INDEX)
    buildings = book.buildings.by_key()
    read: dict[tuple[str, object], tuple[int, Reading]] = {}
    unread = 0
    for record in records:
        with report.checking(record.row):
            candidates, figures = _candidates(record, finder), dials(record, indexes)
            demand, power_factor = record.get(DEMAND), record.get(POWER_FACTOR)
            if not (
                figures or demand is not None or power_factor is not None or candidates[-1].meter.half_hourly
            ):
                unread += 1
                continue
            month = None if record.get(DAY) else record.get(common.MONTH)
            day = buildings[candidates[0].contract.building].schedule.closing(month) if month else record[DAY]
            tenure = meter_on(candidates, day)
            meter = tenure.meter
            if tenure.distance(day) > _FAR_DAYS:
                message = _("No contract uses this meter around {day}. Check the date.", day=day)
                report.warn(record.row, [Problem(message, DAY.key)])
            if figures and meter.half_hourly:
                message = _(
                    "Meter {meter} has no opening index, so it is billed from half-hourly data and this "
                    "index is not used.",
                    meter=meter.number,
                )
                report.warn(record.row, [Problem(message, INDEX.key)])
            reading = Reading(meter.number, day, figures, demand, power_factor)
            refuse_any(reading_problems(reading, meter))
            first_row, first = read.setdefault((meter.number, day), (record.row, reading))
            if first != reading:
                raise Refused(contradiction(first_row, INDEX.key))
    if unread and not read and not report.problems:
        report.fault(
            None,
            [Problem(_("No row has an index. Fill them in, or check which column holds them."), INDEX.key)],
        )
    elif unread:
        report.warn(None, [Problem(_("{count} rows have no index and were passed over.", count=unread))])

    stored = book.readings.stored([reading for _row, reading in read.values()])
    changed = []
    for key, (row, reading) in read.items():
        old = stored.get(key)
        if (new := _merged(old, reading)) != old:
            changed.append(new)
            if old and old.dials and old.dials != new.dials:
                report.warn(row, [replacing_value("、".join(map(str, old.dials.values())), INDEX.key)])
    report.changed = book.readings.save(*changed)
    recheck_days(book, ((reading.meter, reading.day) for reading in changed))


IMPORTER = Importer(_fields, _apply, ((common.METER, common.CUSTOMER, common.ROOM), (DAY, common.MONTH)))
