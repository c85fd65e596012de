"""Terms made from the few things that an office knows about how it charges."""

from datetime import date
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from kenshin.terms.model import Terms, Version
from kenshin.terms.plans import Plan, Tier
from kenshin.terms.rules import (
    AdjustmentKind,
    DueRule,
    DueRules,
    Fees,
    InterestRules,
    NoticeKind,
    PartMonthRules,
    Stage,
    TaxRules,
    UsageRules,
)
from kenshin.terms.shipped import Area

# An office without supply terms of its own has no clauses to cite, and no right to stop the supply.
_PLAIN = Version(
    date(2020, 1, 1),
    due=DueRules(rule=DueRule.DAY_OF_MONTH),
    stages=(Stage(NoticeKind.REMINDER), Stage(NoticeKind.DEMAND, notice_days=7)),
)


class Additions(Struct, frozen=True):
    """What is charged, or taken off, besides the prices."""

    fees: Fees
    interest: InterestRules
    due: DueRules


def _named(name: str, *versions: Version) -> Terms:
    return Terms(name, name, versions)


def flat_terms(
    price: Decimal, basic: Decimal | None, tax: TaxRules, adjustments: tuple[AdjustmentKind, ...]
) -> Terms:
    plan = Plan("一律", basic_flat=basic, tiers=(Tier(price),))
    rules = PartMonthRules(no_use_halves_basic=False)
    version = replace(_PLAIN, plans=(plan,), tax=tax, adjustments=adjustments, part_month=rules)
    return _named("一律料金", version)  # not by its price, which a revision changes


def regional_terms(area: Area) -> Terms:
    """The utility's prices and formulas, without the rest of the preset that brings them."""
    versions = (
        replace(
            _PLAIN,
            effective=shipped.effective,
            note=shipped.note,
            plans=tuple(replace(plan, clause="") for plan in shipped.plans),
            fuel=shipped.fuel,
            island=shipped.island,
            usage=UsageRules(half_unit_size=True),
        )
        for shipped in area.terms.versions
    )
    return _named(f"{area.utility}の料金表", *versions)


def at_cost_terms() -> Terms:
    return _named("実費按分", replace(_PLAIN, plans=(Plan("実費", at_cost=True),)))


def additions_of(version: Version) -> Additions:
    return Additions(version.fees, version.interest, version.due)


def with_additions(terms: Terms, additions: Additions) -> Terms:
    """Unless they are what its latest version has, every version takes them."""
    if additions == additions_of(terms.versions[-1]):
        return terms
    changes = {"fees": additions.fees, "interest": additions.interest, "due": additions.due}
    return replace(terms, versions=tuple(replace(version, **changes) for version in terms.versions))


def without_charges(terms: Terms) -> Terms:
    """With no fee and no interest, so that none is charged that the clerk has not switched on."""
    versions = (
        replace(v, fees=Fees(), interest=replace(v.interest, percent=Decimal(0))) for v in terms.versions
    )
    return replace(terms, versions=tuple(versions))


def with_relief(terms: Terms, given: bool) -> Terms:
    def changed(version: Version) -> Version:
        if version.uses(AdjustmentKind.RELIEF) is given:
            return version
        kinds = (k for k in AdjustmentKind if (given if k is AdjustmentKind.RELIEF else version.uses(k)))
        return replace(version, adjustments=tuple(kinds))

    return replace(terms, versions=tuple(map(changed, terms.versions)))
