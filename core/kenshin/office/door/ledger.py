"""Payments, deposits, and what each customer owes."""

from kenshin.office.collection.balances import (
    Balance,
    Ledger,
    LedgerRow,
    Received,
    balance_of,
    ledger_of,
    list_balances,
    list_received,
    place_of,
)
from kenshin.office.collection.receipts import mark_receipts_issued, write_receipts_of
from kenshin.office.door.part import Part, task
from kenshin.office.ledger.deposits import (
    Position,
    deposit_rules,
    expected_charge,
    holds_deposit,
    overstayed_since,
    position,
    return_deposit,
    room_for_deposit,
    set_off,
    take_deposit,
)
from kenshin.office.ledger.giving_up import forgive
from kenshin.office.ledger.payments import (
    discount_with,
    payment_doubts,
    record_opening,
    record_payment,
    refund,
    shortfall,
    waive_interest,
)
from kenshin.office.ledger.posting import account_holder

__all__ = [
    "Balance",
    "Ledger",
    "LedgerRow",
    "Position",
    "Received",
]


class LedgerTasks(Part):
    place_of = task(place_of)
    balance_of = task(balance_of)
    list_balances = task(list_balances)
    ledger_of = task(ledger_of)
    list_received = task(list_received)
    write_receipts = task(write_receipts_of)
    mark_receipts_issued = task(mark_receipts_issued)
    set_off = task(set_off)
    account_holder = task(account_holder)
    holds_deposit = task(holds_deposit)
    deposit_rules = task(deposit_rules)
    expected_charge = task(expected_charge)
    room_for_deposit = task(room_for_deposit)
    position = task(position)
    overstayed_since = task(overstayed_since)
    take_deposit = task(take_deposit)
    return_deposit = task(return_deposit)
    payment_doubts = task(payment_doubts)
    record_payment = task(record_payment)
    shortfall = task(shortfall)
    forgive = task(forgive)
    discount_with = task(discount_with)
    waive_interest = task(waive_interest)
    refund = task(refund)
    record_opening = task(record_opening)
