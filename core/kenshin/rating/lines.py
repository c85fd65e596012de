"""Bill lines that show their working."""

from collections.abc import Iterable
from decimal import Decimal

from kenshin.base.japanese import number, price
from kenshin.base.money import ZERO, cut_to_sen, half_up
from kenshin.rating.bill import PLAIN, Line, LineKind, Pricing

_SHOWN_KWH = Decimal("0.0001")
# An unrounded share such as a third of 100 kWh ends in a last digit that is off. Dropping it restores the
# exact product, which is never this near a boundary without lying on it.
_DIVISION_NOISE = Decimal("1e-16")


def lines_total(lines: Iterable[Line]) -> Decimal:
    return sum([line.amount for line in lines], ZERO)


def result(exact: Decimal, amount: Decimal, cut_below: str = "銭") -> str:
    """The end of a working."""
    spelled = price(amount) if cut_below == "銭" else number(amount)
    return f" = {spelled}円{'' if exact == amount else f'（{cut_below}未満切捨て）'}"


def worked_line(
    kind: LineKind, label: str, exact: Decimal, formula: str, clause: str, pricing: Pricing
) -> Line:
    amount = cut_to_sen(exact)
    return Line(kind, label, amount, formula + result(exact, amount), clause, pricing=pricing)


def usage_line(
    kind: LineKind,
    label: str,
    kwh: Decimal,
    unit_price: Decimal,
    clause: str,
    remark: str = "",
    unit: str = "kWh",
    pricing: Pricing = PLAIN,
) -> Line:
    exact = kwh * unit_price
    if kwh % _SHOWN_KWH:
        exact, kwh = half_up(exact, _DIVISION_NOISE), half_up(kwh, _SHOWN_KWH)
    amount = cut_to_sen(exact)
    working = f"{number(kwh)}{unit} × {price(unit_price)}円"
    if amount != exact:
        working += result(exact, amount)
    if remark:
        working += f"　{remark}"
    return Line(kind, label, amount, working, clause, kwh, unit, unit_price, pricing=pricing)
