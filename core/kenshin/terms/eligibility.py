"""Whether a contract fits its plan, and sizes worked out from a breaker."""

from collections.abc import Iterator
from decimal import Decimal
from enum import StrEnum
from math import ceil

from kenshin.base.i18n import _
from kenshin.base.money import half_up
from kenshin.base.problems import Problem
from kenshin.base.quantities import Size, SizeUnit
from kenshin.terms.model import Version
from kenshin.terms.plans import BASIC, Plan, Sizing

HALF_UNIT = Decimal("0.5")


class Wiring(StrEnum):
    SINGLE_100 = "単相2線式100V"
    SINGLE_200 = "単相2線式200V"
    SINGLE_THREE_WIRE = "単相3線式100/200V"
    THREE_PHASE = "三相3線式200V"


def size_from_breaker(amperes: Decimal, wiring: Wiring, unit: SizeUnit, version: Version) -> Size:
    kilo = amperes * (100 if wiring is Wiring.SINGLE_100 else 200) / 1000
    if wiring is Wiring.THREE_PHASE:
        kilo *= Decimal("1.732")
    if version.usage.half_unit_size and unit is SizeUnit.KW and kilo <= HALF_UNIT:
        return Size(HALF_UNIT, unit)
    return Size(half_up(kilo), unit)


def plan_problems(
    version: Version, name: str, size: Size | None, prices: dict[str, Decimal]
) -> list[Problem]:
    """Why a contract cannot be on this plan, at this size, with these prices of its own."""
    plan = version.plan(name)
    if plan is None:
        names = "、".join(plan.name for plan in version.plans)
        message = _("These terms have no plan “{plan}”. Choose one of: {names}.", plan=name, names=names)
        return [Problem(message, "plan")]
    problems = [Problem(message, "size") for message in _size_faults(plan, size)]
    if plan.agreed_prices and (missing := [n for n in (BASIC, *plan.energy_names) if n not in prices]):
        message = _(
            "{plan} is priced per contract. Enter the unit price of: {names}.",
            plan=name,
            names="、".join(missing),
        )
        problems.append(Problem(message, "prices"))
    return problems


def _size_faults(plan: Plan, size: Size | None) -> Iterator[str]:
    if plan.size_unit is None or plan.sizing is Sizing.DEMAND:
        if size is not None:
            yield _("{plan} has no agreed size. Leave the contract size empty.", plan=plan.name)
    elif size is None:
        if plan.sizing is Sizing.AGREED:
            yield _("{plan} needs a contract size: {sizes}.", plan=plan.name, sizes=offered_sizes(plan))
    elif size.unit is not plan.size_unit or not _offers(plan, size.amount):
        yield _(
            "{plan} is not offered at {size}. Choose from: {sizes}.",
            plan=plan.name,
            size=size,
            sizes=offered_sizes(plan),
        )


def _offers(plan: Plan, amount: Decimal) -> bool:
    if plan.basic_by_size:
        return any(listed.size == amount for listed in plan.basic_by_size)
    whole = amount > 0 and (amount == int(amount) or amount == HALF_UNIT)
    return whole and (plan.min_size or 0) <= amount <= (plan.max_size or amount)


def offered_sizes(plan: Plan) -> str:
    unit = plan.size_unit
    if unit is None:
        return ""
    if plan.basic_by_size:
        return "、".join(str(Size(listed.size, unit)) for listed in plan.basic_by_size)
    largest = Size(plan.max_size, unit) if plan.max_size else ""
    return f"{Size(plan.min_size or Decimal(1), unit)}～{largest}"


def nearest_size(plan: Plan, size: Size) -> Size | None:
    """The smallest size on offer that carries as much as `size`."""
    if plan.size_unit is None:
        return None
    needed = size.kilo * (10 if plan.size_unit is SizeUnit.AMPERE else 1)
    listed = [each.size for each in plan.basic_by_size]
    offers = listed or [needed, Decimal(ceil(needed)), plan.min_size or needed]
    fitting = [amount for amount in offers if amount >= needed and _offers(plan, amount)]
    return Size(min(fitting), plan.size_unit) if fitting else None
