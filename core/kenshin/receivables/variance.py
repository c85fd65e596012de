"""Why a month's invoices differ from an earlier month's, in parts that add up to the yen."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

from msgspec import Struct

from kenshin.base.japanese import number, price, yen
from kenshin.base.money import Yen, half_up, total_yen
from kenshin.rating import reading_back as read
from kenshin.rating.bill import Bill, Line, LineKind
from kenshin.rating.first_wording import with_pricing
from kenshin.rating.lines import lines_total
from kenshin.rating.variance import Driver, split_change, stands_apart
from kenshin.receivables.invoice import Invoice

_ITS_MONTH = re.compile(r"（\d+年\d+月分）")
_LISTED = {Driver.FUEL: LineKind.FUEL, Driver.RELIEF: LineKind.RELIEF, Driver.LEVY: LineKind.LEVY}
_RIDERS = (LineKind.FUEL, LineKind.RELIEF, LineKind.LEVY, LineKind.REDUCTION)


class VariancePart(Struct, frozen=True):
    driver: Driver
    amount: Yen
    detail: str
    """What changed, as papers word it."""
    subject: str = ""
    """Which bill, where there are several."""

    @property
    def text(self) -> str:
        return "：".join(filter(None, (self.subject, self.detail)))


class Variance(Struct, frozen=True):
    before: Sequence[Invoice]
    after: Sequence[Invoice]
    """Each is of one billing month, and is usually one invoice."""
    parts: Sequence[VariancePart]

    @property
    def totals(self) -> tuple[Yen, Yen]:
        return total_yen(each.total for each in self.before), total_yen(each.total for each in self.after)

    @property
    def change(self) -> Yen:
        before, after = self.totals
        return Yen(after - before)

    @property
    def bills(self) -> list[tuple[str, Bill | None, Bill | None]]:
        """Each contract's name, with its earlier and its later bill."""
        return _paired(self.before, self.after)

    @property
    def has_riders(self) -> bool:
        """Whether something besides the prices rises and falls with usage."""
        bills = (bill for invoice in (*self.before, *self.after) for bill in invoice.bills)
        return any(line.kind in _RIDERS for bill in bills for line in bill.lines)


def variance(before: Sequence[Invoice], after: Sequence[Invoice]) -> Variance:
    pairs = _paired(before, after)
    parts: list[VariancePart] = []
    others = defaultdict[str, tuple[list[Line], list[Line]]](lambda: ([], []))
    for name, old, new in pairs:
        if old and new:
            parts += (
                VariancePart(driver, amount, _detail(driver, old, new), name if len(pairs) > 1 else "")
                for driver, amount in split_change(old, new).items()
            )
        for side, bill in enumerate((old, new)):
            for line in bill.lines if bill else ():
                if not (old and new):
                    others[name][side].append(line)
                elif stands_apart(line):
                    others[_ITS_MONTH.sub("", line.label)][side].append(line)
    for side, invoices in enumerate((before, after)):
        for line in (line for invoice in invoices for line in invoice.lines):
            others[_ITS_MONTH.sub("", line.label)][side].append(line)
    parts += filter(None, (_other(name, *sides) for name, sides in others.items()))
    return Variance(before, after, parts)


def _paired(
    before: Sequence[Invoice], after: Sequence[Invoice]
) -> list[tuple[str, Bill | None, Bill | None]]:
    old, new = (
        {bill.contract: with_pricing(bill) for each in side for bill in each.bills}
        for side in (before, after)
    )
    every = old | new
    has_places = len({bill.place for bill in every.values()}) > 1
    return [
        (bill.commodity.charge_name + (f"（{bill.place}）" if has_places else ""), old.get(key), new.get(key))
        for key, bill in every.items()
    ]


def _other(name: str, old: Sequence[Line], new: Sequence[Line]) -> VariancePart | None:
    was, now = int(lines_total(old)), int(lines_total(new))
    if was == now:
        return None
    if {line.label for line in (*old, *new)} == {(label := (old or new)[0].label)} and label.startswith(name):
        name = label  # with its month
    detail = f"{name}　{yen(was) if old else 'なし'} → {yen(now) if new else 'なし'}"
    return VariancePart(Driver.OTHER, Yen(now - was), detail)


def _detail(driver: Driver, old: Bill, new: Bill) -> str:
    if driver is Driver.DAYS:
        return " → ".join(
            f"{b.period.days}日間{'（日割り）' if read.is_prorated(b) else ''}" for b in (old, new)
        )
    if driver is Driver.USAGE:
        return "、".join(_usage(old, new))
    if driver is Driver.PRICES:
        return "、".join(_prices(old, new)) or "料金表の単価が変わりました"
    was, now = (_unit_price(bill, _LISTED[driver]) for bill in (old, new))
    if was != now:
        return f"1{new.commodity.unit}あたり {was} → {now}"
    return "減免の率が変わりました" if driver is Driver.LEVY else "最低料金分の額が変わりました"


def _usage(old: Bill, new: Bill) -> Iterator[str]:
    unit = new.commodity.unit
    means = [bill.usage / bill.period.days for bill in (old, new)]
    # A day's water is under 1m³, where tenths would show 0.7 → 0.7 beside a rise.
    step = Decimal("0.01" if max(means) < 2 else "0.1")
    daily = (number(half_up(mean, step)) + unit for mean in means)
    yield f"{number(old.usage)}{unit} → {number(new.usage)}{unit}（1日あたり {' → '.join(daily)}）"
    if read.table_of(old) != read.table_of(new):
        yield f"料金表 {read.table_of(old)} → {read.table_of(new)}"
    elif old.usage == new.usage:
        yield "時間帯ごとの内訳が変わりました"


def _unit_price(bill: Bill, kind: LineKind) -> str:
    prices = [line.price for line in read.of_kind(bill.lines, kind) if line.price is not None]
    return f"{price(sum(prices, Decimal(0)))}円" if prices else "なし"


def _prices(old: Bill, new: Bill) -> Iterator[str]:
    def changed(name: str, was: object, now: object) -> list[str]:
        return [] if was == now else [f"{name} {was or 'なし'} → {now or 'なし'}"]

    plans = list(dict.fromkeys([*read.plans_of(old), *read.plans_of(new)]))
    if len(plans) > 1:
        yield f"契約種別 {' → '.join(plans)}"
    yield from changed("契約", old.size, new.size)
    yield from changed("力率", *(bill.power_factor and f"{bill.power_factor}%" for bill in (old, new)))
    yield from changed("消費税率", *(f"{number(bill.tax_percent)}%" for bill in (old, new)))
    yield from changed("割引", *map(_reductions, (old, new)))
    was, now = map(_listed_prices, (old, new))
    for name in (name for name in now if name in was and len(plans) == 1):
        yield from changed(name, was[name], now[name])


def _reductions(bill: Bill) -> str:
    lines = read.of_kind(bill.lines, LineKind.REDUCTION)
    rates = [f"{number(percent)}%" for percent in sorted(read.percents(lines))]
    return "・".join([*rates, *(yen(int(-line.amount)) for line in lines if not read.percents([line]))])


def _listed_prices(bill: Bill) -> dict[str, str]:
    lines = read.of_kind(bill.lines, LineKind.BASIC, LineKind.ENERGY, LineKind.SURCHARGE)
    return {read.price_name(line): f"{price(line.price)}円" for line in lines if line.price is not None}
