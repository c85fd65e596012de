"""The fees and monthly lines of an issued invoice, which stand and fall with its bills."""

from collections.abc import Sequence

from kenshin.base.money import NO_YEN, Yen
from kenshin.office.monthly_lines import StandingLines, fees_and_monthly_lines
from kenshin.office.pricing.rebilling import Rebilled
from kenshin.rating.bill import Bill, Line
from kenshin.receivables.invoice import Invoice
from kenshin.receivables.invoicing import DEBIT_DISCOUNT, fee_lines
from kenshin.store.book import Book


def bills_after(paper: Invoice, months: Sequence[Rebilled]) -> list[Bill]:
    new = {(m.old.contract, m.old.month): m.rated.bill if m.rated else None for m in months}
    return [bill for old in paper.bills if (bill := new.get((old.contract, old.month), old))]


def lines_after(book: Book, paper: Invoice, months: Sequence[Rebilled]) -> list[Line]:
    """The invoice's own lines, once `months` are billed as they were worked out."""
    if not _may_change_fees(months):
        return list(paper.lines)
    bills, monthly = bills_after(paper, months), fees_and_monthly_lines(book, paper)
    void = [month.old for month in months if month.rated is None]
    standing = StandingLines(book, {row.contract for row in void})
    ended = [line for row in void for line in standing.own_lines(row, monthly)] if bills else monthly
    version = next((month.rated.version for month in months if month.rated), None)
    lines: list[Line] = []
    for line in paper.lines:
        if line in ended:
            ended.remove(line)
        elif version and line.label == DEBIT_DISCOUNT and line in monthly:
            lines += fee_lines(version, paper.method, False, True, sum(bill.amount for bill in bills))
        else:
            lines.append(line)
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
