"""Asking the bank for direct debits."""

import hashlib
import re
from collections.abc import Collection, Iterator, Sequence
from datetime import date
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.calendars import BANK_CALENDAR
from kenshin.base.codec import from_plain, to_plain
from kenshin.base.files import write_bytes
from kenshin.base.i18n import _
from kenshin.base.money import total_yen
from kenshin.base.problems import Problem, Refused, refuse_any
from kenshin.formats.bank.accounts import YuchoRule, as_filed
from kenshin.formats.bank.debit_request import Collector, Debit, Mandate, collector_problems, write_request
from kenshin.formats.bank.debit_result import PAID
from kenshin.office.collection.debit_plan import Planned, included, plan_debits
from kenshin.office.settings import ISSUER
from kenshin.receivables.arrears import root_of
from kenshin.receivables.entries import Channel
from kenshin.receivables.parties import BankAccount
from kenshin.records.collection import DebitLine, DebitRequest, RequestState
from kenshin.records.customers import Contract
from kenshin.store.book import Book
from kenshin.store.queries import customers_paying_by, debited_accounts
from kenshin.store.settings import Setting

COLLECTOR = Setting("collector", Collector("", "", BankAccount()))

_CODE_DIGITS = 20


def has_collector(book: Book) -> bool:
    return bool(book.settings.get(COLLECTOR).code)


def proposed_collector(book: Book) -> Collector:
    """The saved settings, or else a start from the account that invoices name."""
    account = book.settings.get(ISSUER).account
    if has_collector(book) or account is None:
        return book.settings.get(COLLECTOR)
    return Collector("", account.holder, account)


def save_collector(book: Book, collector: Collector) -> None:
    refuse_any(collector_problems(collector))
    with book.transaction():
        book.settings.save(COLLECTOR, collector)


def request_debits(
    book: Book, day: date, today: date, path: Path, retry: bool = False, skipped: Collection[str] = ()
) -> DebitRequest:
    """Record a request and write its file. If the file cannot be written, nothing is recorded."""
    with book.transaction():
        request = record_request(book, day, today, retry, skipped)
        save_request_file(book, request, path)
    return request


def record_request(
    book: Book, day: date, today: date, retry: bool = False, skipped: Collection[str] = ()
) -> DebitRequest:
    refuse_any(debit_day_problems(day, today))
    with book.transaction():
        plan = included(plan_debits(book, day, retry, skipped))
        request = DebitRequest(
            id=book.debit_requests.next_id(),
            day=day,
            made_on=today,
            collector=to_plain(book.settings.get(COLLECTOR)),
            count=len(plan),
            total=total_yen(planned.amount for planned in plan),
        )
        book.debit_requests.save(request)
        book.debit_lines.add(list(_lines(book, request.id, plan)))
    return request


def debit_day_problems(day: date, today: date) -> Iterator[Problem]:
    if day <= today:
        yield Problem(_("Choose a debit day after today."), "day")
    elif BANK_CALENDAR.is_off(day):
        opening = BANK_CALENDAR.business_day(day)
        yield Problem(_("Banks are closed on that day. The next business day is {day}.", day=opening), "day")


def _lines(book: Book, request: int, plan: Sequence[Planned]) -> Iterator[DebitLine]:
    numbers = [planned.customer.number for planned in plan]
    before = debited_accounts(book, numbers, PAID)
    known = before.keys() | customers_paying_by(book, set(numbers) - before.keys(), Channel.DEBIT)
    codes: set[str] = set()
    for planned in plan:
        number, account = planned.customer.number, planned.customer.account
        assert account, "a customer without an account is left out"
        codes.add(code := _customer_code(number, codes))
        yield DebitLine(
            request=request,
            customer=number,
            code=code,
            account=account,
            mandate=_mandate(account, before.get(number, account)) if number in known else Mandate.NEW,
            amount=planned.amount,
            roots=tuple(map(root_of, planned.debts)),
            excused=planned.excused,
        )


def _customer_code(number: str, taken: Collection[str]) -> str:
    """The お客さま番号 where it is all digits, or else digits that follow from it, the same each month."""
    code = number.zfill(_CODE_DIGITS)
    if re.fullmatch(f"[0-9]{{{_CODE_DIGITS}}}", code) and code not in taken:
        return code
    return str(int(hashlib.sha256(number.encode()).hexdigest(), 16))[-_CODE_DIGITS:]


def _mandate(account: BankAccount, before: BankAccount) -> Mandate:
    filed = (as_filed(each, YuchoRule.DEBIT) for each in (account, before))
    same = account == before or len({(a.bank_code, a.branch_code, a.type, a.number) for a in filed}) == 1
    return Mandate.CONTINUED if same else Mandate.CHANGED


def collector_of(request: DebitRequest) -> Collector:
    return from_plain(request.collector, Collector)


def debits_of(book: Book, request: DebitRequest) -> list[Debit]:
    contracts = book.contracts.by_key()
    return [
        Debit(line.code, contracts[line.customer].label, line.account, line.amount, Mandate(line.mandate))
        for line in book.debit_lines.where(request=request.id)
    ]


def save_request_file(book: Book, request: DebitRequest, path: Path) -> None:
    """The same bytes each time, whatever has changed in the book since."""
    write_bytes(path, write_request(collector_of(request), request.day, debits_of(book, request)))


def withdraw_request(book: Book, request_id: int) -> None:
    """Its invoices are free for another request."""
    with book.transaction():
        request = book.debit_requests.get(request_id)
        if request is None or request.state is not RequestState.OPEN:
            raise Refused(_("Only a request that waits for its result can be withdrawn."))
        book.debit_requests.save(replace(request, state=RequestState.WITHDRAWN))


def list_requests(book: Book) -> list[DebitRequest]:
    """The newest first."""
    return book.debit_requests.where()[::-1]


class RequestedDebit(Struct, frozen=True):
    line: DebitLine
    customer: Contract
    overtaken: bool
    """Since the request was made, its invoices were paid, cancelled or lowered: it would collect too much."""

    @property
    def failed(self) -> bool:
        return self.line.result not in (None, PAID)


def requested_debits(book: Book, request: DebitRequest) -> list[RequestedDebit]:
    """Those that need the clerk's eye come first."""
    contracts, accounts = book.contracts.by_key(), book.accounts.by_key()

    def is_overtaken(line: DebitLine) -> bool:
        return line.amount > sum(d.unpaid for d in accounts[line.customer].debts if root_of(d) in line.roots)

    is_open = request.state is RequestState.OPEN
    debits = (
        RequestedDebit(line, contracts[line.customer], is_open and is_overtaken(line))
        for line in book.debit_lines.where(request=request.id)
    )
    return sorted(debits, key=lambda debit: not (debit.failed or debit.overtaken))
