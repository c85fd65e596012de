"""What to say about a building's month, and where its button leads."""

from datetime import date
from functools import partial

from msgspec import Struct
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import yen
from kenshin.office.door.agenda import BuildingMonth, MonthStep
from kenshin_desktop.dialogs.billing.cures import Cures
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets.buttons import Action, MenuItem


class NextStep(Struct, frozen=True):
    message: str
    tone: Tone
    """Muted if there is nothing to do today."""
    button: str
    action: Action
    shortcut: MenuItem = None
    """The other usual way to take the step."""


def step_names() -> dict[MonthStep, str]:
    return {
        MonthStep.PRICES: _("Units"),
        MonthStep.READINGS: _("Read"),
        MonthStep.ISSUE: _("Review, issue"),
        MonthStep.PRINT: _("Print out"),
        MonthStep.PAYMENTS: _("Collect"),
        MonthStep.NOTICES: _("Remind"),
    }


def step_action(parent: QWidget, session: Session, state: BuildingMonth, step: MonthStep) -> Action:
    """Any step can be taken out of turn: a missing reading need not keep the rest from being printed."""
    code, month = state.building.code, state.month
    if step is MonthStep.PRICES:
        cures = Cures(parent, session, month)
        return partial(cures.enter_master_bill if _wants_master(state) else cures.enter_prices, code)
    payments = "debits" if state.awaits_debit else "transfers" if state.awaits_transfers else "balances"
    page, tab = {
        MonthStep.READINGS: (Page.READINGS, None),
        MonthStep.ISSUE: (Page.BILLING, "drafts"),
        MonthStep.PRINT: (Page.BILLING, "issued"),
        MonthStep.PAYMENTS: (Page.PAYMENTS, payments),
        MonthStep.NOTICES: (Page.ARREARS, None),
    }[step]
    action = "print" if step is MonthStep.PRINT and state.unprinted else None
    return partial(session.go, page, Target(building=code, month=month, tab=tab, action=action))


def advice_for(parent: QWidget, session: Session, state: BuildingMonth) -> NextStep:
    if step := state.next_step:
        action, shortcut = step_action(parent, session, state, step), _shortcut(parent, session, state, step)
        return NextStep(*_words(state, step, session.today()), action, shortcut)
    if state.is_empty:
        customers = partial(session.go, Page.CUSTOMERS, Target(building=state.building.code))
        return NextStep(
            _("No contract has a period in this month."), Tone.MUTED, _("See the customers"), customers
        )
    invoices = step_action(parent, session, state, MonthStep.PRINT)
    return NextStep(_("All is billed and paid."), Tone.SUCCESS, _("See the invoices"), invoices)


def _shortcut(parent: QWidget, session: Session, state: BuildingMonth, step: MonthStep) -> MenuItem:
    if step is MonthStep.READINGS:
        return _("Import the reading sheet…"), partial(_import_readings, parent, session, state)
    if step in (MonthStep.PAYMENTS, MonthStep.NOTICES) and not state.awaits_debit:
        return tick_off_item(parent, session, state.building.code)
    return None


def _import_readings(parent: QWidget, session: Session, state: BuildingMonth) -> None:
    from kenshin.office.door.imports import ImportReport, Kind
    from kenshin_desktop.dialogs.importing.wizard import import_at_once

    def go_on(report: ImportReport) -> None:
        states = session.office.agenda.month_progress(state.month, session.today())
        now = next(each for each in states if each.building.code == state.building.code)
        step = MonthStep.READINGS if now.unread or report.warnings else MonthStep.ISSUE
        step_action(parent, session, now, step)()

    session.set_building(state.building.code)
    import_at_once(parent, session, Kind.READINGS, go_on)


def tick_off_item(parent: QWidget, session: Session, building: str | None) -> tuple[str, Action]:
    def tick() -> None:
        from kenshin_desktop.dialogs.payments.ticking import tick_off

        session.set_building(building)
        tick_off(parent, session)

    return _("Tick off payments…"), tick


def _wants_master(state: BuildingMonth) -> bool:
    return (state.lacks_master_bill and not state.lacks_prices) or not state.has_monthly_prices


def _words(state: BuildingMonth, step: MonthStep, today: date) -> tuple[str, Tone, str]:
    match step:
        case MonthStep.PRICES if _wants_master(state):
            return _("The master bill is not entered."), Tone.WARNING, _("Enter the master bill…")
        case MonthStep.PRICES:
            return _("The month's prices are not entered."), Tone.WARNING, _("Enter the prices…")
        case MonthStep.READINGS if today < state.reading_day:
            message = _("The reading day is {day}.", day=state.reading_day)
            return message, Tone.MUTED, _("Enter the readings")
        case MonthStep.READINGS:
            message = _("{count} meters are not read yet.", count=state.unread)
            return message, Tone.WARNING, _("Enter the readings")
        case MonthStep.ISSUE:
            message = _("{count} invoices wait to be issued.", count=state.to_issue)
            return message, Tone.INFO, _("Review the drafts")
        case MonthStep.PRINT:
            message = _("{count} invoices are not printed yet.", count=state.unprinted)
            return message, Tone.INFO, _("Print the invoices")
        case MonthStep.PAYMENTS:
            message = _("Unpaid: {count}, for {total}.", count=state.unpaid, total=yen(state.unpaid_total))
            return (
                message,
                Tone.INFO,
                _("On to direct debit") if state.awaits_debit else _("On to the payments"),
            )
        case MonthStep.NOTICES:
            message = _("{count} invoices are past their due date.", count=state.overdue)
            return message, Tone.DANGER, _("On to the notices")
