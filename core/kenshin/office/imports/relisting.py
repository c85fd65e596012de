"""A resident list shows things as they are now. Importing it again must not rewrite how they began."""

from collections.abc import Iterator

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.periods import DAY
from kenshin.base.problems import Problem
from kenshin.office.contracts.meters import tenures
from kenshin.office.imports.fields import METER, MULTIPLIER, OPENING
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.store.table import Span


def with_history(book: Book, old: Contract, listed: Contract) -> Contract:
    """`listed` has the row's figures in its first plan and meter. Those of a later one are no change."""
    if listed == old:
        return old
    service, meter, first = listed.services[0], listed.meters[0], old.meters[0]
    if any((later.plan, later.size) == (service.plan, service.size) for later in old.services[1:]):
        listed = replace(listed, services=(replace(old.services[0], start=service.start), *old.services[1:]))
    kept = replace(first, installed=meter.installed)
    for at, later in enumerate(old.meters[1:], 1):
        is_named = meter.number == later.number != first.number
        if is_named or (meter.number == first.number and meter.opening == later.opening != first.opening):
            known = replace(later, expires=later.expires if meter.expires == first.expires else meter.expires)
            return replace(listed, meters=(kept, *old.meters[1:at], known, *old.meters[at + 1 :]))
    if (
        meter.number == first.number
        and meter.opening != first.opening
        and book.billed.count(contract=old.number)
    ):
        # The office keeps 前回指針 up to date, and the book has billed up to it already.
        since = book.readings.where(meter=first.number, day=Span(first=old.first_day + DAY))
        if any(reading.dials == meter.opening for reading in since):
            meters = (replace(meter, opening=first.opening), *old.meters[1:])
            return replace(listed, billed_from=old.billed_from, meters=meters)
    return listed


def unused_figures(old: Contract, listed: Contract, kept: Contract) -> Iterator[Problem]:
    """Those of a swapped meter that agree with none of the contract's meters."""
    meter = listed.meters[0]
    if len(old.meters) > 1 and kept.meters[0] != meter:
        for field in (OPENING, MULTIPLIER):
            if all(getattr(own, field.key) != getattr(meter, field.key) for own in old.meters):
                message = _(
                    "The meter was swapped, so this figure is not taken. Correct the swap if it is wrong."
                )
                yield Problem(message, field.key)


def swap_doubts(book: Book, old: Contract, new: Contract) -> Iterator[Problem]:
    was, meter = old.meters[0], new.meters[0]
    is_new = was.number != meter.number and meter.number not in tenures(book)
    if is_new and book.readings.count(meter=was.number, day=Span(old.first_day + DAY, old.end)):
        message = _(
            "The book has meter {old} here, with readings. If it was swapped for {new}, record the swap "
            "first. Going on takes {new} for the right spelling of the same meter.",
            old=was.number,
            new=meter.number,
        )
        yield Problem(message, METER.key)
