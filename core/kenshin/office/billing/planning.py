"""What a decision on one customer's correction would write. Nothing is written here."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from enum import Enum, auto
from itertools import zip_longest

from msgspec import Struct, field
from msgspec.structs import replace

from kenshin.base.japanese import number
from kenshin.base.quantities import Kwh
from kenshin.office.billing.cancelling import cancellation, successor, withdrawal
from kenshin.office.billing.carried import (
    MonthLines,
    difference_lines,
    forgiving,
    issued_elsewhere,
    offsetting,
)
from kenshin.office.billing.composer import Composed
from kenshin.office.billing.corrections import Correction, Difference, Touched
from kenshin.office.billing.fees import bills_after, lines_after
from kenshin.office.billing.replacing import continued, raising
from kenshin.office.extras import NEW
from kenshin.office.ledger.posting import entries_of
from kenshin.office.monthly_lines import without
from kenshin.office.pricing.rebilling import Rebilled
from kenshin.rating.bill import Bill
from kenshin.receivables.differences import Remedies, Remedy
from kenshin.receivables.entries import Entry
from kenshin.receivables.invoice import Invoice
from kenshin.receivables.restating import before_cancelling
from kenshin.records.billing import Extra, LineStage
from kenshin.records.corrections import Forgiven, KeptIndex, Waived
from kenshin.store.book import Book


class Hindrance(Enum):
    """Why a difference cannot be a line on the next invoice, so that its invoice is reissued."""

    VOID = auto()
    """The month falls away, and its fees with it."""
    FEES = auto()
    GIVEN_UP = auto()
    """The decrease reaches what was written off, which is no money to return."""
    OTHER_PAYER = auto()
    """The next invoice goes to another account."""


class Step(Struct, frozen=True):
    """The remedy of one invoice."""

    touched: Touched
    paper: Invoice
    remedy: Remedy
    hindrance: Hindrance | None = None


class RemedyPlan(Struct, frozen=True):
    correction: Correction
    steps: list[Step] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    """To post before the `replacements` are recorded."""
    replacements: list[Composed] = field(default_factory=list)
    removed: list[Extra] = field(default_factory=list)
    carried: list[Extra] = field(default_factory=list)
    forgiven: list[Forgiven] = field(default_factory=list)
    left: list[Extra] = field(default_factory=list)
    """The changes in monthly lines that are forgiven."""


def kept_indexes(correction: Correction, remedies: Remedies) -> Iterator[tuple[Difference, KeptIndex]]:
    """The misreadings that are left, and that the next period makes up for or has made up for."""
    left = {t.invoice.number for t in correction.touched if remedies.of(t.difference) is Remedy.LEAVE}
    put_right = {touched.invoice.number for touched in correction.touched} - left
    misread: list[tuple[Difference, KeptIndex]] = []
    for month, following in zip_longest(correction.months, correction.months[1:]):
        # An index that was as far off as the one before cost nothing, and passes the error on.
        goes_on = month.old.invoice in left or (misread and month.old.invoice not in put_right)
        index = _misread(month) if goes_on else None
        misread = [*misread, (month, index)] if index else []
        is_last = following is None or following.old.contract != month.old.contract
        if is_last or (following.old.invoice in left and following.rated):
            yield from misread
            misread = []


def _misread(month: Difference) -> KeptIndex | None:
    if month.rated is None or month.rated.bill.final:
        return None
    printed, read, spans = month.old.mark.point, month.rated.metered.mark.point, month.rated.bill.meters
    if not (printed and read and spans) or printed == read or printed.dials.keys() != read.dials.keys():
        return None
    last = [span for span in spans if span.meter == read.meter and not span.rolled_over]
    in_order = all(span.previous <= printed.dials[span.band] for span in last)
    is_same_reading = (printed.meter, printed.day) == (read.meter, read.day)
    return (
        KeptIndex(read.meter, read.day, read.dials, printed.dials) if in_order and is_same_reading else None
    )


class Planner:
    """For some corrections, with what they need fetched at once."""

    def __init__(self, book: Book, corrections: Collection[Correction], reason: str, day: date) -> None:
        self._book, self._reason, self._day = book, reason, day
        touched = [each for correction in corrections for each in correction.touched]
        holders = {each.invoice.customer for each in touched}
        holders.update(each.customer for correction in corrections for each in correction.leftovers)
        self.histories = entries_of(book, holders)
        self._lines = MonthLines(book, {month.old.contract for each in touched for month in each.months})
        self._extras = defaultdict[int | None, list[Extra]](list)
        for extra in book.extras.where(invoice=[each.invoice.number for each in touched]):
            self._extras[extra.invoice].append(extra)

    def plan(self, correction: Correction, remedies: Remedies) -> RemedyPlan:
        plan = RemedyPlan(correction)
        for leftover in correction.leftovers:
            if remedies.of(leftover.difference) is not Remedy.LEAVE:
                plan.entries.extend(
                    leftover.entries(self.histories[leftover.customer], self._day, self._reason)
                )
                plan.carried.extend(leftover.lines)
            else:
                plan.forgiven.extend(leftover.forgiven)
        reaches_given_up = self._reaches_given_up(correction, remedies)
        for touched in correction.touched:
            remedy, paper = (
                remedies.of(touched.difference),
                self._book.invoice_papers.get(touched.invoice.number),
            )
            hindrance = None
            if remedy is Remedy.CARRY and (hindrance := _hindrance(correction, touched, reaches_given_up)):
                remedy = Remedy.REISSUE
            plan.steps.append(step := Step(touched, paper, remedy, hindrance))
            {Remedy.REISSUE: self._reissue, Remedy.CARRY: self._carry, Remedy.LEAVE: self._leave}[remedy](
                plan, step
            )
        for part in plan.replacements:
            old, history = part.invoice.replaces, self.histories[part.invoice.recipient.number]
            assert old, "a successor replaces"
            plan.entries.append(cancellation(history, old, self._reason, self._day))
        return plan

    def history(self, plan: RemedyPlan, customer: str) -> list[Entry]:
        """With the plan's entries so far."""
        return continued(self.histories[customer], [e for e in plan.entries if e.customer == customer])

    def _reaches_given_up(self, correction: Correction, remedies: Remedies) -> bool:
        """Any one decrease does, or all of them together."""
        lower = [t for t in correction.touched if t.difference < 0 and remedies.overcharged is Remedy.CARRY]
        for customer in {touched.invoice.customer for touched in lower}:
            history, own = self.histories[customer], [t for t in lower if t.invoice.customer == customer]
            for some in [own, *([touched] for touched in own)] if any(e.gives_up for e in history) else ():
                before = before_cancelling(history, [raising(history, t.invoice.number) for t in some])
                if before.to_take_back(sum(touched.new_total for touched in some)):
                    return True
        return False

    def _reissue(self, plan: RemedyPlan, step: Step) -> None:
        old, months = step.paper, step.touched.months
        dropped, added = (
            [line for fee in step.touched.withdrawn for line in (fee.line, fee.credit)],
            list[Extra](),
        )
        for month in months:
            bill = month.rated.bill if month.rated else _bill_on(old, month)
            carried = self._lines.carried(bill)
            elsewhere = issued_elsewhere(carried, old.number)
            dropped += (line for line in carried if line not in elsewhere)
            added += (*offsetting(bill, elsewhere, self._reason), *forgiving(bill, month.bill.forgiven))
            if month.share:
                elsewhere = issued_elsewhere(month.share.saved, old.number)
                dropped += (line for line in month.share.saved if line not in elsewhere)
                added += month.share.lines_beyond(elsewhere, bill.tax_percent)
            if month.rated:
                dropped += month.lines.at(LineStage.UNDECIDED)
                added += month.lines.decided(LineStage.POSTED, self._reason)
            else:
                dropped += month.lines.lapsing(old.number)
                added += month.lines.offsetting(old.number)
        plan.removed.extend(dropped)

        rebilled = [Rebilled(month.old, month.rated) for month in months]
        bills, printed = bills_after(old, rebilled), [line for line in dropped if line.invoice]
        lines = [*(line.line() for line in added), *without(lines_after(self._book, old, rebilled), printed)]
        customer = old.recipient.number
        if not (bills or lines):
            plan.entries.extend(withdrawal(self.history(plan, customer), old.number, self._reason, self._day))
            return
        raised = raising(self.histories[customer], old.number)
        part = successor(self._book, old, raised, bills, lines, self._reason, self._day)
        part = replace(part, invoice=_with_chart(part.invoice, plan.correction))
        extras = [*added, *(extra for extra in self._extras[old.number] if extra not in dropped)]
        plan.replacements.append(replace(part, rated=[m.rated for m in months if m.rated], extras=extras))

    def _carry(self, plan: RemedyPlan, step: Step) -> None:
        plan.removed.extend(fee.credit for fee in step.touched.withdrawn)
        plan.carried.extend(replace(fee.credit, first=None) for fee in step.touched.withdrawn)
        for month in step.touched.months:
            bill, reckoning = _bill_on(step.paper, month), month.bill
            assert month.rated, "a void month is never carried"
            unit, usage = bill.commodity.unit, month.rated.bill.usage
            working = (
                f"{number(month.old.usage)}{unit} {reckoning.billed.amount:,}円 → "
                f"{number(usage)}{unit} {reckoning.payable.amount:,}円（{self._reason}）"
            )
            plan.carried.extend(difference_lines(bill, reckoning.difference, "訂正", working, self._reason))
            plan.removed.extend(month.lines.at(LineStage.UNDECIDED))
            plan.carried.extend(month.lines.decided(LineStage.POSTED, self._reason))
            if share := month.share:
                plan.removed.extend(line for line in share.saved if line.invoice is None)
                issued = [line for line in share.saved if line.invoice]
                plan.carried.extend(share.lines_beyond(issued, bill.tax_percent))

    def _leave(self, plan: RemedyPlan, step: Step) -> None:
        plan.removed.extend(fee.credit for fee in step.touched.withdrawn)
        for month in step.touched.months:
            plan.removed.extend(month.lines.at(LineStage.UNDECIDED))
            plan.left.extend(month.lines.decided(LineStage.LEFT, self._reason))
            reckonings = {Waived.BILL if month.rated else Waived.VOID: month.bill}
            if month.share:
                reckonings[Waived.SHARE] = month.share.reckoning
            plan.forgiven.extend(
                Forgiven(
                    id=NEW, contract=month.old.contract, month=month.old.month, subject=s, waiver=r.waiver
                )
                for s, r in reckonings.items()
                if r.difference or s is Waived.VOID
            )


def _with_chart(invoice: Invoice, correction: Correction) -> Invoice:
    """Its chart shows the other corrected months as they are now, too."""
    charted = {bill.contract for bill in invoice.bills if bill.commodity is invoice.bills[0].commodity}
    history = dict(invoice.history or {})
    for each in correction.months:
        old = each.old
        if each.rated and old.contract in charted and old.month in history and old.month != invoice.month:
            others = history[old.month] - old.usage if len(charted) > 1 else 0
            history[old.month] = Kwh(others + each.rated.bill.usage)
    return replace(invoice, history=history or None)


def _bill_on(paper: Invoice, month: Difference) -> Bill:
    return next(b for b in paper.bills if (b.contract, b.month) == (month.old.contract, month.old.month))


def _hindrance(correction: Correction, touched: Touched, reaches_given_up: bool) -> Hindrance | None:
    causes: Sequence[tuple[object, Hindrance]] = (
        (any(month.rated is None for month in touched.months), Hindrance.VOID),
        (touched.fees, Hindrance.FEES),
        (reaches_given_up, Hindrance.GIVEN_UP),
        (touched.invoice.customer != correction.customer.number, Hindrance.OTHER_PAYER),
    )
    return next((hindrance for holds, hindrance in causes if holds), None)
