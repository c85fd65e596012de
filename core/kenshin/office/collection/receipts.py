"""領収書 for a payment. Each one after the first is marked 再発行."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from pathlib import Path

from kenshin.base.i18n import _
from kenshin.base.money import Yen, total_yen
from kenshin.base.problems import Refused
from kenshin.documents.receipt import Receipt, write_receipts
from kenshin.office.settings import INVOICING, ISSUER
from kenshin.receivables.account import settle
from kenshin.receivables.entries import Channel, Entry, EntryKind
from kenshin.receivables.invoice import TaxTotal
from kenshin.records.collection import IssuedReceipt
from kenshin.store.book import Book


def receipt_for(book: Book, entry_id: int, today: date) -> Receipt:
    entry = book.entries.get(entry_id)
    if entry is None or entry.kind is not EntryKind.PAYMENT or book.entries.count(undoes=entry_id):
        raise Refused(_("A receipt is made for a payment that has not been reversed. Select one."))
    customer = book.contracts.by_key()[entry.customer]
    return Receipt(
        number=f"{entry.id:08}",
        issued_on=today,
        received_on=entry.day,
        issuer=book.settings.get(ISSUER),
        recipient=customer.recipient(book.buildings.by_key()[customer.building]),
        amount=Yen(-entry.amount),
        method=entry.channel or "",
        by_card=entry.channel is Channel.CARD,
        taxes=_by_rate(
            total
            for number in _whole_invoices(book, entry)
            for total in book.invoice_papers.get(number).taxes
        ),
        reissued=book.receipts.get(entry_id) is not None,
        era=book.settings.get(INVOICING).era,
    )


def write_receipt(book: Book, entry_id: int, today: date, path: Path) -> None:
    write_receipts(path, [receipt_for(book, entry_id, today)])


def mark_receipt_issued(book: Book, entry_id: int, today: date) -> None:
    with book.transaction():
        if book.receipts.get(entry_id) is None:
            book.receipts.save(IssuedReceipt(entry_id, today))


def _whole_invoices(book: Book, payment: Entry) -> list[int]:
    """The invoices that it paid, if it paid each in full and nothing else."""
    earlier = [e for e in book.entries.where(customer=payment.customer) if e.id < payment.id]
    numbers, left = [], -int(payment.amount)
    for debt in settle(payment.customer, earlier, None).debts:
        if left <= 0 or debt.invoice is None or debt.unpaid != debt.billed:
            break
        numbers.append(debt.invoice)
        left -= debt.billed
    return [] if left else numbers


def _by_rate(totals: Iterable[TaxTotal]) -> tuple[TaxTotal, ...]:
    rates: dict[Decimal, list[TaxTotal]] = {}
    for total in totals:
        rates.setdefault(total.percent, []).append(total)
    return tuple(
        TaxTotal(percent, total_yen(t.amount for t in same), total_yen(t.tax for t in same))
        for percent, same in rates.items()
    )
