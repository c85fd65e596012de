"""The book's terms as lists: their versions, and a version's prices."""

from collections.abc import Iterator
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
from kenshin.terms.model import Terms, Version
from kenshin.terms.plans import BASIC, MINIMUM_CHARGE, MINIMUM_MONTHLY, Band, Plan, Tier, summer_name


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
    return [
        ListedPrice(plan.name, name, price)
        for plan in version.plans
        for name, price in (*_fixed_prices(plan), *_energy_prices(plan))
    ]


def _fixed_prices(plan: Plan) -> Iterator[tuple[str, Decimal | None]]:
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
        yield f"{MINIMUM_CHARGE} ～{number(plan.minimum_kwh)}kWh", plan.minimum_charge
    if plan.minimum_monthly is not None:
        yield MINIMUM_MONTHLY, plan.minimum_monthly


def _energy_prices(plan: Plan) -> Iterator[tuple[str, Decimal | None]]:
    if plan.at_cost:
        yield _("Energy at cost"), None
    parts: tuple[Tier | Band, ...] = (*plan.tiers, *plan.bands)
    for name, part in zip(plan.energy_names, parts, strict=True):
        limit = ""
        if isinstance(part, Tier) and part.up_to is not None:
            limit = f" ～{number(part.up_to)}kWh{f'/{plan.size_unit}' if plan.tiers_per_kw else ''}"
        yield name + limit, None if plan.agreed_prices else part.price
        if part.summer_price is not None and not plan.agreed_prices:
            yield summer_name(name) + limit, part.summer_price
