"""The settings screen."""

from kenshin.base.i18n import _
from kenshin_desktop.screens.base import Screen
from kenshin_desktop.session import Session


class SettingsScreen(Screen):
    def __init__(self, session: Session) -> None:
        super().__init__(session, _("Settings"))
