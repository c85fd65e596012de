"""What an issued bill's own lines tell of how it was priced.

The facts under a bill may have changed since, so its lines are the only evidence of what it charged for.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal

from kenshin.base.money import ONE, ZERO
from kenshin.rating.bill import Bill, Line, LineKind
from kenshin.rating.lines import lines_total
from kenshin.terms.plans import SEWER

_SHARE = re.compile(r"× (\d+)日 ÷ (\d+)日")
_MONTHS = re.compile(r"× (\d+)か月")
_PERCENT = re.compile(r"円 × ([\d.]+)%")
_PORTION = re.compile(r"［\d+/\d+～ (.*)］")
_TIER = re.compile(r" 第(\d+)段階（[^）]*）")
_SEASON = re.compile(r"（夏季）|（その他季）")
_TABLE = re.compile(r"（([A-Z]表)）")
_STOPPED, _NO_USE, _HALVED = "供給停止中", "ご使用なし", "× 1/2"


def of_kind(lines: Iterable[Line], *kinds: LineKind) -> list[Line]:
    return [line for line in lines if line.kind in kinds]


def charges(lines: Sequence[Line]) -> tuple[list[Line], list[Line]]:
    """The lines of the first charge, and those of the sewer, which is cut and taxed by itself."""
    sewer = [line for line in lines if line.label.startswith(f"{SEWER} ")]
    return [line for line in lines if line not in sewer], sewer


def plans_of(bill: Bill) -> list[str]:
    """In order. There are several where the plan changed within the period."""
    named = [found[1] for line in bill.lines if (found := _PORTION.search(line.label))]
    return list(dict.fromkeys([*named, bill.plan]))


def table_of(bill: Bill) -> str:
    """The gas table that its usage picked."""
    labels = (line.label for line in of_kind(bill.lines, LineKind.BASIC))
    return next((found[1] for label in labels if (found := _TABLE.search(label))), "")


def is_prorated(bill: Bill) -> bool:
    return any(_SHARE.search(line.working) for line in bill.lines)


def is_seasonal(line: Line) -> bool:
    return bool(_SEASON.search(line.label))


def months_charged(line: Line) -> Decimal:
    """How many months' worth of a monthly price it stands for: 15 days of 30 are a half."""
    if _STOPPED in line.label and _HALVED not in line.working:
        return ZERO
    months = Decimal(found[1]) if (found := _MONTHS.search(line.working)) else ONE
    shares = [Decimal(days) / int(whole) for days, whole in _SHARE.findall(line.working)] or [ONE]
    return months * sum(shares, ZERO) / (2 if _STOPPED in line.label else 1)


def is_halved_for_no_use(line: Line) -> bool:
    return _NO_USE in line.working


def percents(lines: Iterable[Line]) -> set[Decimal]:
    """The rates that these lines take off."""
    return {Decimal(found) for line in lines for found in _PERCENT.findall(line.working)}


def price_name(line: Line, with_season: bool = True) -> str:
    """Which of a plan's prices it charges, whatever its portion and however wide its tier."""
    name = _TIER.sub(r" 第\1段階", _PORTION.sub("", line.label))
    return name if with_season else _SEASON.sub("", name)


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
    scales = defaultdict[str, list[Line]](list)
    for line in energy:
        scales[_TIER.sub("", line.label)].append(line)
    cost = ZERO
    for tiers in scales.values():
        left = usage * quantity_of(tiers) / whole
        for line in reversed(tiers):
            taken = min(left, line.quantity or ZERO)
            cost, left = cost + taken * (line.price or ZERO), left - taken
    return cost
