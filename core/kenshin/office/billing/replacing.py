"""A 修正 invoice: its lines and dates, its place in the ledger, and what it says is left to pay."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import ZERO, Yen, total_yen
from kenshin.base.periods import Month
from kenshin.base.problems import Problem
from kenshin.office.billing.carried import charge_of, forgiving
from kenshin.office.billing.composer import Composed
from kenshin.office.ledger.posting import entries_of
from kenshin.office.monthly_lines import StandingLines, line_changes
from kenshin.office.waivers import all_waivers
from kenshin.rating.bill import Bill, Line, LineKind
from kenshin.receivables.account import Account, settle
from kenshin.receivables.differences import payable
from kenshin.receivables.due import due_date
from kenshin.receivables.entries import Entry, EntryKind
from kenshin.receivables.invoice import Amendment, Invoice, Payable
from kenshin.receivables.invoicing import claim_of, tax_totals
from kenshin.receivables.restating import (
    before_cancelling,
    given_up,
    restated,
    spent_since,
    still_in_place,
    taking_back,
    unpaid_of,
)
from kenshin.records.billing import Extra
from kenshin.records.corrections import Waived
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.store.queries import cancelled_invoices


def with_lines(invoice: Invoice, bills: Sequence[Bill], lines: Sequence[Line]) -> Invoice:
    percent = bills[-1].tax_percent if bills else invoice.tax_percent or ZERO
    return replace(
        invoice,
        bills=tuple(bills),
        lines=tuple(lines),
        taxes=tax_totals(bills, lines, percent, invoice.tax_rounding),
        total=Yen(sum(bill.amount for bill in bills) + sum(int(line.amount) for line in lines)),
    )


def raising(history: Sequence[Entry], number: int | None) -> Entry:
    return next(entry for entry in history if entry.kind is EntryKind.INVOICE and entry.invoice == number)


def _due_afresh(part: Composed) -> Composed:
    """As if it arose on the invoice's date."""
    day = part.invoice.issued_on
    due = due_date(part.version.due, day, part.invoice.method)
    dates = {"obligation": day, "due": max(day, due.day), "due_working": due.working}
    return replace(part, invoice=replace(part.invoice, **dates))


def dated(part: Composed, old: Entry, kept: int) -> Composed:
    """What was billed first keeps its due date, and an increase gets one of its own."""
    invoice = part.invoice
    if invoice.total > kept:
        return _due_afresh(part)
    claim = restated(old, claim_of(invoice, part.version.interest), invoice.total, kept)
    last = claim.increases[-1].claim if claim.increases else claim
    working = invoice.due_working if last.due == invoice.due else "修正前の請求書の支払期日のまま"
    return replace(
        part, invoice=replace(invoice, obligation=last.obligation, due=last.due, due_working=working)
    )


class Reopened:
    """The invoices of a month that were cancelled, and are not replaced yet."""

    def __init__(self, book: Book, month: Month) -> None:
        self._waivers, self._contracts = all_waivers(book), book.contracts.by_key()
        self._lines = StandingLines(
            book, {contract for contract, about in line_changes(book) if about <= month}
        )
        cancelled = book.invoices.where(number=cancelled_invoices(book), month=month)
        replaced = {n for (n,) in book.invoices.values("replaces", month=month)} if cancelled else set()
        papers = book.invoice_papers.each(old.number for old in cancelled if old.number not in replaced)
        self._open = {bill.contract: paper for paper in papers for bill in paper.bills}
        """The latest one that had billed each contract."""
        self._histories = entries_of(book, {paper.recipient.number for paper in self._open.values()})
        self._claimed: set[int] = set()

    def _earlier(self, invoice: Invoice) -> list[Invoice]:
        return [self._open[bill.contract] for bill in invoice.bills if bill.contract in self._open]

    def payer_of(self, contract: Contract) -> str:
        """Money stays with its customer. So does a cancelled month, while any has been set against it."""
        old = self._open.get(contract.number)
        if old is None or old.recipient.number == contract.billed_to:
            return contract.billed_to
        history = self._histories[old.recipient.number]
        raised = raising(history, old.number)
        settled = raised.amount - unpaid_of(before_cancelling(history, [raised]).account, [old.number])
        return old.recipient.number if settled > spent_since(history, raised) else contract.billed_to

    def warnings(self, invoice: Invoice) -> Iterator[Problem]:
        to = invoice.recipient
        for bill in invoice.bills if self._open else ():
            if self._contracts[bill.contract].billed_to != to.number:
                message = _(
                    "The payer of {contract} has changed, but this month stays here, since its cancelled "
                    "invoice was paid or written off. To bill the new payer, refund or reverse that first.",
                    contract=bill.contract,
                )
                yield Problem(message, place=f"{to.number} {to.name}")

    def amend(self, part: Composed) -> Composed:
        """A draft for such a month replaces that invoice, and leaves out what was forgiven."""
        if self._waivers or self._lines.changes:
            part = self._less_forgiven(part)
        invoice = part.invoice
        if not (self._open and (earlier := self._earlier(invoice))):
            return part
        own = {old.number for old in earlier if old.recipient.number == invoice.recipient.number}
        number = max(own - self._claimed, default=None)
        if number is None:
            return _due_afresh(part) if invoice.due < invoice.issued_on else part
        self._claimed.add(number)
        history = self._histories[part.invoice.recipient.number]
        old = raising(history, number)
        reason = next(entry.note for entry in history if entry.undoes == old.id)
        part = _with_interest_of(part, old)
        part = replace(part, invoice=replace(part.invoice, replaces=number, reason=reason))
        override, first_due = part.override, old.parts()[0].claim.due
        has_dates = override and (override.due or override.obligation or override.gas_reading)
        if has_dates and part.invoice.due != first_due:
            return replace(part, redated=True)
        return dated(part, old, still_in_place(history, old, part.invoice.issued_on))

    def _less_forgiven(self, part: Composed) -> Composed:
        invoice, extras = part.invoice, list[Extra]()
        for bill in invoice.bills:
            if waivers := self._waivers.get((bill.contract, bill.month, Waived.BILL)):
                extras += forgiving(bill, charge_of(bill) - payable(charge_of(bill), waivers))
            if (bill.contract, bill.month) in self._lines.changes:
                extras += self._lines.forgiving(bill)
        if not extras:
            return part
        invoice = with_lines(invoice, invoice.bills, [*(extra.line() for extra in extras), *invoice.lines])
        return replace(part, invoice=invoice, extras=[*extras, *part.extras])


def _with_interest_of(part: Composed, old: Entry) -> Composed:
    """Other interest only seems due, or too high, while the month is cancelled."""
    invoice, billed = part.invoice, part.interest or {}
    interest = [line for line in invoice.lines if line.kind is LineKind.INTEREST]
    kept = {root: amount for root, amount in billed.items() if root in (old.interest or {})}
    dropped = [line for line, root in zip(interest[::-1], reversed(billed), strict=False) if root not in kept]
    lines = [line for line in invoice.lines if line not in dropped]
    return replace(part, invoice=with_lines(invoice, invoice.bills, lines), interest=kept or None)


class Posted(Struct, frozen=True):
    """A numbered invoice, and the entry that raises it."""

    invoice: Invoice
    entry: Entry
    redated: bool = False


class Replacement(Struct, frozen=True):
    """All of one customer's 修正 invoices that are issued together."""

    taken_back: list[Entry]
    posted: list[Posted]
    account: Account
    """With all of these entries."""


def continued(history: Sequence[Entry], entries: Sequence[Entry]) -> list[Entry]:
    """The history as it would be with `entries` posted."""
    first = max((entry.id for entry in history), default=0) + 1
    return [*history, *(replace(entry, id=id_) for id_, entry in enumerate(entries, first))]


def replacement(history: Sequence[Entry], posted: Sequence[Posted]) -> Replacement:
    """`history` is the customer's, with the old invoices cancelled."""
    olds = [raising(history, each.invoice.replaces) for each in posted]
    before, first = before_cancelling(history, olds), posted[0].invoice
    amounts = before.to_take_back(sum(each.invoice.total for each in posted))
    taken_back = list(taking_back(history, amounts, first.replaces, first.issued_on, first.reason))
    entries = []
    for each, old in zip(posted, olds, strict=True):
        assert each.entry.claim, "an invoice's entry has its claim"
        kept, due = still_in_place(history, old, each.entry.day), each.invoice.due if each.redated else None
        entries.append(
            replace(each.entry, claim=restated(old, each.entry.claim, each.entry.amount, kept, due))
        )

    after = continued(history, [*taken_back, *entries])
    account, waived = settle(olds[0].customer, after, None), Counter[int | None]()
    for part in given_up(after):
        waived[part.invoice] += part.amount
    papers = []
    for each, old, entry in zip(posted, olds, entries, strict=True):
        invoice, standing = each.invoice, each.invoice.standing
        amendment = Amendment(
            old.amount,
            Yen(max(0, before.paid(old) - spent_since(history, old))),
            Yen(waived[invoice.number]),
            tuple(_payables(account, invoice.number)),
        )
        # Each paper of a batch shows the balance after all of them.
        adjusted = Yen(account.balance - invoice.total - standing.previous + standing.received)
        paper = replace(invoice, amendment=amendment, standing=replace(standing, adjusted=adjusted))
        papers.append(Posted(paper, entry))
    return Replacement(taken_back, papers, account)


def _payables(account: Account, number: int) -> Iterator[Payable]:
    by_due = defaultdict[date, list[Yen]](list)
    for debt in account.debts:
        if debt.invoice == number:
            by_due[debt.due].append(debt.unpaid)
    return (Payable(due, total_yen(by_due[due])) for due in sorted(by_due))
