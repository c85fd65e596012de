"""Taking the transfers of a bank statement into the book, each once."""

from collections import Counter

from msgspec import Struct

from kenshin.base.codec import from_plain, to_plain
from kenshin.formats.bank.overlap import sift
from kenshin.formats.bank.transfers import Statement, StatementKind, Transfer
from kenshin.records.collection import BankTransfer, TransferState
from kenshin.store.book import Book


class Taken(Struct, frozen=True):
    kind: StatementKind
    new: int
    known: int


def store_statement(book: Book, statement: Statement) -> Taken:
    """Nothing is posted yet. A line that may repeat a known one waits for the clerk to say."""
    with book.transaction():
        days = {line.day for line in statement.transfers}
        stored = [(row, from_plain(row.line, Transfer)) for row in book.transfers.where(day=days)]
        sifted = sift((line for row, line in stored if row.state is not TransferState.REPEAT), statement)
        asked = Counter(line for row, line in stored if row.doubtful)
        unasked = (Counter(sifted.doubtful) - asked).elements()
        lines = [*((line, False) for line in sifted.new), *((line, True) for line in unasked)]
        book.transfers.add(
            BankTransfer(
                id=id_,
                day=line.day,
                amount=line.amount,
                payer=line.payer,
                cancellation=line.cancellation,
                line=to_plain(line),
                doubtful=doubtful,
            )
            for id_, (line, doubtful) in enumerate(lines, book.transfers.next_id())
        )
    return Taken(statement.kind, len(lines), len(statement.transfers) - len(lines))
