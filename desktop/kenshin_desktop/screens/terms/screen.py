"""料金・約款: each month's prices, the terms, and the government's tables."""

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin_desktop.screens.terms.months_tab import MonthsTab
from kenshin_desktop.screens.terms.national_tab import NationalTab
from kenshin_desktop.session import Session, Target
from kenshin_desktop.views import Screen
from kenshin_desktop.widgets.layout import Tabs


class TermsScreen(Screen):
    """A `Target`'s tab is `months`, `terms` or `national`."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, _("Prices and terms"))
        self._tabs = Tabs()
        self._tabs.add("months", _("Monthly prices"), MonthsTab(session))
        self._tabs.add("terms", _("Terms and price lists"), self._versions_tab)
        self._tabs.add("national", _("National tables"), lambda: NationalTab(session))
        self.add(self._tabs)
        if not self.office.terms.price_history(session.month):  # fixed prices leave the first tab empty
            self._tabs.open("terms")

    def _versions_tab(self) -> QWidget:
        from kenshin_desktop.screens.terms.versions_tab import VersionsTab

        return VersionsTab(self.session)

    def open_at(self, target: Target) -> None:
        self._tabs.open(target.tab or "months")
