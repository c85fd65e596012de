"""Moving out, penalties and settlements."""

from kenshin.office.door.part import Part, task
from kenshin.office.settlements.calculators import Calculator, Misuse, Proposal
from kenshin.office.settlements.moving_out import (
    Departure,
    Others,
    Outstanding,
    cool_off,
    final_reading,
    issue_outstanding,
    leaving_together,
    move_out,
    outstanding,
    possible_ends,
    staying_on_invoice,
    undo_move_out,
)

__all__ = ["Calculator", "Departure", "Misuse", "Others", "Outstanding", "Proposal"]


class SettlementsTasks(Part):
    calculator = task(Calculator)
    final_reading = task(final_reading)
    staying_on_invoice = task(staying_on_invoice)
    possible_ends = task(possible_ends)
    leaving_together = task(leaving_together)
    move_out = task(move_out)
    undo_move_out = task(undo_move_out)
    outstanding = task(outstanding)
    issue_outstanding = task(issue_outstanding)
    cool_off = task(cool_off)
