"""Entering the master meter's bills."""

from collections.abc import Iterator

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, refuse_any
from kenshin.office.rechecks import recheck
from kenshin.office.shared_meters.common_areas import common_areas_in
from kenshin.office.terms.library import terms_by_building, terms_of
from kenshin.records.customers import Contract
from kenshin.records.shared_meters import MasterBill
from kenshin.store.book import Book

_DEAREST_KWH = 1_000
"""Yen. Dearer than this, one of the figures is mistyped."""


def master_bill_problems(bill: MasterBill) -> Iterator[Problem]:
    if bill.kwh <= 0:
        yield Problem(_("Enter the usage on the supplier's bill, above 0."), "kwh")
    elif bill.amount > bill.kwh * _DEAREST_KWH:
        yield Problem(_("That is over {limit:,} yen a kWh. Check both figures.", limit=_DEAREST_KWH), "kwh")
    if bill.amount <= 0:
        yield Problem(_("Enter an amount of 1 yen or more."), "amount")


def save_master_bill(book: Book, bill: MasterBill) -> None:
    refuse_any(master_bill_problems(bill))
    with book.transaction():
        if book.master_bills.save(bill):
            _recheck_at_cost(book, bill)


def remove_master_bill(book: Book, bill: MasterBill) -> None:
    with book.transaction():
        book.master_bills.remove(bill)
        _recheck_at_cost(book, bill)


def _recheck_at_cost(book: Book, bill: MasterBill) -> None:
    recheck(book, {contract.number: bill.month for contract in _at_cost(book, bill.building, bill.month)})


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
        and any(
            (contract.terms_in(building, month), contract.service_on(day, month).plan) in plans
            for day in (period.start, period.last_day)
        )
    ]


def needs_master_bill(book: Book, building: str, month: Month) -> bool:
    """It is not entered, and some invoice of the month waits for it."""
    if (building, month) in book.master_bills.by_key():
        return False
    areas = common_areas_in(book, building, month)
    return bool((areas and areas.remainder) or _at_cost(book, building, month))
