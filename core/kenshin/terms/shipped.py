"""The presets by what they are for, and where their prices come from.

A book keeps no label of origin. It is found by comparing with the presets, so an edited price cannot wear it.
"""

from collections.abc import Iterator
from datetime import date
from enum import StrEnum
from functools import cache

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.codec import from_plain
from kenshin.terms.commodities import Commodity
from kenshin.terms.files import preset_documents, presets
from kenshin.terms.model import Terms, Version
from kenshin.terms.plans import Plan, Section


class Confirmation(StrEnum):
    BILL = "bill"
    """It reproduces a bill that the supplier published."""
    TABLE = "table"
    """Copied from a price table, with no bill to check it against."""
    INFERRED = "inferred"
    SAMPLE = "sample"


class PriceSource(Section, frozen=True):
    confirmed: Confirmation
    as_of: date | None = None
    remark: str = ""


class Area(Struct, frozen=True):
    """A regional utility, with the preset that holds its price table."""

    number: int
    """From north to south."""
    utility: str
    terms: Terms


@cache
def areas() -> list[Area]:
    regional = (each for each in preset_documents() if "area" in each)
    found = (Area(**each["area"], terms=presets()[each["id"]]) for each in regional)
    return sorted(found, key=lambda area: area.number)


def retail_presets() -> list[Terms]:
    """Whole supply terms for electricity, for a retailer to start from."""
    return [
        terms
        for terms in sorted(presets().values(), key=lambda terms: any(terms is a.terms for a in areas()))
        if terms.commodity is Commodity.ELECTRICITY and terms.versions[-1].has_monthly_prices
    ]


class _Vouched(Struct, frozen=True):
    version: Version
    sources: dict[str, PriceSource]
    """By the name of a plan, or by `fuel` or `island`."""


@cache
def _shipped() -> list[_Vouched]:
    return [
        _Vouched(version, from_plain(written.get("sources", {}), dict[str, PriceSource]))
        for document in preset_documents()
        for version, written in zip(presets()[document["id"]].versions, document["versions"], strict=True)
    ]


def _alike(version: Version) -> Iterator[_Vouched]:
    """The same figures mean another price from another day, or with tax added."""
    for each in _shipped():
        if (each.version.effective, each.version.tax.prices) == (version.effective, version.tax.prices):
            yield each


def plan_source(version: Version, plan: Plan) -> PriceSource | None:
    """None unless the plan is still as a preset has it."""
    for each in _alike(version):
        if (shipped := each.version.plan(plan.name)) and replace(shipped, clause=plan.clause) == plan:
            return each.sources.get(plan.name)
    return None


def formula_source(version: Version, key: str) -> PriceSource | None:
    """Of the `fuel` or the `island` formula, while it and the fuel formula are as a preset has them."""
    for each in _alike(version):
        if each.version.fuel == version.fuel and getattr(each.version, key) == getattr(version, key):
            return each.sources.get(key)
    return None


def has_shipped_prices(version: Version) -> bool:
    """Whether it has prices that a preset vouches for, and none that the office has edited."""
    priced = [plan for plan in version.plans if not plan.awaits_prices]
    return bool(priced) and all(plan_source(version, plan) for plan in priced)


def without_outdated_note(old: Version, new: Version) -> Version:
    """A preset's note says whose prices these are, which an edit makes untrue."""
    edited = (
        plan_source(old, plan) and (now := new.plan(plan.name)) and not plan_source(new, now)
        for plan in old.plans
    )
    return replace(new, note="") if new.note == old.note and any(edited) else new
