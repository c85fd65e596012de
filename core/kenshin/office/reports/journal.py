"""The ledger as journal entries for the office's accounting product."""

from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.files import write_bytes
from kenshin.base.japanese import long_month
from kenshin.base.money import Yen, tax_contained
from kenshin.base.problems import refuse_any
from kenshin.base.progress import Progress, unwatched, watched
from kenshin.formats.journals import (
    JournalSettings,
    Posting,
    PostingKind,
    Product,
    account_problems,
    write_journal,
)
from kenshin.office.reports.roll_forward import undone_by
from kenshin.office.reports.sale_parts import SaleParts
from kenshin.office.reports.scope import Scope
from kenshin.office.reports.tax import rates_given_up, sales_of_invoice
from kenshin.receivables.entries import GIVING_UP, Channel, Entry, EntryKind
from kenshin.receivables.invoice import invoice_label
from kenshin.records.sales import Sale
from kenshin.store.book import Book
from kenshin.store.settings import Setting


class JournalChoices(Struct, frozen=True):
    product: Product = Product.YAYOI
    settings: JournalSettings = JournalSettings()


JOURNAL = Setting("journal", JournalChoices())

_KINDS = {
    EntryKind.PAYMENT: PostingKind.RECEIPT,
    EntryKind.REFUND: PostingKind.REFUND,
    EntryKind.WRITE_OFF: PostingKind.WRITE_OFF,
    EntryKind.DISCOUNT: PostingKind.DISCOUNT,
    EntryKind.DEPOSIT: PostingKind.DEPOSIT_IN,
    EntryKind.DEPOSIT_INTEREST: PostingKind.DEPOSIT_INTEREST,
    EntryKind.DEPOSIT_RETURN: PostingKind.DEPOSIT_OUT,
    EntryKind.SET_OFF: PostingKind.DEPOSIT_APPLIED,
}
"""An opening balance is in the accounts already, and waived interest never was."""


def save_journal_choices(book: Book, choices: JournalChoices) -> None:
    refuse_any(account_problems(choices.settings.accounts))
    with book.transaction():
        book.settings.save(JOURNAL, choices)


def export_journal(book: Book, scope: Scope, path: Path, progress: Progress = unwatched) -> None:
    choices = book.settings.get(JOURNAL)
    write_bytes(path, write_journal(choices.product, postings(book, scope, progress), choices.settings))


def postings(book: Book, scope: Scope, progress: Progress = unwatched) -> Iterator[Posting]:
    for month in watched(scope.months, progress):
        days = Scope(month, month).days
        entries = book.entries.where(kind=list(EntryKind), day=days, **scope.of_customers(book))
        undone = {entry.id: subject for entry, subject in undone_by(book, [e for e in entries if e.undoes])}
        sales: dict[int | None, list[Sale]] = {}
        for sale in book.sales.where(day=days):
            sales.setdefault(sale.invoice, []).append(sale)
        subjects = (undone.get(entry.id, entry) for entry in entries)
        invoices = {each.invoice for each in subjects if each.kind is EntryKind.INVOICE and each.invoice}
        parts = SaleParts(book, invoices, book.settings.get(JOURNAL).settings.accounts)
        for entry in entries:
            subject = undone.get(entry.id, entry)
            if subject.kind is EntryKind.INVOICE and subject.invoice:
                own = sales.get(subject.invoice) or sales_of_invoice(book, subject.invoice)
                for sale in own:
                    yield from parts.of(_of_sale(book, entry, subject, sale), sale, own)
            elif subject.kind in GIVING_UP:
                yield from _of_giving_up(book, entry, subject)
            elif subject.kind in _KINDS:
                yield _of_money(book, entry, subject)


def _of_sale(book: Book, entry: Entry, raised: Entry, sale: Sale) -> Posting:
    month = f"{long_month(raised.claim.month)}分 " if raised.claim else ""
    untaxed = PostingKind.INTEREST if sale.is_interest else PostingKind.OTHER_INCOME
    posting = Posting(
        entry.day,
        untaxed if sale.percent is None else PostingKind.SALE,
        sale.amount,
        book.contracts.by_key()[entry.customer].label,
        f"{month}No.{invoice_label(sale.invoice)}",
        sale.percent,
        sale.tax,
    )
    if not entry.undoes:
        return posting
    if posting.kind is PostingKind.SALE:
        return replace(posting, kind=PostingKind.CANCELLATION)
    return replace(posting, amount=Yen(-sale.amount))


def _of_giving_up(book: Book, entry: Entry, subject: Entry) -> Iterator[Posting]:
    who = book.contracts.by_key()[entry.customer].label
    for part in rates_given_up(book, entry, subject):
        tax = tax_contained(-part.amount, part.percent or Decimal(0))
        yield Posting(entry.day, _KINDS[subject.kind], Yen(-part.amount), who, "", part.percent, tax)


def _of_money(book: Book, entry: Entry, subject: Entry) -> Posting:
    kind = _KINDS[subject.kind]
    if kind is PostingKind.RECEIPT and subject.channel is Channel.CARD:
        kind = PostingKind.CARD_RECEIPT
    amount = abs(subject.amount or subject.held) * (-1 if entry.undoes else 1)
    return Posting(
        entry.day,
        kind,
        Yen(amount),
        book.contracts.by_key()[entry.customer].label,
        subject.channel or "",
        in_cash=subject.channel is Channel.CASH,
    )
