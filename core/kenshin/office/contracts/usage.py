"""What contracts used in the months gone by."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date, timedelta
from functools import cache

from kenshin.base.periods import Month
from kenshin.base.quantities import Kwh
from kenshin.metering.history import own_since, read_usage
from kenshin.records.customers import Contract
from kenshin.store import queries
from kenshin.store.book import Book

_HALF_A_MONTH = timedelta(days=15)


def usage_history(
    book: Book, contracts: Collection[Contract], first: Month, last: Month, read_before: Month
) -> dict[str, dict[Month, Kwh]]:
    """As billed. Before the first invoice, and before `read_before`, the readings stand in."""
    usage = queries.billed_usage(book, [contract.number for contract in contracts], first, last)
    buildings = book.buildings.by_key()

    @cache
    def last_day(building: str, until: Month) -> date:
        return buildings[building].schedule.closing(until.plus(-1)) + _HALF_A_MONTH

    unbilled: dict[tuple[Month, date], list[Contract]] = defaultdict(list)
    for contract in contracts:
        if first not in (billed := usage[contract.number]):
            until = min((*billed, read_before))
            if own_since(contract) < (day := last_day(contract.building, until)):
                unbilled[until, day].append(contract)
    since = first.plus(-2).day(1)
    for (until, day), own in unbilled.items():
        readings = queries.readings_since(book, {m.number: since for c in own for m in c.meters}, day)
        for contract in own:
            if found := [reading for meter in contract.meters for reading in readings[meter.number]]:
                read = read_usage(contract, buildings[contract.building].schedule, found)
                earlier = {month: kwh for month, kwh in read.items() if first <= month < until}
                usage[contract.number] = earlier | usage[contract.number]
    return usage
