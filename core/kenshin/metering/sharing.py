"""Dividing usage so that the parts add up to the whole."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import accumulate, pairwise

from kenshin.base.money import ZERO, half_up


def by_running_total(totals: Iterable[Decimal], rounded: bool) -> list[Decimal]:
    """The steps between running totals, which are first rounded half up to 1 kWh if `rounded`."""
    marks = [ZERO, *(map(half_up, totals) if rounded else totals)]
    return [after - before for before, after in pairwise(marks)]


def by_weight(kwh: Decimal, weights: Sequence[Decimal], rounded: bool) -> list[Decimal]:
    whole = sum(weights)
    return by_running_total((kwh * so_far / whole for so_far in accumulate(weights)), rounded)
