"""What waits apart from the month's steps. It needs most of the office, so the agenda does without it."""

from kenshin.office.agenda.reminders import Reminders, reminders
from kenshin.office.door.part import Part, task

__all__ = ["Reminders"]


class RemindersTasks(Part):
    waiting = task(reminders)
