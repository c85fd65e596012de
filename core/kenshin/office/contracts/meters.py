"""Which contract a meter served, and when."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from itertools import count

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.japanese import number
from kenshin.base.periods import DAY, Month, Period
from kenshin.base.problems import Problem
from kenshin.metering.supply import Meter
from kenshin.metering.usage import Dials
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.store.table import Span
from kenshin.terms.commodities import Commodity

_WARNING_MONTHS = 6


class Tenure(Struct, frozen=True):
    contract: Contract
    meter: Meter
    days: Period

    def distance(self, day: date) -> int:
        """Days from `day`; 0 if the meter could be read for this contract then."""
        return max(0, (self.days.start - day).days, (day - self.days.end).days)


def index_tenures(contracts: Iterable[Contract]) -> dict[str, list[Tenure]]:
    index: dict[str, list[Tenure]] = defaultdict(list)
    for contract in contracts:
        for meter, days in contract.tenures():
            index[meter.number].append(Tenure(contract, meter, days))
    return dict(index)


def tenures(book: Book) -> dict[str, list[Tenure]]:
    """By meter number."""
    return book.contracts.remembered("tenures", lambda: index_tenures(book.contracts.by_key().values()))


def nearest_tenure(candidates: Iterable[Tenure], day: date) -> Tenure:
    """On a day when one hands over to another, the one that the reading closes."""
    return min(candidates, key=lambda tenure: (tenure.distance(day), tenure.days.start))


def expiring_meters(book: Book, today: date, building: str | None = None) -> list[Tenure]:
    """Those in service whose 検定満了 has passed or comes within six months, soonest first."""
    horizon = Month.of(today).plus(_WARNING_MONTHS)
    found = [
        Tenure(contract, meter, Period(meter.installed, contract.life.end))
        for contract in book.contracts.by_key().values()
        if (meter := contract.meters[-1]).expires
        and meter.expires <= horizon
        and today < contract.life.end
        and building in (None, contract.building)
    ]
    return sorted(found, key=lambda tenure: tenure.meter.expires or "")


def _last_read(book: Book, meter: str, span: Span) -> tuple[date, Dials] | None:
    readings = reversed(book.readings.where(meter=meter, day=span))
    return next(((reading.day, reading.dials) for reading in readings if reading.dials), None)


def index_before(book: Book, contract: Contract, meter: Meter, day: date) -> tuple[date, Dials] | None:
    """The latest known before `day`, with its date. None for a half-hourly meter."""
    if meter.opening is None:
        return None
    opened = max(meter.installed, contract.first_day)
    return _last_read(book, meter.number, Span(opened + DAY, day - DAY)) or (opened, meter.opening)


def opening_doubts(book: Book, contract: Contract) -> Iterator[Problem]:
    """An opening index below the meter's last reading would bill the previous resident's usage again."""
    meter = contract.meters[0]
    if meter.opening and (last := _last_read(book, meter.number, Span(last=contract.first_day))):
        day, dials = last
        for name, index in dials.items():
            if meter.opening.get(name, index) < index:
                message = _(
                    "The opening index is below {index}, which meter {meter} showed on {day}. "
                    "Check it, so that no usage is billed twice.",
                    index=number(index),
                    meter=meter.number,
                    day=day,
                )
                yield Problem(message, "opening")


def made_up_number(book: Book, building: str, room: str, commodity: Commodity) -> str:
    """An unused number for a meter, where the office keeps none and they are named after the rooms."""
    others = book.contracts.where(building=building)
    if not (room and any(c.room and c.meters[0].number.startswith(f"{building}-{c.room}") for c in others)):
        return ""
    stem = f"{building}-{room}{'' if commodity is Commodity.ELECTRICITY else commodity.name[0]}"
    return next(name for n in count(1) if (name := stem if n == 1 else f"{stem}-{n}") not in tenures(book))


def follow_swap(book: Book, old: Contract, new: Contract) -> None:
    """A swap is often heard of only with the round, whose low index then went to the meter that is gone."""
    if len(new.meters) != len(old.meters) + 1:
        return
    gone, successor = new.meters[-2:]
    closing, opening = gone.closing, successor.opening
    if gone.number == successor.number or not (closing and opening) or closing.keys() != opening.keys():
        return
    span = Span(successor.installed + DAY, new.end)
    taken = {reading.day for reading in book.readings.where(meter=successor.number, day=span)}
    strays = [
        reading
        for reading in book.readings.where(meter=gone.number, day=span)
        if reading.dials and reading.day not in taken and reading.dials.keys() == opening.keys()
        if all(opening[name] <= index < closing[name] for name, index in reading.dials.items())
    ]
    book.readings.remove(*strays)
    book.readings.save(*(replace(reading, meter=successor.number) for reading in strays))


def follow_renumbered_meters(book: Book, old: Contract, new: Contract) -> None:
    """A mistyped meter number has been corrected, so its readings and billed indexes take the right one."""
    if len(old.meters) != len(new.meters):
        return
    for (was, days), now in zip(old.tenures(), new.meters, strict=True):
        if was.number == now.number:
            continue
        span = Span(days.start + DAY, days.end)
        readings = book.readings.where(meter=was.number, day=span)
        taken = {reading.day for reading in book.readings.where(meter=now.number, day=span)}
        book.readings.remove(*readings)
        book.readings.save(*(replace(r, meter=now.number) for r in readings if r.day not in taken))
        book.billed.put(
            [
                replace(row, mark=replace(row.mark, point=replace(point, meter=now.number)))
                for row in book.billed.where(contract=old.number)
                if (point := row.mark.point) and point.meter == was.number
            ]
        )
