"""How far the month has come."""

from kenshin.office.agenda.month import (
    BuildingMonth,
    MonthStep,
    month_progress,
    unpriced_terms,
    working_month,
)
from kenshin.office.agenda.setup import Setup, unfinished_setup
from kenshin.office.door.part import Part, task

__all__ = ["BuildingMonth", "MonthStep", "Setup"]


class AgendaTasks(Part):
    month_progress = task(month_progress)
    working_month = task(working_month)
    unfinished_setup = task(unfinished_setup)
    unpriced_terms = task(unpriced_terms)
