"""Rounds of readings, and agreed or estimated usage."""

from kenshin.office.door.part import Part, task
from kenshin.office.readings.load_curves import LoadMonth, load_month
from kenshin.office.rounds.entry import (
    Figure,
    RoundEdit,
    Typed,
    confirm_usage,
    contracts_touched,
    enter,
    entered,
    set_round_day,
    take_back,
    takes,
)
from kenshin.office.rounds.papers import write_round_sheets, write_round_slips
from kenshin.office.rounds.pasting import Pasted, PasteEffect, PastePlan, Placing, plan_paste
from kenshin.office.rounds.rows import ReadingState, RoundRow, round_rows, rows_of
from kenshin.office.rounds.rulings import (
    Case,
    Estimates,
    Facts,
    Method,
    UsageCandidate,
    agree,
    can_estimate,
    estimates_for,
    open_case,
    save_estimates,
    withdraw,
)
from kenshin.office.rounds.walking import (
    room_key,
    round_contracts,
    save_walking_order,
    top_floor_first,
    walking_order,
)

__all__ = [
    "Case",
    "Estimates",
    "Facts",
    "Figure",
    "LoadMonth",
    "Method",
    "PasteEffect",
    "PastePlan",
    "Pasted",
    "Placing",
    "ReadingState",
    "RoundEdit",
    "RoundRow",
    "Typed",
    "UsageCandidate",
    "can_estimate",
    "entered",
    "room_key",
    "takes",
    "top_floor_first",
]


class ReadingsTasks(Part):
    load_month = task(load_month)
    enter = task(enter)
    plan_paste = task(plan_paste)
    confirm_usage = task(confirm_usage)
    set_round_day = task(set_round_day)
    take_back = task(take_back)
    contracts_touched = task(contracts_touched)
    write_round_sheets = task(write_round_sheets)
    write_round_slips = task(write_round_slips)
    round_rows = task(round_rows)
    rows_of = task(rows_of)
    open_case = task(open_case)
    agree = task(agree)
    estimates_for = task(estimates_for)
    save_estimates = task(save_estimates)
    withdraw = task(withdraw)
    round_contracts = task(round_contracts)
    walking_order = task(walking_order)
    save_walking_order = task(save_walking_order)
