"""Holding a table of payments against the tables that were imported before it.

A row has no key, so it is paired with at most one earlier payment. One that differs from its partner in a
single cell is taken for a correction, if the rest shows that it is the same file.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from datetime import date, timedelta

from msgspec import Struct

from kenshin.base.money import Yen
from kenshin.receivables.entries import Channel, Entry

REPLACED = "取り込んだファイルの差し替え"
"""The reason of the reversals that a corrected file makes."""
MONTH_APART = timedelta(days=20)
"""From so far on, an equal amount is the next month's."""

_SOURCE = re.compile(r"table(?: ([0-9]+))?:(.*)", re.DOTALL)


def source_of(file: int, customer: str) -> str:
    """It names the row's own customer, since the account that it pays into can change later."""
    return f"table {file}:{customer}"


class TablePayment(Struct, frozen=True, eq=False):
    customer: str
    day: date
    amount: Yen
    channel: Channel | None
    note: str
    id: int
    """Of its row in the file, or of its entry in the ledger."""
    file: int = 0
    """The first entry of the import that booked it. Format 1 did not say, and has it negative."""
    reversed: bool = False

    def differences(self, other: "TablePayment") -> int:
        """In its method and its note, where both say."""
        pairs = ((self.channel, other.channel), (self.note, other.note))
        return sum(bool(mine and theirs and mine != theirs) for mine, theirs in pairs)


def from_tables(payments: Iterable[Entry], reversals: Iterable[Entry]) -> list[TablePayment]:
    """`payments` are in the ledger's order. Those that a later file replaced are forgotten."""
    reasons = {entry.undoes: entry.note for entry in reversals}
    found: list[TablePayment] = []
    for entry in payments:
        if (source := _SOURCE.fullmatch(entry.source)) and reasons.get(entry.id) != REPLACED:
            last = found[-1] if found else None
            # One import wrote its entries one after the other, by day.
            run = (
                last.file
                if last and last.file < 0 and last.id == entry.id - 1 and last.day <= entry.day
                else -entry.id
            )
            file, amount = int(source[1] or run), Yen(-entry.amount)
            found.append(
                TablePayment(
                    source[2],
                    entry.day,
                    amount,
                    entry.channel,
                    entry.note,
                    entry.id,
                    file,
                    entry.id in reasons,
                )
            )
    return found


Pairs = dict[TablePayment, TablePayment]
"""Rows, each with its earlier payment."""


class Comparison:
    def __init__(
        self, rows: Sequence[TablePayment], earlier: Sequence[TablePayment], replacing: bool
    ) -> None:
        self._rows, self._earlier = rows, earlier
        self.new, self._free = list(rows), sorted(earlier, key=lambda old: (old.reversed, -old.id))
        self.same = self._pair(_all_three, lambda row, old: not row.differences(old))
        self._free = [old for old in self._free if not old.reversed]
        self._read_again = {old.file for old in self.same.values()}

        def is_same_file(row: TablePayment, old: TablePayment) -> bool:
            return replacing or old.file in self._read_again

        self.reworded = self._pair(_all_three, is_same_file)
        """The same money, with another method or note."""
        self.corrected = self._pair(
            lambda p: (p.customer, p.day), lambda row, old: is_same_file(row, old) or not row.differences(old)
        )
        self.corrected |= self._pair(lambda p: (p.day, p.amount), is_same_file)
        self.corrected |= self._pair(
            lambda p: (p.customer, p.amount),
            lambda row, old: is_same_file(row, old) and not self._rolls_on(row, old),
        )
        self.twins = self._pair(
            lambda p: (p.customer, p.amount),
            lambda row, old: abs(row.day - old.day) <= timedelta(days=3),
            take=False,
        )
        """New rows that are much like an earlier payment which the file does not hold."""

    def _pair(
        self,
        key: Callable[[TablePayment], Hashable],
        fits: Callable[[TablePayment, TablePayment], bool],
        take: bool = True,
    ) -> Pairs:
        waiting = defaultdict(list)
        for old in self._free if self.new else ():
            waiting[key(old)].append(old)
        pairs = {}
        for row in self.new:
            if partner := next((old for old in waiting.get(key(row), ()) if fits(row, old)), None):
                waiting[key(row)].remove(partner)
                pairs[row] = partner
        if take and pairs:
            taken = set(pairs.values())
            self.new = [row for row in self.new if row not in pairs]
            self._free = [old for old in self._free if old not in taken]
        return pairs

    def _rolls_on(self, row: TablePayment, old: TablePayment) -> bool:
        """A list of the latest weeks drops a month's payment as it gains the next."""
        if abs(row.day - old.day) < MONTH_APART:
            return False
        days = [each.day for each in self._earlier if each.file == old.file]
        is_within = (
            old.file in self._read_again and min(days) - MONTH_APART < row.day < max(days) + MONTH_APART
        )
        return not is_within and old.day < min(each.day for each in self._rows)

    @property
    def file(self) -> int | None:
        """The earlier file of which this one holds the greatest share."""
        held = Counter(
            old.file for pairs in (self.same, self.reworded, self.corrected) for old in pairs.values()
        )
        sizes = Counter(old.file for old in self._earlier)
        return max(held, key=lambda file: (held[file] * 1000 // sizes[file], abs(file)), default=None)

    @property
    def dropped(self) -> list[TablePayment]:
        """What that file had and this one lacks, and what others that it repeats had on its days."""
        days, file = [row.day for row in self._rows], self.file
        first, last = min(days, default=date.max), max(days, default=date.min)
        return [
            old
            for old in self._free
            if old.file == file or (old.file in self._read_again and first <= old.day <= last)
        ]


def _all_three(payment: TablePayment) -> Hashable:
    return payment.customer, payment.day, payment.amount
