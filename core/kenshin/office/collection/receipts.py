"""領収書 for a payment. Each one after the first is marked 再発行."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path

from kenshin.base.i18n import _
from kenshin.base.japanese import long_month, yen
from kenshin.base.money import Yen, total_yen
from kenshin.base.problems import Refused
from kenshin.documents.receipt import Receipt, write_receipts
from kenshin.office.contracts.commodities import charges_of
from kenshin.office.settings import INVOICING, ISSUER, pictures
from kenshin.receivables.account import Debt, settle
from kenshin.receivables.entries import Channel, Entry, EntryKind
from kenshin.receivables.invoice import TaxTotal
from kenshin.records.collection import IssuedReceipt
from kenshin.store.book import Book


def receipt_for(book: Book, entry_id: int, today: date) -> Receipt:
    entry = book.entries.get(entry_id)
    if entry is None or entry.kind is not EntryKind.PAYMENT or book.entries.count(undoes=entry_id):
        raise Refused(_("A receipt is made for a payment that has not been reversed. Select one."))
    customer = book.contracts.by_key()[entry.customer]
    building = book.buildings.by_key()[customer.building]
    parts, era = list(_parts(book, entry)), book.settings.get(INVOICING).era
    return Receipt(
        number=f"{entry.id:08}",
        issued_on=today,
        received_on=entry.day,
        issuer=book.settings.get(ISSUER),
        recipient=customer.recipient(building),
        place=customer.place(building),
        settles=tuple(_describe(debt, amount, era) for debt, amount in parts),
        purpose=charges_of(book, customer),
        amount=Yen(-entry.amount),
        method=entry.channel or "",
        by_card=entry.channel is Channel.CARD,
        taxes=_by_rate(
            total for number in _whole_invoices(parts) for total in book.invoice_papers.get(number).taxes
        ),
        reissued=book.receipts.get(entry_id) is not None,
        era=era,
    )


def write_receipts_of(book: Book, entry_ids: Sequence[int], today: date, path: Path) -> None:
    write_receipts(path, [receipt_for(book, entry_id, today) for entry_id in entry_ids], pictures(book))


def mark_receipts_issued(book: Book, entry_ids: Sequence[int], today: date) -> None:
    with book.transaction():
        for entry_id in entry_ids:
            if book.receipts.get(entry_id) is None:
                book.receipts.save(IssuedReceipt(entry_id, today))


def _parts(book: Book, payment: Entry) -> Iterator[tuple[Debt | None, int]]:
    """Each debt that it went to, with the amount, and then what was left over, with no debt."""
    earlier = [e for e in book.entries.where(customer=payment.customer) if e.id < payment.id]
    left = -int(payment.amount)
    for debt in settle(payment.customer, earlier, None).debts:
        if amount := min(left, debt.unpaid):
            yield debt, amount
            left -= amount
    if left:
        yield None, left


def _whole_invoices(parts: Sequence[tuple[Debt | None, int]]) -> list[int]:
    """The invoices that it paid, if it paid each in full and nothing else."""
    numbers = [debt.invoice for debt, amount in parts if debt and debt.invoice and amount == debt.billed]
    return numbers if len(numbers) == len(parts) else []


def _describe(debt: Debt | None, amount: int, era: bool) -> str:
    if debt is None:
        return f"前受金 {yen(amount)}"
    what = f"{long_month(debt.month, era)}分" if debt.month else "繰越残高など"
    share = "" if amount == debt.billed else "の残り" if amount == debt.unpaid else "の一部"
    return f"{what}{share} {yen(amount)}"


def _by_rate(totals: Iterable[TaxTotal]) -> tuple[TaxTotal, ...]:
    rates: dict[Decimal, list[TaxTotal]] = {}
    for total in totals:
        rates.setdefault(total.percent, []).append(total)
    return tuple(
        TaxTotal(percent, total_yen(t.amount for t in same), total_yen(t.tax for t in same))
        for percent, same in rates.items()
    )
