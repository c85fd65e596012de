"""What the terms suggest for a contract: dates and fees that a form offers and the clerk may change."""

from datetime import date

from msgspec.structs import replace

from kenshin.base.money import Yen
from kenshin.base.periods import DAY, Month, months_later
from kenshin.metering.supply import Service
from kenshin.office.extras import NEW
from kenshin.office.terms.library import available_terms
from kenshin.rating.bill import LineKind
from kenshin.records.billing import Extra
from kenshin.records.customers import Building, Contract
from kenshin.store.book import Book
from kenshin.terms.model import Topic, Version
from kenshin.terms.rules import Renewal

_APRIL = 4


def version_for(book: Book, code: str, day: date, own_terms: str | None = None) -> Version:
    """For a contract that would start in a building on `day`."""
    building = book.buildings.by_key()[code]
    return available_terms(book)[own_terms or building.terms_in(building.schedule.month_covering(day))].on(
        day
    )


def next_renewal(contract: Contract, version: Version, today: date) -> date | None:
    """None for a contract that ends first, or under terms that run on without renewals."""
    rule, after = version.contract.renewal, max(today, contract.start)
    if rule is Renewal.NONE:
        return None
    first = date(contract.start.year, _APRIL, 1) if rule is Renewal.APRIL else contract.start
    candidates = (months_later(first, 12 * (year - first.year)) for year in (after.year, after.year + 1))
    day = next(day for day in candidates if day > after)
    return day if day < contract.life.end else None


def next_period_start(building: Building, today: date) -> date:
    """`today` itself if a period starts on it."""
    return building.schedule.closing(building.schedule.month_covering(today - DAY))


def change_day(building: Building, version: Version, today: date) -> date:
    """For a change of plan or size."""
    return next_period_start(building, today) if version.part_month.changes_at_period_start else today


def demand_reduction_day(building: Building, version: Version, today: date) -> date:
    return next_period_start(building, today) if version.usage.demand_floor_from_next_month else today


def refit_splits(version: Version, service: Service) -> tuple[bool, bool]:
    """Whether a change of equipment splits the period's contract power, and its power factor."""
    plan = version.plan(service.plan)
    by_demand = bool(plan and plan.size_unit and service.size is None)
    return (
        by_demand and version.usage.added_equipment_from_its_day,
        bool(plan and plan.power_factor) and version.part_month.power_factor_by_days,
    )


def levy_year(building: Building, today: date) -> tuple[Month, Month]:
    """The first and last billing month of a 賦課金減免 in force `today`: a year from an April reading."""
    schedule = building.schedule
    april = Month.of(date(today.year, _APRIL, 1))
    first = april if building.reading_day is None else april.plus(1)
    if schedule.month_covering(today) < first:
        first = first.plus(-12)
    return first, first.plus(11)


def restoration_fee(book: Book, contract: Contract, version: Version) -> Extra | None:
    """Once for the latest stop. It is owed before that is lifted, so it can be raised ahead."""
    fee = _fee(contract, version, "供給再開手数料", version.fees.restoration, Topic.RESTORATION)
    if fee is None or not contract.stops:
        return None
    source = f"restoration:{len(contract.stops)}"
    return None if book.extras.count(contract=contract.number, source=source) else replace(fee, source=source)


def current_limiter_fee(contract: Contract, version: Version, day: date) -> Extra | None:
    """For work done on `day`. It is free in a new contract's first month."""
    if day < months_later(contract.start, 1):
        return None
    return _fee(
        contract, version, "電流制限器の取替手数料", version.fees.current_limiter, Topic.CURRENT_LIMITER
    )


def _fee(contract: Contract, version: Version, label: str, amount: Yen, topic: Topic) -> Extra | None:
    if not amount:
        return None
    return Extra(
        id=NEW,
        contract=contract.number,
        kind=LineKind.FEE,
        label=label,
        amount=amount,
        clause=version.fee_clause(topic),
        reason="約款に定める手数料",
    )
