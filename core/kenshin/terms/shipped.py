"""Where the shipped prices come from.

A book keeps no such label. It is found by comparing with the presets, so an edited price cannot wear it.
"""

from collections.abc import Iterator
from datetime import date
from enum import StrEnum
from functools import cache

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.codec import from_plain
from kenshin.terms.files import preset_documents, presets
from kenshin.terms.model import Version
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
