"""Why is it higher than last month?"""

from pathlib import Path

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.documents import variance as slip
from kenshin.office.billing.invoices import invoices_in_force
from kenshin.office.letters.head import letterhead
from kenshin.receivables.invoice import Invoice
from kenshin.receivables.variance import Variance, variance
from kenshin.store.book import Book


def billed_months(book: Book, customer: str) -> list[Month]:
    """Those with an invoice in force to that customer, latest first."""
    return sorted({each.month for each in invoices_in_force(book, customer=customer)}, reverse=True)


def compare_months(book: Book, customer: str, earlier: Month, later: Month) -> Variance:
    """Of the invoices as they were issued."""

    def papers(month: Month) -> list[Invoice]:
        if found := invoices_in_force(book, customer=customer, month=month):
            return [book.invoice_papers.get(each.number) for each in found]
        raise Refused(_("No invoice is issued for {month}. Issue them first.", month=month))

    return variance(papers(earlier), papers(later))


def write_variance(book: Book, found: Variance, path: Path) -> None:
    """To the customer's present name and address."""
    customer = book.contracts.by_key()[found.after[0].recipient.number]
    recipient = customer.recipient(book.buildings.by_key()[customer.building])
    slip.write_variance(path, letterhead(book), recipient, found)
