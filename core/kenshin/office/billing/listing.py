"""Issued invoices and extra lines, as lists show them."""

import unicodedata
from collections.abc import Sequence
from datetime import date

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.japanese import long_month
from kenshin.base.money import Yen, total_yen
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused
from kenshin.office.contracts.commodities import commodities_in_use
from kenshin.receivables.entries import Entry, EntryKind
from kenshin.receivables.invoice import invoice_label
from kenshin.records.billing import InvoiceSummary
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.store.queries import cancelled_invoices, last_billed
from kenshin.store.table import Span
from kenshin.terms.commodities import charges_name

MOST_FOUND = 5000
_AS_KATAKANA = {code: code + ord("ア") - ord("あ") for code in range(ord("ぁ"), ord("ゖ") + 1)}


class ListedInvoice(Struct, frozen=True):
    invoice: InvoiceSummary
    customer: Contract
    printed: bool
    cancelled: bool
    replaced_by: int | None

    @property
    def to_print(self) -> bool:
        return not (self.printed or self.cancelled)


class InvoiceSearch(Struct, frozen=True):
    """By date, amount and customer, as 電子帳簿保存法 asks. An empty condition leaves that side open."""

    first_day: date | None = None
    last_day: date | None = None
    least: Yen | None = None
    most: Yen | None = None
    customer: str = ""
    """Part of a customer's number, or of the name of the present holder or a former one."""


def month_invoices(book: Book, month: Month, building: str | None = None) -> list[ListedInvoice]:
    return _listed(book, book.invoices.where(month=month, **({"building": building} if building else {})))


def checked_search(search: InvoiceSearch) -> InvoiceSearch:
    if search.first_day and search.last_day and search.last_day < search.first_day:
        raise Refused(Problem(_("The range ends before it begins. Correct one of its ends."), "last_day"))
    if search.least is not None and search.most is not None and search.most < search.least:
        raise Refused(Problem(_("The range ends before it begins. Correct one of its ends."), "most"))
    return search


def search_invoices(book: Book, search: InvoiceSearch) -> list[ListedInvoice]:
    """Across all months and buildings: the latest `MOST_FOUND`, newest first."""
    filters: dict[str, object] = {
        "issued_on": Span(search.first_day, search.last_day),
        "total": Span(search.least, search.most),
    }
    if wanted := _folded(search.customer):
        contracts = book.contracts.by_key().values()
        filters["customer"] = [c.number for c in contracts if _answers_to(c, wanted)]
    return _listed(book, book.invoices.latest(MOST_FOUND, **filters))


def _answers_to(contract: Contract, wanted: str) -> bool:
    former = "|".join(f"{holder.name}|{holder.kana}" for holder in contract.former_holders)
    return wanted in _folded(f"{contract.number}|{contract.name}|{contract.kana}|{former}")


def _folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().replace(" ", "").translate(_AS_KATAKANA)


def _listed(book: Book, invoices: Sequence[InvoiceSummary]) -> list[ListedInvoice]:
    if not invoices:
        return []
    numbers = [invoice.number for invoice in invoices]
    printed = {number for (number,) in book.printings.values("invoice", invoice=numbers)}
    cancelled, contracts = cancelled_invoices(book), book.contracts.by_key()
    corrected = {invoice.customer for invoice in invoices if invoice.number in cancelled}
    successors = dict(book.invoices.values("replaces", "number", customer=corrected))
    return [
        ListedInvoice(
            i, contracts[i.customer], i.number in printed, i.number in cancelled, successors.get(i.number)
        )
        for i in invoices
    ]


def total_in_force(listed: Sequence[ListedInvoice]) -> Yen:
    return total_yen(each.invoice.total for each in listed if not each.cancelled)


def cancellation_of(book: Book, invoice: InvoiceSummary) -> Entry | None:
    entries = book.entries.where(customer=invoice.customer, invoice=invoice.number)
    return next((entry for entry in entries if entry.kind is EntryKind.CANCELLATION), None)


def paper_title(book: Book, numbers: Sequence[int]) -> str:
    """It names the PDF of these invoices."""
    months = {month for (month,) in book.invoices.values("month", number=numbers)}
    parts = [f"{charges_name(commodities_in_use(book))}請求書"]
    if len(months) == 1:
        parts.append(f"{long_month(Month.parse(months.pop()))}分")
    if len(numbers) == 1:
        parts.append(f"No.{invoice_label(numbers[0])}")
    return " ".join(parts)


def last_billed_month(book: Book, contract: str) -> Month | None:
    return last_billed(book, [contract]).get(contract)
