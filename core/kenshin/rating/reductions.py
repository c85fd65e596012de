"""What a building or a contract takes off the list prices."""

from decimal import Decimal
from enum import StrEnum
from functools import lru_cache

from msgspec import Struct

from kenshin.base.money import ZERO, five_down_six_up
from kenshin.base.periods import Month
from kenshin.terms.plans import FIXED_PRICES, Plan


class ReductionKind(StrEnum):
    TOTAL_RATE = "総額率"
    UNIT_RATE = "単価率"
    UNIT_AMOUNT = "単価額"


class PlanValue(Struct, frozen=True, omit_defaults=True):
    """A rate or an amount for one plan, or for one of its prices."""

    plan: str
    value: Decimal
    price: str = ""


class Reduction(Struct, frozen=True, omit_defaults=True):
    """削減方式. A value is a percentage, or for 単価額 yen."""

    kind: ReductionKind
    value: Decimal
    by_plan: tuple[PlanValue, ...] = ()

    def value_for(self, plan: str, price: str = "") -> Decimal:
        own = {entry.price: entry.value for entry in self.by_plan if entry.plan == plan}
        if price in own:
            return own[price]
        if self.kind is ReductionKind.UNIT_AMOUNT and price in FIXED_PRICES:
            return ZERO
        return own.get("", self.value)


@lru_cache(maxsize=512)
def reduced_plan(plan: Plan, reduction: Reduction) -> Plan:
    def reduced(name: str, price: Decimal) -> Decimal:
        value = reduction.value_for(plan.name, name)
        if reduction.kind is ReductionKind.UNIT_RATE:
            return five_down_six_up(price * (100 - value) / 100)
        return max(ZERO, price - value)

    return plan if reduction.kind is ReductionKind.TOTAL_RATE else plan.repriced(reduced)


class AllowanceKind(StrEnum):
    ADJUSTMENT = "調整割"
    ADDED_VALUE = "付加価値割"
    LEVY = "賦課金減免"


class Allowance(Struct, frozen=True, omit_defaults=True):
    """One contract's own reduction for a span of billing months: a percentage, or yen a month."""

    kind: AllowanceKind
    first: Month
    last: Month | None = None
    percent: Decimal | None = None
    amount: Decimal | None = None

    def covers(self, month: Month) -> bool:
        return self.first <= month <= (self.last or month)
