"""Who a direct debit on some day collects from, and who is left out.

An invoice is debited once. After that, or after a notice has asked for it, it is payable by
transfer, and is debited again only if the clerk asks for a retry.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import date

from msgspec import Struct

from kenshin.base.calendars import BANK_CALENDAR
from kenshin.base.codec import from_json
from kenshin.base.i18n import _
from kenshin.base.money import Yen, total_yen
from kenshin.base.periods import DAY
from kenshin.formats.bank.accounts import debit_problems
from kenshin.receivables.account import Debt
from kenshin.receivables.arrears import root_of
from kenshin.receivables.parties import PaymentMethod
from kenshin.records.collection import RequestState
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.store.queries import notice_steps
from kenshin.store.table import Span


class Planned(Struct, frozen=True):
    customer: Contract
    debts: tuple[Debt, ...]
    left_out: str = ""
    """Why, if it is."""
    faulty: bool = False
    """It is left out for a cause that the clerk should mend."""
    excused: bool = False

    @property
    def amount(self) -> Yen:
        return total_yen(debt.unpaid for debt in self.debts)


class Debitable(Struct, frozen=True):
    """The unpaid invoices that were issued for direct debit and are in no open request."""

    debts: dict[str, list[Debt]]
    tried: Collection[int]
    """The roots of those that a debit or a notice has asked for before."""

    def due_dates(self) -> list[tuple[date, int]]:
        """Each with its number of invoices, of those not asked for yet."""
        debts = (debt for debts in self.debts.values() for debt in debts)
        return sorted(Counter(debt.due for debt in debts if root_of(debt) not in self.tried).items())

    def proposed_day(self, today: date) -> date:
        coming = (due for due, _count in self.due_dates() if due > today)
        return BANK_CALENDAR.business_day(next(coming, today + DAY))


def requested_roots(book: Book, requests: Collection[int], customers: Collection[str]) -> set[int]:
    rows = book.debit_lines.values("roots", request=requests, customer=customers) if requests else []
    return {
        root for roots in from_json(f"[{','.join(r for (r,) in rows)}]", list[list[int]]) for root in roots
    }


def debitable(book: Book) -> Debitable:
    unpaid = [(a.customer, debt) for a in book.accounts.by_key().values() for debt in a.debts if debt.claim]
    numbers = [debt.invoice for _customer, debt in unpaid]
    by_debit = {n for (n,) in book.invoices.values("number", number=numbers, method=PaymentMethod.DEBIT)}
    unpaid = [(customer, debt) for customer, debt in unpaid if debt.invoice in by_debit]
    customers = {customer for customer, _debt in unpaid}
    since = min((debt.claim.since for _customer, debt in unpaid if debt.claim), default=date.max)
    requests = book.debit_requests.where(day=Span(since))
    taken, tried = (
        requested_roots(book, [request.id for request in requests if request.state is state], customers)
        for state in (RequestState.OPEN, RequestState.ANSWERED)
    )
    tried |= {
        root for _customer, _day, step in notice_steps(book, customers, date.max) for root in step.roots
    }
    debts: dict[str, list[Debt]] = {}
    for customer, debt in unpaid:
        if root_of(debt) not in taken:
            debts.setdefault(customer, []).append(debt)
    return Debitable(debts, tried)


def plan_debits(book: Book, day: date, retry: bool = False, skipped: Collection[str] = ()) -> list[Planned]:
    """For the invoices that are due by `day`. Those left out come first."""
    unpaid, contracts, accounts = debitable(book), book.contracts.by_key(), book.accounts.by_key()
    plan = []
    for number, debts in unpaid.debts.items():
        customer, due = contracts[number], [debt for debt in debts if debt.due <= day]
        by_transfer = tuple(debt for debt in due if not retry and root_of(debt) in unpaid.tried)
        if by_transfer:
            plan.append(Planned(customer, by_transfer, _("Payable by transfer, after a debit or a notice")))
        if wanted := tuple(debt for debt in due if debt not in by_transfer):
            if fault := " ".join(_faults(customer)):
                plan.append(Planned(customer, wanted, fault, faulty=True))
            elif number in skipped:
                plan.append(Planned(customer, wanted, _("Left out this time")))
            else:
                excused = _is_offices_delay(wanted, accounts[number].debts, unpaid.tried, day)
                plan.append(Planned(customer, wanted, excused=excused))
    return sorted(plan, key=lambda planned: (not planned.faulty, not planned.left_out))


def included(plan: Iterable[Planned]) -> list[Planned]:
    return [planned for planned in plan if not planned.left_out]


def _faults(customer: Contract) -> Iterator[str]:
    if customer.method is not PaymentMethod.DEBIT:
        yield _("No longer pays by direct debit. Ask for a transfer.")
    elif customer.account is None:
        yield _("No bank account is registered. Enter it on the customer's page.")
    else:
        yield from (problem.message for problem in debit_problems(customer.account))


def _is_offices_delay(
    wanted: Sequence[Debt], owed: Sequence[Debt], tried: Collection[int], day: date
) -> bool:
    # Money settles the oldest debt first, and older arrears must keep their interest.
    first_attempt = wanted == owed[: len(wanted)] and not any(root_of(debt) in tried for debt in wanted)
    return first_attempt and any(debt.due < day for debt in wanted)
