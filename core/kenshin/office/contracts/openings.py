"""A meter that came with no opening index takes that of the reading on its first day."""

from collections.abc import Iterable
from datetime import date

from msgspec.structs import replace

from kenshin.metering.evidence import Reading
from kenshin.metering.supply import Meter
from kenshin.records.customers import Contract
from kenshin.store.book import Book


def with_read_openings(book: Book, contracts: Iterable[Contract]) -> list[Contract]:
    """One that has half hours is billed from those, and so is one that was billed with no index."""
    contracts = list(contracts)
    wanted = [Reading(m.number, c.opening_day(m)) for c in contracts for m in c.meters if m.opens_by_reading]
    stored = book.readings.stored(wanted) if wanted else {}

    def opened(contract: Contract, meter: Meter) -> Meter:
        day = contract.opening_day(meter)
        reading = stored.get((meter.number, day))
        dials = reading.dials if reading else None
        if not meter.opens_by_reading or dials == meter.opening:
            return meter
        if meter.half_hourly and book.half_hours.months(meter.number):
            return meter
        if not (dials and meter.opening) and _is_billed_since(book, contract, day):
            return meter
        return replace(meter, opening=dials, opening_is_read=dials is not None)

    return [
        replace(contract, meters=tuple(opened(contract, meter) for meter in contract.meters))
        if any(meter.opens_by_reading for meter in contract.meters)
        else contract
        for contract in contracts
    ]


def _is_billed_since(book: Book, contract: Contract, day: date) -> bool:
    return any(billed.end > day for billed in book.billed.latest(1, contract=contract.number))
