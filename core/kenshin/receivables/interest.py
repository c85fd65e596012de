"""延滞利息."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction

from msgspec import Struct

from kenshin.base.money import Yen, cut_to_yen, tax_contained
from kenshin.receivables.entries import Claim
from kenshin.terms.rules import InterestBase, InterestRules, RatePeriod

DAYS_A_YEAR = 365


class LatePart(Struct, frozen=True):
    """A payment towards an invoice's charge that bears interest."""

    amount: Yen
    days: int


def interest_base(charge: int, levy: int, tax_percent: Decimal, rules: InterestRules) -> Yen:
    if rules.base is InterestBase.TAX_AFTER_LEVY:
        tax = int(tax_contained(charge - levy, tax_percent))
    else:
        tax = tax_contained(charge, tax_percent) - tax_contained(levy, tax_percent)
    return Yen(max(0, charge - levy - tax))


def late_days(claim: Claim, paid_on: date, contract_end: date | None) -> int:
    """The days that a payment bears interest for; none within the days of grace."""
    if claim.rules.stops_at_contract_end and contract_end and claim.due < contract_end:
        paid_on = min(paid_on, contract_end)
    days = (paid_on - claim.due).days
    return days if days > claim.rules.grace_days else 0


def interest_on(claim: Claim, parts: Sequence[LatePart]) -> Yen:
    daily = Fraction(claim.rules.percent) / 100 / (DAYS_A_YEAR if claim.rules.per is RatePeriod.YEAR else 1)
    return cut_to_yen(
        sum((Fraction(p.amount * p.days, claim.bearing) for p in parts), Fraction()) * claim.base * daily
    )


def interest_working(claim: Claim, parts: Sequence[LatePart]) -> str:
    spans = [
        f"{p.days}日" if p.amount == claim.bearing else f"{p.days}日 × {p.amount:,}/{claim.bearing:,}"
        for p in parts
    ]
    days = spans[0] if len(spans) == 1 else f"（{' + '.join(spans)}）"
    percent = claim.rules.percent
    rate = (
        f"年{percent}% × {days} ÷ {DAYS_A_YEAR}日"
        if claim.rules.per is RatePeriod.YEAR
        else f"日{percent}% × {days}"
    )
    return f"{claim.base:,}円（税・賦課金を除く）× {rate} = {interest_on(claim, parts):,}円（円未満切捨て）"
