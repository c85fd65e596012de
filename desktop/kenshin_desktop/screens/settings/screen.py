"""The settings screen."""

from kenshin.base.i18n import _
from kenshin_desktop.screens.settings.backups import BackupsView
from kenshin_desktop.screens.settings.change_log import ChangeLogView
from kenshin_desktop.screens.settings.forms import InvoicingView, IssuerView
from kenshin_desktop.screens.settings.general import GeneralView
from kenshin_desktop.session import Session, Target
from kenshin_desktop.views import Screen
from kenshin_desktop.widgets.layout import Tabs


class SettingsScreen(Screen):
    def __init__(self, session: Session) -> None:
        super().__init__(session, _("Settings"))
        self.tabs = Tabs()
        self.tabs.add("issuer", _("Issuer and account"), lambda: IssuerView(session))
        self.tabs.add("invoices", _("Invoices and envelopes"), lambda: InvoicingView(session))
        self.tabs.add("backups", _("Backups"), lambda: BackupsView(session))
        self.tabs.add("log", _("Change log"), lambda: ChangeLogView(session))
        self.tabs.add("general", _("Book and display"), lambda: GeneralView(session))
        self.add(self.tabs)

    def open_at(self, target: Target) -> None:
        if target.tab:
            self.tabs.open(target.tab)
