"""What a building's own meters come to in one billing month, whether it is billed yet or not."""

from collections.abc import Callable, Collection
from typing import TypeVar

from msgspec.structs import replace

from kenshin.base.money import Yen, half_up
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.base.quantities import Kwh, total_kwh
from kenshin.metering.measure import Metered
from kenshin.metering.usage import Basis
from kenshin.office.pricing.rebilling import reworked
from kenshin.office.pricing.sources import Sources
from kenshin.rating.rater import Rater
from kenshin.records.billing import Billed
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity

T = TypeVar("T")


def contracts_in(book: Book, building: str) -> list[Contract]:
    return [contract for contract in book.contracts.by_key().values() if contract.building == building]


def behind_master(book: Book, building: str, commodity: Commodity) -> list[Contract]:
    return [contract for contract in contracts_in(book, building) if contract.commodity is commodity]


def usage_in(book: Book, contracts: Collection[Contract], month: Month) -> dict[str, Kwh]:
    """Of each contract that has a period in `month`. Raises `Refused` while a reading is missing."""
    return _figures(book, contracts, month, lambda row: row.usage, _usage) | _settled(book, contracts, month)


def _settled(book: Book, contracts: Collection[Contract], month: Month) -> dict[str, Kwh]:
    """The real usage of those whose estimate for `month` a later invoice has settled."""
    numbers = [contract.number for contract in contracts]
    estimated = book.billed.values("contract", month=month, contract=numbers, basis=Basis.ESTIMATED)
    return {
        each.contract.number: total_kwh(kwh.values())
        for each in reworked(book, {number: month for (number,) in estimated})
        for later in each.months
        for estimate, kwh in (later.rated.metered.settled if later.rated else ())
        if estimate.cycle.month == month
    }


def charges_in(book: Book, contracts: Collection[Contract], month: Month) -> dict[str, Yen]:
    """The same for their bills, which need the month's prices too."""
    return _figures(
        book, contracts, month, lambda row: row.amount, lambda rater, metered: rater.rate(metered).bill.amount
    )


def _usage(rater: Rater, metered: Metered) -> Kwh:
    if metered.load is None:
        return total_kwh(metered.kwh.values())
    exact = rater.metering.supply.with_loss(metered.load.total(metered.cycle.period))
    return Kwh(half_up(exact) if rater.metering.version(metered.cycle.month).usage.round_to_kwh else exact)


def _figures(
    book: Book,
    contracts: Collection[Contract],
    month: Month,
    billed: Callable[[Billed], T],
    worked_out: Callable[[Rater, Metered], T],
) -> dict[str, T]:
    rows = book.billed.where(month=month, contract=[contract.number for contract in contracts])
    # A month that waits for a correction is worked out like one that is not billed yet.
    doubted = {number for number, note in book.rechecks.by_key().items() if note.month <= month}
    figures = {row.contract: billed(row) for row in rows if row.contract not in doubted}
    earliest, latest = month.plus(-2).day(1), month.plus(2).day(1)
    waiting = [
        c for c in contracts if c.number not in figures and c.first_day < latest and c.life.end > earliest
    ]
    if not waiting:
        return figures
    sources = Sources(book, waiting, month)
    problems: list[Problem] = []
    for contract in waiting:
        rater = sources.rater(contract)
        try:
            if mark := rater.metering.mark_before(month, sources.marks.get(contract.number)):
                figures[contract.number] = worked_out(rater, rater.metering.month_after(mark))
        except Refused as refusal:
            problems += (replace(problem, place=contract.label) for problem in refusal.problems)
    refuse_any(problems)
    return figures
