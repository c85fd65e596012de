"""What to say about a building's month, and where its button leads."""

from datetime import date
from functools import partial

from msgspec import Struct
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import yen
from kenshin.office.agenda.month import BuildingMonth, Step
from kenshin_desktop.screens.billing.prices import enter_master, enter_month_prices
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets.buttons import Action
from kenshin_desktop.widgets.labels import shown


class Advice(Struct, frozen=True):
    message: str
    tone: Tone
    """Muted if there is nothing to do today."""
    button: str
    action: Action


def step_names() -> dict[Step, str]:
    return {
        Step.PRICES: _("Units"),
        Step.READINGS: _("Read"),
        Step.ISSUE: _("Review, issue"),
        Step.PRINT: _("Print out"),
        Step.PAYMENTS: _("Collect"),
        Step.NOTICES: _("Remind"),
    }


def advice_for(parent: QWidget, session: Session, state: BuildingMonth) -> Advice:
    code, month = state.building.code, state.month

    def to(page: Page, tab: str | None = None, action: str | None = None) -> Action:
        return partial(session.go, page, Target(building=code, month=month, tab=tab, action=action))

    match state.next_step:
        case Step.PRICES if state.lacks_prices:
            enter = partial(enter_month_prices, parent, session, code, month)
            return Advice(
                _("The month's prices are not entered."), Tone.WARNING, _("Enter the prices…"), enter
            )
        case Step.PRICES:
            enter = partial(enter_master, parent, session, code, month)
            return Advice(
                _("The master bill is not entered."), Tone.WARNING, _("Enter the master bill…"), enter
            )
        case Step.READINGS:
            return Advice(
                *_about_readings(state, session.today()), _("Enter the readings"), to(Page.READINGS)
            )
        case Step.ISSUE:
            message = _("{count} contracts wait for their invoices.", count=state.unbilled)
            return Advice(message, Tone.INFO, _("Review the drafts"), to(Page.BILLING, "drafts"))
        case Step.PRINT:
            message = _("{count} invoices are not printed yet.", count=state.unprinted)
            return Advice(message, Tone.INFO, _("Print the invoices"), to(Page.BILLING, "issued", "print"))
        case Step.PAYMENTS:
            message = _("Unpaid: {count}, for {total}.", count=state.unpaid, total=yen(state.unpaid_total))
            if state.awaits_debit:
                return Advice(message, Tone.INFO, _("On to direct debit"), to(Page.PAYMENTS, "debits"))
            return Advice(message, Tone.INFO, _("On to the payments"), to(Page.PAYMENTS, "transfers"))
        case Step.NOTICES:
            message = _("{count} invoices are past their due date.", count=state.overdue)
            return Advice(message, Tone.DANGER, _("On to the notices"), to(Page.ARREARS))
        case None if state.is_empty:
            message = _("No contract has a period in this month.")
            return Advice(message, Tone.MUTED, _("See the customers"), to(Page.CUSTOMERS))
        case None:
            message = _("All is billed and paid.")
            return Advice(message, Tone.SUCCESS, _("See the invoices"), to(Page.BILLING, "issued"))


def _about_readings(state: BuildingMonth, today: date) -> tuple[str, Tone]:
    if today < state.reading_day:
        return _("The reading day is {day}.", day=shown(state.reading_day)), Tone.MUTED
    return _("{unread} of {count} are not read yet.", unread=state.unread, count=state.unbilled), Tone.WARNING
