"""What corrections keep, and which of format 1's are to be looked at again. No balance changes."""

import re
from collections import defaultdict
from typing import Any

from sqlite_utils import Database

_TABLES = """
    CREATE INDEX entries_by_subject ON entries (follows) WHERE follows IS NOT NULL;

    CREATE TABLE forgiven (
        id INTEGER PRIMARY KEY, contract TEXT NOT NULL REFERENCES contracts, month TEXT NOT NULL,
        subject TEXT NOT NULL, waiver TEXT NOT NULL
    ) STRICT;
    CREATE INDEX forgiven_by_contract ON forgiven (contract);

    CREATE TABLE kept_indexes (
        meter TEXT NOT NULL, day TEXT NOT NULL, read TEXT NOT NULL, printed TEXT NOT NULL,
        PRIMARY KEY (meter, day)
    ) STRICT;

    CREATE TABLE decisions (
        id INTEGER PRIMARY KEY, customer TEXT NOT NULL REFERENCES contracts, day TEXT NOT NULL,
        paper TEXT NOT NULL
    ) STRICT;
    CREATE INDEX decisions_by_day ON decisions (day);

    CREATE TABLE inherited (customer TEXT PRIMARY KEY REFERENCES contracts) STRICT
"""
_CARRIED = re.compile(r"(?:電気料金|再エネ発電賦課金)の訂正（(\d+)年(\d+)月分）")
_OFFSET = "ほかの請求書で精算した訂正額"
_IN_FORCE = "invoice NOT IN (SELECT invoice FROM entries WHERE kind = 'cancellation')"


def corrections(database: Database) -> None:
    entries = database.table("entries")
    database.execute("ALTER TABLE entries ADD COLUMN follows INTEGER REFERENCES entries")
    entries.add_column("bearing", str)
    entries.add_column("rates", str)
    database.table("extras").add_column("tax_percent", str)
    for statement in _TABLES.split(";"):
        database.execute(statement)
    for (contract, month), lines in _carried_lines(database).items():
        _tie_to_month(database, contract, month, lines)
    _note_doubts(database)


def _carried_lines(database: Database) -> dict[tuple[str, str], list[dict[str, Any]]]:
    """Format 1 names the month of a carried difference only in its label."""
    found = defaultdict(list)
    for line in database.query("SELECT * FROM extras WHERE kind IN ('correction', 'levy') AND source = ''"):
        if named := _CARRIED.fullmatch(line["label"]):
            found[line["contract"], f"{named[1]}-{named[2]:0>2}"].append(line)
    return found


def _tie_to_month(database: Database, contract: str, month: str, lines: list[dict[str, Any]]) -> None:
    """Afterwards the month's bill and its lines add up to what `billed` says, as in format 2."""
    sql = f"""
        SELECT invoice, sum(sen) / 100, sum(sen * (kind = 'levy')) / 100 FROM invoice_lines
        WHERE month = ? AND contract = ? AND {_IN_FORCE} GROUP BY invoice
    """
    papers = {number: rest for number, *rest in database.execute(sql, [month, contract])}
    key, source = [contract, month], f"carry:{month}"
    row = database.execute(
        "SELECT invoice, amount FROM billed WHERE contract = ? AND month = ?", key
    ).fetchone()
    if papers and not row:
        return  # a void month, whose invoice stands beside the lines that return it
    for line in lines:
        database.execute("UPDATE extras SET source = ? WHERE id = ?", [source, line["id"]])
        line.update(id=None, source=source)
    if not row:  # it is cancelled, and will be billed again in full
        _insert(database, [x | {"amount": -x["amount"], "invoice": None, "first": month} for x in lines])
        return

    (invoice, billed), carried = row, sum(line["amount"] for line in lines)
    if invoice not in papers:
        return
    amount, levy = papers[invoice]
    sql = "SELECT sen / 100 FROM invoice_lines WHERE invoice = ? AND label = ?"
    offsets = [offset for (offset,) in database.execute(sql, [invoice, _OFFSET])]
    # A joint invoice may have such lines for its other contracts too.
    lacking = billed - amount - carried
    own = offsets if sum(offsets) == lacking else [lacking] if lacking in offsets else []
    model = lines[0] | {"kind": "correction", "label": _OFFSET, "working": "", "invoice": invoice}
    _insert(database, [model | {"amount": offset} for offset in own])
    stands = amount + carried + sum(own)
    if stands != billed:
        levy += sum(line["amount"] for line in lines if line["kind"] == "levy")
        sql = "UPDATE billed SET amount = ?, levy = ? WHERE contract = ? AND month = ?"
        database.execute(sql, [stands, levy, *key])
        _recheck(database, "SELECT ?, ? WHERE true", key)


def _insert(database: Database, lines: list[dict[str, Any]]) -> None:
    for line in lines:
        columns = ", ".join(f'"{column}"' for column in line)
        database.execute(
            f"INSERT INTO extras ({columns}) VALUES ({', '.join('?' * len(line))})", [*line.values()]
        )


def _recheck(database: Database, contracts_and_months: str, values: list[str] | None = None) -> None:
    clash = "ON CONFLICT (contract) DO UPDATE SET month = min(month, excluded.month)"
    database.execute(f"INSERT INTO rechecks (contract, month) {contracts_and_months} {clash}", values)


def _note_doubts(database: Database) -> None:
    """The office then works these out, and lists those that are really wrong."""
    # A month that was left as it was, and then issued again, may share its usage with the next.
    _recheck(
        database,
        """
        SELECT contract, min(billed.month) FROM billed JOIN invoices ON number = invoice
        WHERE replaces IS NOT NULL AND customer IN (
            SELECT subject FROM changes
            WHERE topic = 'corrections' AND json_extract(new, '$.remedy') = 'leave'
        ) GROUP BY contract
        """,
    )
    # Shares followed neither a correction nor the settling of an estimate.
    _recheck(
        database,
        """
        SELECT number, since FROM contracts JOIN (
            SELECT billed.building, min(billed.month) AS since FROM billed JOIN invoices ON number = invoice
            WHERE billed.building IN (SELECT building FROM common_areas WHERE first <= billed.month) AND (
                replaces IS NOT NULL OR basis = 'estimated'
                OR (contract, 'carry:' || billed.month) IN (SELECT contract, source FROM extras)
            ) GROUP BY billed.building
        ) USING (building)
        WHERE EXISTS (SELECT 1 FROM billed WHERE contract = number AND month >= since)
        """,
    )
    database.execute(
        """
        INSERT INTO inherited
        SELECT customer FROM entries WHERE kind IN ('write_off', 'discount')
        AND customer IN (SELECT customer FROM entries WHERE kind = 'cancellation')
        UNION
        SELECT coalesce(payer, number) FROM extras JOIN contracts ON number = contract
        WHERE kind = 'correction' AND source = ''
        """
    )
