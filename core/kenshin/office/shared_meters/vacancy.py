"""Usage between one resident's leaving and the next one's arrival.

A contract is billed from its own opening index to its own final one, so this usage is on neither's
invoice. It becomes known with the arrival, and belongs to that billing month.
"""

from collections import defaultdict
from datetime import date
from itertools import pairwise

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.japanese import number, short_date
from kenshin.base.money import Yen, cut_to_yen
from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.base.quantities import Kwh, total_kwh
from kenshin.metering.registers import meter_spans
from kenshin.office.extras import NEW, save_extras
from kenshin.office.shared_meters.submeters import contracts_in, master_commodity
from kenshin.records.billing import Extra
from kenshin.records.customers import Contract
from kenshin.store.book import Book


class Vacancy(Struct, frozen=True, kw_only=True):
    arrival: Contract
    left_on: date
    month: Month
    kwh: Kwh | None
    """Empty without a final reading, on a half-hourly meter, or if the index went backward."""
    cost: Yen | None
    """At the master meter's unit cost, where that is known."""
    charged: Extra | None
    """The line that bills it to the owner."""


def _source(arrival: Contract) -> str:
    return f"vacancy:{arrival.number}"


def vacancies(book: Book, building: str, first: Month, last: Month) -> list[Vacancy]:
    """Those that ended in these billing months, latest first."""
    schedule = book.buildings.by_key()[building].schedule
    by_meter: dict[str, list[Contract]] = defaultdict(list)
    for contract in sorted(contracts_in(book, building), key=lambda contract: contract.start):
        for meter in {contract.meters[0].number, contract.meters[-1].number}:
            by_meter[meter].append(contract)
    found = []
    for meter, holders in by_meter.items():
        for leaver, arrival in pairwise(holders):
            handed_on = leaver.meters[-1].number == meter == arrival.meters[0].number
            month = schedule.month_covering(arrival.start)
            if handed_on and leaver.end and not arrival.billed_from and first <= month <= last:
                vacancy = _vacancy(book, leaver.end, arrival, month)
                if vacancy.kwh or leaver.end < arrival.start:
                    found.append(vacancy)
    return sorted(found, key=lambda vacancy: vacancy.arrival.start, reverse=True)


def vacancies_behind_master(book: Book, building: str, first: Month, last: Month) -> list[Vacancy]:
    commodity = master_commodity(book, building)
    return [each for each in vacancies(book, building, first, last) if each.arrival.commodity is commodity]


def _vacancy(book: Book, left_on: date, arrival: Contract, month: Month) -> Vacancy:
    kwh, master = _usage(book, left_on, arrival), book.master_bills.by_key().get((arrival.building, month))
    if arrival.commodity is not master_commodity(book, arrival.building):
        master = None
    return Vacancy(
        arrival=arrival,
        left_on=left_on,
        month=month,
        kwh=kwh,
        cost=cut_to_yen(kwh * master.unit_cost) if master and kwh is not None else None,
        charged=next(iter(book.extras.where(source=_source(arrival))), None),
    )


def _usage(book: Book, left_on: date, arrival: Contract) -> Kwh | None:
    meter = arrival.meters[0]
    final = book.readings.get(meter.number, left_on)
    if not (final and final.dials and meter.opening):
        return None
    try:
        return total_kwh(span.kwh for span in meter_spans(meter, final.dials, meter.opening))
    except Refused:
        return None


def charge_vacancy(book: Book, vacancy: Vacancy, owner: str, amount: Yen) -> None:
    """Put it on the next invoice of the contract `owner`."""
    arrival = vacancy.arrival
    usage = "" if vacancy.kwh is None else f" {number(vacancy.kwh)}{arrival.commodity.unit}"
    with book.transaction():
        if book.extras.count(source=_source(arrival)):
            raise Refused(_("This vacancy is billed already."))
        line = Extra(
            id=NEW,
            contract=owner,
            label=f"空室期間の{arrival.commodity.charge_name}（{arrival.place(book.buildings.by_key()[arrival.building])}）",
            amount=amount,
            working=f"{short_date(vacancy.left_on)}の退去から{short_date(arrival.start)}の入居まで{usage}",
            reason="空室期間の使用分",
            source=_source(arrival),
            commodity=arrival.commodity,
        )
        save_extras(book, line)


def possible_owners(book: Book, vacancy: Vacancy) -> list[Contract]:
    """The building's current contracts, but never one of the room itself."""
    arrival = vacancy.arrival
    return [
        contract
        for contract in contracts_in(book, arrival.building)
        if contract.end is None
        and contract.number != arrival.number
        and not (arrival.room and contract.room == arrival.room)
    ]
