"""Who is overdue, and their notices."""

from kenshin.office.arrears.ageing import (
    AGES,
    Aged,
    list_by_age,
    other_contracts,
    paid_up_but_stopped,
    totals_by_age,
)
from kenshin.office.arrears.notices import (
    WORDING,
    draft_notices,
    hold_problems,
    issue_notices,
    lift_hold,
    list_arrears,
    notice_history,
    notices_of,
    notices_to_print,
    ready_customers,
    save_hold,
    save_wording,
    write_notices,
)
from kenshin.office.door.part import Part, setting, task

__all__ = ["AGES", "Aged", "hold_problems", "totals_by_age"]


class ArrearsTasks(Part):
    wording = setting(WORDING)
    list_by_age = task(list_by_age)
    paid_up_but_stopped = task(paid_up_but_stopped)
    other_contracts = task(other_contracts)
    list_arrears = task(list_arrears)
    ready_customers = task(ready_customers)
    issue_notices = task(issue_notices)
    draft_notices = task(draft_notices)
    notices_to_print = task(notices_to_print)
    notices_of = task(notices_of)
    notice_history = task(notice_history)
    save_wording = task(save_wording)
    write_notices = task(write_notices)
    save_hold = task(save_hold)
    lift_hold = task(lift_hold)
