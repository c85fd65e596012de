"""What can be done for one customer."""

from functools import partial

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.office.door.contracts import Profile, refit_splits
from kenshin_desktop.dialogs.customers import changes
from kenshin_desktop.screens.customers import allowances, moving_out
from kenshin_desktop.session import Session
from kenshin_desktop.widgets.buttons import MenuItem


def change_items(parent: QWidget, session: Session, customer: Profile) -> list[MenuItem]:
    contract, number = customer.contract, customer.contract.number
    items: list[MenuItem] = [
        (_("Change the plan or size…"), partial(changes.change_service, parent, session, number))
    ]
    plan = customer.version.plan(contract.services[-1].plan)
    if plan and plan.size_unit and contract.services[-1].size is None:
        items.append(
            (_("Agree on a lower contract power…"), partial(changes.reduce_demand, parent, session, number))
        )
    if any(refit_splits(customer.version, contract.services[-1])):
        items.append(
            (_("Record a change of equipment…"), partial(changes.change_equipment, parent, session, number))
        )
    is_stopped = bool(contract.stops) and contract.stops[-1].end is None
    if is_stopped and (fee := session.office.contracts.restoration_fee(contract, customer.version)):
        charge = partial(changes.charge_restoration, parent, session, contract, fee)
        items.append((_("Charge the restoration fee ahead…"), charge))
    return [
        *items,
        (_("Swap the meter…"), partial(changes.swap_meter, parent, session, number)),
        (_("Change the name…"), partial(changes.change_holder, parent, session, number)),
        (_("Restart the supply…"), partial(changes.restart_supply, parent, session, number))
        if is_stopped
        else (_("Stop the supply…"), partial(changes.stop_supply, parent, session, number)),
        (_("Reductions and levy relief…"), partial(allowances.edit_allowances, parent, session, number)),
        None,
        *_ending_items(parent, session, customer),
        (_("Remove the contract…"), partial(moving_out.remove, parent, session, contract)),
    ]


def _ending_items(parent: QWidget, session: Session, customer: Profile) -> list[MenuItem]:
    contract = customer.contract
    undo = (_("Take back the end…"), partial(moving_out.undo_move_out, parent, session, contract))
    if contract.cooled_off:
        return [undo]
    move_out = partial(moving_out.move_out, parent, session, contract.number)
    items: list[MenuItem] = (
        [(_("Correct the move-out…"), move_out), undo] if contract.end else [(_("Move out…"), move_out)]
    )
    if customer.version.contract.cooling_off_days:
        items.append((_("Cooling off…"), partial(moving_out.cool_off, parent, session, contract)))
    return items


def money_items(parent: QWidget, session: Session, customer: Profile) -> list[MenuItem]:
    from kenshin_desktop.dialogs.payments.deposits import deposit_items
    from kenshin_desktop.screens.customers.calculators import calculator_items

    number, payer = customer.contract.number, customer.contract.billed_to

    def record() -> None:
        from kenshin_desktop.dialogs.payments.by_hand import record_payment

        record_payment(parent, session, payer)

    def add_line() -> None:
        from kenshin_desktop.dialogs.billing.extra_form import edit_extra

        edit_extra(parent, session, number)

    def compare() -> None:
        from kenshin_desktop.dialogs.terms.comparison import compare_plans

        compare_plans(parent, session, number)

    return [
        (_("Record a payment…"), record),
        (_("Add a line to the next invoice…"), add_line),
        (_("Compare plans…"), compare),
        None,
        *deposit_items(parent, session, payer),
        None,
        *calculator_items(parent, session, number),
    ]


def paper_items(parent: QWidget, session: Session, customer: Profile) -> list[MenuItem]:
    contract = customer.contract

    def contract_paper() -> None:
        from kenshin_desktop.screens.customers.papers import show_contract_paper

        show_contract_paper(parent, session, contract, customer.renewal)

    def label() -> None:
        from kenshin_desktop.screens.customers.papers import show_labels

        show_labels(parent, session, [contract.number])

    def statement() -> None:
        from kenshin_desktop.dialogs.reports.statement import show_statement

        show_statement(parent, session, contract.billed_to)

    def certificate() -> None:
        from kenshin_desktop.dialogs.reports.letters import ask_certificates

        ask_certificates(parent, session, contract.billed_to)

    def advance() -> None:
        from kenshin_desktop.dialogs.reports.letters import ask_advances

        ask_advances(parent, session, contract.building, contract.commodity, None, [contract.billed_to])

    has_supplier = session.office.letters.months_with_bill(contract.building, contract.commodity)
    return [
        (_("Contract paper…"), contract_paper),
        (_("Customer statement…"), statement),
        (_("Payment certificate…"), certificate),
        *([(_("Statement of advances…"), advance)] if has_supplier else []),
        (_("Address labels…"), label),
    ]
