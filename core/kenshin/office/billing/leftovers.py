"""Differences that belong to no billed month. They stay until the clerk decides."""

from collections.abc import Callable, Iterator, Mapping
from datetime import date

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.japanese import long_month
from kenshin.base.money import Yen
from kenshin.base.periods import Month
from kenshin.office.billing.invoices import invoices_in_force
from kenshin.office.extras import NEW
from kenshin.office.monthly_lines import fees_and_monthly_lines
from kenshin.office.rechecks import months_with_issued_shares
from kenshin.office.shared_meters.shares import Shares
from kenshin.rating.bill import LineKind
from kenshin.receivables.entries import Entry
from kenshin.receivables.restating import given_up, taking_back
from kenshin.records.billing import Extra
from kenshin.records.corrections import Forgiven, Waived
from kenshin.store.book import Book


class Leftover(Struct, frozen=True):
    customer: str
    cause: str
    difference: Yen
    given_up: int | None = None
    """The write-off or the discount that is too large by the difference."""
    lines: tuple[Extra, ...] = ()
    """Or the lines that put it right."""
    forgiven: tuple[Forgiven, ...] = ()
    """What leaving it puts on record, where it would otherwise be found again."""

    def entries(self, history: list[Entry], day: date, reason: str) -> Iterator[Entry]:
        return taking_back(
            history, {self.given_up: self.difference} if self.given_up else {}, None, day, reason
        )


def shares_without_a_bill(
    book: Book, noted: Mapping[str, Month], shares_of: Callable[[str, Month], Shares | None]
) -> Iterator[Leftover]:
    """The changed shares of months in which a contract was not read, or had already left."""
    every, billed = book.contracts.by_key(), set[tuple[object, ...]]()
    if issued := months_with_issued_shares(book, noted):
        billed.update(book.billed.values("contract", "month", month={month for _number, month in issued}))
    for number, month in sorted(issued.keys() - billed):
        shares = shares_of(every[number].building, month)
        if share := shares and shares.outdated.get(number):
            percent = book.invoice_papers.get(issued[number, month]).tax_percent
            waiver = share.reckoning.waiver
            yield Leftover(
                every[number].billed_to,
                f"{long_month(month)}：" + _("The share of the common areas has changed."),
                share.reckoning.difference.amount,
                lines=tuple(share.lines_beyond(share.saved, percent)),
                forgiven=(
                    Forgiven(id=NEW, contract=number, month=month, subject=Waived.SHARE, waiver=waiver),
                ),
            )


def leftovers_of(book: Book, customer: str) -> Iterator[Leftover]:
    """What a correction of the first release left wrong."""
    for each in given_up(book.entries.where(customer=customer)):
        if each.debt is None:
            cause = _(
                "What was given up on {day} has become a prepayment, though it was never paid.",
                day=each.entry.day,
            )
            yield Leftover(customer, cause, each.amount, each.entry.id)
    for invoice in invoices_in_force(book, customer=customer):
        if invoice.plan and not book.billed.count(month=invoice.month, invoice=invoice.number):
            paper = book.invoice_papers.get(invoice.number)
            lines = tuple(
                Extra(
                    id=NEW,
                    contract=customer,
                    kind=LineKind.CORRECTION,
                    label=f"{line.label}の取消（{long_month(paper.month)}分）",
                    amount=Yen(-int(line.amount)),
                    tax_class=line.tax_class,
                    tax_percent=paper.tax_percent,
                    reason="請求のない月の手数料など",
                )
                for line in fees_and_monthly_lines(book, paper)
            )
            if difference := sum(line.amount for line in lines):
                cause = _("The charge for {month} was returned, but its fees were not.", month=paper.month)
                yield Leftover(customer, cause, Yen(difference), lines=lines)
