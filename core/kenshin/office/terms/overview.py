"""The book's terms as lists: their versions, and a version's prices."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from enum import StrEnum

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.japanese import number
from kenshin.office.terms.editing import buildings_on
from kenshin.office.terms.library import all_terms, versions_in_force
from kenshin.records.billing import StoredVersion
from kenshin.store.book import Book
from kenshin.terms.commodities import CommodityWords
from kenshin.terms.model import Terms, Version
from kenshin.terms.plans import (
    BASIC,
    MINIMUM_CHARGE,
    MINIMUM_MONTHLY,
    SEWER,
    SEWER_BASIC,
    Plan,
    Tier,
    summer_name,
    table_name,
    tier_name,
)
from kenshin.terms.shipped import PriceSource, plan_source

_Prices = Iterator[tuple[str, Decimal | None]]


class VersionStanding(StrEnum):
    PAST = "past"
    CURRENT = "current"
    FUTURE = "future"


class VersionRow(Struct, frozen=True):
    terms: Terms
    stored: StoredVersion
    standing: VersionStanding
    buildings: tuple[str, ...]
    earlier: Version | None
    """The version that it revises."""


class ListedPrice(Struct, frozen=True):
    plan: str
    name: str
    price: Decimal | None
    """Empty where the terms do not fix it."""
    source: PriceSource | None
    """Empty unless it is as shipped."""


def version_rows(book: Book, today: date) -> list[VersionRow]:
    """Each set's newest version first."""
    rows = []
    for terms in all_terms(book).values():
        buildings = tuple(building.name for building in buildings_on(book, terms.id))
        current = terms.on(today).effective
        for position, stored in reversed(list(enumerate(versions_in_force(book, terms.id)))):
            day = stored.version.effective
            standing = (
                VersionStanding.FUTURE
                if day > today
                else VersionStanding.CURRENT
                if day == current
                else VersionStanding.PAST
            )
            rows.append(
                VersionRow(
                    terms, stored, standing, buildings, terms.versions[position - 1] if position else None
                )
            )
    return rows


def listed_prices(version: Version) -> list[ListedPrice]:
    listed = []
    for plan in version.plans:
        source = plan_source(version, plan)
        prices = [*_fixed_prices(plan, version.commodity.unit), *_usage_prices(plan, version.commodity.words)]
        listed += [ListedPrice(plan.name, name, price, source) for name, price in prices]
    return listed


def _fixed_prices(plan: Plan, usage_unit: str) -> _Prices:
    unit = plan.size_unit or ""
    for listed in plan.basic_by_size:
        yield f"{BASIC} {number(listed.size)}{unit}", listed.price
    if plan.basic_flat is not None:
        yield (
            BASIC + (f" ～{number(plan.basic_flat_up_to)}{unit}" if plan.basic_flat_up_to else ""),
            plan.basic_flat,
        )
    if plan.basic_per_unit is not None or plan.agreed_prices:
        yield f"{BASIC} /{unit}", None if plan.agreed_prices else plan.basic_per_unit
    if plan.minimum_charge is not None:
        yield f"{MINIMUM_CHARGE} ～{number(plan.minimum_kwh)}{usage_unit}", plan.minimum_charge
    if plan.minimum_monthly is not None:
        yield MINIMUM_MONTHLY, plan.minimum_monthly


def _usage_prices(plan: Plan, words: CommodityWords) -> _Prices:
    per_size = f"/{plan.size_unit}" if plan.tiers_per_kw else ""

    def limit(up_to: Decimal | None) -> str:
        return "" if up_to is None else f" ～{number(up_to)}{words.unit}{per_size}"

    def scale(tiers: Sequence[Tier], title: str = "") -> _Prices:
        for position, tier in enumerate(tiers):
            step = tier_name(position, len(tiers)) if len(tiers) > 1 else "" if title else words.usage_charge
            name = f"{title} {step}".strip()
            yield name + limit(tier.up_to), None if plan.agreed_prices else tier.price
            if tier.summer_price is not None and not plan.agreed_prices:
                yield summer_name(name) + limit(tier.up_to), tier.summer_price

    if plan.awaits_prices:
        yield _("Prices not entered yet"), None
    if plan.at_cost:
        yield _("Energy at cost"), None
    yield from scale(plan.tiers)
    for group in plan.tiers_by_size:
        yield from scale(group.tiers, f"{number(group.from_size)}{plan.size_unit}～")
    for band in plan.bands:
        yield from scale(band.scale, band.name) if band.scale else [(band.name, None)]
    for position, table in enumerate(plan.tables):
        name = table_name(position) + limit(table.up_to)
        yield from ((f"{name} {BASIC}", table.basic), (f"{name} {words.usage_charge}", table.price))
    if plan.sewer:
        if plan.sewer.basic is not None:
            yield SEWER_BASIC, plan.sewer.basic
        yield from scale(plan.sewer.tiers, SEWER)
