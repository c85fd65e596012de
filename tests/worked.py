"""Exact arithmetic for working an expected amount out by hand, apart from the program's own."""

from fractions import Fraction
from math import floor, trunc

F = Fraction


def sen(amount):
    """Cut to the sen."""
    return F(trunc(amount * 100), 100)


def yen(amount):
    return trunc(amount)


def half_up(amount):
    return floor(amount + F(1, 2))


def tiered(kwh, prices, widths=(120, 180)):
    total = 0
    for price, width in zip(prices, [*widths, kwh], strict=True):
        total += min(kwh, width) * F(price)
        kwh -= min(kwh, width)
    return total


BULK_TIERS = ("29.80", "36.40", "40.49")
BULK_30A = F("935.25")
LEVY = 4


def bulk_bill(kwh):
    """A whole month of 従量電灯B at 30A under the bulk terms for Tokyo, as `OfficeScript` sets them up."""
    return yen(BULK_30A + tiered(kwh, BULK_TIERS)) + kwh * LEVY


def amounts(invoice, kind):
    return [F(line.amount) for line in invoice.all_lines() if line.kind == kind]
