"""Half-hourly data, in whichever shape it comes."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from pathlib import Path

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.base.progress import Progress, unwatched
from kenshin.formats.intervals import HalfHourFile, Labels, Measure, MeterDay, read_half_hours
from kenshin.metering.supply import Meter
from kenshin.office.checks import refuse_future
from kenshin.office.contracts.meters import Tenure
from kenshin.office.imports.layouts import HALF_HOURS, Answered, answers_for, remember
from kenshin.office.imports.meters import MeterFinder, meter_on
from kenshin.office.imports.rows import ImportReport, contradiction
from kenshin.office.imports.table import all_or_nothing
from kenshin.office.readings.saving import save_half_hours
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity

_FAR_DAYS = 400
"""A download may reach back over the year before a contract."""


def open_half_hours(
    book: Book,
    path: Path,
    given: Answered | None = None,
    progress: Progress = unwatched,
    labels: Labels | None = None,
    measure: Measure | None = None,
) -> HalfHourFile:
    """Raises `Unclear` for a sheet that needs answers which are neither `given` nor remembered."""
    answered = partial(answers_for, book, HALF_HOURS, given)
    return read_half_hours(path, labels, progress, measure, answered, given.without if given else ())


def import_half_hours(
    book: Book,
    file: HalfHourFile,
    given: Answered | None = None,
    preview: bool = False,
    progress: Progress = unwatched,
) -> ImportReport:
    """Nothing changes if it is a `preview`, or if the report has problems."""
    report = ImportReport(progress)
    report.rows, report.warnings = len(file.days), list(file.doubts)
    report.left_out = list(map(Problem, file.left_out))

    def apply() -> bool:
        _apply(book, file.days, report)
        remember(book, HALF_HOURS, given)
        return not report.problems

    all_or_nothing(book, apply, preview)
    report.problems.sort(key=lambda problem: problem.row or 0)
    return report


def _candidates(day: MeterDay, finder: MeterFinder) -> Sequence[Tenure]:
    if day.meter:
        return finder.by_meter(day.meter)
    if day.supply_point:
        return finder.by_supply_point(day.supply_point)
    if day.customer:
        return finder.by_customer(day.customer)
    if day.room:
        there = finder.by_room(None, day.room)
        return [tenure for tenure in there if tenure.contract.commodity is Commodity.ELECTRICITY] or there
    raise Refused(_("The file does not say whose data this is. Add a column 計器番号 or 供給地点特定番号."))


def _apply(book: Book, days: Sequence[MeterDay], report: ImportReport) -> None:
    finder, today = MeterFinder(book), book.today()
    by_owner: dict[tuple[str, ...], list[MeterDay]] = {}
    for day in days:
        by_owner.setdefault((day.meter, day.supply_point, day.customer, day.room), []).append(day)
    read: dict[tuple[str, date], MeterDay] = {}
    strangers: list[Problem] = []
    for own in by_owner.values():
        first = own[0]
        try:
            candidates = _candidates(first, finder)
        except Refused as refusal:
            # The grid company's file holds all of a retailer's points, those that this book lacks too.
            if first.supply_point and not first.meter:
                report.rows -= len(own)
                strangers += (replace(problem, row=first.row) for problem in refusal.problems)
            else:
                report.fault(first.row, refusal.problems)
            continue
        meters: dict[str, Meter] = {}
        for day in own:
            with report.checking(day.row):
                meter = meter_on([t for t in candidates if day.day in t.days] or candidates, day.day).meter
                if day.day > today and any(day.kwh):
                    refuse_future(book, day.day)
                meters[meter.number] = meter
                # A month's sheet may be filled with zeros ahead of time.
                if (
                    day.day <= today
                    and (same := read.setdefault((meter.number, day.day), day)).kwh != day.kwh
                ):
                    raise Refused(contradiction(same.row, "day"))
        if all(tenure.distance(first.day) > _FAR_DAYS for tenure in candidates):
            message = _("No contract uses this meter around {day}. Check the date.", day=first.day)
            report.warn(first.row, [Problem(message, "day")])
        for meter in meters.values():
            _check_meter(meter, first, report)
    if read and all(day.kwh.count(None) == len(day.kwh) for day in read.values()):
        report.warn(
            None, [Problem(_("Every half hour in the file is empty. Check that it is the right file."))]
        )
    if read:
        left = _("Its values are left out.")
        report.warnings += (replace(p, message=f"{p.message} {left}") for p in strangers)
    else:
        report.problems += strangers
    if not report.problems:
        report.changed = save_half_hours(book, {key: day.kwh for key, day in read.items()})


def _check_meter(meter: Meter, day: MeterDay, report: ImportReport) -> None:
    if not meter.half_hourly:
        message = _(
            "Meter {meter} has an opening index, so it is billed from its readings.", meter=meter.number
        )
        report.warn(None, [Problem(message)])
    if day.from_indexes and meter.multiplier != 1:
        message = _(
            "Meter {meter} has a multiplier, and running totals do not show whether it is applied. "
            "Import the kWh of each half hour instead.",
            meter=meter.number,
        )
        report.fault(day.row, [Problem(message)])


def names_no_meter(file: HalfHourFile) -> bool:
    """As a file that a customer downloads for a single meter."""
    return not any(day.meter or day.supply_point or day.customer or day.room for day in file.days)


def of_meter(file: HalfHourFile, meter: str) -> HalfHourFile:
    return replace(file, days=[replace(day, meter=meter) for day in file.days])
