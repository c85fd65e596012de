"""What has changed under a customer's invoices, in the clerk's words."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from decimal import Decimal

from kenshin.base.i18n import _
from kenshin.base.japanese import long_month, number, price, short_date
from kenshin.base.periods import Month
from kenshin.office.billing.corrections import Correction, Difference
from kenshin.rating.bill import Bill
from kenshin.store.book import Book

_MONTHS_NAMED = 3


def causes(book: Book, correction: Correction) -> list[str]:
    """Each is told once, with the months that it touches."""
    months = defaultdict[str, list[Month]](list)
    for touched in correction.touched:
        bills = {(b.contract, b.month): b for b in book.invoice_papers.get(touched.invoice.number).bills}
        for month in touched.months:
            for cause in dict.fromkeys(_of_month(month, bills[month.old.contract, month.old.month])):
                months[cause].append(month.old.month)
        if touched.withdrawn:
            cause = _("Nothing was unpaid when the notice went out, so no fee is owed for it.")
            months[cause].append(touched.invoice.month)
    told = [f"{_named(own)}：{cause}" for cause, own in months.items()]
    return [*told, *(leftover.cause for leftover in correction.leftovers)]


def _named(months: list[Month]) -> str:
    if len(months) > _MONTHS_NAMED:
        return f"{long_month(months[0])}～{long_month(months[-1])}"
    return "、".join(map(long_month, dict.fromkeys(months)))


def _of_month(month: Difference, old: Bill) -> Iterator[str]:
    if month.rated is None:
        yield _("Contract {number} no longer has a period in this month.", number=old.contract)
    else:
        changes = [f"{name} {was} → {now}" for name, was, now in _facts(old, month.rated.bill) if was != now]
        if changes:
            yield from changes
        elif month.bill.difference and month.rated.bill.amount == old.amount:
            yield _("An earlier correction no longer fits.")
        elif month.bill.difference:
            yield _("A charge or a reduction has changed. Compare the workings.")
    if month.share:
        yield _("The share of the common areas has changed.")
    for line in month.line_differences if month.rated else ():
        yield f"{line.corrects.label} {line.working}"


def _facts(old: Bill, new: Bill) -> Iterator[tuple[str, str, str]]:
    """Each one's name, as it was printed, and as it is now."""

    def fact(name: str, spell: Callable[[Bill], str]) -> tuple[str, str, str]:
        return name, spell(old), spell(new)

    yield fact(_("Period of use"), lambda b: f"{short_date(b.period.start)}～{short_date(b.period.last_day)}")
    yield fact(_("Plan and size"), lambda b: f"{b.plan} {b.size or ''}".strip())
    for was, now in zip(old.meters, new.meters, strict=False):
        yield _("Meter number"), was.meter, now.meter
        yield _("Multiplier"), number(was.multiplier), number(now.multiplier)
        yield _("Previous index"), number(was.previous), number(now.previous)
        yield _("Index read"), number(was.current), number(now.current)
    if len(old.meters) != len(new.meters) or not new.meters:
        yield fact(_("Usage"), lambda b: f"{number(b.usage)}{b.commodity.unit}")
    if old.usage == new.usage or old.plan == new.plan:
        before, after = (
            {line.label: line.price for line in b.lines if line.price is not None} for b in (old, new)
        )
        for label in before | after:
            # A tier comes and goes with the usage, which is told already.
            if (label in before and label in after) or old.usage == new.usage:
                yield _("{line}, unit price", line=label), _price(before.get(label)), _price(after.get(label))


def _price(unit: Decimal | None) -> str:
    return _("none") if unit is None else f"{price(unit)}円"
