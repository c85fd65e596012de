"""Sums over the invoices in force, for lists of many rooms. No paper is opened."""

from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import Any

from msgspec import Struct, convert

from kenshin.base.codec import from_json, to_json
from kenshin.base.periods import Month
from kenshin.rating.bill import LineKind
from kenshin.store.book import Book
from kenshin.store.queries import cancelled_invoices
from kenshin.terms.commodities import Commodity

_IN_FORCE = """
    invoices.month BETWEEN ?1 AND ?2 AND invoices.building = coalesce(?3, invoices.building)
    AND number NOT IN (SELECT value FROM json_each(?4))
"""


class LineItem(Struct, frozen=True, array_like=True):
    """What many lines have in common."""

    id: int
    kind: LineKind
    label: str
    commodity: Commodity | None
    price: Decimal | None


def _ids(ids: Collection[int]) -> str:
    return ", ".join(str(int(id_)) for id_ in ids)


def _summed(keys: Sequence[str], amounts: Sequence[int]) -> dict[str, int]:
    if len(sums := dict(zip(keys, amounts, strict=True))) < len(keys):
        sums = dict.fromkeys(keys, 0)
        for key, amount in zip(keys, amounts, strict=True):
            sums[key] += amount
    return sums


class InForce:
    """The invoices of some billing months, of one building or of all, that are not cancelled."""

    def __init__(self, book: Book, first: Month, last: Month, building: str | None) -> None:
        self._fetch = book.connection.fetch
        self._values = [str(first), str(last), building, to_json(list(cancelled_invoices(book))).decode()]

    def _rows(self, sql: str, *more: object) -> list[tuple[Any, ...]]:
        return self._fetch(sql, [*self._values, *(to_json(each).decode() for each in more)])

    def items(self) -> list[LineItem]:
        sql = f"""
            SELECT id, kind, label, commodity, price FROM line_items WHERE id IN (
                SELECT item FROM invoices CROSS JOIN lines ON invoice = number WHERE {_IN_FORCE}
            )
        """
        return convert(self._rows(sql), list[LineItem])

    def by_contract(self, columns: Sequence[Collection[int]]) -> list[tuple[Any, ...]]:
        """An invoice's number, customer, name and tax, then a contract, then the sen of each column.

        A column is the ids of its items. What follows the bills counts as the customer's own contract's.
        """
        sums = "".join(f", sum(sen) FILTER (WHERE item IN ({_ids(ids)}))" for ids in columns)
        sql = f"""
            SELECT number, customer, name, tax, coalesce(contract, customer) AS whose {sums}
            FROM invoices CROSS JOIN lines ON invoice = number WHERE {_IN_FORCE} GROUP BY number, whose
        """
        return self._rows(sql)

    def totals(self) -> dict[str, dict[str, int]]:
        """By month and customer. A month comes as one row, which is far quicker than a row an invoice."""
        sql = f"""
            SELECT month, json_group_array(customer), json_group_array(total)
            FROM invoices WHERE {_IN_FORCE} GROUP BY month
        """
        return {
            month: _summed(from_json(customers, list[str]), from_json(totals, list[int]))
            for month, customers, totals in self._rows(sql)
        }

    def billed_to_others(self, contracts: Collection[str]) -> list[tuple[str, str, str, int]]:
        """Those bills of `contracts` that went to another customer: both numbers, the month, and the sen."""
        sql = f"""
            SELECT billed.contract, customer, invoices.month,
                (SELECT sum(sen) FROM lines WHERE invoice = number AND lines.contract = billed.contract)
            FROM json_each(?5) AS wanted
            CROSS JOIN billed ON billed.contract = wanted.value AND billed.month BETWEEN ?1 AND ?2
            CROSS JOIN invoices ON number = billed.invoice WHERE customer <> billed.contract AND {_IN_FORCE}
        """
        return self._rows(sql, list(contracts))

    def of_items(self, items: Collection[int], apart: Collection[str]) -> list[tuple[Any, ...]]:
        """A month, a building, a contract, an item, and the count, quantity and sen of its lines.

        Only the contracts in `apart` are named and summed by themselves.
        """
        sql = f"""
            SELECT month, building,
                iif(contract IN (SELECT value FROM json_each(?5)), contract, NULL) AS whose,
                item, count(*), sum(quantity_e4), sum(sen)
            FROM lines CROSS JOIN invoices ON number = invoice
            WHERE invoice BETWEEN (SELECT min(number) FROM invoices WHERE month BETWEEN ?1 AND ?2)
                AND (SELECT max(number) FROM invoices WHERE month BETWEEN ?1 AND ?2)
            AND item IN ({_ids(items)}) AND {_IN_FORCE} GROUP BY month, building, whose, item
        """
        return self._rows(sql, list(apart)) if items else []


def items_of_kind(book: Book, kind: LineKind) -> list[LineItem]:
    sql = "SELECT id, kind, label, commodity, price FROM line_items WHERE kind = ?"
    return convert(book.connection.fetch(sql, [kind.value]), list[LineItem])
