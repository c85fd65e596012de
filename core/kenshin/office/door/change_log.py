"""Who changed what."""

from kenshin.office.change_log import (
    ChangedField,
    Criteria,
    LogChoices,
    LogLine,
    LogPage,
    log_choices,
    read_log,
)
from kenshin.office.door.part import Part, task

__all__ = ["ChangedField", "Criteria", "LogChoices", "LogLine", "LogPage"]


class ChangeLogTasks(Part):
    read_log = task(read_log)
    log_choices = task(log_choices)
