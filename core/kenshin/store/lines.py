"""Invoice lines, read through the view `invoice_lines`.

What thousands of lines have in common, such as a label and a price, is stored once as an item. That leaves
some twenty-five bytes for each line.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import count
from typing import Any

from kenshin.base.money import ZERO
from kenshin.rating.bill import Line
from kenshin.receivables.invoice import Invoice
from kenshin.records.lines import QUANTITY_SCALE, IssuedLine
from kenshin.store.connection import Connection
from kenshin.store.table import Table
from kenshin.terms.commodities import Commodity

_Item = tuple[Any, ...]
"""A row of `line_items` without its id."""
_Row = tuple[int, int, str | None, int | None, int | None, int]
_Figures = tuple[int | None, int | None, int]

_BILLS_KEPT = 4096
"""Many rooms use the same on the same plan, and so have the same lines."""


def _rows(invoices: Iterable[Invoice], id_of: Callable[[_Item], int | None]) -> Iterator[_Row]:
    @lru_cache(maxsize=_BILLS_KEPT)
    def figures(lines: tuple[Line, ...], commodity: Commodity | None) -> list[_Figures]:
        found, total, stored = [], ZERO, 0
        for line in lines:
            about = commodity or line.commodity
            item = id_of((line.kind, line.label, line.unit, line.price, line.tax_class, line.account, about))
            quantity = None if line.quantity is None else int(line.quantity * QUANTITY_SCALE)
            # Cut from the running total, so that the rows add up even if a line is finer than a sen.
            total += line.amount
            sen = int(total * 100) - stored
            found.append((item, quantity, sen))
            stored += sen
        return found

    for invoice in invoices:
        number, position = invoice.number, count()
        bills = [(bill.contract, bill.commodity, bill.lines) for bill in invoice.bills]
        for contract, commodity, lines in (*bills, (None, None, invoice.lines)):
            for item, quantity, sen in figures(lines, commodity):
                yield number, next(position), contract, item, quantity, sen


class InvoiceLines(Table[IssuedLine]):
    def __init__(self, connection: Connection) -> None:
        super().__init__(connection, "invoice_lines", IssuedLine, "invoice", "position")

    def _items(self) -> dict[_Item, int]:
        def load() -> dict[_Item, int]:
            return {
                (kind, label, unit, price and Decimal(price), *rest): id_
                for id_, kind, label, unit, price, *rest in self._connection.fetch("SELECT * FROM line_items")
            }

        return self._connection.remembered("line_items", "ids", load)

    def record(self, invoices: Iterable[Invoice]) -> None:
        known = self._items()
        ids = dict(known)
        rows = list(_rows(invoices, lambda item: ids.setdefault(item, len(ids) + 1)))
        new = [
            (id_, kind, label, unit, None if price is None else f"{price:f}", *rest)
            for (kind, label, unit, price, *rest), id_ in ids.items()
            if id_ > len(known)
        ]
        self._connection.insert("line_items", new)
        self._connection.insert("lines", rows)

    def unlike(self, invoices: Sequence[Invoice]) -> set[int]:
        """The numbers of those, in a run of invoices, whose rows do not say what their papers say."""
        sql = "SELECT * FROM lines WHERE invoice BETWEEN ? AND ?"
        stored = self._connection.fetch(sql, [invoices[0].number, invoices[-1].number]) if invoices else []
        return {row[0] for row in set(stored) ^ set(_rows(invoices, self._items().get))}
