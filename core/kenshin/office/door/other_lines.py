"""Parking, dues and the other lines that go on invoices."""

from kenshin.office.contracts.other_lines import (
    LineRow,
    charge_all,
    chargeable,
    contract_line_rows,
    line_rows,
    remove_lines,
    room_lines,
    usual_lines,
)
from kenshin.office.door.part import Part, task

__all__ = ["LineRow"]


class OtherLinesTasks(Part):
    line_rows = task(line_rows)
    contract_line_rows = task(contract_line_rows)
    chargeable = task(chargeable)
    usual_lines = task(usual_lines)
    room_lines = task(room_lines)
    charge_all = task(charge_all)
    remove_lines = task(remove_lines)
