"""Drafting, issuing and printing invoices."""

from collections.abc import Collection
from datetime import date
from os import PathLike
from pathlib import Path

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import Refused
from kenshin.office.billing.drafts import Draft, draft_month
from kenshin.office.billing.invoices import (
    month_to_print,
    write_drafts,
    write_each_invoice,
    write_invoices,
)
from kenshin.office.billing.issuing import issue_month
from kenshin.office.billing.listing import (
    MOST_FOUND,
    InvoiceSearch,
    ListedInvoice,
    cancellation_of,
    checked_search,
    last_billed_month,
    month_invoices,
    paper_title,
    search_invoices,
    total_in_force,
)
from kenshin.office.billing.review import (
    Review,
    cautions,
    contract_at_fault,
    first_drafts,
    is_supplement,
    issue_reviewed,
    override_of,
    review_month,
    set_due_dates,
    waivable_fees,
)
from kenshin.office.books import not_a_book
from kenshin.office.contracts.directory import customer_number
from kenshin.office.door.part import Part, task
from kenshin.office.extras import NEW, remove_override, save_override
from kenshin.receivables.invoice import Invoice

__all__ = [
    "MOST_FOUND",
    "NEW",
    "Draft",
    "InvoiceSearch",
    "ListedInvoice",
    "Review",
    "checked_search",
    "is_supplement",
    "total_in_force",
]


class BillingTasks(Part):
    write_invoices = task(write_invoices)
    write_each_invoice = task(write_each_invoice)
    write_drafts = task(write_drafts)
    month_invoices = task(month_invoices)
    search_invoices = task(search_invoices)
    cancellation_of = task(cancellation_of)
    paper_title = task(paper_title)
    last_billed_month = task(last_billed_month)
    review_month = task(review_month)
    first_drafts = task(first_drafts)
    contract_at_fault = task(contract_at_fault)
    cautions = task(cautions)
    issue_reviewed = task(issue_reviewed)
    override_of = task(override_of)
    waivable_fees = task(waivable_fees)
    set_due_dates = task(set_due_dates)
    save_override = task(save_override)
    remove_override = task(remove_override)

    def invoice(self, number: int) -> Invoice:
        """All that its paper prints."""
        return self._book.invoice_papers.get(number)

    def drafts(self, month: str, on: date | None = None, customers: Collection[str] = ()) -> list[Draft]:
        """The invoices that a month still needs, as they would be if dated `on`. Nothing is written."""
        return draft_month(
            self._book, _month(month), on or self._book.today(), numbers=self._chosen(customers)
        )

    def issue(self, month: str, on: date | None = None, customers: Collection[str] = ()) -> list[Draft]:
        """Issue the drafts that are ready. Returns them, with those that are blocked."""
        day = on or self._book.today()
        return issue_month(self._book, _month(month), day, numbers=self._chosen(customers)).drafts

    def write_pdf(self, month: str, path: str | PathLike[str]) -> None:
        self.write_invoices(month_to_print(self._book, _month(month)), not_a_book(Path(path)))

    def _chosen(self, customers: Collection[str]) -> list[str] | None:
        """One number is taken whole: digit by digit, "12" would bill the customers 1 and 2."""
        numbers = [customers] if isinstance(customers, str) else customers
        return [customer_number(self._book, typed) for typed in numbers] or None


def _month(text: str) -> Month:
    try:
        return Month.parse(text)
    except ValueError:
        raise Refused(_("“{text}” is no month. Write it as 2026-11.", text=text)) from None
