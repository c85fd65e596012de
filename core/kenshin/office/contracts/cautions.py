"""What deserves a second look in a contract, such as the terms' conditions for its plan. It only warns."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise

from kenshin.base.i18n import _
from kenshin.base.japanese import number
from kenshin.base.periods import Month, months_later
from kenshin.base.problems import Problem
from kenshin.metering.schedule import Schedule
from kenshin.office.checks import lost_characters
from kenshin.receivables.parties import PaymentMethod
from kenshin.records.customers import Contract
from kenshin.terms.commodities import Commodity
from kenshin.terms.model import Version
from kenshin.terms.rules import ContractRules

_EXCEL_DIGITS = 15


def cautions(
    contract: Contract, version: Version, schedule: Schedule, in_room: Sequence[Contract]
) -> Iterator[Problem]:
    """`version` governs the contract's latest plan, and `in_room` includes the contract."""
    service, rules, kilo = contract.services[-1], version.contract, _kilo(contract)
    plan, month = version.plan(service.plan), schedule.month_covering(max(service.start, contract.first_day))
    if plan and plan.awaits_prices:
        yield Problem(
            _("The prices of {plan} are not entered. Enter them in the terms.", plan=plan.name), "plan"
        )
    if plan and plan.offered_from and month < plan.offered_from:
        message = _("{plan} is offered from the {month} bill.", plan=plan.name, month=plan.offered_from)
        yield Problem(message, "plan")
    is_limited = contract.method is PaymentMethod.CARD and (
        not rules.card_limit_power_only or (plan and plan.power)
    )
    if is_limited and rules.card_limit_kw and kilo > rules.card_limit_kw:
        message = _("The terms take cards only up to {limit} kW.", limit=number(rules.card_limit_kw))
        yield Problem(message, "method")
    together = sum(_kilo(other) for other in in_room if other.life.overlap(contract.life))
    if rules.combined_limit_kw and kilo < together >= rules.combined_limit_kw:
        message = _(
            "Lighting and power come to {total} kW here; the terms want less than {limit} kW.",
            total=number(together),
            limit=number(rules.combined_limit_kw),
        )
        yield Problem(message, "size")
    yield from _other_meters(contract, in_room)
    yield from _lost_in_excel(contract)
    yield from _lock_in(contract, rules)
    if rules.minimum_term_months and contract.end:
        free_from = months_later(contract.start, rules.minimum_term_months)
        if rules.minimum_term_to_reading:
            free_from = schedule.closing(Month.of(free_from))
        if contract.end < free_from:
            yield Problem(_("The terms' minimum period runs until {day}.", day=free_from), "end")


def _lost_in_excel(contract: Contract) -> Iterator[Problem]:
    """A long number keeps only 15 digits."""
    yield from lost_characters(name=contract.name, kana=contract.kana, address=contract.address)
    for field, text in (("supply_point", contract.supply_point), ("meter", contract.meters[-1].number)):
        digits = text.replace("-", "").lstrip("0")
        if digits.isdecimal() and len(digits) > _EXCEL_DIGITS + 1 and not digits[_EXCEL_DIGITS:].strip("0"):
            message = _(
                "{number} ends in zeros, as when Excel rounds a long number. "
                "Check it against the supplier's bill.",
                number=text,
            )
            yield Problem(message, field)


def _other_meters(contract: Contract, in_room: Sequence[Contract]) -> Iterator[Problem]:
    is_electric = contract.commodity is Commodity.ELECTRICITY
    for other in in_room:
        if other.number == contract.number or not (contract.room and other.life.overlap(contract.life)):
            continue
        if other.commodity is contract.commodity and not is_electric:
            message = _("{other} is in this room too. Check that it has two such meters.", other=other.label)
            yield Problem(message, "room")
        elif is_electric and contract.end and not other.end and other.commodity is not contract.commodity:
            message = _("{other} goes on. If they have moved out, end it too.", other=other.label)
            yield Problem(message, "end")
    if is_electric and contract.room and contract.end is None:
        before = {other.commodity for other in in_room if other.start < contract.start}
        now = {other.commodity for other in in_room if other.life.overlap(contract.life)}
        for commodity in sorted(before - now):
            message = _(
                "Nobody is billed for the {what} of this room. Add it under Buildings and rooms.",
                what=commodity.words.name,
            )
            yield Problem(message, commodity)


def _kilo(contract: Contract) -> Decimal:
    size = contract.services[-1].size
    return size.kilo if size and contract.commodity is Commodity.ELECTRICITY else Decimal(0)


def _lock_in(contract: Contract, rules: ContractRules) -> Iterator[Problem]:
    services = contract.services
    plans = [services[0], *(later for earlier, later in pairwise(services) if earlier.plan != later.plan)]
    if not rules.lock_in_months or len(plans) < 2 or plans[-1] is not services[-1]:
        return
    left, taken = plans[-2:]
    free_from = months_later(left.start, rules.lock_in_months)
    if left.plan in (rules.lock_in_plans or [left.plan]) and taken.start < free_from:
        yield Problem(_("The terms allow the next change of plan from {day}.", day=free_from), "plan")
