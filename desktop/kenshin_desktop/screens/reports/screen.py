"""The reports screen."""

from functools import partial

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin_desktop.dialogs.reports.exports import ask_export
from kenshin_desktop.dialogs.reports.period import PeriodPicker
from kenshin_desktop.screens.reports.journal import ask_journal
from kenshin_desktop.screens.reports.lists import BillingListView, ReliefView, YearTableView
from kenshin_desktop.screens.reports.master import MasterView
from kenshin_desktop.screens.reports.roll_forward import RollForwardView
from kenshin_desktop.screens.reports.summary import SummaryView
from kenshin_desktop.screens.reports.tax import TaxView
from kenshin_desktop.screens.reports.vacancies import VacanciesView
from kenshin_desktop.session import Session, Target
from kenshin_desktop.views import Screen, View
from kenshin_desktop.widgets.buttons import Button
from kenshin_desktop.widgets.layout import Tabs


class ReportsScreen(Screen):
    watches = frozenset({"line_items"})

    def __init__(self, session: Session) -> None:
        super().__init__(session, _("Reports"))
        period = PeriodPicker(Month.of(session.today()), self._refresh_tabs)
        self.add_filter(period)
        self.add_actions(Button(_("Export data…"), lambda: ask_export(self, session)))
        self.add_actions(Button(_("Export the journal…"), lambda: ask_journal(self, session, period.period)))
        self._tabs = tabs = Tabs()
        self.add(tabs)
        tabs.add("summary", _("Billed and received"), partial(SummaryView, session, period))
        tabs.add("billing_list", _("Billing list"), partial(BillingListView, session))
        tabs.add("year", _("Year by room"), partial(YearTableView, session, period))
        tabs.add("roll_forward", _("Receivables"), partial(RollForwardView, session, period))
        tabs.add("tax", _("Tax by rate"), partial(TaxView, session, period))
        tabs.add("master", _("Master meter"), partial(MasterView, session, period))
        tabs.add("vacancies", _("Vacant rooms' usage"), partial(VacanciesView, session, period))
        tabs.add("relief", _("Relief given"), partial(ReliefView, session, period))
        tabs.currentChanged.connect(lambda: period.setVisible(tabs.current != "billing_list"))

    def refresh(self) -> None:
        self.load(
            self.office.reports.has_given_relief, partial(self._tabs.setTabVisible, self._tabs.count() - 1)
        )

    def _refresh_tabs(self) -> None:
        for view in self.findChildren(View):
            view.refresh_soon()

    def open_at(self, target: Target) -> None:
        self._tabs.open(target.tab or "summary")
