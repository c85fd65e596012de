"""What each remedy would do for a customer, and which of them to recommend."""

from datetime import date

from msgspec import Struct

from kenshin.base.i18n import _
from kenshin.base.money import Yen, total_yen
from kenshin.office.billing.causes import causes
from kenshin.office.billing.corrections import Correction
from kenshin.office.billing.planning import Hindrance, Planner, RemedyPlan, kept_indexes
from kenshin.office.billing.recording import numbered
from kenshin.office.billing.replacing import replacement
from kenshin.office.ledger.posting import account_of
from kenshin.receivables.account import Account, settle
from kenshin.receivables.apology import RETURN_INVOICE_FROM
from kenshin.receivables.differences import Remedies, Remedy
from kenshin.receivables.invoice import Payable
from kenshin.receivables.restating import unpaid_of
from kenshin.store.book import Book

REISSUE, CARRY, LEAVE = map(Remedies.always, Remedy)
IN_THEIR_FAVOUR = Remedies(Remedy.REISSUE, Remedy.LEAVE)
"""Return what was overcharged, and forgive what was undercharged."""
IN_THEIR_FAVOUR_LATER = Remedies(Remedy.CARRY, Remedy.LEAVE)


class Outlook(Struct, frozen=True):
    remedies: Remedies
    balance: Yen
    next_payment: Payable | None
    """What falls due next of the invoices that are out, and so is debited next."""
    next_invoice: Yen
    """What the next invoice gains or loses."""
    left: Yen
    """The differences that are neither charged nor returned."""
    deferred: bool
    """Some usage falls into the next period."""
    hindrance: Hindrance | None


class Advice(Struct, frozen=True):
    causes: list[str]
    balance: Yen
    outlooks: list[Outlook]
    remedies: Remedies
    why: str


def choices(corrections: list[Correction]) -> list[Remedies]:
    """The choice by direction is offered only where months differ in both."""
    differences = [touched.difference for correction in corrections for touched in correction.touched]
    mixed = min(differences, default=0) < 0 < max(differences, default=0)
    return [REISSUE, CARRY, *((IN_THEIR_FAVOUR, IN_THEIR_FAVOUR_LATER) if mixed else ()), LEAVE]


def _recommended(book: Book, correction: Correction) -> tuple[Remedies, str]:
    """Never to forgive: that is for the office to choose."""
    touched, account = correction.touched, account_of(book, correction.customer.number)
    is_inherited = any(not leftover.forgiven for leftover in correction.leftovers)
    if is_inherited or any(month.rated is None for each in touched for month in each.months):
        return REISSUE, _("Something was billed or credited that should not stand at all.")
    if correction.customer.end:
        return REISSUE, _("The contract ends, so no further invoice may come to carry the difference.")
    if any(each.difference < 0 and unpaid_of(account, [each.invoice.number]) for each in touched):
        return REISSUE, _("An invoice that is too high is still unpaid. Put it right before it is collected.")
    if abs(correction.difference) >= RETURN_INVOICE_FROM:
        return REISSUE, _("The difference is large, so it is clearer on invoices of its own.")
    return CARRY, _("The difference is small, and a line on the next invoice is the least trouble for both.")


def recommended_for(book: Book, corrections: list[Correction]) -> Remedies:
    """One for all of them: carrying only if it suits each."""
    return CARRY if all(_recommended(book, each)[0] == CARRY for each in corrections) else REISSUE


def advise(book: Book, correction: Correction, today: date) -> Advice:
    day = max([today, *(touched.invoice.issued_on for touched in correction.touched)])
    planner = Planner(book, [correction], "", day)
    outlooks = [_outlook(book, planner, planner.plan(correction, r), r, day) for r in choices([correction])]
    remedies, why = _recommended(book, correction)
    if any(outlook.hindrance for outlook in outlooks if outlook.remedies == remedies):
        remedies, why = REISSUE, _("This difference cannot be a line on the next invoice.")
    balance = total_yen(account_of(book, customer).balance for customer in planner.histories)
    return Advice(causes(book, correction), balance, outlooks, remedies, why)


def _outlook(book: Book, planner: Planner, plan: RemedyPlan, remedies: Remedies, day: date) -> Outlook:
    accounts = [_account_after(book, planner, plan, customer) for customer in list(planner.histories)]
    coming = [debt for account in accounts for debt in account.debts if debt.due >= day]
    due = min((debt.due for debt in coming), default=None)
    latest = {month.old.contract: month for month in plan.correction.months}.values()
    kept = [month for month, _index in kept_indexes(plan.correction, remedies)]
    deferring = {month.old.contract for month in kept if month in latest}
    deferred = [month for month in kept if month.old.contract in deferring]
    left: int = sum(step.touched.difference for step in plan.steps if step.remedy is Remedy.LEAVE)
    left += sum(x.difference for x in plan.correction.leftovers if remedies.of(x.difference) is Remedy.LEAVE)
    credits = [fee.credit for step in plan.steps for fee in step.touched.withdrawn]
    waiting = [line for line in plan.removed if line.invoice is None and not line.is_held]
    withdrawn = sum(line.amount for line in waiting if line not in credits)
    return Outlook(
        remedies,
        total_yen(account.balance for account in accounts),
        Payable(due, total_yen(debt.unpaid for debt in coming if debt.due == due)) if due else None,
        Yen(sum(line.amount for line in plan.carried) - withdrawn),
        Yen(left - sum(m.difference - sum(line.amount for line in m.line_differences) for m in deferred)),
        bool(deferred),
        next((step.hindrance for step in plan.steps if step.hindrance), None),
    )


def _account_after(book: Book, planner: Planner, plan: RemedyPlan, customer: str) -> Account:
    history = planner.history(plan, customer)
    posted = [each for each in numbered(book, plan.replacements) if each.entry.customer == customer]
    return replacement(history, posted).account if posted else settle(customer, history, None)
