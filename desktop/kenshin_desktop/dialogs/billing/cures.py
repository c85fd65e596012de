"""A draft's problems and warnings, each with the buttons that lead to its cure."""

from collections.abc import Iterator

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import Problem
from kenshin.metering.blocks import Cause
from kenshin.office.billing.drafts import Draft
from kenshin.office.billing.review import contract_at_fault
from kenshin.office.shared_meters.master import needs_master_bill
from kenshin.records.customers import Contract
from kenshin_desktop.dialogs.billing.overrides import edit_override
from kenshin_desktop.dialogs.billing.prices import enter_master, enter_month_prices
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets.buttons import Action, Button
from kenshin_desktop.widgets.layout import STRETCH, Item, row
from kenshin_desktop.widgets.panels import Banner


def problem_items(parent: QWidget, session: Session, draft: Draft, set_late_dates: Action) -> Iterator[Item]:
    """`set_late_dates` gives a due date to every draft that needs one."""
    for problem in draft.problems:
        yield _banner(draft, problem, Tone.DANGER)
        if problem.field == Cause.DUE_DATE:
            for_all = Button(_("Set a due date for all such drafts…"), set_late_dates)
            yield row(for_all, STRETCH)
            yield row(
                Button(_("Set it for this one…"), lambda: edit_override(parent, session, draft)), STRETCH
            )
        else:
            yield row(*_cures(parent, session, draft, problem), STRETCH)
    for warning in draft.warnings:
        yield _banner(draft, warning, Tone.WARNING)
        yield row(_to_reading(session, contract_at_fault(session.book, draft, warning), draft.month), STRETCH)


def _banner(draft: Draft, problem: Problem, tone: Tone) -> Banner:
    """It names the contract only if that is another than the customer's own."""
    return Banner(problem.message if problem.place == draft.customer.label else str(problem), tone)


def _cures(parent: QWidget, session: Session, draft: Draft, problem: Problem) -> Iterator[Button]:
    contract, month = contract_at_fault(session.book, draft, problem), draft.month
    building = contract.building

    def agree() -> None:
        from kenshin_desktop.dialogs.readings.rulings import rule_usage

        rule_usage(parent, session, contract.number, month)

    if problem.field == Cause.PRICES:
        if needs_master_bill(session.book, building, month):
            yield Button(_("Enter the master bill…"), lambda: enter_master(parent, session, building, month))
        yield Button(_("Enter the prices…"), lambda: enter_month_prices(parent, session, building, month))
    elif problem.field in (Cause.NO_READING, Cause.BAD_READING):
        yield _to_reading(session, contract, month)
        yield Button(_("Agree or estimate the usage…"), agree)
    else:
        target = Target(customer=contract.number)
        yield Button(_("Open the contract"), lambda: session.go(Page.CUSTOMERS, target))


def _to_reading(session: Session, contract: Contract, month: Month) -> Button:
    target = Target(building=contract.building, month=month, contract=contract.number)
    return Button(_("Go to the reading"), lambda: session.go(Page.READINGS, target))
