"""The month that a fee or a carried difference is for, which format 1 names in its label alone."""

import re
from collections import defaultdict
from typing import Any

from sqlite_utils import Database

_MONTH = r"（(\d+)年(\d+)月分）"
_REBILLING = re.compile(f"再請求手数料{_MONTH}")
_CARRIED = re.compile(f"(?:電気料金|再エネ発電賦課金)の訂正{_MONTH}")
_OFFSET = "ほかの請求書で精算した訂正額"
_IN_FORCE = "invoice NOT IN (SELECT invoice FROM entries WHERE kind = 'cancellation')"


def tie_extras_to_months(database: Database) -> list[tuple[str, str]]:
    """Returns the contracts and months for which format 1 has billed another amount than it recorded."""
    extras, carried = database.table("extras"), defaultdict(list)
    for line in list(extras.rows_where("kind = 'fee'")):
        if month := _month_in(line["label"], _REBILLING):
            extras.update(line["id"], {"source": f"rebilling:{month}"})
    for line in extras.rows_where("kind IN ('correction', 'levy') AND source = ''"):
        if month := _month_in(line["label"], _CARRIED):
            carried[line["contract"], month].append(line)
    return [key for key, lines in carried.items() if not _tie_to_month(database, *key, lines)]


def _month_in(label: str, pattern: re.Pattern[str]) -> str | None:
    named = pattern.fullmatch(label)
    return f"{named[1]}-{named[2]:0>2}" if named else None


def _tie_to_month(database: Database, contract: str, month: str, lines: list[dict[str, Any]]) -> bool:
    """Afterwards the month's bill and its lines add up to what `billed` says. False if that had to change."""
    sql = f"""
        SELECT invoice, sum(sen) / 100, sum(sen * (kind = 'levy')) / 100 FROM invoice_lines
        WHERE month = ? AND contract = ? AND {_IN_FORCE} GROUP BY invoice
    """
    papers = {number: rest for number, *rest in database.execute(sql, [month, contract])}
    extras, key, source = database.table("extras"), [contract, month], f"carry:{month}"
    row = database.execute(
        "SELECT invoice, amount FROM billed WHERE contract = ? AND month = ?", key
    ).fetchone()
    if papers and not row:
        return True  # a void month, whose invoice stands beside the lines that return it
    for line in lines:
        extras.update(line["id"], {"source": source})
        line.update(id=None, source=source)
    if not row:  # it is cancelled, and will be billed again in full
        extras.insert_all([x | {"amount": -x["amount"], "invoice": None, "first": month} for x in lines])
        return True

    (invoice, billed), carried = row, sum(line["amount"] for line in lines)
    if invoice not in papers:
        return True
    amount, levy = papers[invoice]
    sql = "SELECT sen / 100 FROM invoice_lines WHERE invoice = ? AND label = ?"
    offsets = [offset for (offset,) in database.execute(sql, [invoice, _OFFSET])]
    # A joint invoice may have such lines for its other contracts too.
    lacking = billed - amount - carried
    own = offsets if sum(offsets) == lacking else [lacking] if lacking in offsets else []
    model = lines[0] | {"kind": "correction", "label": _OFFSET, "working": "", "invoice": invoice}
    extras.insert_all([model | {"amount": offset} for offset in own])
    stands = amount + carried + sum(own)
    if stands != billed:
        levy += sum(line["amount"] for line in lines if line["kind"] == "levy")
        sql = "UPDATE billed SET amount = ?, levy = ? WHERE contract = ? AND month = ?"
        database.execute(sql, [stands, levy, *key])
    return bool(stands == billed)
