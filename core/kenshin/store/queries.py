"""Queries that a plain filter cannot express, for billing many contracts at once."""

from collections.abc import Collection, Mapping
from datetime import date
from decimal import Decimal
from functools import cache
from operator import attrgetter
from typing import Any

from kenshin.base.codec import from_json, to_json
from kenshin.base.periods import Month
from kenshin.base.quantities import Kwh
from kenshin.metering.evidence import Reading
from kenshin.metering.usage import Mark
from kenshin.receivables.arrears import NoticeStep
from kenshin.receivables.entries import Channel, EntryKind
from kenshin.receivables.parties import BankAccount
from kenshin.store.book import Book
from kenshin.store.checksums import altered
from kenshin.store.schema import GUARDS
from kenshin.store.table import Span


def _listed(values: object) -> str:
    return to_json(values).decode()


def latest_marks(book: Book, contracts: Collection[str], before: Month) -> dict[str, Mark]:
    """Where each contract's last billed month before `before` left off."""
    sql = """
        SELECT json_group_object(contract, json(mark)) FROM json_each(?1) AS wanted
        CROSS JOIN billed ON contract = wanted.value
        AND month = (SELECT max(month) FROM billed WHERE contract = wanted.value AND month < ?2)
    """
    return from_json(
        book.connection.fetch(sql, [_listed(list(contracts)), str(before)])[0][0], dict[str, Mark]
    )


def readings_since(book: Book, first_days: Mapping[str, date], last_day: date) -> dict[str, list[Reading]]:
    """Each meter's readings from its own first day on, in date order."""
    head, tail = "json_each(?) CROSS JOIN", "ON meter = key AND day BETWEEN value AND ?"
    readings = book.readings.select(tail, [_listed(first_days), last_day.isoformat()], head)
    found: dict[str, list[Reading]] = {meter: [] for meter in first_days}
    for reading in sorted(readings, key=attrgetter("day")):
        found[reading.meter].append(reading)
    return found


def _monthly(
    book: Book, column: str, kind: object, contracts: Collection[str], first: Month, last: Month
) -> dict[str, dict[Month, Any]]:
    """Most contracts have the same months, so these come as one text, which is read once."""
    sql = f"""
        SELECT json_group_object(wanted.value, json((
            SELECT json_array(coalesce(group_concat(month, ' '), ''), json_group_array({column})) FROM billed
            WHERE contract = wanted.value AND month BETWEEN ?2 AND ?3
        ))) FROM json_each(?1) AS wanted
    """
    ((found,),) = book.connection.fetch(sql, [_listed(list(contracts)), str(first), str(last)])
    months_in = cache(lambda text: list(map(Month.parse, text.split())))
    rows = from_json(found, dict[str, tuple[str, list[kind]]])  # type: ignore[valid-type]
    return {number: dict(zip(months_in(text), own, strict=True)) for number, (text, own) in rows.items()}


def billed_usage(
    book: Book, contracts: Collection[str], first: Month, last: Month
) -> dict[str, dict[Month, Kwh]]:
    return _monthly(book, "usage", Kwh, contracts, first, last)


def billed_demand(
    book: Book, contracts: Collection[str], first: Month, last: Month
) -> dict[str, dict[Month, Decimal | None]]:
    return _monthly(book, "demand", Decimal | None, contracts, first, last)


def last_billed(book: Book, contracts: Collection[str]) -> dict[str, Month]:
    """The latest billed month of each contract that has one."""
    sql = "SELECT value, (SELECT max(month) FROM billed WHERE contract = value) FROM json_each(?)"
    rows = book.connection.fetch(sql, [_listed(list(contracts))])
    return {contract: Month.parse(month) for contract, month in rows if month}


def cancelled_invoices(book: Book) -> frozenset[int]:
    def load() -> frozenset[int]:
        return frozenset(number for (number,) in book.entries.values("invoice", kind=EntryKind.CANCELLATION))

    return book.entries.remembered("cancelled", load)


def file_faults(book: Book) -> list[str]:
    """What SQLite finds wrong with the file, the guards that it lacks, and the tables that were altered."""
    fetch, database = book.connection.fetch, book.connection.database
    if faults := [str(row[0]) for row in fetch("PRAGMA integrity_check") if row[0] != "ok"]:
        return faults
    faults += [f"{row[0]} → {row[2]}" for row in fetch("PRAGMA foreign_key_check") if row[0] != "accounts"]
    faults += sorted(GUARDS.keys() - database.triggers_dict.keys())
    return list(dict.fromkeys([*faults, *altered(database)]))


def notice_steps(book: Book, customers: Collection[str], until: date) -> list[tuple[str, date, NoticeStep]]:
    """Who was sent which notice when, without the papers."""
    rows = book.notices.values(
        "customer", "issued_on", "step", customer=customers, issued_on=Span(last=until)
    )
    return [(customer, date.fromisoformat(day), from_json(step, NoticeStep)) for customer, day, step in rows]


def debited_accounts(book: Book, customers: Collection[str], paid: str) -> dict[str, BankAccount]:
    """The account of each customer's latest direct debit that had the result `paid`."""
    sql = """
        SELECT json_group_object(customer, json(account)) FROM json_each(?1) AS wanted
        CROSS JOIN debit_lines ON customer = wanted.value
        AND request = (SELECT max(request) FROM debit_lines WHERE customer = wanted.value AND result = ?2)
    """
    found = book.connection.fetch(sql, [_listed(list(customers)), paid])[0][0]
    return from_json(found, dict[str, BankAccount])


def customers_paying_by(book: Book, customers: Collection[str], channel: Channel) -> set[str]:
    """Those of `customers` who have ever paid that way."""
    sql = """
        SELECT value FROM json_each(?1)
        WHERE EXISTS (SELECT 1 FROM entries WHERE customer = value AND channel = ?2)
    """
    return {number for (number,) in book.connection.fetch(sql, [_listed(list(customers)), channel.value])}
