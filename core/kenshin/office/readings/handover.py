"""A leaver's final index is where the next resident starts, so the two are corrected together."""

from collections.abc import Iterable, Sequence

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.metering.evidence import Reading
from kenshin.metering.registers import meter_spans
from kenshin.office.contracts.meters import Tenure, tenures
from kenshin.office.readings.doubts import spelled
from kenshin.records.customers import Contract
from kenshin.store.book import Book


class Handover(Struct, frozen=True):
    """What a new final index means for the next resident."""

    arrival: Contract
    """As it has to be saved."""
    remark: Problem


def vacancy_source(arrival: Contract) -> str:
    """Of the lines that bill the owner for what was used before this resident came."""
    return f"vacancy:{arrival.number}"


def _arrival(held: Sequence[Tenure], reading: Reading) -> Contract | None:
    """Who moved in next, if this is a leaver's final reading."""
    if not any(each.contract.end == each.days.end == reading.day for each in held):
        return None
    later = min((t for t in held if t.days.start >= reading.day), key=lambda t: t.days.start, default=None)
    return later.contract if later and later.meter == later.contract.meters[0] else None


def handovers_of(book: Book, readings: Iterable[Reading]) -> list[Handover]:
    """For readings that are not saved yet. Raises `Refused` if some usage would be billed twice."""
    index = tenures(book)
    relet = ((reading, held) for reading in readings if len(held := index.get(reading.meter, ())) > 1)
    return [found for reading, held in relet if (found := _handover(book, reading, _arrival(held, reading)))]


def _handover(book: Book, reading: Reading, arrival: Contract | None) -> Handover | None:
    if arrival is None or not reading.dials:
        return None
    meter, old = arrival.meters[0], book.readings.get(reading.meter, reading.day)
    opening, was = meter.opening, old.dials if old else None
    if opening is None or opening.keys() != reading.dials.keys() or reading.dials == was:
        return None
    try:
        overlaps = not list(meter_spans(meter, reading.dials, opening))
    except Refused:
        overlaps = True
    values = {"name": arrival.label, "opening": spelled(opening), "index": spelled(reading.dials)}
    same_day = arrival.start == reading.day
    if (opening == was and (same_day or not meter.opening_is_read)) or (overlaps and same_day):
        message = _(
            "{name} starts from this index, so that opening index goes from {opening} to {index}.", **values
        )
        meters = (replace(meter, opening=reading.dials), *arrival.meters[1:])
        return Handover(replace(arrival, meters=meters), Problem(message, "index"))
    if overlaps:
        message = _(
            "{name} began at {opening}, below {index}, so both would pay for the same usage. "
            "Check this index, or correct that opening index first.",
            **values,
        )
        raise Refused(Problem(message, "index"))
    if book.extras.count(source=vacancy_source(arrival)):
        message = _(
            "The owner was billed for the vacancy before {name}. Bill it again by this index.", **values
        )
        return Handover(arrival, Problem(message, "index"))
    return None
