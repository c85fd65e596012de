"""Parking, dues and the other lines that go on invoices."""

from kenshin.office.contracts.other_lines import (
    LineRow,
    change_lines,
    charge_all,
    chargeable,
    contract_line_rows,
    line_rows,
    room_lines,
    usual_lines,
)
from kenshin.office.door.part import Part, task
from kenshin.office.monthly_lines import remove_lines, withdraw_lines

__all__ = ["LineRow"]


class OtherLinesTasks(Part):
    line_rows = task(line_rows)
    contract_line_rows = task(contract_line_rows)
    chargeable = task(chargeable)
    usual_lines = task(usual_lines)
    room_lines = task(room_lines)
    charge_all = task(charge_all)
    change_lines = task(change_lines)
    remove_lines = task(remove_lines)
    withdraw_lines = task(withdraw_lines)
