"""Half-hourly data, in whichever shape it comes."""

from collections.abc import Sequence
from datetime import date

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.formats.intervals import MeterDay
from kenshin.office.contracts.meters import Tenure
from kenshin.office.imports.meters import MeterFinder, meter_on
from kenshin.office.imports.rows import ImportReport, contradiction
from kenshin.office.readings.saving import save_half_hours
from kenshin.store.book import Book


def _candidates(day: MeterDay, finder: MeterFinder) -> Sequence[Tenure]:
    if day.meter:
        return finder.by_meter(day.meter)
    if day.supply_point:
        return finder.by_supply_point(day.supply_point)
    if day.customer:
        return finder.by_customer(day.customer)
    raise Refused(_("The file does not say whose data this is. Add a column 計器番号 or 供給地点特定番号."))


def apply_intervals(book: Book, days: Sequence[MeterDay], report: ImportReport) -> None:
    finder = MeterFinder(book)
    read: dict[tuple[str, date], MeterDay] = {}
    refused: set[tuple[str, str, str]] = set()
    by_register: set[str] = set()
    report.rows = len(days)
    for day in days:
        owner = (day.meter, day.supply_point, day.customer)
        # An unknown meter is one fault, not one for each of its days.
        if owner in refused:
            continue
        with report.checking(day.row):
            refused.add(owner)
            candidates = _candidates(day, finder)
            meter = meter_on(
                [tenure for tenure in candidates if day.day in tenure.days] or candidates, day.day
            ).meter
            refused.discard(owner)
            if not meter.half_hourly:
                by_register.add(meter.number)
            first = read.setdefault((meter.number, day.day), day)
            if first.kwh != day.kwh:
                raise Refused(contradiction(first.row, "day"))
    for number in sorted(by_register):
        message = _("Meter {meter} has an opening index, so it is billed from its readings.", meter=number)
        report.warn(None, [Problem(message)])
    if not report.problems:
        report.changed = save_half_hours(book, {key: day.kwh for key, day in read.items()})


def names_no_meter(days: Sequence[MeterDay]) -> bool:
    """As a file that a customer downloads for a single meter."""
    return not any(day.meter or day.supply_point or day.customer for day in days)


def of_meter(days: Sequence[MeterDay], meter: str) -> list[MeterDay]:
    return [replace(day, meter=meter) for day in days]
