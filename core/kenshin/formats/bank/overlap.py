"""Which transfers of a statement are new, when statements overlap.

No key can tell: two equal payments on one day look alike, and each kind of file numbers its lines
in its own way. So each line is paired with at most one known transfer of the same day, amount and
payer, and a line that finds no partner is new. The running balance and the bank's line number keep
a payment in the afternoon's file from pairing with its double in the morning's.

The limit: where two files share neither balances nor line numbers (振込入金通知 against a CSV, or
振込入金通知 with numbers that are blank or start again in each file), an equal payment in a file that
holds only the rest of the day can pass for a repeat. A later statement of the whole day brings it in.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date

from msgspec import Struct

from kenshin.formats.bank.transfers import Statement, Transfer
from kenshin.receivables.matching import fold_name

_NO_NAME = re.compile("振込|振込入金|入金|振替入金|送金|フリコミ|ﾌﾘｺﾐ")


class Sifted(Struct, frozen=True):
    new: tuple[Transfer, ...]
    repeated: tuple[Transfer, ...]
    doubtful: tuple[Transfer, ...]
    """Each equals a known transfer, yet may be a second payment. Ask the clerk; store it only if it is."""


def sift(known: Iterable[Transfer], statement: Statement) -> Sifted:
    """Sort a statement's transfers against `known`: all that were stored for its days, booked or not."""
    lines = statement.transfers
    days: dict[str, set[date]] = defaultdict(set)
    for line in lines:
        days[line.account].add(line.day)
    # Only the first and the last day of a statement can be part of a day.
    first = {account: min(dates) for account, dates in days.items()}
    last = {account: max(dates) for account, dates in days.items()}
    partners, missing = _pair(lines, known, first)
    new, repeated, doubtful = [], [], []
    for index, line in enumerate(lines):
        if index not in partners:
            new.append(line)
        elif line.day in (first[line.account], last[line.account]) and _in_doubt(
            line, partners[index], missing[line.day] if line.day == first[line.account] else []
        ):
            doubtful.append(line)
        else:
            repeated.append(line)
    return Sifted(tuple(new), tuple(repeated), tuple(doubtful))


def _pair(
    lines: Sequence[Transfer], known: Iterable[Transfer], first: dict[str, date]
) -> tuple[dict[int, Transfer], dict[date, list[Transfer]]]:
    """The known partner of each line that has one, and by day the known transfers left over."""
    free: dict[tuple[date, int, bool], list[Transfer]] = defaultdict(list)
    for old in known:
        free[old.day, old.amount, old.cancellation].append(old)

    def plausible(line: Transfer, old: Transfer) -> bool:
        return not _told_apart(line, old, line.day == first[line.account]) and _same_payer(line, old)

    partners: dict[int, Transfer] = {}
    # The surest pairs go first, so that a looser one cannot take their partner.
    for fits in (Transfer.__eq__, _same_balance, plausible):
        for index, line in enumerate(lines):
            if index not in partners:
                equals = free[line.day, line.amount, line.cancellation]
                if partner := next((old for old in equals if fits(line, old)), None):
                    equals.remove(partner)
                    partners[index] = partner
    left_over: dict[date, list[Transfer]] = defaultdict(list)
    for (day, *_rest), transfers in free.items():
        left_over[day] += transfers
    return partners, left_over


def _same_payer(line: Transfer, old: Transfer) -> bool:
    if _NO_NAME.fullmatch(line.payer) or _NO_NAME.fullmatch(old.payer):
        return True  # one of them was read without the column that names the payer
    if line.source is old.source:
        return line.fingerprint == old.fingerprint
    # One kind of file may cut a name short, or put a word of its own before it.
    shorter, longer = sorted((fold_name(line.payer).letters, fold_name(old.payer).letters), key=len)
    return shorter in longer


def _other_account(line: Transfer, old: Transfer) -> bool:
    if line.bank_code and old.bank_code and line.bank_code != old.bank_code:
        return True
    return line.source is old.source and line.account != old.account


def _same_balance(line: Transfer, old: Transfer) -> bool:
    return (
        line.balance is not None
        and line.balance == old.balance
        and not _other_account(line, old)
        and (line.source is not old.source or _same_payer(line, old))
    )


def _told_apart(line: Transfer, old: Transfer, on_first_day: bool) -> bool:
    if _other_account(line, old):
        return True
    if line.source is not old.source:
        return False  # another kind of file may list a day in another order, with other balances
    if line.balance is not None and old.balance is not None:
        return line.balance != old.balance
    # Numbering afresh in each file cannot raise a number on the file's first day.
    return on_first_day and line.serial is not None and old.serial is not None and line.serial > old.serial


def _in_doubt(line: Transfer, old: Transfer, missing: Sequence[Transfer]) -> bool:
    """For a pair on a day that the statement may hold only in part."""
    if line.source is old.source and line.serial is not None and old.serial is not None:
        return line.serial != old.serial
    if line.balance is not None and old.balance is not None:
        return line.balance != old.balance
    # A statement that lacks other known transfers of the day may have begun after them.
    return any(not _other_account(line, other) for other in missing)
