"""Who posted to the ledger, and when: a line in the change log for each kind of entry in a posting."""

from collections import defaultdict
from collections.abc import Sequence

from kenshin.receivables.entries import Entry, EntryKind
from kenshin.store.book import Book

_CREDITS = (
    EntryKind.CANCELLATION,
    EntryKind.PAYMENT,
    EntryKind.WRITE_OFF,
    EntryKind.DISCOUNT,
    EntryKind.DEPOSIT_RETURN,
    EntryKind.SET_OFF,
)


def _amount(entry: Entry) -> int:
    """As a clerk says it: a payment of 5,000 yen, not of -5,000."""
    amount = entry.amount or entry.held or sum((entry.interest or {}).values())
    return -amount if entry.kind in _CREDITS else amount


def log_postings(book: Book, entries: Sequence[Entry]) -> None:
    by_kind: dict[EntryKind, list[Entry]] = defaultdict(list)
    for entry in entries:
        by_kind[entry.kind].append(entry)
    for kind, own in by_kind.items():
        topic, first, total = f"ledger_{kind}", own[0], sum(map(_amount, own))
        if len(own) == 1:
            facts = {"day": first.day, "invoice": first.invoice, "channel": first.channel, "note": first.note}
            book.connection.log_event(topic, first.customer, amount=total, **facts)
        else:
            invoices = {"first_invoice": first.invoice, "last_invoice": own[-1].invoice}
            book.connection.log_event(topic, count=len(own), total=total, **invoices)
