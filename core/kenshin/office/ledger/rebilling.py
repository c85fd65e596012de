"""再請求: a fee for each invoice that was unpaid when a notice covered it. It goes when its cause does."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.japanese import long_month
from kenshin.base.money import Yen
from kenshin.base.periods import Month
from kenshin.office.extras import NEW, add_extras
from kenshin.office.rechecks import recheck
from kenshin.office.terms.library import all_terms, governing_version
from kenshin.office.waivers import waivers_of
from kenshin.rating.bill import LineKind
from kenshin.receivables.account import Account, effective_day, steps
from kenshin.receivables.entries import Entry
from kenshin.records.billing import REBILLING, Extra
from kenshin.records.corrections import Waived
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.store.queries import notice_steps
from kenshin.terms.model import Topic

_Notices = Sequence[tuple[date, tuple[int, ...]]]
"""The day of each, and the roots that it covered."""


class WithdrawnFee(Struct, frozen=True):
    """A fee that was invoiced and has lost its cause. Its credit waits whether the clerk decides or not."""

    line: Extra
    invoice: int
    credit: Extra


def withdrawn_fees(book: Book) -> Iterator[WithdrawnFee]:
    """Those not decided yet, whose credit still names the month of the invoice that had the fee."""
    for credit in book.extras.where(invoice=None, kind=LineKind.FEE):
        if credit.first and credit.source.startswith(f"{REBILLING}:"):
            lines = book.extras.where(contract=credit.contract, source=credit.source)
            fee = next((line for line in reversed(lines) if line.is_rebilling_fee), None)
            if fee and fee.invoice:
                yield WithdrawnFee(fee, fee.invoice, credit)


def _source(month: Month) -> str:
    return f"{REBILLING}:{month}"


def fees_for_notice(book: Book, customer: Contract, day: date, roots: Collection[int]) -> list[Extra]:
    """`roots` are the invoices that it is the first to cover."""
    unpaid = _unpaid_on(book.entries.where(customer=customer.number), day) if roots else ()
    return [fee for root, month in unpaid if root in roots and (fee := _fee(book, customer, month, day))]


def _fee(book: Book, customer: Contract, month: Month, day: date) -> Extra | None:
    """For a notice on `day`. It is added to a later charge, so there is none after the final invoice."""
    version = governing_version(book, customer, day)
    if not version.fees.rebilling or _is_closed(book, customer):
        return None
    return Extra(
        id=NEW,
        contract=customer.number,
        kind=LineKind.FEE,
        label=f"再請求手数料（{long_month(month)}分）",
        amount=version.fees.rebilling,
        clause=version.fee_clause(Topic.REBILLING),
        reason=f"{day} の督促",
        not_before=day,
        source=_source(month),
    )


def _is_closed(book: Book, customer: Contract) -> bool:
    if customer.end is None:
        return False
    return all(
        any(row.end >= contract.life.end for row in book.billed.latest(1, contract=contract.number))
        for contract in (customer, *book.contracts.where(payer=customer.number))
    )


def follow_causes(book: Book, posted: Sequence[Entry]) -> None:
    """Withdraw each fee whose cause these entries take away, and bring it back if they restore that."""
    if not any(version.fees.rebilling for terms in all_terms(book).values() for version in terms.versions):
        return
    since: dict[str, date] = {}
    for entry in posted:
        day = date.min if entry.undoes or entry.follows or entry.excused else effective_day(entry)
        since[entry.customer] = min(day, since.get(entry.customer, day))
    notices: dict[str, list[tuple[date, tuple[int, ...]]]] = defaultdict(list)
    for customer, day, step in notice_steps(book, since, date.max):
        notices[customer].append((day, step.roots))
    for customer, own in notices.items():
        if any(since[customer] <= day for day, _roots in own):
            entries = book.entries.where(customer=customer)
            before = _causes([entry for entry in entries if entry.id < posted[0].id], own)
            after = _causes(entries, own)
            for root in sorted(before.keys() - after.keys()):
                _withdraw(book, customer, before[root][0])
            for root in sorted(after.keys() - before.keys()):
                _bring_back(book, book.contracts.by_key()[customer], *after[root])


def _causes(entries: Sequence[Entry], notices: _Notices) -> dict[int, tuple[Month, date]]:
    """By root: the invoice's month, and the first notice that it deserved on today's facts."""
    return {
        root: (month, day)
        for day, roots in sorted(notices, reverse=True)
        for root, month in _unpaid_on(entries, day)
        if root in roots
    }


def _unpaid_on(entries: Sequence[Entry], day: date) -> Iterator[tuple[int, Month]]:
    """Money that the office itself held up counts as paid, and so does a decrease that was carried."""
    timely = [replace(entry, day=min(entry.day, day)) if entry.excused else entry for entry in entries]
    account = Account(customer="")
    for entry, _before, after in steps(timely):
        if effective_day(entry) <= day:
            account = after
    interest_only = {e.invoice for e in entries if e.claim and e.amount == sum((e.interest or {}).values())}
    raised = {(e.invoice, part.claim.root): part.claim for e in entries if e.claim for part in e.parts()}
    for debt in account.overdue(day):
        claim = None if debt.invoice in interest_only else debt.claim
        if claim and debt.unpaid > raised[debt.invoice, claim.root].bearing - claim.bearing:
            yield claim.root, claim.month


def _withdraw(book: Book, customer: str, month: Month) -> None:
    lines = book.extras.where(contract=customer, source=_source(month))
    fees = [line for line in lines if line.amount > 0]
    if waiting := [fee for fee in fees if fee.invoice is None]:
        book.extras.remove(waiting[-1])
        return
    # One that the clerk waived went with its invoice, but is no line of it.
    charged = [fee for fee in fees if book.lines.count(invoice=fee.invoice, label=fee.label)]
    if len(charged) > len(lines) - len(fees):
        fee = charged[-1]
        billed_in = book.invoices.where(number=fee.invoice)[0].month
        credit = replace(
            fee,
            label=fee.label.replace("（", "の取消し（", 1),
            amount=Yen(-fee.amount),
            working="督促の時点で未払いがなかったため",
            first=billed_in,
            invoice=None,
        )
        add_extras(book, [credit])
        recheck(book, {customer: billed_in})


def _bring_back(book: Book, customer: Contract, month: Month, day: date) -> None:
    lines = book.extras.where(contract=customer.number, source=_source(month))
    credits = [line for line in lines if line.amount < 0]
    if waiting := [credit for credit in credits if credit.invoice is None]:
        book.extras.remove(waiting[-1])
    elif waivers_of(book, customer.number, month, Waived.FEE):
        return
    elif len(lines) == 2 * len(credits) and (fee := _fee(book, customer, month, day)):
        add_extras(book, [fee])
