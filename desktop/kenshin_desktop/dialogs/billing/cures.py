"""The cure for each cause of a blocked bill, wherever the clerk meets it.

The forms are imported when they are opened, since the first screen offers some of them.
"""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.periods import Month
from kenshin.base.problems import Problem
from kenshin.metering.blocks import Cause
from kenshin.records.customers import Contract
from kenshin_desktop.session import Page, Session, Target
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets.buttons import Action, Button
from kenshin_desktop.widgets.layout import STRETCH, Item, row
from kenshin_desktop.widgets.panels import Banner

if TYPE_CHECKING:
    from kenshin.office.door.billing import Draft


class Cures:
    """For one billing month. `leave` is called before a cure goes to another screen."""

    def __init__(self, parent: QWidget, session: Session, month: Month, leave: Action | None = None) -> None:
        self._parent, self._session, self._month, self._leave = parent, session, month, leave

    def items(self, draft: "Draft", set_late_dates: Action | None = None) -> Iterator[Item]:
        """Each problem and warning, above its buttons. `set_late_dates` dates every draft that needs it."""
        at_fault = partial(self._session.office.billing.contract_at_fault, draft)
        for problem in draft.problems:
            yield _banner(draft, problem, Tone.DANGER)
            if problem.field == Cause.DUE_DATE and set_late_dates:
                yield row(Button(_("Set a due date for all such drafts…"), set_late_dates), STRETCH)
            yield row(*self._buttons(draft, at_fault(problem), problem.field), STRETCH)
        for warning in draft.warnings:
            yield _banner(draft, warning, Tone.WARNING)
            yield row(self._to_reading(at_fault(warning)), STRETCH)

    def enter_prices(self, building: str) -> None:
        """For the first of a building's terms that lacks them, or else for its own."""
        office, month = self._session.office, self._month
        record = office.buildings.get(building)
        self._enter_prices(next(iter(office.agenda.unpriced_terms(record, month)), record.terms_in(month)))

    def _enter_prices(self, terms: str) -> None:
        from kenshin_desktop.dialogs.terms.month_prices import enter_prices

        enter_prices(self._parent, self._session, terms, self._month)

    def _price_plan(self, contract: Contract) -> None:
        from kenshin_desktop.dialogs.terms.plan_prices import enter_plan_prices

        if awaited := self._session.office.terms.awaited_plan(contract, self._month):
            enter_plan_prices(self._parent, self._session, awaited)
        else:
            self._go(Page.TERMS, Target(tab="terms"))

    def enter_master_bill(self, building: str) -> None:
        from kenshin_desktop.dialogs.terms.master_bill import enter_master_bill

        enter_master_bill(self._parent, self._session, building, self._month)

    def _buttons(self, draft: "Draft", contract: Contract, cause: str | None) -> Iterator[Button]:
        match cause:
            case Cause.PRICES:
                terms = contract.terms_in(self._session.office.buildings.get(contract.building), self._month)
                yield Button(_("Enter the prices…"), partial(self._enter_prices, terms))
            case Cause.PLAN_PRICES:
                yield Button(_("Enter the plan's prices…"), partial(self._price_plan, contract))
            case Cause.MASTER_BILL:
                yield Button(_("Enter the master bill…"), partial(self.enter_master_bill, contract.building))
            case Cause.NO_READING | Cause.BAD_READING:
                yield self._to_reading(contract)
                yield Button(_("Agree or estimate the usage…"), partial(self._agree, contract))
            case Cause.CORRECTION:
                target = Target(tab="corrections", customer=contract.billed_to)
                yield Button(_("Review the corrections"), partial(self._go, Page.BILLING, target))
            case Cause.DUE_DATE:
                yield Button(_("Set it for this one…"), partial(self._set_due_date, draft))
            case _other:
                target = Target(customer=contract.number)
                yield Button(_("Open the contract"), partial(self._go, Page.CUSTOMERS, target))

    def _agree(self, contract: Contract) -> None:
        from kenshin_desktop.dialogs.readings.rulings import rule_usage

        rule_usage(self._parent, self._session, contract.number, self._month)

    def _set_due_date(self, draft: "Draft") -> None:
        from kenshin_desktop.dialogs.billing.overrides import edit_override

        edit_override(self._parent, self._session, draft)

    def _to_reading(self, contract: Contract) -> Button:
        target = Target(building=contract.building, month=self._month, contract=contract.number)
        return Button(_("Go to the reading"), partial(self._go, Page.READINGS, target))

    def _go(self, page: Page, target: Target) -> None:
        if self._leave:
            self._leave()
        self._session.go(page, target)


def _banner(draft: "Draft", problem: Problem, tone: Tone) -> Banner:
    """It names the contract only if that is another than the customer's own."""
    return Banner(problem.message if problem.place == draft.customer.label else str(problem), tone)
