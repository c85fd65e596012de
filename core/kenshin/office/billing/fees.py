"""The fees and monthly lines of an issued invoice, which stand and fall with its bills."""

from collections.abc import Iterable, Sequence

from kenshin.base.money import NO_YEN, Yen
from kenshin.office.pricing.rebilling import Rebilled
from kenshin.rating.bill import Bill, Line, LineKind
from kenshin.receivables.invoice import Invoice
from kenshin.receivables.invoicing import DEBIT_DISCOUNT, fee_lines
from kenshin.records.billing import Extra
from kenshin.store.book import Book


def without(lines: Iterable[Line], extras: Iterable[Extra]) -> list[Line]:
    """`lines`, less the one that each of `extras` became."""
    rest = list(lines)
    for extra in extras:
        own = (line for line in rest if (line.label, int(line.amount)) == (extra.label, extra.amount))
        if line := next(own, None):
            rest.remove(line)
    return rest


def monthly_lines(book: Book, paper: Invoice) -> list[Line]:
    lines = without(paper.lines, book.extras.where(invoice=paper.number))
    return [line for line in lines if line.kind is not LineKind.INTEREST]


def bills_after(paper: Invoice, months: Sequence[Rebilled]) -> list[Bill]:
    new = {(m.old.contract, m.old.month): m.rated.bill if m.rated else None for m in months}
    return [bill for old in paper.bills if (bill := new.get((old.contract, old.month), old))]


def lines_after(book: Book, paper: Invoice, months: Sequence[Rebilled]) -> list[Line]:
    """The invoice's own lines, once `months` are billed as they were worked out."""
    if not _may_change_fees(months):
        return list(paper.lines)
    bills, monthly = bills_after(paper, months), monthly_lines(book, paper)
    gone = {m.old.contract for m in months} - {bill.contract for bill in bills}
    own = book.extras.where(contract=gone, recurring=True)
    version = next((month.rated.version for month in months if month.rated), None)
    lines: list[Line] = []
    for line in paper.lines:
        if line not in monthly:
            lines.append(line)
        elif version and line.label == DEBIT_DISCOUNT:
            lines += fee_lines(version, paper.method, False, True, sum(bill.amount for bill in bills))
        elif bills and not (ended := next((e for e in own if line.label.startswith(e.label)), None)):
            lines.append(line)
        elif bills and ended:
            own.remove(ended)
    return lines


def fee_change(book: Book, number: int, months: Sequence[Rebilled]) -> Yen:
    if not _may_change_fees(months):
        return NO_YEN
    paper = book.invoice_papers.get(number)
    return Yen(
        int(
            sum(line.amount for line in lines_after(book, paper, months)) - sum(x.amount for x in paper.lines)
        )
    )


def _may_change_fees(months: Sequence[Rebilled]) -> bool:
    """A month is void, or so cheap that it caps the debit discount. Otherwise no paper need be read."""
    return any(
        m.rated is None or min(m.old.amount, m.rated.bill.amount) < m.rated.version.fees.debit_discount
        for m in months
    )
