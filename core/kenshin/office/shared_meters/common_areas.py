"""Setting what a building's common areas are, and who bears them."""

from collections.abc import Iterator

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, refuse_any
from kenshin.office.rechecks import recheck_buildings
from kenshin.records.customers import Contract
from kenshin.records.shared_meters import CommonAreas, Split
from kenshin.store.book import Book
from kenshin.store.table import Span


def common_areas_in(book: Book, building: str, month: Month) -> CommonAreas | None:
    dated = reversed(book.common_areas.by_key().values())
    return next((areas for areas in dated if areas.building == building and areas.first <= month), None)


def current_contracts(book: Book, building: str) -> list[Contract]:
    """Those that can meter a common area, or stand for the association or an owner."""
    return [c for c in book.contracts.by_key().values() if c.building == building and c.end is None]


def last_closed_month(book: Book, building: str) -> Month | None:
    """The latest month whose regular invoices have begun to go out. A final invoice closes none."""
    staying = [contract.number for contract in current_contracts(book, building)]
    months = book.billed.totals("amount", "month", contract=staying)
    return max((Month.parse(row[0]) for row in months), default=None)


def _problems(book: Book, areas: CommonAreas) -> Iterator[Problem]:
    contracts = book.contracts.by_key()
    for field, numbers in (
        ("contracts", areas.contracts),
        ("association", filter(None, [areas.association])),
    ):
        if any(n not in contracts or contracts[n].building != areas.building for n in numbers):
            yield Problem(_("Choose a contract of this building."), field)
    if len(set(areas.contracts)) < len(areas.contracts):
        yield Problem(_("A contract is listed twice. Remove one of the rows."), "contracts")
    if areas.split is Split.NONE and areas.remainder and areas.association is None:
        yield Problem(_("Choose who is billed for the rest of the master meter."), "association")
    if areas.split is not Split.NONE and not (areas.contracts or areas.remainder):
        message = _("There is nothing to share. Add a contract, or include the rest of the master meter.")
        yield Problem(message, "contracts")
    closed = last_closed_month(book, areas.building)
    if closed and areas.first <= closed and not book.common_areas.get(areas.building, areas.first):
        message = _("Invoices are issued up to {month}. Choose a later month.", month=closed)
        if wrong := common_areas_in(book, areas.building, areas.first):
            message += _(" To correct the setting that they used, choose {month}.", month=wrong.first)
        yield Problem(message, "first")


def save_common_areas(book: Book, areas: CommonAreas) -> None:
    """It replaces whatever was set for its first month or a later one, or corrects one that is billed."""
    with book.transaction():
        refuse_any(_problems(book, areas))
        closed = last_closed_month(book, areas.building)
        if closed and areas.first <= closed:
            recheck_buildings(book, {areas.building}, areas.first)
        else:
            later = book.common_areas.where(building=areas.building, first=Span(areas.first.plus(1)))
            book.common_areas.remove(*later)
        book.common_areas.save(areas)
