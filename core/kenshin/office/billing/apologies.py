"""What each customer is told of a correction, kept so that its papers can be printed at any time."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from decimal import Decimal

from msgspec.structs import replace

from kenshin.base.money import Yen
from kenshin.office.billing.corrections import Difference
from kenshin.office.billing.fees import lines_after
from kenshin.office.billing.planning import RemedyPlan, Step
from kenshin.office.ledger.decisions import save_decisions
from kenshin.office.pricing.rebilling import Rebilled
from kenshin.receivables.apology import CorrectedMonth, row_of
from kenshin.receivables.differences import Remedy
from kenshin.receivables.entries import RatePart
from kenshin.records.billing import InvoiceSummary
from kenshin.store.book import Book


def record_decisions(
    book: Book,
    plans: Sequence[RemedyPlan],
    deferred: Collection[Difference],
    supplements: Collection[InvoiceSummary],
    reason: str,
    day: date,
) -> None:
    rows = defaultdict[str, list[CorrectedMonth]](list)
    for plan in plans:
        for step in plan.steps:
            rows[step.touched.invoice.customer] += _rows(book, step)
    for month in deferred:
        paper = book.invoice_papers.get(month.old.invoice)
        rows[paper.recipient.number].append(
            replace(_own_row(month, None, Remedy.LEAVE), changes=(), deferred=True)
        )
    save_decisions(book, rows, reason, day, apart={invoice.customer for invoice in supplements})


def _own_row(month: Difference, percent: Decimal | None, remedy: Remedy) -> CorrectedMonth:
    old = month.old
    return CorrectedMonth(
        month=old.month,
        subject=old.commodity.charge_name,
        invoice=old.invoice,
        sold=old.period,
        unit=old.commodity.unit,
        old_usage=old.usage,
        new_usage=month.rated.bill.usage if month.rated else None,
        billed=month.bill.billed.amount,
        changes=(RatePart(percent, month.bill.difference.amount),),
        remedy=remedy,
    )


def _rows(book: Book, step: Step) -> Iterator[CorrectedMonth]:
    paper, months = step.paper, step.touched.months
    rates = {(bill.contract, bill.month): bill.tax_percent for bill in paper.bills}
    for month in months:
        percent = rates[month.old.contract, month.old.month]
        row = _own_row(month, percent, step.remedy)
        if len({bill.contract for bill in paper.bills if bill.commodity is month.old.commodity}) > 1:
            row = replace(row, subject=f"{row.subject} {month.old.contract}")
        if row.difference or row.old_usage != row.new_usage:
            yield row
        row = replace(row, unit="", old_usage=None, new_usage=None)
        if month.share:
            share = month.share.reckoning
            change = RatePart(percent, share.difference.amount)
            yield replace(row, subject="共用部の按分額", billed=share.billed.amount, changes=(change,))
        for extra in month.line_differences:
            change = RatePart(percent if extra.line().taxable else None, extra.amount)
            before = extra.corrects.billed if month.rated else Yen(-extra.amount)
            yield replace(row, subject=extra.corrects.label, billed=before, changes=(change,))
    for fee in step.touched.withdrawn:
        row = row_of(paper, (RatePart(paper.tax_percent, fee.credit.amount),), step.remedy)
        yield replace(row, subject="再請求手数料", billed=fee.line.amount)
    if step.touched.fees:
        after = lines_after(book, paper, [Rebilled(month.old, month.rated) for month in months])
        gone, sums = [line for line in paper.lines if line not in after], Counter[Decimal | None]()
        for sign, lines in ((-1, gone), (1, [line for line in after if line not in paper.lines])):
            for line in lines:
                sums[paper.tax_percent if line.taxable else None] += sign * int(line.amount)
        changes = tuple(RatePart(rate, Yen(amount)) for rate, amount in sums.items())
        billed = Yen(int(sum(line.amount for line in gone)))
        yield replace(row_of(paper, changes, step.remedy), subject="手数料など", billed=billed)
