"""The two tables that hold bytes: half hours, and the papers of issued invoices."""

import zlib
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import islice

from kenshin.base.codec import from_json, from_plain, to_json
from kenshin.base.periods import Month
from kenshin.rating.bill import LineKind, TaxClass
from kenshin.receivables.invoice import Invoice
from kenshin.store.connection import Connection, damaged

_RUN = 100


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

    def meter_months(self) -> list[tuple[str, Month]]:
        rows = self._connection.fetch("SELECT meter, month FROM half_hours ORDER BY meter, month")
        return [(meter, Month(month)) for meter, month in rows]

    def put(self, packed: Mapping[tuple[str, Month], bytes]) -> None:
        rows = [(meter, str(month), data) for (meter, month), data in packed.items()]
        self._connection.write("half_hours", "REPLACE INTO half_hours VALUES (?, ?, ?)", rows)


def _invoice(text: bytes) -> Invoice:
    if b'"layout":' in text:
        return from_json(text, Invoice)
    # Format 1 said only that a line had no tax. Its journal took interest as exempt, and the rest as no sale.
    paper = from_json(text, dict)
    for line in paper.get("lines", ()):
        if not line.get("taxable", True):
            line["tax_class"] = TaxClass.EXEMPT if line["kind"] == LineKind.INTEREST else TaxClass.OUTSIDE
    return from_plain(paper | {"layout": 1}, Invoice)


class InvoicePapers:
    """Invoices issued together are much alike, so each is compressed against the first of its run."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._model = lru_cache(maxsize=16)(zlib.decompress)

    def add(self, invoices: Iterable[Invoice]) -> dict[int, bytes]:
        """Returns each paper's bytes as stored, for the ledger to seal."""
        rows: list[tuple[int, int | None, bytes]] = []
        for position, invoice in enumerate(invoices):
            text = to_json(invoice)
            if position % _RUN == 0:
                # A small window is quick to copy, and holds a model all the same.
                model, primed = invoice.number, zlib.compressobj(3, wbits=13, memLevel=5, zdict=text)
                rows.append((invoice.number, None, zlib.compress(text)))
            else:
                packer = primed.copy()
                rows.append((invoice.number, model, packer.compress(text) + packer.flush()))
        sql = "INSERT INTO invoice_papers (number, model, paper) VALUES (?, ?, ?)"
        self._connection.write("invoice_papers", sql, rows)
        return {number: paper for number, _model, paper in rows}

    def stored(self, number: int) -> bytes | None:
        rows = self._connection.fetch("SELECT paper FROM invoice_papers WHERE number = ?", [number])
        return bytes(rows[0][0]) if rows else None

    def get(self, number: int) -> Invoice:
        return self._several([number])[0]

    def each(self, numbers: Iterable[int]) -> Iterator[Invoice]:
        """A few at a time, so that ten thousand need not be in memory together."""
        rest = iter(numbers)
        while several := list(islice(rest, _RUN)):
            yield from self._several(several)

    def _several(self, numbers: list[int]) -> list[Invoice]:
        sql = """
            SELECT own.paper, model.paper FROM json_each(?) AS wanted
            CROSS JOIN invoice_papers AS own ON own.number = wanted.value
            LEFT JOIN invoice_papers AS model ON model.number = own.model ORDER BY wanted.key
        """
        rows = self._connection.fetch(sql, [to_json(numbers).decode()])
        if len(rows) < len(numbers):
            raise damaged(self._connection.path)
        with self._connection.explaining():
            return [
                _invoice(zlib.decompressobj(zdict=self._model(model) if model else b"").decompress(paper))
                for paper, model in rows
            ]
