"""The rarer turns of direct debits and transfers."""

import pytest
from msgspec.structs import replace

from kenshin.base.problems import Refused
from kenshin.formats.bank.debit_request import Mandate
from kenshin.formats.bank.statements import read_statement
from kenshin.office.collection import transfers
from kenshin.office.collection.debit_plan import plan_debits
from kenshin.office.collection.debit_requests import record_request
from kenshin.office.collection.debit_results import post_outcomes
from kenshin.office.collection.statements import store_statement
from kenshin.office.collection.waiting import Caution, waiting_transfers
from kenshin.records.collection import TransferState
from tests.formats.bank import zengin_files as bank
from tests.offices import DEBIT, day
from tests.worked import bulk_bill

BILL = bulk_bill(200)
DUE = day("2026-03-27")


@pytest.fixture
def owing(office):
    office.building()
    office.contract(**DEBIT)
    office.read("2026-02-10", 1200)
    office.issue("2026-02")
    return office


def arrive(book, cancellation=False):
    path = bank.saved(book.path.parent, bank.joined(bank.notice(("000001", "080318", BILL, "ﾐﾎﾝ ﾀﾛｳ"))))
    statement = read_statement(path, DUE)
    lines = [replace(line, cancellation=cancellation) for line in statement.transfers]
    store_statement(book, replace(statement, transfers=lines))
    return waiting_transfers(book)


def test_a_transfer_that_the_bank_takes_back_is_reversed(owing):
    (waiting,) = arrive(owing.book)
    transfers.post_certain(owing.book, [waiting.transfer.id])
    (cancellation,) = arrive(owing.book, cancellation=True)
    with pytest.raises(Refused, match="取消"):
        transfers.assign_transfer(
            owing.book, cancellation.transfer.id, [transfers.TransferShare("101", BILL)]
        )
    transfers.accept_cancellation(owing.book, cancellation.transfer.id)
    assert (owing.account().balance, waiting_transfers(owing.book)) == (BILL, [])


def test_a_transfer_that_was_booked_by_hand_goes_to_the_clerk(owing):
    owing.pay("2026-03-18", BILL)
    (waiting,) = arrive(owing.book)
    assert (waiting.certain, waiting.caution) == (False, Caution.BOOKED_BY_HAND)
    transfers.set_aside(owing.book, [waiting.transfer.id], TransferState.NOT_OURS)
    assert arrive(owing.book) == []
    transfers.take_up_again(owing.book, waiting.transfer.id)
    with pytest.raises(Refused, match="内訳の合計"):
        transfers.assign_transfer(owing.book, waiting.transfer.id, [transfers.TransferShare("101", BILL - 1)])


def test_reversing_a_transfers_payment_lets_the_transfer_wait_again(owing):
    (waiting,) = arrive(owing.book)
    transfers.post_certain(owing.book, [waiting.transfer.id])
    transfers.reverse_entry(owing.book, owing.book.entries.latest(1)[0].id, DUE, "別の方")
    assert [each.certain for each in waiting_transfers(owing.book)] == [False]


def test_a_failed_debit_is_asked_for_again_only_on_request_and_a_result_is_posted_once(owing):
    book = owing.book
    request = record_request(book, DUE, day("2026-03-20"))
    with pytest.raises(Refused, match="まだ来ていません"):
        post_outcomes(book, request.id, {}, day("2026-03-26"))
    post_outcomes(book, request.id, {"101": "1"}, DUE)
    with pytest.raises(Refused, match="記帳済み"):
        post_outcomes(book, request.id, {}, DUE)
    later = day("2026-04-27")
    assert [bool(plan_debits(book, later, retry)[0].left_out) for retry in (False, True)] == [True, False]


def test_the_bank_is_told_of_a_new_a_continued_and_a_changed_account(owing):
    book = owing.book
    for count, (month, debit_day) in enumerate((("02", "03-27"), ("03", "04-27"), ("04", "05-27"))):
        if count:
            owing.read(f"2026-{month}-10", 1200 + 200 * count)
            owing.issue(f"2026-{month}")
        if count == 2:
            owing.edit(account=replace(book.contracts.get("101").account, number="7777777"))
        request = record_request(book, day(f"2026-{debit_day}"), day(f"2026-{month}-20"))
        post_outcomes(book, request.id, {}, request.day)
    assert [line.mandate for line in book.debit_lines.where()] == [
        Mandate.NEW,
        Mandate.CONTINUED,
        Mandate.CHANGED,
    ]
    assert owing.account().balance == 0
