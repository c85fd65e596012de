"""The day that a round is scheduled for, and the day that it was walked."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.progress import Progress
from kenshin.office.door.readings import RoundEdit
from kenshin.records.customers import Building
from kenshin_desktop.screens.readings.entry import GridEntry
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.forms import FormDialog


def set_round_day(parent: QWidget, session: Session, building: Building, entry: GridEntry) -> None:
    scheduled = building.schedule.closing(session.month)
    intro = _(
        "{building} is scheduled for {day}. If it was read on another day, enter that day. "
        "Final readings and billed rooms keep theirs.",
        building=building.name,
        day=scheduled,
    )
    dialog = FormDialog(parent, _("The day of the round"), intro=intro)
    day = dialog.form.add(fields.day("day", _("Read on"), scheduled))
    entered_too = dialog.form.add(fields.check("entered", _("Also for the indexes already entered"), True))

    def prepare() -> Callable[[Progress], RoundEdit]:
        task = entry.round_day_task(day.value(), entered_too.value())
        return lambda _progress: task()

    dialog.on_save_task(prepare)
    dialog.present()


def move_scheduled_day(parent: QWidget, session: Session, building: Building) -> None:
    month = session.month
    intro = _(
        "For {building} in {month} alone. The billing period ends on the day before it.",
        building=building.name,
        month=month,
    )
    dialog = FormDialog(parent, _("Move the scheduled reading day"), intro=intro)
    day = dialog.form.add(fields.day("day", _("Scheduled reading day"), building.schedule.closing(month)))
    dialog.on_save(lambda: session.office.buildings.move_reading_day(building.code, month, day.value()))
    dialog.present()
