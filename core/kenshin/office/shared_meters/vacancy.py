"""Usage between one resident's leaving and the next one's arrival.

A contract is billed from its own opening index to its own final one, so this usage is on neither's
invoice. It becomes known with the arrival, and belongs to that billing month. It stays in the master
meter's remainder unless the owner is billed for it.
"""

from collections import defaultdict
from datetime import date
from itertools import pairwise, takewhile

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.japanese import number, short_date
from kenshin.base.money import Yen, cut_to_yen, half_up, total_yen
from kenshin.base.periods import Month, Period
from kenshin.base.problems import Refused
from kenshin.base.quantities import NO_KWH, Kwh, total_kwh
from kenshin.metering.registers import meter_spans
from kenshin.office.extras import NEW, save_extras
from kenshin.office.readings.handover import vacancy_source
from kenshin.office.rechecks import recheck_buildings
from kenshin.office.shared_meters.common_areas import common_areas_in
from kenshin.office.shared_meters.master import master_commodity
from kenshin.office.shared_meters.submeters import contracts_in
from kenshin.rating.bill import LineKind
from kenshin.records.billing import Extra
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity


class Vacancy(Struct, frozen=True, kw_only=True):
    arrival: Contract
    left_on: date
    month: Month
    kwh: Kwh | None
    """Empty without a final reading, on a half-hourly meter, or if the index went backward."""
    cost: Yen | None
    """At the master meter's unit cost, where that is known."""
    charged: tuple[Extra, ...]
    """The line that bills it to the owner, and those that correct that."""

    @property
    def billed(self) -> Yen:
        return total_yen(line.amount for line in self.charged)

    @property
    def working(self) -> str:
        usage = "" if self.kwh is None else f" {number(self.kwh)}{self.arrival.commodity.unit}"
        return f"{short_date(self.left_on)}の退去から{short_date(self.arrival.start)}の入居まで{usage}"

    @property
    def outdated(self) -> bool:
        """The owner was billed for another usage than the indexes now give."""
        return (
            bool(self.charged)
            and self.charged[-1].working.partition("まで")[2] != self.working.partition("まで")[2]
        )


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
                if vacancy.kwh or vacancy.charged or leaver.end < arrival.start:
                    found.append(vacancy)
    return sorted(found, key=lambda vacancy: vacancy.arrival.start, reverse=True)


def vacancies_behind_master(
    book: Book, building: str, commodity: Commodity, first: Month, last: Month
) -> list[Vacancy]:
    return [each for each in vacancies(book, building, first, last) if each.arrival.commodity is commodity]


def _vacancy(book: Book, left_on: date, arrival: Contract, month: Month) -> Vacancy:
    kwh = _usage(book, left_on, arrival)
    master = book.master_bills.by_key().get((arrival.building, month, arrival.commodity))
    return Vacancy(
        arrival=arrival,
        left_on=left_on,
        month=month,
        kwh=kwh,
        cost=cut_to_yen(kwh * master.unit_cost) if master and kwh is not None else None,
        charged=tuple(book.extras.where(source=vacancy_source(arrival))),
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


def out_of_remainder(book: Book, vacancy: Vacancy) -> Kwh:
    """What the owner is billed for, as far as the months that it was used in shared the remainder."""
    if vacancy.kwh and _was_shared_by_format_1(book, vacancy):
        return vacancy.kwh
    if not (vacancy.charged and vacancy.kwh):
        return NO_KWH
    shared = _remainder_days(book, vacancy)
    return Kwh(vacancy.kwh if all(shared) else half_up(vacancy.kwh * sum(shared) / len(shared)))


def _was_shared_by_format_1(book: Book, vacancy: Vacancy) -> bool:
    """That kept every vacancy out of the remainder, for the owner. Its shares are no mistake for that."""
    numbers = book.invoices.values("number", building=vacancy.arrival.building, month=vacancy.month)
    old = takewhile(lambda paper: paper.layout == 1, book.invoice_papers.each(sorted(n for (n,) in numbers)))
    return any(line.kind is LineKind.COMMON_AREA for paper in old for line in paper.lines)


def _remainder_days(book: Book, vacancy: Vacancy) -> list[bool]:
    """For each day of it, whether the rest of the master meter was billed as common use."""
    building = book.buildings.by_key()[vacancy.arrival.building]
    if vacancy.arrival.commodity is not master_commodity(book, building.code):
        return [False]
    days = Period(vacancy.left_on, vacancy.arrival.start).dates()
    months = [building.schedule.month_covering(day) for day in days] or [vacancy.month]
    return [_shares_remainder(book, building.code, month) for month in months]


def _shares_remainder(book: Book, building: str, month: Month) -> bool:
    areas = common_areas_in(book, building, month)
    return areas is not None and areas.remainder


def charge_vacancy(book: Book, vacancy: Vacancy, owner: str, amount: Yen) -> None:
    """Put it on the next invoice of the contract `owner`; after a corrected index, the difference."""
    arrival, building = vacancy.arrival, book.buildings.by_key()[vacancy.arrival.building]
    with book.transaction():
        vacancy = _vacancy(book, vacancy.left_on, arrival, vacancy.month)
        if vacancy.charged and not vacancy.outdated:
            raise Refused(_("This vacancy is billed already."))
        can_leave = vacancy.kwh is not None and _shares_remainder(book, building.code, vacancy.month)
        if any(_remainder_days(book, vacancy)) and not can_leave:
            raise Refused(
                _("This usage is in the rest of the master meter, so the owner cannot be billed too.")
            )
        difference = f"再計算 {amount:,}円 − 請求済み {vacancy.billed:,}円。" if vacancy.charged else ""
        name = arrival.commodity.charge_name + ("の訂正" if difference else "")
        line = Extra(
            id=NEW,
            contract=vacancy.charged[0].contract if vacancy.charged else owner,
            label=f"空室期間の{name}（{arrival.place(building)}）",
            amount=Yen(amount - vacancy.billed),
            working=difference + vacancy.working,
            reason="空室期間の使用分",
            source=vacancy_source(arrival),
            commodity=arrival.commodity,
        )
        save_extras(book, line)
        if can_leave:
            recheck_buildings(book, {building.code}, vacancy.month)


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
