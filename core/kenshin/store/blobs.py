"""The two tables that hold bytes: half hours, and the papers of issued invoices."""

import zlib
from collections.abc import Iterable, Iterator, Mapping

from kenshin.base.codec import from_json, to_json
from kenshin.base.periods import Month
from kenshin.receivables.invoice import Invoice
from kenshin.store.connection import Connection, damaged


class HalfHours:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def get(self, meter: str, month: Month) -> bytes | None:
        sql = "SELECT packed FROM half_hours WHERE meter = ? AND month = ?"
        rows = self._connection.fetch(sql, (meter, str(month)))
        return bytes(rows[0][0]) if rows else None

    def months(self, meter: str) -> list[Month]:
        sql = "SELECT month FROM half_hours WHERE meter = ? ORDER BY month"
        return [Month(month) for (month,) in self._connection.fetch(sql, [meter])]

    def put(self, packed: Mapping[tuple[str, Month], bytes]) -> None:
        rows = [(meter, str(month), data) for (meter, month), data in packed.items()]
        self._connection.write("half_hours", "REPLACE INTO half_hours VALUES (?, ?, ?)", rows)


class InvoicePapers:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def add(self, invoices: Iterable[Invoice]) -> dict[int, bytes]:
        """Returns each paper's bytes as stored, for the ledger to seal."""
        papers = {invoice.number: zlib.compress(to_json(invoice), 1) for invoice in invoices}
        self._connection.write("invoice_papers", "INSERT INTO invoice_papers VALUES (?, ?)", papers.items())
        return papers

    def stored(self, number: int) -> bytes | None:
        rows = self._connection.fetch("SELECT paper FROM invoice_papers WHERE number = ?", [number])
        return bytes(rows[0][0]) if rows else None

    def get(self, number: int) -> Invoice:
        paper = self.stored(number)
        if paper is None:
            raise damaged(self._connection.path)
        with self._connection.explaining():
            return from_json(zlib.decompress(paper), Invoice)

    def each(self, numbers: Iterable[int]) -> Iterator[Invoice]:
        """One at a time, so that ten thousand need not be in memory together."""
        return map(self.get, numbers)
