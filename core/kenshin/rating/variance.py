"""Why one bill differs from an earlier one, from their lines alone.

A changed price counts on the later bill's quantity, and a changed quantity at the earlier bill's price.
So usage carries all that follows from it: dearer tiers, fuel adjustment, relief, levy, reductions and tax.
"""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from enum import StrEnum

from kenshin.base.money import ONE, ZERO, Yen, half_up
from kenshin.rating import reading_back as read
from kenshin.rating.bill import Bill, Line, LineKind, SideCharge
from kenshin.rating.lines import lines_total
from kenshin.rating.reading_back import of_kind


class Driver(StrEnum):
    """As papers print it."""

    DAYS = "ご使用日数"
    USAGE = "ご使用量"
    PRICES = "単価・契約"
    FUEL = "燃料費調整"
    RELIEF = "国の支援"
    LEVY = "再エネ賦課金"
    OTHER = "その他の明細"


_Effects = defaultdict[Driver, Decimal]
_ADJUSTMENTS = {LineKind.FUEL: Driver.FUEL, LineKind.RELIEF: Driver.RELIEF, LineKind.SURCHARGE: Driver.PRICES}
_OWN = (LineKind.BASIC, LineKind.ENERGY)
_TAKE_THE_ODD_YEN = (Driver.USAGE, Driver.DAYS, Driver.PRICES)


def stands_apart(line: Line) -> bool:
    """On the bill, but no part of the period's own charge: an excess charge, an estimate's settlement."""
    if line.kind is LineKind.LEVY:
        return line.quantity is None and not read.percents([line])
    return line.kind in (LineKind.EXCESS, LineKind.SETTLEMENT) or line.pricing.side is SideCharge.EXCESS


def _own_lines(bill: Bill) -> list[Line]:
    return [line for line in bill.lines if not stands_apart(line)]


def exact_change(before: Bill, after: Bill) -> _Effects:
    """Without the cutting to the yen, so it may miss the change of the amount by a little."""
    old, new, change = _own_lines(before), _own_lines(after), _Change(before, after)
    return _joined(*map(change.of_charge, read.charges(old), read.charges(new)), change.of_levy(old, new))


def split_change(before: Bill, after: Bill) -> dict[Driver, Yen]:
    """Whole yen that add up to the change of all lines but those that stand apart."""
    exact = exact_change(before, after)
    rounded = {driver: Yen(int(half_up(exact[driver]))) for driver in Driver}
    # The others can be checked by one multiplication, so they stay as that gives them.
    takers = [driver for driver in _TAKE_THE_ODD_YEN if rounded[driver]] or list(Driver)
    taker = max(takers, key=lambda driver: abs(exact[driver]))
    odd = int(lines_total(_own_lines(after)) - lines_total(_own_lines(before))) - sum(rounded.values())
    rounded[taker] = Yen(rounded[taker] + odd)
    return {driver: amount for driver, amount in rounded.items() if amount}


def _joined(*parts: dict[Driver, Decimal]) -> _Effects:
    effects = _Effects(Decimal)
    for part in parts:
        for driver, amount in part.items():
            effects[driver] += amount
    return effects


def _scaled(effects: _Effects, rate: Decimal) -> _Effects:
    return _Effects(Decimal, {driver: amount * rate for driver, amount in effects.items()})


class _Change:
    def __init__(self, before: Bill, after: Bill) -> None:
        self._before, self._after = before, after
        self._has_same_plans = set(read.plans_of(before)) == set(read.plans_of(after))
        self._is_prorated = read.is_prorated(before) or read.is_prorated(after)
        self._used_more = after.usage - before.usage
        for_days = before.usage * after.period.days / before.period.days - before.usage
        share = for_days / self._used_more if self._used_more else Decimal(self._is_prorated)
        self._by_days = min(ONE, max(ZERO, share))
        """How much of the change in usage the days alone would have brought, at the same use a day."""

    def of_charge(self, old: Sequence[Line], new: Sequence[Line]) -> _Effects:
        """In the order in which a charge is worked out."""
        own = self._own(old, new)
        adjustments = _joined(
            *(self._listed(of_kind(old, k), of_kind(new, k), driver) for k, driver in _ADJUSTMENTS.items())
        )
        adds_tax = bool(of_kind(new, LineKind.TAX))
        subtotal = own if adds_tax else _joined(own, adjustments)
        if of_kind([*old, *new], LineKind.MINIMUM):
            own = subtotal = _above_minimum(subtotal, old, new)
        subtotal = _joined(subtotal, _reductions(own, old, new))
        was, now = (
            bill.tax_percent / 100 if of_kind(lines, LineKind.TAX) else ZERO
            for bill, lines in ((self._before, old), (self._after, new))
        )
        untaxed = _subtotal(new) + lines_total(of_kind(new, LineKind.REDUCTION))
        taxed = _joined(_scaled(subtotal, 1 + was), {Driver.PRICES: untaxed * (now - was)})
        return _joined(taxed, adjustments if adds_tax else {})

    def of_levy(self, old: Sequence[Line], new: Sequence[Line]) -> _Effects:
        old, new = of_kind(old, LineKind.LEVY), of_kind(new, LineKind.LEVY)
        was, now = (sum(read.percents(lines), ZERO) / 100 for lines in (old, new))
        old, new = ([line for line in lines if line.quantity is not None] for lines in (old, new))
        waived = {Driver.LEVY: lines_total(new) * (was - now)}
        return _joined(_scaled(self._listed(old, new, Driver.LEVY), 1 - was), waived)

    def _by_volume(self, amount: Decimal) -> dict[Driver, Decimal]:
        return {Driver.DAYS: amount * self._by_days, Driver.USAGE: amount * (1 - self._by_days)}

    def _own(self, old: Sequence[Line], new: Sequence[Line]) -> _Effects:
        basic = _monthly(of_kind(old, LineKind.BASIC), of_kind(new, LineKind.BASIC), Driver.PRICES)
        own = _joined(basic, self._energy(of_kind(old, LineKind.ENERGY), of_kind(new, LineKind.ENERGY)))
        if self._has_same_plans and read.table_of(self._before) != read.table_of(self._after):
            return _joined(self._by_volume(own.pop(Driver.PRICES)), own)
        return own

    def _energy(self, old: Sequence[Line], new: Sequence[Line]) -> _Effects:
        change, more = lines_total(new) - lines_total(old), self._used_more
        used = read.cost_of_last(new, more) if more > 0 else -read.cost_of_last(old, -more)
        if self._has_same_plans and not self._has_other_tiers(old, new):
            repriced = sum((_repricing(line, old) for line in new), ZERO)
        else:
            repriced = change - used  # two price lists compare only on the usage that both bills have
        volume = change - repriced
        if self._is_prorated and not self._by_days:
            # A part month's tiers are narrower, so the same usage costs more in it.
            return _joined({Driver.PRICES: repriced, Driver.USAGE: used, Driver.DAYS: volume - used})
        return _joined({Driver.PRICES: repriced}, self._by_volume(volume))

    def _has_other_tiers(self, old: Sequence[Line], new: Sequence[Line]) -> bool:
        """A revision or another size has moved their limits, or made or abolished tiers."""
        if self._is_prorated or any(line.pricing.summer is not None for line in (*old, *new)):
            return False
        was, now = ({(read.price_name(line), line.pricing.edge) for line in lines} for lines in (old, new))
        return not (was <= now or now <= was)

    def _listed(self, old: Sequence[Line], new: Sequence[Line], driver: Driver) -> _Effects:
        """Lines at the month's listed prices. One that a bill lacks had a price of nothing."""
        old_fixed, new_fixed = ([line for line in lines if _is_monthly(line)] for lines in (old, new))
        was, now = (
            {read.price_name(line): line for line in lines if not _is_monthly(line)} for lines in (old, new)
        )
        repriced = volume = ZERO
        for name in was.keys() | now.keys():
            before, after = was.get(name), now.get(name)
            quantity = read.quantity_of([after]) if after else self._after.usage
            old_price, new_price = (read.mean_price([line]) if line else ZERO for line in (before, after))
            repriced += quantity * (new_price - old_price)
            volume += (quantity - read.quantity_of([before])) * old_price if before else ZERO
        return _joined({driver: repriced}, self._by_volume(volume), _monthly(old_fixed, new_fixed, driver))


def _is_monthly(line: Line) -> bool:
    return line.quantity is None or line.unit == "kW"


def _repricing(line: Line, old: Sequence[Line]) -> Decimal:
    """Nothing for a tier that the earlier bill did not reach: all of that is usage."""
    named = [each for each in old if read.price_name(each) == read.price_name(line)]
    same = [each for each in named if each.pricing.summer is line.pricing.summer] or named
    return read.quantity_of([line]) * (read.mean_price([line]) - read.mean_price(same)) if same else ZERO


def _months(lines: Sequence[Line]) -> tuple[Decimal, Decimal]:
    """How many months' worth each of their prices is charged for, and what of that no use has saved."""
    count = len({read.price_name(line) for line in lines if line.kind is not LineKind.BASIC}) or 1
    saved = read.months_charged(line for line in lines if line.pricing.halved) / 2
    return read.months_charged(lines) / count, saved


def _monthly(old: Sequence[Line], new: Sequence[Line], driver: Driver) -> _Effects:
    """Lines at so much a month."""
    change = lines_total(new) - lines_total(old)
    (was, was_saved), (now, now_saved) = _months(old), _months(new)
    if not (old and new):
        return _joined({driver: change})
    if not was:
        return _joined({Driver.DAYS: change})
    price = lines_total(old) / (was - was_saved)
    days, usage = price * (now - was), price * (was_saved - now_saved)
    return _joined({Driver.DAYS: days, Driver.USAGE: usage, driver: change - days - usage})


def _subtotal(lines: Sequence[Line]) -> Decimal:
    """Before reductions. Where tax is added, the adjustments come after it."""
    adjustments = () if of_kind(lines, LineKind.TAX) else _ADJUSTMENTS
    return lines_total(of_kind(lines, *_OWN, LineKind.MINIMUM, *adjustments))


def _above_minimum(effects: _Effects, old: Sequence[Line], new: Sequence[Line]) -> _Effects:
    """Below 最低月額料金 nothing changes the charge, so each effect counts only as far as it got above it."""
    change, unbounded = _subtotal(new) - _subtotal(old), sum(effects.values(), ZERO)
    was, now = (read.months_charged(of_kind(lines, LineKind.MINIMUM)) for lines in (old, new))
    if was and now:
        days = _subtotal(old) * (now / was - 1)
        return _joined({Driver.DAYS: days, Driver.PRICES: change - days})
    if unbounded and 0 <= change / unbounded <= 1:
        return _scaled(effects, change / unbounded)
    return _joined(effects, {Driver.PRICES if (was or now) == 1 else Driver.DAYS: change - unbounded})


def _reductions(base: _Effects, old: Sequence[Line], new: Sequence[Line]) -> _Effects:
    """A rate takes its part of each effect. A changed rate or monthly amount is a change of prices."""

    def read_off(lines: Sequence[Line]) -> tuple[Decimal, Decimal, set[Decimal], Decimal]:
        taken = of_kind(lines, LineKind.REDUCTION)
        rates = [line for line in taken if read.percents([line])]
        of = _subtotal(lines) if of_kind(lines, LineKind.MINIMUM) else lines_total(of_kind(lines, *_OWN))
        rate = lines_total(rates) / of if of else -sum(read.percents(rates), ZERO) / 100
        return of, rate, read.percents(rates), lines_total(taken) - lines_total(rates)

    (_of, was, old_percents, old_fixed), (of, now, new_percents, new_fixed) = read_off(old), read_off(new)
    repriced = new_fixed - old_fixed + (ZERO if old_percents == new_percents else of * (now - was))
    return _joined(_scaled(base, was), {Driver.PRICES: repriced})
