"""The charge that does not go by usage: 基本料金 or 最低料金."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.japanese import number, price
from kenshin.base.money import ONE, ZERO, cut_to_sen
from kenshin.base.quantities import Size
from kenshin.metering.blocks import Cause, blocked
from kenshin.rating.bill import Line, LineKind
from kenshin.rating.lines import result, worked_line
from kenshin.rating.portions import Tariff
from kenshin.rating.proration import DayShare
from kenshin.terms.commodities import Commodity
from kenshin.terms.plans import BASIC, MINIMUM_CHARGE
from kenshin.terms.rules import StoppedBasic

HALF = Decimal("0.5")


@lru_cache(maxsize=1024)
def basic_lines(tariff: Tariff, no_use: bool, power_factor: int | None) -> tuple[Line, ...]:
    return tuple(_lines(tariff, no_use, power_factor))


def _lines(tariff: Tariff, no_use: bool, power_factor: int | None) -> Iterator[Line]:
    plan, rules, commodity = tariff.plan, tariff.rules, tariff.commodity
    if plan.minimum_charge is not None:
        name, monthly = MINIMUM_CHARGE, plan.minimum_charge
        label = f"{name}（最初の{number(tariff.block_kwh)}{commodity.unit}まで）"
        formula = f"{price(monthly)}円"
    elif (charge := plan.basic_charge(tariff.size)) is not None:
        name, monthly = BASIC, charge
        basis = tariff.table or tariff.size
        label, formula = f"{name}（{basis}）" if basis else name, _basic_formula(tariff, charge)
    else:
        return

    halved = no_use and rules.no_use_halves_basic and name == BASIC and commodity is Commodity.ELECTRICITY
    for share, percent in _by_power_factor(tariff, None if no_use else power_factor):
        factor, step = ONE, ""
        if halved:
            factor, step = HALF, " × 1/2（ご使用なし）"
        elif plan.power_factor:
            factor, step = power_factor_term(percent or power_factor)
        exact = share.of(monthly * factor)
        amount = cut_to_sen(exact)
        working = f"{formula}{step}{share}"
        if working != formula or amount != exact:
            working += result(exact, amount)
        own = tariff.title + label + ("" if share == tariff.active else f"（力率{percent}%）")
        yield Line(
            LineKind.BASIC,
            own + tariff.tag,
            amount,
            working,
            tariff.clause(share),
            *_basic_quantity(share, monthly),
            pricing=replace(tariff.pricing(own, share), halved=halved),
        )

    if tariff.stopped.days:
        label = f"{tariff.title}{name}（供給停止中 {tariff.stopped.days}日）"
        label, pricing, clause = (
            label + tariff.tag,
            tariff.pricing(label, tariff.stopped),
            tariff.stopped_clause,
        )
        if rules.stopped_basic is StoppedBasic.HALF:
            exact = tariff.stopped.of(monthly * HALF)
            pricing = replace(pricing, months=pricing.months * HALF)
            yield worked_line(
                LineKind.BASIC, label, exact, f"{formula} × 1/2{tariff.stopped}", clause, pricing
            )
        else:
            working, pricing = "供給停止中の料金はいただきません", replace(pricing, months=ZERO)
            yield Line(LineKind.BASIC, label, ZERO, working, clause, pricing=pricing)


def _basic_quantity(share: DayShare, monthly: Decimal) -> tuple[Decimal, str, Decimal | None]:
    """A part of a month is counted in days, which have no price of their own."""
    return (Decimal(share.months), "か月", monthly) if share.whole else (Decimal(share.days), "日分", None)


def _by_power_factor(tariff: Tariff, of_month: int | None) -> list[tuple[DayShare, int | None]]:
    """The days of supply, parted where equipment changed the power factor."""
    if of_month is None or not tariff.plan.power_factor:
        return [(tariff.active, of_month)] if tariff.active.days or not tariff.stopped.days else []
    days = Counter[int]()
    for stretch in tariff.stretches:
        if not stretch.stopped:
            days[stretch.power_factor or of_month] += stretch.days
    for first in list(days)[:1]:
        days[first] -= days.total() - tariff.active.days  # a start date that does not count
    return [(replace(tariff.active, days=count), percent) for percent, count in days.items()]


def _basic_formula(tariff: Tariff, monthly: Decimal) -> str:
    plan, size = tariff.plan, tariff.size
    if plan.basic_by_size or plan.basic_per_unit is None or size is None:
        return f"{price(monthly)}円"
    if plan.basic_flat is None:
        return f"{size} × {price(plan.basic_per_unit)}円"
    beyond = Size(max(ZERO, size.amount - plan.basic_flat_up_to), size.unit)
    return f"（{price(plan.basic_flat)}円 + {beyond} × {price(plan.basic_per_unit)}円）"


def power_factor_term(power_factor: int | None) -> tuple[Decimal, str]:
    if power_factor is None:
        raise blocked(Cause.NO_READING, _("The month's power factor is missing. Enter it with the reading."))
    return Decimal(185 - power_factor) / 100, f" ×（1.85 − 力率{power_factor}%）"
