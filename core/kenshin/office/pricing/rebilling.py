"""Billed months, worked out again from today's facts."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused
from kenshin.office.pricing.sources import Sources
from kenshin.rating.rater import Rated
from kenshin.records.billing import Billed
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.store.table import Span


class Rebilled(Struct, frozen=True):
    old: Billed
    rated: Rated | None
    """Empty if the contract no longer has a period in that month."""


class Reworked(Struct, frozen=True):
    """One contract's billed months. They hang together, so with `problems` it has none."""

    contract: Contract
    months: Sequence[Rebilled] = ()
    problems: tuple[Problem, ...] = ()


def reworked(book: Book, first_months: Mapping[str, Month]) -> Iterator[Reworked]:
    """Each contract from its own month on. Those with the same month are fetched together."""
    every, batches = book.contracts.by_key(), defaultdict[Month, list[str]](list)
    for number, first in first_months.items():
        batches[first].append(number)
    for first, numbers in batches.items():
        rows: dict[str, list[Billed]] = {number: [] for number in numbers}
        for row in book.billed.where(contract=numbers, month=Span(first)):
            rows[row.contract].append(row)
        last = max((own[-1].month for own in rows.values() if own), default=first)
        sources = Sources(book, [every[number] for number in numbers], first, last)
        for number, own in rows.items():
            contract = every[number]
            try:
                yield Reworked(contract, list(_rebilled(sources, contract, own)))
            except Refused as refusal:
                yield Reworked(
                    contract, (), tuple(replace(p, place=contract.label) for p in refusal.problems)
                )


def _rebilled(sources: Sources, contract: Contract, rows: Sequence[Billed]) -> Iterator[Rebilled]:
    demands = dict(sources.demands.get(contract.number, {}))
    rater, latest = sources.rater(contract, demands), sources.marks.get(contract.number)
    for row in rows:
        mark = rater.metering.mark_before(row.month, latest)
        rated = rater.rate(rater.metering.month_after(mark)) if mark else None
        if rated:
            latest, demands[row.month] = rated.metered.mark, rated.metered.demand
        yield Rebilled(row, rated)
