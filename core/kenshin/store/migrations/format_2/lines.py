"""The rows of invoice lines, filled from format 1's papers."""

import zlib
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache

import msgspec
from msgspec import Struct
from sqlite_utils import Database


class _OldLine(Struct):
    kind: str
    label: str
    amount: Decimal
    quantity: Decimal | None = None
    unit: str = ""
    price: Decimal | None = None
    taxable: bool = True


class _OldBill(Struct):
    contract: str | None
    lines: list[_OldLine]


class _OldPaper(Struct):
    number: int
    bills: list[_OldBill]
    lines: list[_OldLine] = []


def _papers(database: Database) -> Iterator[_OldPaper]:
    sql = """
        SELECT own.paper, model.paper FROM invoice_papers AS own
        LEFT JOIN invoice_papers AS model ON model.number = own.model ORDER BY own.number
    """
    dictionary = lru_cache(maxsize=1)(zlib.decompress)
    for paper, model in database.execute(sql):
        text = zlib.decompressobj(zdict=dictionary(model) if model else b"").decompress(paper)
        yield msgspec.json.decode(text, type=_OldPaper)


def _rows(paper: _OldPaper, items: dict[tuple[object, ...], int]) -> Iterator[tuple[object, ...]]:
    lines = [(bill, line) for bill in (*paper.bills, _OldBill(None, paper.lines)) for line in bill.lines]
    total = Decimal(0)
    for position, (bill, line) in enumerate(lines):
        tax_class = "課税" if line.taxable else "非課税" if line.kind == "interest" else "不課税"
        commodity = "electricity" if bill.contract else None
        shared = (line.kind, line.label, line.unit, line.price, tax_class, "", commodity)
        item = items.setdefault(shared, len(items) + 1)
        quantity = None if line.quantity is None else int(line.quantity * 10_000)
        before, total = total, total + line.amount
        yield paper.number, position, bill.contract, item, quantity, int(total * 100) - int(before * 100)


def fill_lines(database: Database) -> None:
    items: dict[tuple[object, ...], int] = {}
    database.conn.executemany(
        "INSERT INTO lines VALUES (?, ?, ?, ?, ?, ?)",
        (row for paper in _papers(database) for row in _rows(paper, items)),
    )
    database.conn.executemany(
        "INSERT INTO line_items VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        ((id_, *(f"{v:f}" if isinstance(v, Decimal) else v for v in item)) for item, id_ in items.items()),
    )
