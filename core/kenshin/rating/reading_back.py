"""What an issued bill's own lines tell of how it was priced.

The facts under a bill may have changed since, so its lines are the only evidence of what it charged for.
"""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from kenshin.base.money import ZERO
from kenshin.rating.bill import Bill, Line, LineKind, SideCharge
from kenshin.rating.lines import lines_total


def of_kind(lines: Iterable[Line], *kinds: LineKind) -> list[Line]:
    return [line for line in lines if line.kind in kinds]


def charges(lines: Sequence[Line]) -> list[list[Line]]:
    """The lines of the main charge, and those of the sewer."""
    return [[line for line in lines if line.pricing.side is side] for side in (None, SideCharge.SEWER)]


def plans_of(bill: Bill) -> list[str]:
    """In order. There are several where the plan changed within the period."""
    return list(dict.fromkeys([*filter(None, (line.pricing.plan for line in bill.lines)), bill.plan]))


def table_of(bill: Bill) -> str:
    """The gas table that its usage picked."""
    return next(filter(None, (line.pricing.table for line in bill.lines)), "")


def is_prorated(bill: Bill) -> bool:
    return any(line.pricing.prorated for line in bill.lines)


def months_charged(lines: Iterable[Line]) -> Decimal:
    return sum((line.pricing.months for line in lines), ZERO)


def percents(lines: Iterable[Line]) -> set[Decimal]:
    """The rates that these lines take off."""
    return {percent for line in lines for percent in line.pricing.percents}


def price_name(line: Line) -> str:
    return line.pricing.name or line.label


def quantity_of(lines: Iterable[Line]) -> Decimal:
    return sum((line.quantity or ZERO for line in lines), ZERO)


def mean_price(lines: Sequence[Line]) -> Decimal:
    prices = [(line.price or ZERO, line.quantity or ZERO) for line in lines]
    whole = quantity_of(lines)
    return sum((price * quantity for price, quantity in prices), ZERO) / whole if whole else prices[0][0]


def cost_of_last(energy: Sequence[Line], usage: Decimal) -> Decimal:
    """What the last `usage` of a charge cost: from the top tier down, and from each band in proportion."""
    whole = quantity_of(energy)
    if usage >= whole:
        return lines_total(energy)
    scales: list[list[Line]] = []
    for line in energy:
        if not (scales and 0 < scales[-1][-1].pricing.tier < line.pricing.tier):
            scales.append([])
        scales[-1].append(line)
    cost = ZERO
    for tiers in scales:
        left = usage * quantity_of(tiers) / whole
        for line in reversed(tiers):
            taken = min(left, line.quantity or ZERO)
            cost, left = cost + taken * (line.price or ZERO), left - taken
    return cost
