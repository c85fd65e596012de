"""Entering the master meter's bills."""

from collections.abc import Iterator

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, refuse_any
from kenshin.metering.cycles import next_reading_month
from kenshin.office.checks import digit_slips
from kenshin.office.rechecks import recheck, recheck_buildings
from kenshin.office.shared_meters.common_areas import common_areas_in
from kenshin.office.terms.library import terms_by_building, terms_of
from kenshin.records.customers import Contract
from kenshin.records.shared_meters import MasterBill
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity

_DEAREST = {Commodity.ELECTRICITY: 1_000, Commodity.WATER: 10_000, Commodity.GAS: 10_000}
"""Yen a unit. Dearer than this, one of the figures is mistyped."""


def master_commodity(book: Book, building: str) -> Commodity:
    """That of the building's own terms. Only its master meter has a remainder to share."""
    return terms_of(book, book.buildings.by_key()[building].terms).commodity


def master_bill_problems(bill: MasterBill) -> Iterator[Problem]:
    if bill.kwh <= 0:
        yield Problem(_("Enter the usage on the supplier's bill, above 0."), "kwh")
    elif bill.amount > bill.kwh * (limit := _DEAREST[bill.commodity]):
        message = _(
            "That is over {limit:,} yen a {unit}. Check both figures.", limit=limit, unit=bill.commodity.unit
        )
        yield Problem(message, "kwh")
    if bill.amount <= 0:
        yield Problem(_("Enter an amount of 1 yen or more."), "amount")


def master_bill_doubts(book: Book, bill: MasterBill) -> Iterator[Problem]:
    """Figures that have a digit more or less than last month's."""
    if last := book.master_bills.get(bill.building, bill.month.plus(-1), bill.commodity):
        yield from digit_slips(bill.kwh, last.kwh, "kwh")
        yield from digit_slips(bill.amount, last.amount, "amount")


def save_master_bill(book: Book, bill: MasterBill) -> None:
    refuse_any(master_bill_problems(bill))
    with book.transaction():
        if book.master_bills.save(bill):
            _recheck_under(book, bill)


def remove_master_bill(book: Book, bill: MasterBill) -> None:
    with book.transaction():
        book.master_bills.remove(bill)
        _recheck_under(book, bill)


def _recheck_under(book: Book, bill: MasterBill) -> None:
    contracts = _at_cost(book, bill.building, bill.month)
    recheck(book, {c.number: bill.month for c in contracts if c.commodity is bill.commodity})
    if (areas := common_areas_in(book, bill.building, bill.month)) and areas.remainder:
        recheck_buildings(book, {bill.building}, bill.month)


def _at_cost(book: Book, code: str, month: Month) -> list[Contract]:
    building = book.buildings.by_key()[code]
    plans = {
        (terms, plan.name)
        for terms in terms_by_building(book, month)[code]
        for version in terms_of(book, terms).versions
        for plan in version.plans
        if plan.at_cost
    }
    if not plans:
        return []
    period = building.schedule.period(month)
    return [
        contract
        for contract in book.contracts.by_key().values()
        if contract.building == code
        and contract.first_day < period.end
        and contract.life.overlap(period)
        and next_reading_month(contract, building.schedule, month.plus(-1)) == month
        and any(
            (contract.terms_in(building, month), contract.service_on(day, month).plan) in plans
            for day in (period.start, period.last_day)
        )
    ]


def awaited_master(book: Book, building: str, month: Month) -> Commodity | None:
    """The first whose bill is not entered, though some invoice of the month waits for it."""
    areas, entered = common_areas_in(book, building, month), book.master_bills.by_key()
    needed = {contract.commodity for contract in _at_cost(book, building, month)}
    if areas and areas.remainder:
        needed.add(master_commodity(book, building))
    return next(
        (each for each in Commodity if each in needed and (building, month, each) not in entered), None
    )


def needs_master_bill(book: Book, building: str, month: Month) -> bool:
    return awaited_master(book, building, month) is not None
