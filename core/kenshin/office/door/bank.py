"""Direct debits, and the transfers on a bank's statements."""

from kenshin.office.collection.debit_plan import Debitable, Planned, debitable, included, plan_debits
from kenshin.office.collection.debit_requests import (
    RequestedDebit,
    debit_day_problems,
    has_collector,
    list_requests,
    proposed_collector,
    request_debits,
    requested_debits,
    save_collector,
    save_request_file,
    withdraw_request,
)
from kenshin.office.collection.debit_results import Collected, post_outcomes, post_result_file
from kenshin.office.collection.pending import awaited_results, unposted, waiting_count
from kenshin.office.collection.statements import Taken
from kenshin.office.collection.ticking import Expected, Tick, expected_payments, record_ticks
from kenshin.office.collection.transfers import (
    Decided,
    TransferShare,
    accept_cancellation,
    assign_transfer,
    decided_transfers,
    forget_name,
    is_new_name,
    post_certain,
    remembered_names,
    return_transfer,
    reverse_entry,
    set_aside,
    take_up_again,
)
from kenshin.office.collection.waiting import Caution, Waiting, transfer_behind, waiting_transfers
from kenshin.office.door.part import Part, task

__all__ = [
    "Caution",
    "Collected",
    "Debitable",
    "Decided",
    "Expected",
    "Planned",
    "RequestedDebit",
    "Taken",
    "Tick",
    "TransferShare",
    "Waiting",
    "debit_day_problems",
    "included",
]


class BankTasks(Part):
    debitable = task(debitable)
    plan_debits = task(plan_debits)
    has_collector = task(has_collector)
    proposed_collector = task(proposed_collector)
    save_collector = task(save_collector)
    request_debits = task(request_debits)
    save_request_file = task(save_request_file)
    withdraw_request = task(withdraw_request)
    list_requests = task(list_requests)
    requested_debits = task(requested_debits)
    post_result_file = task(post_result_file)
    post_outcomes = task(post_outcomes)
    awaited_results = task(awaited_results)
    waiting_count = task(waiting_count)
    unposted = task(unposted)
    expected_payments = task(expected_payments)
    record_ticks = task(record_ticks)
    post_certain = task(post_certain)
    assign_transfer = task(assign_transfer)
    is_new_name = task(is_new_name)
    set_aside = task(set_aside)
    take_up_again = task(take_up_again)
    accept_cancellation = task(accept_cancellation)
    return_transfer = task(return_transfer)
    reverse_entry = task(reverse_entry)
    decided_transfers = task(decided_transfers)
    remembered_names = task(remembered_names)
    forget_name = task(forget_name)
    transfer_behind = task(transfer_behind)
    waiting_transfers = task(waiting_transfers)
