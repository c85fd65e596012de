"""Which contract a meter served, and when."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from msgspec import Struct

from kenshin.base.periods import Period
from kenshin.metering.supply import Meter
from kenshin.store.book import Book
from kenshin.store.records.customers import Contract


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
