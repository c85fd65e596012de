"""Consumption tax by rate. Each invoice's tax is added up as it was printed (積上げ計算)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from enum import StrEnum

from msgspec import Struct

from kenshin.base.japanese import number
from kenshin.base.money import Yen, tax_contained, total_yen
from kenshin.base.periods import Month
from kenshin.documents.report import Cell, Report, ReportTable
from kenshin.office.reports.output import subtitle_of
from kenshin.office.reports.roll_forward import undone_by
from kenshin.office.reports.scope import Scope
from kenshin.office.terms.prices import tax_percent
from kenshin.receivables.entries import Entry, EntryKind, RatePart
from kenshin.records.sales import Sale
from kenshin.store.book import Book
from kenshin.store.tallies import sales_by_day


class TaxHeading(StrEnum):
    SALES = "課税売上"
    DISCOUNTS = "値引き"
    BAD_DEBTS = "貸倒"
    INTEREST = "延滞利息"
    UNTAXED = "その他の対象外"


_GIVEN_UP = {EntryKind.DISCOUNT: TaxHeading.DISCOUNTS, EntryKind.WRITE_OFF: TaxHeading.BAD_DEBTS}


class TaxRow(Struct, frozen=True):
    month: Month | None
    """Empty for the whole period."""
    heading: TaxHeading
    percent: Decimal | None
    amount: Yen
    """With tax. What is given up is negative."""
    tax: Yen

    @property
    def net(self) -> Yen:
        return Yen(self.amount - self.tax)


def sales_of_invoice(book: Book, invoice: int) -> list[Sale]:
    summary = book.invoices.get(invoice)
    assert summary, "the caller has the number from the book"
    return book.sales.where(day=summary.issued_on, invoice=invoice)


def rates_given_up(book: Book, entry: Entry, subject: Entry) -> Sequence[RatePart]:
    """Of a write-off or a discount, or of the reversal of the one that is its `subject`."""
    if entry.rates:
        return entry.rates
    # One of format 1 has the rate of the invoice that it names, or else that of its day.
    first = (subject.follows and book.entries.get(subject.follows)) or subject
    if first.invoice is None:
        return [RatePart(tax_percent(book, first.day), entry.amount)]
    rates = (sale.percent for sale in sales_of_invoice(book, first.invoice))
    return [RatePart(max((percent for percent in rates if percent is not None), default=None), entry.amount)]


def _sale_row(day: date, percent: Decimal | None, is_interest: bool, amount: int, tax: int) -> TaxRow:
    untaxed = TaxHeading.INTEREST if is_interest else TaxHeading.UNTAXED
    return TaxRow(
        Month.of(day), untaxed if percent is None else TaxHeading.SALES, percent, Yen(amount), Yen(tax)
    )


def _parts(book: Book, scope: Scope) -> Iterator[TaxRow]:
    for sale in sales_by_day(book, scope.first_day, scope.last_day, scope.building):
        yield _sale_row(*sale)
    filters = scope.of_customers(book) | {"day": scope.days}
    undoings = book.entries.where(kind=[EntryKind.CANCELLATION, EntryKind.REVERSAL], **filters)
    given_up = [(entry, entry) for entry in book.entries.where(kind=list(_GIVEN_UP), **filters)]
    for entry, subject in [*given_up, *undone_by(book, undoings)]:
        if subject.kind is EntryKind.INVOICE and subject.invoice:
            for each in sales_of_invoice(book, subject.invoice):
                yield _sale_row(entry.day, each.percent, each.is_interest, -each.amount, -each.tax)
        elif heading := _GIVEN_UP.get(subject.kind):
            for part in rates_given_up(book, entry, subject):
                tax = tax_contained(part.amount, part.percent or Decimal(0))
                yield TaxRow(Month.of(entry.day), heading, part.percent, part.amount, tax)


def _added_up(rows: Sequence[TaxRow], monthly: bool) -> list[TaxRow]:
    groups: dict[tuple[Month | None, TaxHeading, Decimal | None], list[TaxRow]] = defaultdict(list)
    for row in rows:
        groups[row.month if monthly else None, row.heading, row.percent].append(row)
    sums = (
        TaxRow(*key, total_yen(row.amount for row in own), total_yen(row.tax for row in own))
        for key, own in groups.items()
    )
    return sorted(
        sums, key=lambda row: (row.month or "", list(TaxHeading).index(row.heading), row.percent or 0)
    )


def tax_by_month(book: Book, scope: Scope) -> list[TaxRow]:
    """A cancellation counts in the month in which it was made."""
    return _added_up(list(_parts(book, scope)), monthly=True)


def tax_by_rate(months: Sequence[TaxRow]) -> list[TaxRow]:
    return _added_up(months, monthly=False)


def tax_report(book: Book, scope: Scope) -> Report:
    months = tax_by_month(book, scope)
    headers = ("区分", "税率", "税込金額", "消費税額", "税抜金額")
    return Report(
        title="消費税の集計",
        subtitle=subtitle_of(book, scope),
        tables=[
            ReportTable(title="税率別", headers=headers, rows=list(map(_cells, tax_by_rate(months)))),
            ReportTable(
                title="月別", headers=("月", *headers), rows=[(row.month, *_cells(row)) for row in months]
            ),
        ],
        notes="金額は円です。請求書に記載した消費税額を、請求日の月に積み上げています。取消は、取り消した日の月で差し引きます。\n"
        "値引きと貸倒は、もとの請求の税率で計算しています。延滞利息など、消費税のかからない分は税率が空欄です。",
    )


def _cells(row: TaxRow) -> Sequence[Cell]:
    rate = None if row.percent is None else f"{number(row.percent)}%"
    return row.heading.value, rate, row.amount, row.tax, row.net
