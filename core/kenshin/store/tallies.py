"""Counts for a whole month, made without reading whole records."""

from collections.abc import Collection
from datetime import date

from msgspec import Struct, convert

from kenshin.base.codec import to_json
from kenshin.base.money import Yen
from kenshin.base.periods import Month, Period
from kenshin.receivables.parties import PaymentMethod
from kenshin.store.book import Book
from kenshin.store.queries import cancelled_invoices


class UnbilledContract(Struct, frozen=True, array_like=True):
    number: str
    building: str
    start: date
    end: date | None
    billed_from: date | None


class IssuedTally(Struct, frozen=True, array_like=True):
    building: str
    method: PaymentMethod
    count: int
    printed: int
    total: Yen


class UnpaidTally(Struct, frozen=True, array_like=True):
    building: str
    method: PaymentMethod
    due: date
    count: int
    total: Yen


def unbilled_contracts(book: Book, month: Month) -> list[UnbilledContract]:
    """Every contract without an invoice for `month`, whether or not it has a period in it."""
    sql = """
        SELECT number, building, start, "end", billed_from FROM contracts
        WHERE cooled_off IS NULL AND NOT EXISTS (SELECT 1 FROM billed WHERE month = ? AND contract = number)
    """
    return convert(book.connection.fetch(sql, [str(month)]), list[UnbilledContract])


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


def unpaid_tallies(book: Book, month: Month) -> list[UnpaidTally]:
    """What is still owed of the month's invoices."""
    sql = """
        SELECT building, method, due, count(*), sum(json_extract(debt.value, '$.unpaid'))
        FROM accounts CROSS JOIN json_each(debts) AS debt
        CROSS JOIN invoices ON number = json_extract(debt.value, '$.invoice')
        WHERE month = ? GROUP BY building, method, due
    """
    return convert(book.connection.fetch(sql, [str(month)]), list[UnpaidTally])
