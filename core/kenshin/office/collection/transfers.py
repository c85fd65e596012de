"""Deciding on transfers: posting them, setting them aside, and undoing either."""

from collections.abc import Collection, Sequence
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import Yen
from kenshin.base.problems import Problem, Refused
from kenshin.office.collection.pending import WAITING
from kenshin.office.collection.waiting import (
    cancelled_by,
    own_names,
    source_of,
    transfer_behind,
    waiting_transfers,
)
from kenshin.office.ledger.payments import payment_entry, record_payment, reverse
from kenshin.office.ledger.posting import post
from kenshin.receivables.entries import Channel, EntryKind
from kenshin.receivables.matching import fold_name
from kenshin.records.collection import BankTransfer, PayerName, TransferState
from kenshin.records.customers import Contract
from kenshin.store.book import Book

SET_ASIDE = (TransferState.NOT_OURS, TransferState.REPEAT)

_DECIDED_SHOWN = 1000


class TransferShare(Struct, frozen=True):
    customer: str
    amount: Yen


def post_certain(book: Book, ids: Collection[int]) -> list[BankTransfer]:
    """Those of `ids` that are still certain."""
    with book.transaction():
        certain = [
            (waiting.transfer, waiting.candidates[0].number)
            for waiting in waiting_transfers(book)
            if waiting.certain and waiting.transfer.id in ids
        ]
        entries = [
            payment_entry(book, customer, t.day, t.amount, Channel.TRANSFER, t.payer, source=source_of(t))
            for t, customer in certain
        ]
        post(book, entries)
        posted = [replace(t, state=TransferState.POSTED, customers=(customer,)) for t, customer in certain]
        book.transfers.put(posted)
    return posted


def assign_transfer(
    book: Book,
    transfer_id: int,
    shares: Sequence[TransferShare],
    *,
    discount_rest: bool = False,
    excused: bool = False,
    remember: bool = False,
) -> None:
    """Post it to one customer, or split it among several. With `remember`, its name is learned."""
    with book.transaction():
        transfer = _waiting(book, transfer_id)
        if transfer.cancellation:
            raise Refused(_("This line takes a transfer back, so it cannot be posted as a payment."))
        if (total := sum(share.amount for share in shares)) != transfer.amount:
            message = _(
                "The parts add up to {total:,} yen, but {amount:,} yen arrived. Correct the amounts.",
                total=total,
                amount=transfer.amount,
            )
            raise Refused(Problem(message, "shares"))
        day, payer, source = transfer.day, transfer.payer, source_of(transfer)
        entries = [
            record_payment(
                book, s.customer, day, s.amount, Channel.TRANSFER, payer, excused, discount_rest, source
            )
            for s in shares
        ]
        customers = tuple(dict.fromkeys(entry.customer for entry in entries))
        book.transfers.save(replace(transfer, state=TransferState.POSTED, customers=customers))
        if remember:
            strangers = [number for number in customers if is_new_name(book, number, payer)]
            book.payer_names.save(*(PayerName(number, payer, transfer.id) for number in strangers))


def is_new_name(book: Book, customer: str, payer: str) -> bool:
    others = (other.name for other in book.payer_names.where(customer=customer))
    known = {fold_name(name).letters for name in (*own_names(book.contracts.by_key()[customer]), *others)}
    return fold_name(payer).letters not in {"", *known}


def set_aside(book: Book, ids: Collection[int], state: TransferState) -> None:
    """As not the office's money, or as a repeat."""
    assert state in SET_ASIDE
    with book.transaction():
        book.transfers.save(*(replace(_waiting(book, id_), state=state) for id_ in ids))


def take_up_again(book: Book, transfer_id: int) -> None:
    """Return a transfer that was set aside to the waiting list."""
    with book.transaction():
        for transfer in book.transfers.where(id=transfer_id, state=SET_ASIDE):
            book.transfers.save(replace(transfer, state=TransferState.RETURNED))


def accept_cancellation(book: Book, transfer_id: int) -> None:
    """Strike out the transfer that the bank took back, and reverse it if it was posted."""
    with book.transaction():
        cancellation = _waiting(book, transfer_id)
        original = cancelled_by(book, cancellation) if cancellation.cancellation else None
        if original is None:
            raise Refused(
                _(
                    "No transfer of this name and amount is in the book. "
                    "Read the earlier statement, or mark this line as not ours."
                )
            )
        _unpost(book, original, cancellation.day, "銀行による振込の取消")
        book.transfers.save(
            *(replace(t, state=TransferState.CANCELLED, customers=()) for t in (original, cancellation))
        )


def return_transfer(book: Book, transfer_id: int, day: date, reason: str) -> None:
    """Reverse all that it has posted, forget the name that it taught, and let it wait again."""
    with book.transaction():
        for transfer in book.transfers.where(id=transfer_id, state=TransferState.POSTED):
            _unpost(book, transfer, day, reason)
            book.payer_names.remove(*book.payer_names.where(transfer=transfer.id))
            book.transfers.save(replace(transfer, state=TransferState.RETURNED, customers=()))


def reverse_entry(book: Book, entry_id: int, day: date, reason: str) -> None:
    """Reverse any entry. A payment from a statement takes its whole transfer back to the waiting list."""
    with book.transaction():
        reverse(book, entry_id, day, reason)
        entry = book.entries.get(entry_id)
        if entry and entry.kind is EntryKind.PAYMENT and (transfer := transfer_behind(book, entry.source)):
            return_transfer(book, transfer.id, day, reason)


def _unpost(book: Book, transfer: BankTransfer, day: date, reason: str) -> None:
    for entry in book.entries.where(customer=transfer.customers, source=source_of(transfer)):
        if not book.entries.count(undoes=entry.id):
            reverse(book, entry.id, day, reason)


def _waiting(book: Book, transfer_id: int) -> BankTransfer:
    for transfer in book.transfers.where(id=transfer_id, state=WAITING):
        return transfer
    raise Refused(_("This transfer is dealt with already."))


class Decided(Struct, frozen=True):
    transfer: BankTransfer
    customers: tuple[Contract, ...]


def decided_transfers(book: Book) -> list[Decided]:
    """The latest ones, last first."""
    contracts = book.contracts.by_key()
    latest = book.transfers.latest(_DECIDED_SHOWN, state=set(TransferState) - set(WAITING))
    return [Decided(transfer, tuple(contracts[n] for n in transfer.customers)) for transfer in latest]


def remembered_names(book: Book) -> list[tuple[PayerName, Contract]]:
    contracts = book.contracts.by_key()
    return [(name, contracts[name.customer]) for name in book.payer_names.where()]


def forget_name(book: Book, name: PayerName) -> None:
    with book.transaction():
        book.payer_names.remove(name)
