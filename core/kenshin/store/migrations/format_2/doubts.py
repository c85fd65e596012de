"""What format 1's corrections may have left wrong. The office works each out, and lists those that are."""

from collections.abc import Iterable

from sqlite_utils import Database

# A month that was left as it was, and then issued again, may share its usage with the next.
_LEFT_THEN_REISSUED = """
    SELECT contract, min(billed.month) FROM billed JOIN invoices ON number = invoice
    WHERE replaces IS NOT NULL AND customer IN (
        SELECT subject FROM changes
        WHERE topic = 'corrections' AND json_extract(new, '$.remedy') = 'leave'
    ) GROUP BY contract
"""
# Shares followed neither a correction nor the settling of an estimate.
_STALE_SHARES = """
    SELECT number, since FROM contracts JOIN (
        SELECT billed.building, min(billed.month) AS since FROM billed JOIN invoices ON number = invoice
        WHERE billed.building IN (SELECT building FROM common_areas WHERE first <= billed.month) AND (
            replaces IS NOT NULL OR basis = 'estimated'
            OR (contract, 'carry:' || billed.month) IN (SELECT contract, source FROM extras)
        ) GROUP BY billed.building
    ) USING (building)
    WHERE EXISTS (SELECT 1 FROM billed WHERE contract = number AND month >= since)
"""
# A write-off may have become a prepayment, and a void month may have kept its fees.
_DOUBTFUL_BALANCES = """
    SELECT customer FROM entries WHERE kind IN ('write_off', 'discount')
    AND customer IN (SELECT customer FROM entries WHERE kind = 'cancellation')
    UNION
    SELECT coalesce(payer, number) FROM extras JOIN contracts ON number = contract
    WHERE kind = 'correction' AND source = ''
"""
_RECHECK = """
    INSERT INTO rechecks (contract, month) VALUES (?, ?)
    ON CONFLICT (contract) DO UPDATE SET month = min(month, excluded.month)
"""


def note_doubts(database: Database, misbilled: Iterable[tuple[str, str]]) -> None:
    found = [row for sql in (_LEFT_THEN_REISSUED, _STALE_SHARES) for row in database.execute(sql)]
    database.conn.executemany(_RECHECK, [*misbilled, *found])
    database.execute(f"INSERT INTO inherited {_DOUBTFUL_BALANCES}")
