"""How papers word the parts of a bill."""

from decimal import Decimal

from kenshin.base.japanese import long_period, number, price
from kenshin.metering.usage import Basis, MeterSpan
from kenshin.rating.bill import Bill, Line

_BASIS_MARKS = {Basis.ESTIMATED: "（推定）", Basis.AGREED: "（協定）"}


def amount_used(amount: Decimal, bill: Bill) -> str:
    return f"{number(amount)}{bill.commodity.unit}"


def usage_text(bill: Bill) -> str:
    return amount_used(bill.usage, bill) + _BASIS_MARKS.get(bill.basis, "")


def period_text(bill: Bill, era: bool) -> str:
    return f"{long_period(bill.period, era)}（{bill.period.days}日間）"


def plan_text(bill: Bill) -> str:
    return f"{bill.plan}　{bill.size}" if bill.size else bill.plan


def _meter_text(span: MeterSpan) -> str:
    return "　".join(filter(None, (span.meter, span.band, "（指針一巡）" if span.rolled_over else "")))


def meter_texts(bill: Bill, marks_swaps: bool = True) -> list[str]:
    """For each of its spans. A register that has several was swapped."""
    texts = []
    for span in bill.meters:
        same = [other for other in bill.meters if other.band == span.band]
        mark = "" if len(same) == 1 or not marks_swaps else "（取替後）" if span is same[-1] else "（取替前）"
        texts.append(_meter_text(span) + mark)
    return texts


def index_text(index: Decimal) -> str:
    """As the dial shows it, with its decimals."""
    return f"{index:,f}"


def quantity_text(line: Line) -> str:
    return "" if line.quantity is None else f"{number(line.quantity)}{line.unit}"


def price_text(line: Line) -> str:
    return "" if line.price is None else price(line.price)


def telling_working(line: Line) -> str:
    """The line's working, unless its quantity and price, or its amount, say as much."""
    plain = (f"{quantity_text(line)} × {price_text(line)}円", f"{price(line.amount)}円")
    return "" if line.working in plain else line.working
