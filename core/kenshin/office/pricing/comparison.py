"""What the past twelve months would have cost on another plan, or under another version of the terms."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import Yen, half_up, total_yen
from kenshin.base.periods import DAY, Month
from kenshin.base.problems import Refused
from kenshin.base.progress import Progress, unwatched, watched
from kenshin.base.quantities import Kwh, Size, total_kwh
from kenshin.metering.measure import Metered
from kenshin.metering.supply import Service
from kenshin.office.pricing.sources import Sources
from kenshin.office.terms.library import terms_of
from kenshin.rating.bill import Bill
from kenshin.rating.rater import Rater
from kenshin.records.customers import Building, Contract
from kenshin.store.book import Book
from kenshin.store.queries import last_billed
from kenshin.store.table import Span
from kenshin.terms.eligibility import nearest_size, offered_sizes
from kenshin.terms.model import Version
from kenshin.terms.plans import Plan, Sizing

MONTHS = 12
_LONG_AGO = date(1900, 1, 1)


class PricedYear(Struct, frozen=True):
    """Some months' bills, or why they cannot be worked out."""

    bills: tuple[Bill, ...] = ()
    obstacle: str = ""

    @property
    def total(self) -> Yen | None:
        return None if self.obstacle else total_yen(bill.amount for bill in self.bills)

    @property
    def usage(self) -> Kwh | None:
        return None if self.obstacle else total_kwh(bill.usage for bill in self.bills)

    def over(self, other: "PricedYear") -> Yen | None:
        return None if self.total is None or other.total is None else Yen(self.total - other.total)


class PlanCost(Struct, frozen=True):
    plan: str
    cost: PricedYear


class PlanComparison(Struct, frozen=True):
    contract: Contract
    actual: PricedYear
    """On the plans that the contract really had."""
    others: tuple[PlanCost, ...]
    """Cheapest first."""


class Revision(Struct, frozen=True):
    terms: str
    before: Version
    after: Version


class Effect(Struct, frozen=True):
    contract: Contract
    before: PricedYear
    after: PricedYear

    @property
    def difference(self) -> Yen | None:
        return self.after.over(self.before)


class _Past(Struct, frozen=True):
    """A contract's billed months, measured once and priced as often as wanted."""

    rater: Rater
    months: list[Metered]

    def cost(self, **changes: object) -> PricedYear:
        """With `changes` made to the contract's `Metering`."""
        rater = replace(self.rater, metering=replace(self.rater.metering, **changes))
        try:
            return PricedYear(tuple(rater.rate(month).bill for month in self.months))
        except Refused as refusal:
            return PricedYear(obstacle=refusal.problems[0].message)


def _past(sources: Sources, contract: Contract, months: Sequence[Month]) -> _Past:
    demands = dict(sources.demands.get(contract.number, {}))
    rater = sources.rater(contract, demands)
    latest, measured = sources.marks.get(contract.number), []
    for month in months:
        if mark := rater.metering.mark_before(month, latest):
            metered = rater.metering.month_after(mark)
            latest, demands[month] = metered.mark, metered.demand
            measured.append(metered)
    return _Past(rater, measured)


def _billed_months(book: Book, numbers: Sequence[str]) -> dict[str, list[Month]]:
    """For each contract, which of the twelve months up to the latest bill of them all were billed."""
    months: dict[str, list[Month]] = defaultdict(list)
    if last := max(last_billed(book, numbers).values(), default=None):
        since = Span(last.plus(1 - MONTHS))
        for number, month in sorted(book.billed.values("contract", "month", contract=numbers, month=since)):
            months[number].append(Month.parse(month))
    return months


def compare_plans(book: Book, number: str) -> PlanComparison:
    contract, months = book.contracts.by_key()[number], _billed_months(book, [number])[number]
    past = _past(Sources(book, [contract], months[0], months[-1]), contract, months) if months else None
    if past is None or not past.months:
        raise Refused(_("Plans can be compared once this contract has an invoice."))
    actual = past.cost()
    if actual.obstacle:
        raise Refused(actual.obstacle)
    latest = actual.bills[-1]
    version = past.rater.metering.terms_in(latest.month).on(latest.period.last_day)

    def cost_on(plan: Plan) -> PricedYear:
        try:
            service = _service_on(plan, version, contract, latest)
        except Refused as refusal:
            return PricedYear(obstacle=str(refusal))
        return past.cost(supply=replace(contract, services=(service,)))

    unchanged = all((bill.plan, bill.size) == (latest.plan, latest.size) for bill in actual.bills)
    others = [
        PlanCost(p.name, cost_on(p)) for p in version.plans if not (unchanged and p.name == latest.plan)
    ]
    others.sort(key=lambda other: (bool(other.cost.obstacle), other.cost.total or 0))
    return PlanComparison(contract, actual, tuple(others))


def _service_on(plan: Plan, version: Version, contract: Contract, latest: Bill) -> Service:
    """The contract as it would be on `plan`."""
    own, current = contract.service_on(latest.period.last_day), version.plan(latest.plan)
    if plan.name == own.plan:
        return replace(own, start=contract.start)
    if current and current.power != plan.power:
        raise Refused(_("Lighting and power plans cannot stand in for each other."))
    if plan.agreed_prices:
        raise Refused(_("Its prices are agreed for each contract."))
    if plan.size_unit is None or plan.sizing is Sizing.DEMAND:
        if plan.size_unit and all(not meter.half_hourly for meter in contract.meters) and not latest.demand:
            raise Refused(_("It is priced by maximum demand, which this meter does not record."))
        return Service(contract.start, plan.name)
    return Service(contract.start, plan.name, _size_on(plan, latest.size))


def _size_on(plan: Plan, size: Size | None) -> Size:
    if size is None:
        raise Refused(_("It needs a contract size, and this contract has none."))
    if nearest := nearest_size(plan, size):
        return nearest
    raise Refused(_("It is offered only at {sizes}.", sizes=offered_sizes(plan)))


def contracts_under(book: Book, building: str | None, revision: Revision) -> list[Contract]:
    """Those that are on its terms when it takes effect, or now if it has. None that has ended by then."""
    buildings, day = book.buildings.by_key(), max(revision.after.effective, book.today())
    return [
        contract
        for contract in book.contracts.by_key().values()
        if building in (None, contract.building)
        and not contract.cooled_off
        and (contract.end is None or contract.end > day)
        and contract.terms_on(buildings[contract.building], day) == revision.terms
    ]


def buildings_under(book: Book, revision: Revision) -> list[Building]:
    codes = {contract.building for contract in contracts_under(book, None, revision)}
    return [building for code, building in book.buildings.by_key().items() if code in codes]


def revision_effects(
    book: Book, building: str, revision: Revision, progress: Progress = unwatched
) -> list[Effect]:
    """For each of the building's contracts under it, its past twelve months wholly under each version."""
    contracts = {c.number: c for c in contracts_under(book, building, revision)}
    billed = _billed_months(book, list(contracts))
    if not billed:
        return []
    every = [month for months in billed.values() for month in months]
    sources = Sources(book, [contracts[number] for number in billed], min(every), max(every))
    terms = terms_of(book, revision.terms)
    # Each gets a date of its own, since `Sources` remembers a month's unit prices by the version's date.
    old, new = (
        replace(terms, versions=(replace(version, effective=_LONG_AGO + DAY * position),))
        for position, version in enumerate((revision.before, revision.after))
    )

    def effects() -> Iterator[Effect]:
        for number, months in watched(billed.items(), progress):
            contract = contracts[number]
            try:
                past = _past(sources, contract, months)
            except Refused as refusal:
                unknown = PricedYear(obstacle=refusal.problems[0].message)
                yield Effect(contract, unknown, unknown)
            else:
                now = replace(contract, services=(replace(contract.services[-1], start=contract.start),))
                yield Effect(contract, *(past.cost(terms=t, later_terms=(), supply=now) for t in (old, new)))

    return list(effects())


def effect_totals(effects: Sequence[Effect]) -> tuple[Yen, Yen]:
    """Before and after, over the contracts that can be priced both ways."""
    both = [effect for effect in effects if effect.difference is not None]
    return total_yen(e.before.total or 0 for e in both), total_yen(e.after.total or 0 for e in both)


def percent_change(before: int | None, after: int | None) -> Decimal | None:
    if not before or after is None:
        return None
    return half_up(Decimal(after - before) * 100 / before, Decimal("0.1"))
