"""What a contract's months cost, or would have cost had it been otherwise."""

from collections.abc import Iterator
from decimal import Decimal

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import ZERO
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused
from kenshin.metering.measure import Metered
from kenshin.metering.usage import WHOLE, Dials
from kenshin.office.pricing.sources import Sources
from kenshin.rating.bill import Bill
from kenshin.rating.rater import Rated
from kenshin.records.customers import Contract
from kenshin.store.book import Book


def repriced(
    book: Book, contract: Contract, first: Month, last: Month, more_kwh: Decimal = ZERO
) -> Iterator[Bill]:
    """`contract` need not be as the book has it. Raises `Refused` at a month that cannot be priced."""
    sources = Sources(book, [contract], first, last)
    demands = dict(sources.demands.get(contract.number, {}))
    rater, latest = sources.rater(contract, demands), sources.marks.get(contract.number)
    for month in first.through(last):
        if mark := rater.metering.mark_before(month, latest):
            rated = rater.rate(rater.metering.month_after(mark))
            latest, demands[month] = rated.metered.mark, rated.metered.demand
            yield (rater.rate(_with_more(rated, more_kwh)) if more_kwh else rated).bill


def _with_more(rated: Rated, kwh: Decimal) -> Metered:
    """Time bands take it in proportion to what they measured."""
    usage, bands = rated.bill.usage, rated.bands
    if bands and not usage:
        message = _("A month has no use to share this among the time bands by. Enter the amount instead.")
        raise Refused(Problem(message, "more_kwh"))
    dials: Dials = {WHOLE: usage + kwh}
    if bands:
        dials = {band: used * (usage + kwh) / usage for band, used in bands.items()}
    return replace(rated.metered, kwh=dials, load=None)
