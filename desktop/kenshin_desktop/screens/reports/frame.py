"""What the tabs of the reports screen share."""

from collections.abc import Callable

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.documents.report import Report
from kenshin.office.door.reports import Scope
from kenshin_desktop.dialogs.reports.output import preview_report, save_sheets
from kenshin_desktop.dialogs.reports.period import PeriodPicker
from kenshin_desktop.session import Session
from kenshin_desktop.views import View
from kenshin_desktop.widgets.buttons import Button


def axis_label(name: str) -> str:
    """A month as `26/11`, so that a year of them fits under a chart."""
    return name[2:].replace("-", "/") if isinstance(name, Month) else name


def output_buttons(view: View, title: str, prepare: Callable[[], Callable[[], Report]]) -> list[Button]:
    """`prepare` reads the filters, and returns what makes the report on a worker."""
    return [
        Button(_("Save for Excel…"), lambda: save_sheets(view, view.session, title, prepare())),
        Button(_("Print or PDF…"), lambda: preview_report(view, view.session, title, prepare())),
    ]


def scope_of(session: Session, period: PeriodPicker) -> Scope:
    return Scope(period.period.first, period.period.last, session.building)
