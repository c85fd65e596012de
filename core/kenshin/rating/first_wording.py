"""Bills of format 1 say only in words how they were priced. Those words will never change."""

import re
from decimal import Decimal

from msgspec.structs import replace

from kenshin.base.money import ONE, ZERO
from kenshin.rating.bill import PLAIN, Bill, Line, LineKind, Pricing

_SHARE = re.compile(r"× (\d+)日 ÷ (\d+)日")
_PERCENT = re.compile(r"円 × ([\d.]+)%")
_LABEL = re.compile(
    r"(?P<name>.*?(?: 第(?P<tier>\d+)段階)?)(?(tier)(?:（(?P<edge>[\d,.]+)kWh[^）]*）)?)"
    r"(?:（(?P<season>夏季|その他季)）)?(?:［\d+/\d+～ (?P<plan>.*)］)?",
    re.DOTALL,
)


def with_pricing(bill: Bill) -> Bill:
    if any(line.pricing != PLAIN for line in bill.lines):
        return bill
    return replace(bill, lines=tuple(replace(line, pricing=_read(line)) for line in bill.lines))


def _read(line: Line) -> Pricing:
    label = _LABEL.fullmatch(line.label)
    assert label, "the name takes any text"
    shares = [Decimal(days) / int(whole) for days, whole in _SHARE.findall(line.working)]
    months = sum(shares, ZERO) if shares and line.kind is not LineKind.ENERGY else ONE
    if "供給停止中" in line.label:
        months = months / 2 if "× 1/2" in line.working else ZERO
    return Pricing(
        label["name"],
        label["plan"] or "",
        tier=int(label["tier"] or 0),
        edge=Decimal(label["edge"].replace(",", "")) if label["edge"] else None,
        summer=label["season"] == "夏季" if label["season"] else None,
        months=months,
        prorated=bool(shares),
        halved="ご使用なし" in line.working,
        percents=tuple(map(Decimal, _PERCENT.findall(line.working))),
    )
