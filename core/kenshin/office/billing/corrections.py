"""Putting issued invoices right, once a reading, a contract or a price has turned out wrong."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from decimal import Decimal
from enum import StrEnum

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.codec import to_json
from kenshin.base.japanese import long_month, number
from kenshin.base.money import NO_YEN, Yen, total_yen
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.base.progress import Progress, unwatched, watched
from kenshin.office.backups import Reason, backed_up
from kenshin.office.billing.cancelling import cancel_invoice, replace_invoice
from kenshin.office.billing.issuing import billed_row
from kenshin.office.checks import reason_problems
from kenshin.office.extras import NEW, add_extras
from kenshin.office.pricing.sources import Sources
from kenshin.rating.bill import Line, LineKind
from kenshin.rating.rater import Rated
from kenshin.records.billing import Billed, Extra, InvoiceSummary
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.store.table import Span


class Remedy(StrEnum):
    REISSUE = "reissue"
    """Cancel each invoice, and issue a 修正 invoice in its place."""
    CARRY = "carry"
    """Put the difference on the next invoice."""
    LEAVE = "leave"
    """The invoices stand. The next month goes on from the indexes that they printed."""


class Rebilled(Struct, frozen=True):
    """A billed month, worked out again."""

    old: Billed
    rated: Rated | None
    """Empty if the contract no longer has a period in that month."""

    @property
    def new(self) -> Billed | None:
        return billed_row(self.rated, self.old.invoice, self.old.building) if self.rated else None

    @property
    def difference(self) -> Yen:
        return Yen((self.rated.bill.amount if self.rated else 0) - self.old.amount)

    @property
    def differs(self) -> bool:
        bill = self.rated and self.rated.bill
        return (
            not bill
            or bool(self.difference)
            or (bill.usage, bill.period) != (self.old.usage, self.old.period)
        )


class Touched(Struct, frozen=True):
    """An invoice that would now come out differently."""

    invoice: InvoiceSummary
    months: tuple[Rebilled, ...]

    @property
    def difference(self) -> Yen:
        return total_yen(month.difference for month in self.months)

    @property
    def new_total(self) -> Yen:
        return Yen(self.invoice.total + self.difference)


class Correction(Struct, frozen=True):
    """One customer's. The months hang together, so one remedy serves them all."""

    customer: Contract
    touched: tuple[Touched, ...]
    rebilled: tuple[Rebilled, ...]
    problems: tuple[Problem, ...] = ()
    """Why some month cannot be worked out again."""

    @property
    def difference(self) -> Yen:
        return total_yen(touched.difference for touched in self.touched)


def find_corrections(
    book: Book, customers: Collection[str] | None = None, progress: Progress = unwatched
) -> list[Correction]:
    """Work out again the invoices under which something has changed, and list those that differ."""
    every = book.contracts.by_key()
    noted = [
        n for n in book.rechecks.where() if customers is None or every[n.contract].billed_to in customers
    ]
    rebilled: dict[str, list[Rebilled]] = defaultdict(list)
    problems: dict[str, list[Problem]] = defaultdict(list)
    for note in watched(noted, progress):
        contract = every[note.contract]
        rows = book.billed.where(contract=contract.number, month=Span(note.month))
        try:
            rebilled[contract.billed_to] += list(_rebilled(book, contract, rows))
        except Refused as refusal:
            problems[contract.billed_to] += (replace(p, place=contract.label) for p in refusal.problems)

    found = []
    for customer, months in rebilled.items():
        differing = [month for month in months if month.differs]
        invoices = book.invoices.where(number={month.old.invoice for month in differing}) if differing else []
        touched = [Touched(i, tuple(m for m in differing if m.old.invoice == i.number)) for i in invoices]
        touched.sort(key=lambda item: item.invoice.month)
        if touched or problems[customer]:
            found.append(
                Correction(every[customer], tuple(touched), tuple(months), tuple(problems[customer]))
            )
    return found


def _rebilled(book: Book, contract: Contract, rows: Sequence[Billed]) -> Iterator[Rebilled]:
    if not rows:
        return
    sources = Sources(book, [contract], rows[0].month, rows[-1].month)
    demands = dict(sources.demands.get(contract.number, {}))
    rater = sources.rater(contract, demands)
    latest = sources.marks.get(contract.number)
    for row in rows:
        mark = rater.metering.mark_before(row.month, latest)
        rated = rater.rate(rater.metering.month_after(mark)) if mark else None
        if rated:
            latest, demands[row.month] = rated.metered.mark, rated.metered.demand
        yield Rebilled(row, rated)


def correct(
    book: Book, customers: Collection[str], remedy: Remedy, reason: str, day: date
) -> list[InvoiceSummary]:
    """Returns the 修正 invoices, if the remedy makes any."""
    refuse_any(reason_problems(reason))
    issued = []
    with backed_up(book, Reason.ISSUE):
        for correction in find_corrections(book, customers):
            if remedy is not Remedy.LEAVE:
                refuse_any(correction.problems)
                book.billed.put([new for month in correction.rebilled if (new := month.new)])
                book.billed.discard(month.old for month in correction.rebilled if month.rated is None)
            for touched in correction.touched:
                if remedy is Remedy.REISSUE:
                    issued += _reissue(book, touched, reason, day)
                elif remedy is Remedy.CARRY:
                    add_extras(book, [e for month in touched.months for e in _carried(month, reason)])
            decision = {"remedy": remedy, "reason": reason, "amount": correction.difference}
            book.connection.log(
                "corrections", [(correction.customer.number, None, to_json(decision).decode())]
            )
        every = book.contracts.by_key()
        book.rechecks.discard(n for n in book.rechecks.where() if every[n.contract].billed_to in customers)
    return issued


def forget_harmless_changes(book: Book, progress: Progress = unwatched) -> list[Correction]:
    """Stop rechecking the customers whose invoices have come out the same. Returns the corrections that wait.

    The book stays free during the search. If it changed meanwhile, nothing is forgotten this time.
    """
    if not book.rechecks.count():
        return []
    writes = book.connection.write_count()
    found = find_corrections(book, progress=progress)
    with book.transaction():
        if book.connection.write_count() == writes:
            pending, every = {correction.customer.number for correction in found}, book.contracts.by_key()
            book.rechecks.discard(
                n for n in book.rechecks.where() if every[n.contract].billed_to not in pending
            )
    return found


def _reissue(book: Book, touched: Touched, reason: str, day: date) -> list[InvoiceSummary]:
    old = book.invoice_papers.get(touched.invoice.number)
    changed = {(month.old.contract, month.old.month): month for month in touched.months}
    bills, lines = [], list(old.lines)
    for bill in old.bills:
        month = changed.get((bill.contract, bill.month))
        if month is None:
            bills.append(bill)
            continue
        if month.rated:
            bills.append(month.rated.bill)
        if carried := month.old.amount - bill.amount:
            lines.append(Line(LineKind.CORRECTION, "ほかの請求書で精算した訂正額", Decimal(-carried)))
    if not bills and len(lines) == len(old.lines):
        cancel_invoice(book, old.number, reason, day)
        return []
    rated = [month.rated for month in touched.months if month.rated]
    return [replace_invoice(book, old, bills, lines, rated, reason, day)]


def _carried(month: Rebilled, reason: str) -> Iterator[Extra]:
    old, new = month.old, month.new
    levy = Yen((new.levy if new else NO_YEN) - old.levy)
    usage, amount = (new.usage, new.amount) if new else (0, 0)
    working = f"{number(old.usage)}kWh {old.amount:,}円 → {number(usage)}kWh {amount:,}円（賦課金を含む）"
    for kind, name, part in (
        (LineKind.CORRECTION, "電気料金の訂正", Yen(month.difference - levy)),
        (LineKind.LEVY, "再エネ発電賦課金の訂正", levy),
    ):
        if part:
            label = f"{name}（{long_month(old.month)}分）"
            yield Extra(
                id=NEW,
                contract=old.contract,
                kind=kind,
                label=label,
                amount=part,
                working=working,
                reason=reason,
            )
