"""Reviewing drafts: their order, what to know before issuing them, and exceptions for several at once."""

from collections.abc import Iterator, Sequence
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import Yen, total_yen
from kenshin.base.periods import Month
from kenshin.base.problems import Problem, Refused
from kenshin.base.progress import Progress, unwatched
from kenshin.office.backups import Reason, backed_up
from kenshin.office.billing.corrections import find_corrections
from kenshin.office.billing.drafts import Draft, draft_month
from kenshin.office.billing.issuing import draft_supplements, issue_month, issue_supplements
from kenshin.office.extras import save_override
from kenshin.rating.bill import LineKind
from kenshin.records.billing import InvoiceSummary, Override
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.store.tallies import issued_tallies, unpaid_tallies

_QUICKLY_DRAFTED, _SCREENFUL = 500, 40
_A_CROWD = 5


class Review(Struct, frozen=True):
    """Some drafts, for one invoice date."""

    issued_on: date
    drafts: Sequence[Draft]

    @property
    def ready(self) -> list[Draft]:
        return [draft for draft in self.drafts if draft.ready]

    @property
    def total(self) -> Yen:
        """Of those that are ready."""
        return total_yen(draft.composed.invoice.total for draft in self.ready if draft.composed)


def is_supplement(draft: Draft) -> bool:
    return draft.composed is not None and not draft.composed.rated


def review_month(
    book: Book, month: Month, issued_on: date, building: str | None = None, progress: Progress = unwatched
) -> Review:
    """Problems first, then warnings, by room. What has arisen after a final invoice shows in every month."""
    drafts = draft_month(book, month, issued_on, building, progress=progress)
    drafts += (d for d in draft_supplements(book, issued_on) if building in (None, d.customer.building))
    drafts.sort(key=lambda draft: (draft.ready, not draft.warnings, *_by_room(draft.customer)))
    return Review(issued_on, drafts)


def _by_room(contract: Contract) -> tuple[str, int, str]:
    return contract.building, len(contract.room), contract.room


def first_drafts(book: Book, month: Month, issued_on: date, building: str | None) -> list[Draft]:
    """A screenful to look at while a large month is drafted. A small one needs none."""
    contracts = [c.number for c in book.contracts.by_key().values() if building in (None, c.building)]
    if len(contracts) <= _QUICKLY_DRAFTED:
        return []
    return draft_month(book, month, issued_on, numbers=contracts[:_SCREENFUL])


def contract_at_fault(book: Book, draft: Draft, problem: Problem) -> Contract:
    """Of the contracts paid on one invoice, the one that a problem is about."""
    members = book.contracts.where(payer=draft.customer.number)
    return next((contract for contract in members if contract.label == problem.place), draft.customer)


def cautions(book: Book, review: Review, today: date, progress: Progress = unwatched) -> list[Problem]:
    """What the clerk should know before the ready drafts are issued."""
    found = []
    if review.issued_on > today:
        found.append(Problem(_("The invoice date {day} is in the future.", day=review.issued_on)))
    found += _payments_not_entered(book, review)
    waiting = _("A correction of an earlier invoice is waiting. Decide it first, to carry it on this one.")
    customers = {draft.customer.number for draft in review.ready}
    found += (Problem(waiting, place=c.customer.label) for c in find_corrections(book, customers, progress))
    return found + [warning for draft in review.ready for warning in draft.warnings]


def _payments_not_entered(book: Book, review: Review) -> Iterator[Problem]:
    """When most have not paid, it is likelier that the passbook has not been gone through yet."""
    ready = review.ready
    if len(ready) < _A_CROWD:
        return
    month, buildings = ready[0].month.plus(-1), {draft.customer.building for draft in ready}
    unpaid = (tally for tally in unpaid_tallies(book, month) if tally.building in buildings)
    late = sum(tally.count for tally in unpaid if tally.due < review.issued_on)
    if 2 * late > sum(tally.count for tally in issued_tallies(book, month) if tally.building in buildings):
        message = _(
            "{count} invoices for {month} are past due with no payment recorded, and will be printed as "
            "still owed. If they are paid, record the payments first.",
            count=late,
            month=month,
        )
        yield Problem(message)


def issue_reviewed(book: Book, review: Review, progress: Progress = unwatched) -> list[InvoiceSummary]:
    """Issue the ready drafts, and no others."""
    monthly = [draft for draft in review.ready if not is_supplement(draft)]
    issued = []
    with backed_up(book, Reason.ISSUE):
        if supplements := {draft.customer.number for draft in review.ready if is_supplement(draft)}:
            issued += issue_supplements(book, review.issued_on, supplements)
        if monthly:
            numbers = {draft.customer.number for draft in monthly}
            issued += issue_month(book, monthly[0].month, review.issued_on, None, numbers, progress).invoices
    return issued


def override_of(book: Book, draft: Draft) -> Override | None:
    return book.overrides.get(draft.customer.number, draft.month)


def waivable_fees(book: Book, draft: Draft) -> list[str]:
    """The labels of the fees that the draft charges, or would but for a waiver."""
    override, lines = override_of(book, draft), draft.composed.invoice.lines if draft.composed else ()
    charged = [line.label for line in lines if line.kind is LineKind.FEE and line.amount > 0]
    return list(dict.fromkeys([*charged, *(override.waived_fees if override else ())]))


def set_due_dates(book: Book, review: Review, due: date, reason: str) -> None:
    """One due date for all the drafts. Their other exceptions stay."""
    if due < review.issued_on:
        message = _("Choose the invoice date {day}, or a later day.", day=review.issued_on)
        raise Refused(Problem(message, "due"))
    with book.transaction():
        for draft in review.drafts:
            old = override_of(book, draft) or Override(draft.customer.number, draft.month, reason)
            save_override(book, replace(old, due=due, reason=reason))
