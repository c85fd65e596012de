"""What the tabs of the reports screen share."""

from collections.abc import Callable

from PySide6.QtWidgets import QBoxLayout, QWidget

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.documents.report import Report
from kenshin.office.door.reports import Scope
from kenshin_desktop.dialogs.reports.output import preview_report, save_sheets
from kenshin_desktop.dialogs.reports.period import PeriodPicker
from kenshin_desktop.session import Session
from kenshin_desktop.views import View
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.inputs import Picker
from kenshin_desktop.widgets.layout import STRETCH, boxed, column, row
from kenshin_desktop.widgets.panels import EmptyState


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


class BuildingView(View):
    """Of one building: the session's, or else the first that has a master meter."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.building = ""
        self._picker = Picker[str](on_pick=session.set_building, name=_("Building"))
        self.content: QBoxLayout = column()
        self._content = boxed(self.content)
        self._empty = EmptyState(_("There is no building yet"), _("Add one on the customers screen."))
        self.add(self._content, self._empty)
        self._empty.hide()

    def tool_bar(self, filters: list[QWidget], actions: list[Button]) -> QBoxLayout:
        return row(self._picker, *filters, STRETCH, *actions)

    def refresh(self) -> None:
        self.building = self.session.building or self.office.shared_meters.usual_building() or ""
        self._picker.set_options((code, each.name) for code, each in self.office.buildings.all().items())
        self._picker.set_value(self.building)
        self._content.setVisible(bool(self.building))
        self._empty.setVisible(not self.building)
        if self.building:
            self.load_building()

    def load_building(self) -> None:
        raise NotImplementedError
