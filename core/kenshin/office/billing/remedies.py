"""Carrying out the clerk's decision on corrections, all at once or not at all."""

from collections.abc import Collection, Iterator, Sequence
from datetime import date

from msgspec.structs import replace

from kenshin.base.codec import to_json
from kenshin.base.problems import refuse_any
from kenshin.office.backups import Reason, backed_up
from kenshin.office.billing.apologies import record_decisions
from kenshin.office.billing.composer import Composed
from kenshin.office.billing.corrections import Correction, Difference, close, examine
from kenshin.office.billing.issuing import draft_supplements
from kenshin.office.billing.planning import Planner, RemedyPlan, kept_indexes
from kenshin.office.billing.recording import ease_interest, record
from kenshin.office.checks import reason_problems
from kenshin.office.extras import NEW, add_extras
from kenshin.office.ledger.rebilling import withdrawn_fees
from kenshin.office.rechecks import recheck
from kenshin.office.shared_meters.shares import renew, stranded_shares
from kenshin.receivables.differences import Remedies, Remedy
from kenshin.records.billing import InvoiceSummary
from kenshin.store.book import Book


def correct(
    book: Book, customers: Collection[str], remedy: Remedy | Remedies, reason: str, day: date
) -> list[InvoiceSummary]:
    """Returns the invoices that it makes: 修正 invoices, and those that carry a leaver's difference."""
    remedies = Remedies.always(remedy) if isinstance(remedy, Remedy) else remedy
    refuse_any(reason_problems(reason))
    issued: list[InvoiceSummary] = []
    with backed_up(book, Reason.ISSUE):
        while customers:
            corrections, customers = _on_separate_accounts(examine(book, customers))
            issued += _decide(book, corrections, remedies, reason, day)
            # A decrease can take away the cause of a fee on another invoice.
            decided = {correction.customer.number for correction in corrections if correction.waits}
            customers += sorted(decided & {fee.line.contract for fee in withdrawn_fees(book)})
    return issued


def _on_separate_accounts(corrections: Sequence[Correction]) -> tuple[list[Correction], list[str]]:
    """Customers who once shared an invoice take turns. Returns also those who have to wait."""
    now, later, taken = [], [], set[str]()
    for correction in corrections:
        accounts = {touched.invoice.customer for touched in correction.touched}
        accounts.update(leftover.customer for leftover in correction.leftovers)
        if accounts & taken:
            later.append(correction.customer.number)
        else:
            now.append(correction)
            taken |= accounts
    return now, later


def _decide(
    book: Book, corrections: Sequence[Correction], remedies: Remedies, reason: str, day: date
) -> list[InvoiceSummary]:
    if changes_amounts := remedies != Remedies.always(Remedy.LEAVE):
        refuse_any(problem for correction in corrections for problem in correction.problems)
    if deferred := _keep_indexes(book, corrections, remedies):
        corrections = examine(book, [correction.customer.number for correction in corrections])
    planner = Planner(book, corrections, reason, day)
    plans = [planner.plan(correction, remedies) for correction in corrections]
    close(book, corrections)
    issued = _carry_out(book, plans, day)
    renew(book, stranded_shares(book))
    supplements = record(book, list(_for_leavers(book, plans, day))) if changes_amounts else []
    record_decisions(book, plans, deferred, supplements, reason, day)
    _log(book, plans, deferred, remedies, reason)
    return [*issued, *supplements]


def _for_leavers(book: Book, plans: Sequence[RemedyPlan], day: date) -> Iterator[Composed]:
    """Who has had a final invoice gets one at once for what is carried, or for what comes back."""
    carries = {plan.correction.customer.number: bool(plan.carried) for plan in plans if plan.correction.waits}
    for draft in draft_supplements(book, day) if carries else ():
        number, part = draft.customer.number, draft.composed
        if part and draft.ready and number in carries and (carries[number] or part.invoice.total < 0):
            yield part


def _keep_indexes(book: Book, corrections: Sequence[Correction], remedies: Remedies) -> list[Difference]:
    """Returns the months whose difference in usage now falls into the next period."""
    kept = [pair for correction in corrections for pair in kept_indexes(correction, remedies)]
    book.kept_indexes.put([index for _month, index in kept])
    recheck(book, {month.old.contract: month.old.month for month, _index in reversed(kept)})
    return [month for month, _index in kept]


def _carry_out(book: Book, plans: Sequence[RemedyPlan], day: date) -> list[InvoiceSummary]:
    steps = [step for plan in plans for step in plan.steps]
    book.extras.remove(*(line for plan in plans for line in plan.removed if line.id != NEW))
    add_extras(book, [line for plan in plans for line in (*plan.carried, *plan.left)])
    forgiven = enumerate((row for plan in plans for row in plan.forgiven), book.forgiven.next_id())
    book.forgiven.add([replace(row, id=id_) for id_, row in forgiven])

    reissued = [step for step in steps if step.remedy is Remedy.REISSUE]
    book.billed.discard([m.old for step in reissued for m in step.touched.months if m.rated is None])
    entries = [entry for plan in plans for entry in plan.entries]
    issued = record(book, [part for plan in plans for part in plan.replacements], entries)
    # The unchanged bills of a joint invoice move to its successor too.
    successors = {invoice.replaces: invoice.number for invoice in issued}
    bills = [bill for step in reissued for bill in step.paper.bills]
    rows = book.billed.where(contract={b.contract for b in bills}, month={b.month for b in bills})
    book.billed.put(
        [replace(row, invoice=successors[row.invoice]) for row in rows if row.invoice in successors]
    )
    ease_interest(book, [step.paper for step in steps if step.remedy is Remedy.CARRY], day)
    return issued


def _log(
    book: Book, plans: Sequence[RemedyPlan], deferred: Sequence[Difference], remedies: Remedies, reason: str
) -> None:
    every = book.contracts.by_key()
    deferring = {every[month.old.contract].billed_to for month in deferred}
    over, under = remedies.overcharged, remedies.undercharged
    chosen = {"remedy": over} if over is under else {"overcharged": over, "undercharged": under}
    book.connection.log(
        "corrections",
        [
            (
                number,
                None,
                to_json({**chosen, "reason": reason, "amount": plan.correction.difference}).decode(),
            )
            for plan in plans
            for number in [plan.correction.customer.number]
            if plan.correction.waits or number in deferring
        ],
    )
