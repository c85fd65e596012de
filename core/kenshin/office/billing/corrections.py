"""Finding the issued months whose right amount has changed, and by how much."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cache, partial

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.memory import collecting_later
from kenshin.base.money import NO_YEN, Yen, total_yen
from kenshin.base.problems import Problem
from kenshin.base.progress import Progress, unwatched
from kenshin.office.billing.carried import charge_of
from kenshin.office.billing.fees import fee_change
from kenshin.office.billing.leftovers import Leftover, leftovers_of, shares_without_a_bill
from kenshin.office.billing.recording import billed_row
from kenshin.office.ledger.rebilling import WithdrawnFee, withdrawn_fees
from kenshin.office.monthly_lines import LineChanges, StandingLines, line_changes
from kenshin.office.pricing.rebilling import Rebilled, Reworked, reworked
from kenshin.office.shared_meters.shares import Share, issued_shares
from kenshin.office.waivers import all_waivers
from kenshin.rating.rater import Rated
from kenshin.receivables.differences import Charge, Reckoning, payable
from kenshin.records.billing import Billed, Extra, InvoiceSummary, LineStage
from kenshin.records.corrections import Waived
from kenshin.records.customers import Contract
from kenshin.store.book import Book

_PROGRESS_STEP = 200


class Difference(Struct, frozen=True):
    """A contract's billed month beside what today's facts give."""

    old: Billed
    rated: Rated | None
    """Empty if the contract no longer has a period in that month."""
    bill: Reckoning
    share: Share | None = None
    """Of the common areas, if that has changed."""
    stands: bool = False
    """The month is void, and the office has left its invoice as it is."""
    lines: LineChanges = LineChanges()

    @property
    def line_differences(self) -> list[Extra]:
        """In its monthly lines. A void month gives back what earlier corrections of them have billed."""
        if self.rated:
            return self.lines.at(LineStage.UNDECIDED)
        return [replace(line, amount=Yen(-line.amount)) for line in self.lines.at(LineStage.POSTED)]

    @property
    def new(self) -> Billed | None:
        return billed_row(self.rated, self.old.invoice, self.old.building) if self.rated else None

    @property
    def difference(self) -> Yen:
        share = self.share.reckoning.difference.amount if self.share else 0
        return Yen(self.bill.difference.amount + share + sum(line.amount for line in self.line_differences))

    @property
    def billed(self) -> Yen:
        return Yen(self.bill.billed.amount + (self.share.reckoning.billed.amount if self.share else 0))

    @property
    def differs(self) -> bool:
        if self.rated is None:
            return not self.stands
        bill, old = self.rated.bill, self.old
        is_remeasured = (bill.usage, bill.period) != (old.usage, old.period)
        return is_remeasured or bool(self.bill.difference or self.share or self.line_differences)


class Touched(Struct, frozen=True):
    """An invoice that would now come out differently."""

    invoice: InvoiceSummary
    months: tuple[Difference, ...]
    fees: Yen = NO_YEN
    """The change in its fees and monthly lines, which go with its bills."""
    withdrawn: tuple[WithdrawnFee, ...] = ()

    @property
    def difference(self) -> Yen:
        credits = total_yen(fee.credit.amount for fee in self.withdrawn)
        return Yen(total_yen(month.difference for month in self.months) + self.fees + credits)

    @property
    def new_total(self) -> Yen:
        return Yen(self.invoice.total + self.difference)


class Correction(Struct, frozen=True):
    """One customer's. The months hang together, so they are decided together."""

    customer: Contract
    touched: tuple[Touched, ...]
    months: tuple[Difference, ...]
    """All that were worked out again, whether they differ or not."""
    problems: tuple[Problem, ...] = ()
    """Why some month cannot be worked out again."""
    leftovers: tuple[Leftover, ...] = ()

    @property
    def difference(self) -> Yen:
        return total_yen(each.difference for parts in (self.touched, self.leftovers) for each in parts)

    @property
    def waits(self) -> bool:
        return bool(self.touched or self.problems or self.leftovers)


def find_corrections(
    book: Book, customers: Collection[str] | None = None, progress: Progress = unwatched
) -> list[Correction]:
    """Those that wait for a decision. A contract on another's invoice stands for that customer."""
    return [correction for correction in examine(book, customers, progress) if correction.waits]


@collecting_later()
def examine(
    book: Book, customers: Collection[str] | None, progress: Progress = unwatched
) -> list[Correction]:
    """One for each customer under whose invoices something has changed, even if it costs nothing."""
    every = book.contracts.by_key()
    payers = None if customers is None else {every[number].billed_to for number in customers}

    def is_wanted(number: str) -> bool:
        return payers is None or every[number].billed_to in payers

    noted = {number: note.month for number, note in book.rechecks.by_key().items() if is_wanted(number)}
    months, problems = defaultdict[str, list[Difference]](list), defaultdict[str, list[Problem]](list)
    reckoner = _Reckoner(book)
    for done, each in enumerate(reworked(book, noted)):
        if done % _PROGRESS_STEP == 0:
            progress(done, len(noted))
        months[each.contract.billed_to] += map(reckoner.difference, each.months)
        problems[each.contract.billed_to] += (*each.problems, *reckoner.obstacles(each))
    leftovers = defaultdict[str, list[Leftover]](list)
    for number in filter(is_wanted, book.inherited.by_key()):
        leftovers[every[number].billed_to] += leftovers_of(book, number)
    for leftover in shares_without_a_bill(book, noted, reckoner.shares):
        leftovers[leftover.customer].append(leftover)

    differing = {payer: [month for month in own if month.differs] for payer, own in months.items()}
    numbers = {month.old.invoice for own in differing.values() for month in own}
    withdrawn = defaultdict[str, list[WithdrawnFee]](list)
    for fee in withdrawn_fees(book):
        withdrawn[every[fee.line.contract].billed_to].append(fee)
        numbers.add(fee.invoice)
    invoices = {invoice.number: invoice for invoice in book.invoices.where(number=numbers)} if numbers else {}
    return [
        Correction(
            every[payer],
            tuple(_touched(book, invoices, differing.get(payer, ()), withdrawn[payer])),
            tuple(months[payer]),
            tuple(dict.fromkeys(problems[payer])),
            tuple(leftovers[payer]),
        )
        for payer in sorted(months.keys() | leftovers.keys())
    ]


class _Reckoner:
    def __init__(self, book: Book) -> None:
        self._book, self._waivers, self._lines = book, all_waivers(book), line_changes(book)
        self.shares = cache(partial(issued_shares, book))

    def difference(self, month: Rebilled) -> Difference:
        old, rated = month.old, month.rated
        waivers = self._waivers.get((old.contract, old.month, Waived.BILL), ())
        billed = payable(Charge(old.amount, old.levy), waivers)
        shares = self.shares(old.building, old.month)
        share = shares.by_contract.get(old.contract) if shares else None
        lines = self._lines[old.contract, old.month]
        if (
            rated
            and rated.bill.period != old.period
            and self._book.contracts.by_key()[old.contract].interval > 1
        ):
            lines = StandingLines(self._book, [old.contract]).moved(old, rated.bill)
        return Difference(
            old,
            rated,
            Reckoning(billed, charge_of(rated.bill) if rated else None, waivers),
            share if share and share.reckoning.difference else None,
            rated is None and (old.contract, old.month, Waived.VOID) in self._waivers,
            lines,
        )

    def obstacles(self, each: Reworked) -> Iterator[Problem]:
        for month in each.months:
            shares = self.shares(month.old.building, month.old.month)
            if shares and shares.obstacle and any(s.contract == month.old.contract for s in shares.saved):
                yield shares.obstacle


def _touched(
    book: Book,
    invoices: dict[int, InvoiceSummary],
    months: Sequence[Difference],
    fees: Sequence[WithdrawnFee],
) -> list[Touched]:
    by_invoice = defaultdict[int, list[Difference]](list, {fee.invoice: [] for fee in fees})
    for month in months:
        by_invoice[month.old.invoice].append(month)
    touched = [
        Touched(
            invoices[number],
            tuple(own),
            fee_change(book, number, [Rebilled(m.old, m.rated) for m in own]),
            tuple(fee for fee in fees if fee.invoice == number),
        )
        for number, own in by_invoice.items()
    ]
    return sorted(touched, key=lambda each: (each.invoice.month, each.invoice.number))


def close(book: Book, corrections: Sequence[Correction]) -> None:
    """Their months now stand as they were worked out, and are looked at no more."""
    every, payers = book.contracts.by_key(), {correction.customer.number for correction in corrections}
    months = (month for correction in corrections for month in correction.months)
    book.billed.put([new for month in months if (new := month.new) and new != month.old])
    book.rechecks.discard([n for n in book.rechecks.where() if every[n.contract].billed_to in payers])
    book.inherited.discard([n for n in book.inherited.where() if every[n.customer].billed_to in payers])
    kept = ((index, book.readings.get(index.meter, index.day)) for index in book.kept_indexes.where())
    book.kept_indexes.discard([index for index, now in kept if now is None or now.dials != index.read])


def forget_harmless_changes(
    book: Book, progress: Progress = unwatched, customers: Collection[str] | None = None
) -> list[Correction]:
    """Stop rechecking the customers whose invoices have come out the same. Returns the corrections that wait.

    The book stays free during the search. If it changed meanwhile, nothing is forgotten this time.
    """
    if not (book.rechecks.count() or book.inherited.count()):
        return []
    writes = book.connection.write_count()
    found = examine(book, customers, progress)
    if harmless := [correction for correction in found if not correction.waits]:
        with book.transaction():
            if book.connection.write_count() == writes:
                close(book, harmless)
    return [correction for correction in found if correction.waits]
