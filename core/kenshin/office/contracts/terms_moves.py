"""Moving a building, or its water or gas, to other terms from a billing month on."""

from collections import Counter
from collections.abc import Iterator, Mapping

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, refuse_any
from kenshin.base.quantities import Size
from kenshin.metering.supply import Service
from kenshin.office.contracts.buildings import other_commodity
from kenshin.office.contracts.saving import store_contracts
from kenshin.office.rechecks import recheck
from kenshin.office.terms.library import adopt, terms_of
from kenshin.records.customers import Building, Contract, TermsMove
from kenshin.store.book import Book
from kenshin.terms.eligibility import nearest_size, plan_problems
from kenshin.terms.model import Version

_MOST_NAMED = 10


class Move(Struct, frozen=True, kw_only=True):
    building: str
    old: str
    """The terms that are left. Every contract of the building that is on them moves."""
    new: str
    first: Month
    plans: Mapping[str, str] = {}
    """The new plan for each old one. One that is not named keeps its name, or takes the only one there is."""
    sizes: Mapping[str, Size] = {}
    """By the old plan: for contracts whose own size the new plan does not offer, or that have none."""


def first_unbilled_month(book: Book, code: str) -> Month:
    """After the building's last regular invoices. A final invoice closes no month."""
    staying = [contract.number for contract in book.contracts.where(building=code, end=None)]
    months = [Month.parse(row[0]) for row in book.billed.totals("amount", "month", contract=staying)]
    schedule = book.buildings.by_key()[code].schedule
    return max(months).plus(1) if months else schedule.month_covering(book.today())


def _movers(book: Book, building: Building, old: str, first: Month) -> list[Contract]:
    start = building.schedule.period(first).start
    contracts = book.contracts.where(building=building.code)
    return [c for c in contracts if c.life.end > start and c.terms_in(building, first) == old]


def plans_to_carry(book: Book, code: str, old: str, first: Month) -> dict[str, int]:
    """The plans in use under `old` from that month on, with how many contracts have each."""
    building = book.buildings.by_key()[code]
    plans = (
        {service.plan for service in _from_month(contract, building, first)[1]}
        for contract in _movers(book, building, old, first)
    )
    return dict(Counter(plan for own in plans for plan in sorted(own)))


def successor(version: Version, plan: str) -> str | None:
    """The plan that plainly takes over."""
    if version.plan(plan):
        return plan
    return version.plans[0].name if len(version.plans) == 1 else None


def _from_month(contract: Contract, building: Building, first: Month) -> tuple[list[Service], list[Service]]:
    """Its services before that month, and those from then on, the first of which opens the month."""
    start = building.schedule.period(first).start
    if contract.first_day >= start:
        return [], list(contract.services)
    before = [service for service in contract.services if service.start < start]
    opening = replace(contract.service_on(start), start=start, month=first)
    return before, [opening, *(service for service in contract.services if service.start > start)]


def _carried(service: Service, version: Version, move: Move) -> Service:
    """A size stays where the new plan has one. Nothing is rounded to a size that she did not agree."""
    name = move.plans.get(service.plan) or successor(version, service.plan) or service.plan
    plan = version.plan(name)
    if plan is None:
        return replace(service, plan=name)
    size = service.size if plan.size_unit else None
    if (
        size
        and size.unit is not plan.size_unit
        and (same := nearest_size(plan, size))
        and same.kilo == size.kilo
    ):
        size = same
    prices = service.prices if plan.agreed_prices else {}
    if plan_problems(version, name, size, prices):
        size = move.sizes.get(service.plan, size)
    return replace(service, plan=name, size=size, prices=prices)


def _moved(moves: tuple[TermsMove, ...], move: Move) -> tuple[TermsMove, ...]:
    return (*(each for each in moves if each.first < move.first), TermsMove(move.first, move.new))


def move_to_terms(book: Book, move: Move) -> None:
    """Months from `first` on that are billed already are listed for correction."""
    with book.transaction():
        building, terms = book.buildings.by_key()[move.building], adopt(book, move.new)
        move = replace(move, new=terms.id)
        movers = _movers(book, building, move.old, move.first)
        refuse_any(_move_problems(book, building, move, movers))
        moved, problems = [], []
        for contract in movers:
            before, after = _from_month(contract, building, move.first)
            last_day = building.schedule.period(move.first).last_day
            versions = [terms.on(max(service.start, last_day)) for service in after]
            after = [_carried(service, v, move) for service, v in zip(after, versions, strict=True)]
            problems += [
                Problem(problem.message, "plans", contract.label)
                for service, version in zip(after, versions, strict=True)
                for problem in plan_problems(version, service.plan, service.size, service.prices)
            ]
            moves = _moved(contract.terms_moves, move) if contract.terms else ()
            moved.append(replace(contract, services=(*before, *after), terms_moves=moves))
        refuse_any(problems[:_MOST_NAMED])
        if building.terms_in(move.first) == move.old:
            book.buildings.save(replace(building, terms_moves=_moved(building.terms_moves, move)))
        store_contracts(book, moved)
        recheck(book, {contract.number: move.first for contract in movers})


def _move_problems(book: Book, building: Building, move: Move, movers: list[Contract]) -> Iterator[Problem]:
    old, new = terms_of(book, move.old), terms_of(book, move.new)
    if old.id == new.id:
        yield Problem(_("These are the terms in force. Choose others."), "terms")
    elif old.commodity is not new.commodity:
        yield other_commodity(old.commodity)
    if not movers and building.terms_in(move.first) != move.old:
        yield Problem(
            _("Nothing here is on “{terms}” in that month. Check the month.", terms=old.name), "first"
        )
    histories = [contract.terms_history(building)[1] for contract in movers]
    if later := [each.first for moves in histories for each in moves if each.first > move.first]:
        yield Problem(_("A move from {month} is on record. Take that back first.", month=max(later)), "first")


def latest_move(book: Book, code: str) -> TermsMove | None:
    moves = [*book.buildings.by_key()[code].terms_moves]
    moves += (move for contract in book.contracts.where(building=code) for move in contract.terms_moves)
    return max(moves, key=lambda move: move.first, default=None)


def take_back_move(book: Book, code: str) -> None:
    """The building's latest. Each contract goes on with the plan that it had before."""
    with book.transaction():
        building, move = book.buildings.by_key()[code], latest_move(book, code)
        if move is None:
            return
        restored = replace(building, terms_moves=tuple(m for m in building.terms_moves if m != move))
        contracts = [c for c in book.contracts.where(building=code) if move in c.terms_history(building)[1]]
        back = [
            replace(
                contract,
                services=tuple(s for s in contract.services if s.month != move.first),
                terms_moves=tuple(m for m in contract.terms_moves if m != move),
            )
            for contract in contracts
        ]
        book.buildings.save(restored)
        store_contracts(book, back)
        recheck(book, {contract.number: move.first for contract in back})
