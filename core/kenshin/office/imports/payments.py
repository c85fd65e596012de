"""The payments table."""

from collections import Counter
from collections.abc import Sequence

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.formats.tables import cells
from kenshin.formats.tables.identifiers import Identifiers
from kenshin.office.imports.fields import CUSTOMER, required
from kenshin.office.imports.rows import Importer, ImportField, ImportReport, ParsedRow, known_customer, one_of
from kenshin.office.ledger.payments import payment_entry
from kenshin.office.ledger.posting import post
from kenshin.receivables.entries import Channel, EntryKind
from kenshin.store.book import Book

_SOURCE = "table:"
"""Followed by the row's own customer, since the account that it pays into can change later."""

_CHANNELS = {
    "払込": Channel.TRANSFER,
    "銀行振込": Channel.TRANSFER,
    "カード": Channel.CARD,
    "振替": Channel.DEBIT,
}

DAY = ImportField(
    "day", "入金日", cells.parse_date, ("支払日", "領収日", "入金年月日", "日付"), True, "2026-06-27"
)
AMOUNT = ImportField(
    "amount", "金額", cells.parse_yen, ("入金額", "入金金額", "支払額", "領収額"), True, "8520"
)
CHANNEL = ImportField("channel", "入金方法", one_of(Channel, _CHANNELS), example="現金")
NOTE = ImportField("note", "摘要", cells.parse_text, ("メモ",))


def _apply(book: Book, records: Sequence[ParsedRow], report: ImportReport) -> None:
    """Equal rows of one file are so many payments. Those of an earlier table are not booked again."""
    customers = Identifiers(book.contracts.by_key())
    booked = book.entries.where(kind=EntryKind.PAYMENT, day={record[DAY] for record in records})
    from_tables = Counter((e.source, e.day, e.amount) for e in booked)
    otherwise = {(e.customer, e.day, e.amount) for e in booked if not e.source.startswith(_SOURCE)}
    entries = []
    for record in records:
        with report.checking(record.row):
            customer, channel = (
                known_customer(customers, record[CUSTOMER]),
                record.get_or(CHANNEL, Channel.TRANSFER),
            )
            note = record.get_or(NOTE, "")
            entry = payment_entry(
                book, customer, record[DAY], record[AMOUNT], channel, note, source=_SOURCE + customer
            )
            key = (entry.source, entry.day, entry.amount)
            if from_tables[key]:
                from_tables[key] -= 1
                continue
            if (entry.customer, entry.day, entry.amount) in otherwise:
                message = _(
                    "The same amount is booked for that day already. If it is the same payment, reverse one."
                )
                report.warn(record.row, [Problem(message, AMOUNT.key)])
            entries.append(entry)
    report.changed = len(post(book, sorted(entries, key=lambda entry: entry.day)))


IMPORTER = Importer(lambda _book: (required(CUSTOMER), DAY, AMOUNT, CHANNEL, NOTE), _apply)
