"""The screens by page. Each is imported when it is first opened, which keeps the start quick."""

from importlib import import_module

from kenshin.base.i18n import N_
from kenshin_desktop.session import Page, Session
from kenshin_desktop.views import Screen

TITLES = {
    Page.HOME: N_("This month's work"),
    Page.CUSTOMERS: N_("Customers"),
    Page.READINGS: N_("Meter reading"),
    Page.BILLING: N_("Billing"),
    Page.PAYMENTS: N_("Payments"),
    Page.ARREARS: N_("Reminders"),
    Page.REPORTS: N_("Reports"),
    Page.TERMS: N_("Prices and terms"),
    Page.SETTINGS: N_("Settings"),
}


def build_screen(page: Page, session: Session) -> Screen:
    module = import_module(f"kenshin_desktop.screens.{page}.screen")
    screen: Screen = getattr(module, f"{page.capitalize()}Screen")(session)
    return screen
