"""Posting what the bank says of a request."""

from collections.abc import Collection, Mapping
from datetime import date
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import Yen, total_yen
from kenshin.base.problems import Refused
from kenshin.formats.bank.debit_result import PAID, DebitResult, read_results, result_reason
from kenshin.formats.tables.reader import naming
from kenshin.office.collection.debit_requests import collector_of, debits_of, list_requests
from kenshin.office.ledger.payments import payment_entry
from kenshin.office.ledger.posting import post
from kenshin.receivables.arrears import root_of
from kenshin.receivables.entries import Channel
from kenshin.records.collection import DebitRequest, RequestState
from kenshin.store.book import Book
from kenshin.store.table import Span


class Collected(Struct, frozen=True):
    request: int
    paid: int
    amount: Yen
    failed: int


def post_result_file(book: Book, path: Path, today: date) -> list[Collected]:
    results = read_results(path)
    with naming(path), book.transaction():
        return [_post_result(book, result, today) for result in results]


def _post_result(book: Book, result: DebitResult, today: date) -> Collected:
    request = _answered_by(book, result)
    by_code = {outcome.customer_code: outcome.code for outcome in result.outcomes}
    lines = book.debit_lines.values("customer", "code", request=request.id)
    return post_outcomes(book, request.id, {customer: by_code[code] for customer, code in lines}, today)


def _answered_by(book: Book, result: DebitResult) -> DebitRequest:
    """A withdrawn request counts last: if it reached the bank after all, the money has moved."""
    fitting = [
        request
        for request in list_requests(book)
        if f"{request.day:%m%d}" == result.month_and_day
        and result.answers(collector_of(request).code, request.day, debits_of(book, request))
    ]
    if not fitting:
        raise Refused(
            _(
                "No request made here has this file's debit day, customers and amounts. "
                "Check that it is the right file, or enter the result by hand."
            )
        )
    return min(fitting, key=lambda request: list(RequestState).index(request.state))


def post_outcomes(book: Book, request_id: int, results: Mapping[str, str], today: date) -> Collected:
    """`results` holds 振替結果コード by customer. Whoever it does not name has paid.

    The clerk enters them where the bank reports on paper, or returns a file that equals the request.
    """
    with book.transaction():
        request = book.debit_requests.get(request_id)
        if request is None or request.state is RequestState.ANSWERED:
            raise Refused(_("The result of this request is posted already. Nothing was booked twice."))
        if today < request.day:
            raise Refused(
                _("The debit day, {day}, has not come yet. Post the result after it.", day=request.day)
            )
        lines = [
            replace(line, result=results.get(line.customer, PAID))
            for line in book.debit_lines.where(request=request.id)
        ]
        paid, source = [line for line in lines if line.result == PAID], f"debit {request.id}"
        entries = [
            payment_entry(
                book, line.customer, request.day, line.amount, Channel.DEBIT, "", line.excused, source
            )
            for line in paid
        ]
        post(book, entries)
        book.debit_lines.put(lines)
        failed = len(lines) - len(paid)
        book.debit_requests.save(replace(request, state=RequestState.ANSWERED, failures=failed))
    return Collected(request.id, len(paid), total_yen(line.amount for line in paid), failed)


def debit_remarks(book: Book, customers: Collection[str]) -> dict[int, str]:
    """By root, how the latest debit of each unpaid invoice stands: awaited, or why it failed."""
    accounts = book.accounts.by_key()
    debts = [debt for number in customers if number in accounts for debt in accounts[number].debts]
    since = min((debt.claim.since for debt in debts if debt.claim), default=date.max)
    requests = book.debit_requests.where(day=Span(since), state=(RequestState.OPEN, RequestState.ANSWERED))
    lines = book.debit_lines.where(request=[request.id for request in requests], customer=customers)
    latest = {root: line.result for line in lines for root in line.roots}
    return {
        root: _("Debit failed: {reason}", reason=result_reason(result)) if result else _("Debit requested")
        for root in map(root_of, debts)
        if (result := latest.get(root, PAID)) != PAID
    }
