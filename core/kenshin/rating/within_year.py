"""The surcharge for ending or shrinking a contract within a year of setting or raising its size."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.japanese import long_period, number, price, yen
from kenshin.base.money import ZERO, Yen, cut_to_sen
from kenshin.base.periods import DAY, Period, months_later
from kenshin.base.problems import Problem, Refused
from kenshin.base.quantities import Size, SizeUnit
from kenshin.metering.supply import Service, Supply
from kenshin.rating.bill import Line
from kenshin.rating.penalties import not_in_terms, penalty_line
from kenshin.terms.model import Topic, Version


class SurrenderedSize(Struct, frozen=True):
    """For some days, the `part` of the size that is now given up too early."""

    period: Period
    size: Size
    part: Decimal


class Surcharged(Struct, frozen=True):
    """What a month's charge, without the levy, has of a size that is given up."""

    period: Period
    amount: Fraction
    working: str


def _kilo(service: Service) -> Decimal:
    return service.size.kilo if service.size else ZERO


def given_up(supply: Supply, version: Version, day: date, remaining: Decimal) -> list[SurrenderedSize]:
    """On `day` the size falls to `remaining` kVA or kW, which is 0 if the contract ends."""
    if version.penalties.within_year_percent is None:
        raise not_in_terms()
    size = supply.service_on(day - DAY).size
    if size is None or size.unit is SizeUnit.AMPERE:
        raise Refused(_("This applies only to a contract whose size is agreed in kVA or kW."))
    if not 0 <= remaining < size.amount:
        raise Refused(Problem(_("Enter a size below the present {size}.", size=size), "remaining"))
    if found := list(_given_up(supply, version, day, remaining)):
        return found
    raise Refused(_("The size was not set or raised within the year before that day, so nothing is due."))


def _given_up(supply: Supply, version: Version, day: date, remaining: Decimal) -> Iterator[SurrenderedSize]:
    services = [service for service in supply.services if service.start < day]
    recent = [service for service in services if day < months_later(service.start, 12)]
    held = [_kilo(service) for service in services]
    first = len(services) - len(recent)
    lowest = held[first - 1] if first else ZERO
    ends = [*(service.start for service in recent[1:]), day]
    for at, (service, end) in enumerate(zip(recent, ends, strict=False), first):
        lowest = min(lowest, held[at])
        # What a later change gave up was settled then.
        kept = min(held[at:])
        floor = remaining if version.penalties.within_year_whole_charge else max(remaining, lowest)
        if service.size and service.size.unit is not SizeUnit.AMPERE and kept > max(lowest, floor):
            yield SurrenderedSize(Period(service.start, end), service.size, kept - floor)


def surcharged(spans: Sequence[SurrenderedSize], period: Period, charge: Yen) -> Iterator[Surcharged]:
    """A month's charge is shared by days, then by size."""
    for span in spans:
        if days := span.period.overlap(period):
            amount = (
                charge * Fraction(days.days, period.days) * Fraction(span.part) / Fraction(span.size.amount)
            )
            working = yen(charge)
            if days != period:
                working += f" × {days.days}日 ÷ {period.days}日"
            if span.part != span.size.amount:
                working += f" × {Size(span.part, span.size.unit)} ÷ {span.size}"
            yield Surcharged(days, amount, working)


def in_sen(amount: Fraction) -> Decimal:
    return cut_to_sen(Decimal(amount.numerator) / amount.denominator)


def within_year(version: Version, power: bool, parts: Sequence[Surcharged]) -> Line:
    """`power` is for a plan for 動力."""
    rules = version.penalties
    percent = rules.within_year_percent or ZERO
    if power and rules.within_year_power_percent is not None:
        percent = rules.within_year_power_percent
    if not parts:
        raise Refused(_("No month of that span can be priced yet. Enter its readings first."))
    base = sum((part.amount for part in parts), Fraction())
    span = Period(parts[0].period.start, parts[-1].period.end)
    formula = f"{long_period(span)}の該当料金 {price(in_sen(base))}円 × {number(percent)}%"
    exact = base * Fraction(percent) / 100
    return penalty_line(
        "1年未満の廃止・減少にともなう精算額", exact, formula, version.clause(Topic.WITHIN_YEAR)
    )
