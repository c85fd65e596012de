"""Saving readings, half hours, and agreed or estimated usage."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import cache

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, refuse_any
from kenshin.metering.evidence import Reading, Ruling
from kenshin.metering.half_hours import pack
from kenshin.metering.supply import Meter
from kenshin.office.checks import reason_problems
from kenshin.office.contracts.checks import index_fault
from kenshin.office.contracts.meters import nearest_tenure, tenures
from kenshin.office.contracts.openings import with_read_openings
from kenshin.office.contracts.saving import store_contracts
from kenshin.office.readings.handover import handovers_of
from kenshin.office.rechecks import recheck
from kenshin.records.customers import Contract
from kenshin.store.book import Book

HalfHourDays = Mapping[tuple[str, date], Sequence[Decimal | None]]
"""The 48 values of each meter and day."""


def reading_problems(reading: Reading, meter: Meter) -> Iterator[Problem]:
    if reading.dials and meter.opening is not None and reading.dials.keys() != meter.opening.keys():
        if bands := "、".join(filter(None, meter.opening)):
            message = _(
                "Meter {meter} has a register for each of {bands}. Enter them all.",
                meter=meter.number,
                bands=bands,
            )
        else:
            message = _("Meter {meter} has one register. Enter a single index.", meter=meter.number)
        yield Problem(message, "index")
    for index in (reading.dials or {}).values():
        if fault := index_fault(meter, index):
            yield Problem(fault, "index")
    if reading.demand is not None and reading.demand < 0:
        yield Problem(_("Enter 0 or more."), "demand")
    if reading.power_factor is not None and not 1 <= reading.power_factor <= 100:
        yield Problem(_("Enter the power factor as a whole percentage from 1 to 100."), "power_factor")


def save_readings(book: Book, saved: Sequence[Reading], removed: Sequence[Reading] = ()) -> list[Problem]:
    """Remove some readings and save others, as one step. Returns what that did to the next residents."""
    index = tenures(book)
    for reading in saved:
        refuse_any(reading_problems(reading, nearest_tenure(index[reading.meter], reading.day).meter))
    with book.transaction():
        return store_readings(book, saved, removed)


def store_readings(book: Book, saved: Sequence[Reading], removed: Sequence[Reading] = ()) -> list[Problem]:
    """The same, for readings that have passed their checks."""
    handovers = handovers_of(book, saved)
    book.readings.remove(*removed)
    book.readings.save(*saved)
    if handovers:
        store_contracts(book, [each.arrival for each in handovers])
    recheck_days(book, ((reading.meter, reading.day) for reading in (*removed, *saved)))
    return [each.remark for each in handovers]


def save_half_hours(book: Book, days: HalfHourDays) -> int:
    """Returns how many days lie in meter-months that changed."""
    by_month: dict[tuple[str, Month], dict[date, Sequence[Decimal | None]]] = defaultdict(dict)
    for (meter, day), values in days.items():
        by_month[meter, Month.of(day)][day] = values
    with book.transaction():
        changed = {}
        for (meter, month), own in by_month.items():
            stored = book.half_hours.get(meter, month)
            if (packed := pack(stored, month, own)) != stored:
                changed[meter, month] = packed
        book.half_hours.put(changed)
        if changed:
            meters, months = {meter for meter, _month in changed}, [month for _meter, month in changed]
            book.connection.log_event(
                "half_hours", meter_count=len(meters), first=min(months), last=max(months)
            )
        recheck_days(
            book, ((key[0], day) for key in changed for day in (min(by_month[key]), max(by_month[key])))
        )
    return sum(len(by_month[key]) for key in changed)


def recheck_days(book: Book, days: Iterable[tuple[str, date]]) -> None:
    """Note the invoices that figures of these meters and days may touch, and follow a meter's first."""
    index, months, opened = tenures(book), dict[str, Month](), dict[str, Contract]()
    buildings = book.buildings.by_key()
    month_of = cache(lambda code, day: buildings[code].schedule.nearest_month(day))
    for meter, day in days:
        for tenure in index.get(meter, ()):
            if not tenure.distance(day):
                number, month = tenure.contract.number, month_of(tenure.contract.building, day)
                months[number] = min(month, months.get(number, month))
                if tenure.meter.opens_by_reading and day == tenure.contract.opening_day(tenure.meter):
                    opened[number] = tenure.contract
    recheck(book, months)
    if changed := [c for c in with_read_openings(book, opened.values()) if c != opened[c.number]]:
        store_contracts(book, changed)


def save_ruling(book: Book, ruling: Ruling) -> None:
    refuse_any(reason_problems(ruling.reason))
    figures = {"kwh": min(ruling.kwh.values()), "demand": ruling.demand or 0}
    refuse_any(Problem(_("Enter 0 or more."), field) for field, figure in figures.items() if figure < 0)
    with book.transaction():
        book.rulings.save(ruling)
        recheck(book, {ruling.contract: ruling.month})


def remove_ruling(book: Book, ruling: Ruling) -> None:
    with book.transaction():
        book.rulings.remove(ruling)
        recheck(book, {ruling.contract: ruling.month})
