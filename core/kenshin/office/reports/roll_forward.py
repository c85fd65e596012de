"""売掛金: opening + billed − received ± adjustments = closing, by the dates of the ledger's entries."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from msgspec import Struct

from kenshin.base.money import Yen, total_yen
from kenshin.base.periods import DAY, Month
from kenshin.documents.report import Cell, Report, ReportTable
from kenshin.office.reports.output import subtitle_of
from kenshin.office.reports.scope import Scope
from kenshin.receivables.entries import Entry, EntryKind
from kenshin.store.book import Book
from kenshin.store.table import Span

_BILLED = frozenset({EntryKind.INVOICE, EntryKind.CANCELLATION})


class Movement(Struct, frozen=True):
    """Of one calendar month, or one customer."""

    name: str
    opening: Yen
    billed: Yen
    """Less cancellations."""
    received: Yen
    """Less payments that were reversed."""
    adjusted: Yen
    """Refunds, write-offs, discounts, set-offs and balances from an earlier system."""

    @property
    def closing(self) -> Yen:
        return Yen(self.opening + self.billed - self.received + self.adjusted)


def undone_by(book: Book, undoings: Sequence[Entry]) -> Iterator[tuple[Entry, Entry]]:
    """Each cancellation or reversal, with the entry that it undoes."""
    undone = {entry.id: entry for entry in book.entries.where(id=[each.undoes for each in undoings])}
    return ((entry, undone[entry.undoes]) for entry in undoings if entry.undoes)


def _sums(book: Book, scope: Scope, by: str) -> Iterator[tuple[str, EntryKind, int]]:
    """For each value of the column `by`, and each kind. A reversal counts as what it reverses."""
    filters = scope.of_customers(book) | {"day": scope.days}
    kinds = [kind for kind in EntryKind if kind is not EntryKind.REVERSAL]
    for kind, key, _count, amount in book.entries.totals("amount", "kind", by, kind=kinds, **filters):
        yield key, EntryKind(kind), amount
    for reversal, entry in undone_by(book, book.entries.where(kind=EntryKind.REVERSAL, **filters)):
        yield str(getattr(reversal, by)), entry.kind, reversal.amount


def _movement(name: str, opening: int, sums: Counter[EntryKind]) -> Movement:
    billed, paid = total_yen(sums[kind] for kind in _BILLED), sums[EntryKind.PAYMENT]
    return Movement(name, Yen(opening), billed, Yen(-paid), Yen(sum(sums.values()) - billed - paid))


def _before(book: Book, scope: Scope) -> dict[str, object]:
    # Naming every kind lets SQLite use its index.
    return scope.of_customers(book) | {"kind": list(EntryKind), "day": Span(last=scope.first_day - DAY)}


def by_month(book: Book, scope: Scope) -> list[Movement]:
    sums: dict[Month, Counter[EntryKind]] = {month: Counter() for month in scope.months}
    for day, kind, amount in _sums(book, scope, "day"):
        sums[Month.of(date.fromisoformat(day))][kind] += amount
    balance = sum(amount for *_, amount in book.entries.totals("amount", "kind", **_before(book, scope)))
    rows = []
    for month, own in sums.items():
        rows.append(_movement(month, balance, own))
        balance = rows[-1].closing
    return rows


def by_customer(book: Book, scope: Scope) -> list[Movement]:
    """Those with a balance or an entry."""
    sums: dict[str, Counter[EntryKind]] = defaultdict(Counter)
    for customer, kind, amount in _sums(book, scope, "customer"):
        sums[customer][kind] += amount
    earlier = book.entries.totals("amount", "customer", **_before(book, scope))
    openings = {customer: amount for customer, _count, amount in earlier if amount}
    contracts = book.contracts.by_key()
    return [
        _movement(contracts[number].label, openings.get(number, 0), sums[number])
        for number in sorted(sums.keys() | openings.keys())
    ]


def whole_period(months: Sequence[Movement]) -> Movement:
    return Movement(
        "合計",
        months[0].opening,
        total_yen(month.billed for month in months),
        total_yen(month.received for month in months),
        total_yen(month.adjusted for month in months),
    )


def roll_forward_report(book: Book, scope: Scope, with_customers: bool) -> Report:
    months = by_month(book, scope)

    def table(subject: str, rows: Sequence[Movement]) -> ReportTable:
        return ReportTable(
            title=f"{subject}別",
            headers=(subject, "繰越残高", "請求額", "入金額", "調整額", "残高"),
            rows=list(map(_cells, rows)),
            totals=_cells(whole_period(months)),
        )

    return Report(
        title="売掛金の増減",
        subtitle=subtitle_of(book, scope),
        tables=[
            table("月", months),
            *([table("契約者", by_customer(book, scope))] if with_customers else []),
        ],
        notes="残高＝繰越残高＋請求額－入金額＋調整額。金額は税込の円で、請求日・入金日の月に数えます。\n"
        "調整額は、返金・貸倒・値引き・保証金の充当・開始残高です。前受金はマイナスの残高として含みます。",
    )


def _cells(row: Movement) -> Sequence[Cell]:
    return row.name, row.opening, row.billed, row.received, row.adjusted, row.closing
