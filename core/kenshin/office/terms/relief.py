"""Taking part in the government's relief, from a billing month on."""

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.periods import Month
from kenshin.office.rechecks import recheck_buildings
from kenshin.office.settings import INVOICING, Invoicing, ReliefSwitch
from kenshin.office.terms.library import all_terms, terms_in_use
from kenshin.office.terms.prices import national_table, relief_month
from kenshin.store.book import Book
from kenshin.terms.commodities import Commodity
from kenshin.terms.rules import AdjustmentKind


class ReliefReach(Struct, frozen=True):
    """Whom the office's choice bears on."""

    passed_over: list[str]
    """The names of electricity terms in use that have no relief."""
    reads_on_first: bool


def relief_reach(book: Book, month: Month) -> ReliefReach:
    in_use = (all_terms(book)[id_] for id_ in sorted(terms_in_use(book, month)))
    return ReliefReach(
        [
            terms.name
            for terms in in_use
            if terms.commodity is Commodity.ELECTRICITY
            and not terms.on(month.day(1)).charges(AdjustmentKind.RELIEF)
        ],
        any(building.reading_day == 1 for building in book.buildings.by_key().values()),
    )


def switch_relief(book: Book, on: bool, first: Month | None, later_on_first: bool | None = None) -> None:
    """From the `first` billing month, or from the beginning. It takes the place of any later switch."""
    old = book.settings.get(INVOICING)
    new = replace(old, takes_relief=on, relief_switches=())
    if first:
        new = replace(old, relief_switches=tuple(s for s in old.relief_switches if s.first < first))
        if new.takes_relief_in(first) != on:
            new = replace(new, relief_switches=(*new.relief_switches, ReliefSwitch(first, on)))
    if later_on_first is not None:
        new = replace(new, relief_later_on_first=later_on_first)
    with book.transaction():
        book.settings.save(INVOICING, new)
        buildings = book.buildings.by_key().values()
        for day in {building.reading_day for building in buildings}:
            if month := _first_difference(book, old, new, day):
                recheck_buildings(book, {b.code for b in buildings if b.reading_day == day}, month)


def _first_difference(book: Book, old: Invoicing, new: Invoicing, reading_day: int | None) -> Month | None:
    """The first billing month that gets other relief."""
    table = national_table(book)

    def units(choices: Invoicing, month: Month) -> tuple[object, object]:
        row = table.get(relief_month(choices, month, reading_day)) if choices.takes_relief_in(month) else None
        return (row.relief_low, row.relief_high) if row else (None, None)

    months = min(table).through(max(table).plus(1))
    return next((month for month in months if units(old, month) != units(new, month)), None)
