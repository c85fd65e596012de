"""Counts and sums for whole months, made without reading whole records."""

from collections import Counter
from collections.abc import Collection
from datetime import date
from decimal import Decimal
from functools import cache

from msgspec import Struct, convert

from kenshin.base.codec import from_json, to_json
from kenshin.base.money import Yen
from kenshin.base.periods import Month, Period
from kenshin.base.quantities import Kwh, total_kwh
from kenshin.receivables.parties import PaymentMethod
from kenshin.store.book import Book
from kenshin.store.queries import cancelled_invoices
from kenshin.terms.commodities import Commodity


class UnbilledContract(Struct, frozen=True, array_like=True):
    number: str
    building: str
    start: date
    end: date | None
    billed_from: date | None
    interval: int
    payer: str | None
    billed: str | None
    """Those of the months asked about for which it has an invoice, with commas between."""


class IssuedTally(Struct, frozen=True, array_like=True):
    building: str
    method: PaymentMethod
    count: int
    printed: int
    total: Yen


class UnpaidTally(Struct, frozen=True, array_like=True):
    month: str
    building: str
    plan: str
    method: PaymentMethod
    due: date
    count: int
    total: Yen


class InvoiceTally(Struct, frozen=True):
    month: Month
    building: str
    plan: str
    count: int
    usage: Kwh
    total: Yen
    unpaid: Yen


def unbilled_contracts(book: Book, first: Month, last: Month) -> list[UnbilledContract]:
    """Every contract that lacks an invoice for one of these months, whether or not it has a period in it."""
    own = "FROM billed WHERE contract = number AND month BETWEEN ?1 AND ?2"
    sql = f"""
        SELECT json_group_array(json_array(
            number, building, start, "end", billed_from, interval, payer,
            iif(?3 > 1, (SELECT group_concat(month) {own}), NULL)
        )) FROM contracts WHERE cooled_off IS NULL AND ?3 > (SELECT count(*) {own})
    """
    ((rows,),) = book.connection.fetch(sql, [str(first), str(last), last.since(first) + 1])
    return from_json(rows, list[UnbilledContract])


def unread_count(
    book: Book, contracts: Collection[str], month: Month, days: Period, half_hours: Month
) -> int:
    """How many have no ruling for `month`, no index within `days`, and no data for `half_hours`."""
    sql = """
        SELECT count(*) FROM json_each(?1) AS wanted CROSS JOIN contracts ON number = wanted.value
        WHERE NOT EXISTS (SELECT 1 FROM rulings WHERE contract = number AND month = ?2)
        AND NOT EXISTS (
            SELECT 1 FROM json_each(meters) AS own WHERE EXISTS (
                SELECT 1 FROM readings WHERE meter = json_extract(own.value, '$.number')
                AND day >= ?3 AND day < ?4 AND dials IS NOT NULL
            ) OR json_extract(own.value, '$.opening') IS NULL AND EXISTS (
                SELECT 1 FROM half_hours WHERE meter = json_extract(own.value, '$.number') AND month = ?5
            )
        )
    """
    values = [to_json(list(contracts)).decode(), *map(str, (month, days.start, days.end, half_hours))]
    return int(book.connection.fetch(sql, values)[0][0])


def issued_tallies(book: Book, month: Month) -> list[IssuedTally]:
    """Of the month's invoices that are not cancelled."""
    sql = """
        SELECT building, method, count(*), count(invoice), sum(total)
        FROM invoices LEFT JOIN printings ON invoice = number
        WHERE month = ? AND number NOT IN (SELECT value FROM json_each(?)) GROUP BY building, method
    """
    cancelled = to_json(list(cancelled_invoices(book))).decode()
    return convert(book.connection.fetch(sql, [str(month), cancelled]), list[IssuedTally])


def _all_unpaid(book: Book) -> list[UnpaidTally]:
    sql = """
        SELECT month, building, plan, method, due, count(*), sum(json_extract(debt.value, '$.unpaid'))
        FROM accounts CROSS JOIN json_each(debts) AS debt
        CROSS JOIN invoices ON number = json_extract(debt.value, '$.invoice')
        WHERE debts != '[]' GROUP BY month, building, plan, method, due
    """
    return book.accounts.remembered("unpaid", lambda: convert(book.connection.fetch(sql), list[UnpaidTally]))


def unpaid_tallies(book: Book, month: Month) -> list[UnpaidTally]:
    """What is still owed of the month's invoices."""
    is_billed = book.invoices.count(month=month) > 0
    return [tally for tally in _all_unpaid(book) if tally.month == month] if is_billed else []


def invoice_tallies(book: Book, first: Month, last: Month, building: str | None) -> list[InvoiceTally]:
    """Of the invoices that are not cancelled. Usage is added up here, since SQLite would use floats."""
    issued = """
        SELECT month, building, plan, count(*), group_concat(usage), sum(total) FROM invoices
        WHERE month BETWEEN ?1 AND ?2 AND building = coalesce(?3, building)
        AND number NOT IN (SELECT value FROM json_each(?4)) GROUP BY month, building, plan
    """
    unpaid = Counter[tuple[str, str, str]]()
    for tally in _all_unpaid(book):
        unpaid[tally.month, tally.building, tally.plan] += tally.total
    cancelled, decimal = to_json(list(cancelled_invoices(book))).decode(), cache(Decimal)
    rows = book.connection.fetch(issued, [str(first), str(last), building, cancelled])
    return [
        InvoiceTally(
            Month.parse(month),
            code,
            plan,
            count,
            total_kwh(map(decimal, usage.split(","))),
            total,
            Yen(unpaid[month, code, plan]),
        )
        for month, code, plan, count, usage, total in rows
    ]


def usage_beside_electricity(
    book: Book, first: Month, last: Month, building: str | None
) -> dict[tuple[str, str, str], dict[Commodity, Kwh]]:
    """Of water and gas, by the month, building and plan of their invoices."""
    sql = """
        SELECT invoices.month, invoices.building, invoices.plan, commodity, group_concat(billed.usage)
        FROM billed CROSS JOIN invoices ON number = invoice
        WHERE commodity != 'electricity' AND invoices.month BETWEEN ?1 AND ?2
        AND invoices.building = coalesce(?3, invoices.building) GROUP BY 1, 2, 3, 4
    """
    found: dict[tuple[str, str, str], dict[Commodity, Kwh]] = {}
    for month, code, plan, commodity, usage in book.connection.fetch(sql, [str(first), str(last), building]):
        found.setdefault((month, code, plan), {})[Commodity(commodity)] = total_kwh(
            map(Decimal, usage.split(","))
        )
    return found


def sales_by_day(
    book: Book, first: date, last: date, building: str | None
) -> list[tuple[date, Decimal | None, bool, Yen, Yen]]:
    """The day, the rate, whether it is interest, the amount and its tax."""
    sql = """
        SELECT day, percent, is_interest, sum(amount), sum(tax) FROM sales
        WHERE day BETWEEN ? AND ? AND building = coalesce(?, building) GROUP BY day, percent, is_interest
    """
    rows = book.connection.fetch(sql, [str(first), str(last), building])
    return convert(rows, list[tuple[date, Decimal | None, bool, Yen, Yen]], strict=False)
