"""Buildings. A change never reaches back into months that are billed."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.periods import LAST_DAY, Month
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.office.checks import text_problems
from kenshin.office.rechecks import recheck_buildings
from kenshin.office.terms.library import adopt
from kenshin.rating.reductions import Reduction, ReductionKind
from kenshin.records.customers import Building, DatedReduction
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity
from kenshin.terms.eligibility import plan_problems
from kenshin.terms.model import Terms
from kenshin.terms.plans import Plan

_FARTHEST_MOVE_DAYS = 13


def billed_months(book: Book, code: str) -> list[Month]:
    return sorted(Month.parse(row[0]) for row in book.billed.totals("amount", "month", building=code))


def with_reduction(building: Building, reduction: Reduction | None, first: Month | None) -> Building:
    """From billing month `first` on; with none, from the beginning."""
    earlier = [dated for dated in building.reductions if first and (dated.first or "") < first]
    if (earlier[-1].reduction if earlier else None) == reduction:
        return replace(building, reductions=tuple(earlier))
    return replace(building, reductions=(*earlier, DatedReduction(first, reduction)))


def building_problems(book: Book, building: Building, new: bool) -> Iterator[Problem]:
    if new and (old := book.buildings.get(building.code)):
        yield Problem(_("{name} has this code. Choose another.", name=old.name), "code")
    if not building.code:
        yield Problem(_("Enter a building code, such as A1."), "code")
    if not building.name.strip():
        yield Problem(_("Enter the building's name."), "name")
    if building.reading_day is not None and not 1 <= building.reading_day <= LAST_DAY:
        yield Problem(
            _("Enter a reading day from 1 to 31, or leave it empty for calendar months."), "reading_day"
        )
    yield from text_problems(name=building.name, address=building.address)
    for reduction in filter(None, (dated.reduction for dated in building.reductions)):
        for value in (reduction.value, *(entry.value for entry in reduction.by_plan)):
            if value < 0 or (reduction.kind is not ReductionKind.UNIT_AMOUNT and value > 100):
                yield Problem(
                    _("Enter a reduction of 0 or more; a rate can be at most 100%."), "reduction_value"
                )


def _change_problems(
    book: Book, old: Building, new: Building, terms: Terms, billed: bool
) -> Iterator[Problem]:
    if billed and (old.reading_day is None) != (new.reading_day is None):
        message = _(
            "This building has invoices, so it cannot switch to or from calendar months. Add a new building."
        )
        yield Problem(message, "reading_day")
    if old.terms == new.terms:
        return
    if billed or old.terms_moves:
        message = _("This building has invoices under its terms. Move it to other terms from a month on.")
        yield Problem(message, "terms")
        return
    for contract in book.contracts.where(building=old.code, terms=None):
        if contract.commodity is not terms.commodity:
            yield other_commodity(contract.commodity)
            return
        for service in contract.services:
            version = terms.on(max(service.start, contract.first_day))
            for problem in plan_problems(version, service.plan, service.size, service.prices):
                yield Problem(problem.message, "terms", contract.label)


def other_commodity(wanted: Commodity) -> Problem:
    return Problem(
        _("These contracts are for {what}. Choose terms for that.", what=wanted.words.name), "terms"
    )


def save_building(book: Book, building: Building, new: bool = False) -> bool:
    """Returns whether anything changed. With `new`, a code that is in use is refused."""
    with book.transaction():
        refuse_any(building_problems(book, building, new))
        terms = adopt(book, building.terms)
        building = replace(building, terms=terms.id)
        old = book.buildings.get(building.code)
        months = billed_months(book, old.code) if old and old != building else []
        if old:
            refuse_any(_change_problems(book, old, building, terms, bool(months)))
        if old and months and old.reading_day != building.reading_day:
            past = months[0].plus(-1).through(months[-1])
            building = replace(
                building, moved_readings={month: old.schedule.closing(month) for month in past}
            )
        changed = bool(book.buildings.save(building))
        if old and (touched := [month for month in months if _billed_differently(old, building, month)]):
            recheck_buildings(book, {building.code}, touched[0])
    return changed


def _billed_differently(old: Building, new: Building, month: Month) -> bool:
    is_moved = old.schedule.period(month) != new.schedule.period(month)
    return is_moved or old.reduction_in(month) != new.reduction_in(month)


def move_reading_day(book: Book, code: str, month: Month, day: date) -> None:
    """Schedule one month's reading on another day."""
    building = book.buildings.by_key()[code]
    if building.reading_day is None:
        raise Refused(_("This building is billed by calendar month, so it has no reading day to move."))
    usual = month.day(building.reading_day)
    if abs((day - usual).days) > _FARTHEST_MOVE_DAYS:
        message = _("Choose a day within {days} days of {usual}.", days=_FARTHEST_MOVE_DAYS, usual=usual)
        raise Refused(Problem(message, "day"))
    moved = {other: moved_to for other, moved_to in building.moved_readings.items() if other != month}
    save_building(book, replace(building, moved_readings=moved if day == usual else moved | {month: day}))


def remove_building(book: Book, code: str) -> None:
    with book.transaction():
        if book.contracts.count(building=code):
            raise Refused(_("This building has contracts, so it cannot be removed."))
        book.rooms.remove(*book.rooms.where(building=code))
        book.master_bills.remove(*book.master_bills.where(building=code))
        book.common_areas.remove(*book.common_areas.where(building=code))
        book.buildings.remove(book.buildings.by_key()[code])


def first_open_month(book: Book, building: Building) -> Month | None:
    """Where a new reduction would start without touching an invoice or an earlier reduction."""
    billed = [month.plus(1) for month in billed_months(book, building.code)[-1:]]
    return max([*billed, *(dated.first for dated in building.reductions if dated.first)], default=None)


def price_names(terms: Terms) -> dict[str, list[str]]:
    """For each plan, the prices that a reduction can name."""

    def names_in(plan: Plan) -> list[str]:
        names: dict[str, Decimal] = {}
        plan.repriced(names.setdefault)
        return list(names)

    return {plan.name: names_in(plan) for version in terms.versions for plan in version.plans}
