"""Yen, and the ways that supply terms round.

Prices and line amounts are `Decimal`. A ratio is applied by multiplying first and dividing once,
last, so a result is either exact or too far from a rounding boundary to be misjudged.
"""

from collections.abc import Iterable, Sequence
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal
from enum import StrEnum
from fractions import Fraction
from typing import NewType

Yen = NewType("Yen", int)

NO_YEN = Yen(0)
ZERO = Decimal(0)
ONE = Decimal(1)
SEN = Decimal("0.01")


def cut_to_yen(amount: Decimal | Fraction) -> Yen:
    """切り捨て, toward zero."""
    return Yen(int(amount))


def cut_to_sen(amount: Decimal) -> Decimal:
    """切り捨て, toward zero."""
    return amount.quantize(SEN, ROUND_DOWN) + ZERO  # adding zero drops the sign of -0.00


def half_up(value: Decimal, step: Decimal = ONE) -> Decimal:
    """四捨五入 of the size; the sign stays."""
    return value.quantize(step, ROUND_HALF_UP) + ZERO


def five_down_six_up(price: Decimal) -> Decimal:
    """五捨六入 to the sen, judged on the third decimal digit alone."""
    return cut_to_sen(price + Decimal("0.004"))


class Rounding(StrEnum):
    """The ways in which an office may round tax. Each goes by the size; the sign stays."""

    DOWN = "down"
    HALF_UP = "half_up"
    UP = "up"

    def to_yen(self, amount: Decimal) -> Yen:
        return Yen(int(amount.quantize(ONE, _MODES[self])))


_MODES = {Rounding.DOWN: ROUND_DOWN, Rounding.HALF_UP: ROUND_HALF_UP, Rounding.UP: ROUND_UP}


def tax_contained(amount: int, percent: Decimal, rounding: Rounding = Rounding.DOWN) -> Yen:
    return rounding.to_yen(amount * percent / (100 + percent))


def total_yen(amounts: Iterable[int]) -> Yen:
    return Yen(sum(amounts))


def share_out(amount: Yen, weights: Sequence[Decimal]) -> list[Yen]:
    """Whole yen in proportion to `weights` that add up to `amount`.

    The largest remainders take the odd yen, and the earliest among equals.
    """
    whole = Fraction(sum(weights))
    exact = [amount * Fraction(weight) / whole for weight in weights]
    shares = [share.numerator // share.denominator for share in exact]
    by_remainder = sorted(range(len(shares)), key=lambda i: shares[i] - exact[i])
    for i in by_remainder[: amount - sum(shares)]:
        shares[i] += 1
    return [Yen(share) for share in shares]
