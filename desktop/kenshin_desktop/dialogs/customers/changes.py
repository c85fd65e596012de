"""The forms for 異動. Given an `event`, each corrects that change instead of adding one."""

from collections.abc import Callable
from datetime import date
from functools import partial

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import yen
from kenshin.metering.supply import Refit, Service
from kenshin.office.door.contracts import (
    Event,
    EventKind,
    change_day,
    current_limiter_fee,
    demand_reduction_day,
    holder_after,
    refit_splits,
    with_holder,
    with_holder_corrected,
    with_refit,
    with_restart,
    with_service,
    with_stop,
    with_stop_moved,
    with_swap,
    with_swap_corrected,
    without,
)
from kenshin.records.billing import Extra
from kenshin.records.customers import Contract
from kenshin.terms.model import Version
from kenshin_desktop.dialogs.customers.aftermath import Aftermath
from kenshin_desktop.dialogs.customers.figures import FiguresField
from kenshin_desktop.dialogs.customers.meter_fields import MeterFields
from kenshin_desktop.dialogs.customers.service_fields import ServiceFields
from kenshin_desktop.dialogs.customers.wording import index_hint
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.dialogs import confirm
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.work import attempt


class _ChangeDialog(FormDialog):
    """Starts with the change's date."""

    def __init__(
        self, parent: QWidget, session: Session, number: str, title: str, event: Event | None, intro: str = ""
    ) -> None:
        self.contract = session.office.contracts.get(number)
        super().__init__(parent, f"{title}　{self.contract.name}", intro=intro, width=620)
        self._office, self._aftermath = session.office, Aftermath(parent, session)
        self.building = session.office.buildings.get(self.contract.building)
        self.day = self.form.add(
            fields.day("day", _("Date of the change"), event.day if event else session.today())
        )
        self._first_day = self.day.value()
        self._fee: Callable[[], Extra | None] = lambda: None

    @property
    def chosen_day(self) -> date:
        return self.day.peek() or self._first_day

    @property
    def version(self) -> Version:
        return self._office.contracts.governing_version(self.contract, self.chosen_day)

    def offer_fee(self, label: str, fee: Callable[[], Extra | None]) -> None:
        """Never charged unless the clerk ticks it."""
        charges = self.form.add(fields.check("fee", label))

        def arrange() -> None:
            due = fee()
            self.form.set_shown(charges, due is not None)
            charges.hint(_("Adds {amount} to the next invoice.", amount=yen(due.amount)) if due else "")

        self._fee = lambda: fee() if charges.value() else None
        self.day.changed.connect(arrange)
        arrange()

    def ask(self, changed: Callable[[], Contract]) -> None:
        self.on_save(
            lambda: self._office.contracts.save_change(changed(), self._fee()), self._aftermath.report
        )
        self.present()


def change_service(parent: QWidget, session: Session, number: str, event: Event | None = None) -> None:
    dialog = _ChangeDialog(parent, session, number, _("Change of plan or size"), event)
    contract = without(dialog.contract, event) if event else dialog.contract
    if not event:
        dialog.day.set(change_day(dialog.building, dialog.version, session.today()))
    if dialog.version.part_month.changes_at_period_start:
        dialog.day.hint(_("Under these terms a change starts with the next period."))
    service = ServiceFields(dialog.form, dialog.version, dialog.contract.service_on(dialog.chosen_day))
    dialog.day.changed.connect(lambda: service.offer(dialog.version))
    if not event:
        dialog.offer_fee(
            _("Charge for replacing the current limiter"),
            lambda: current_limiter_fee(contract, dialog.version, min(session.today(), dialog.chosen_day)),
        )
    dialog.ask(lambda: with_service(contract, service.service(dialog.day.value())))


def reduce_demand(parent: QWidget, session: Session, number: str, event: Event | None = None) -> None:
    intro = _("Earlier maximum demand stops counting, and this figure is the least for twelve months.")
    dialog = _ChangeDialog(parent, session, number, _("Agreed reduction of contract power"), event, intro)
    contract = without(dialog.contract, event) if event else dialog.contract
    if not event:
        dialog.day.set(demand_reduction_day(dialog.building, dialog.version, session.today()))
    old = dialog.contract.services[event.position].demand_floor if event else None
    floor = dialog.form.add(fields.decimal("demand_floor", _("Agreed contract power"), old, "kW"))

    def service(day: date) -> Service:
        return replace(contract.service_on(day), start=day, demand_floor=floor.value())

    dialog.ask(lambda: with_service(contract, service(dialog.day.value())))


def change_equipment(parent: QWidget, session: Session, number: str, event: Event | None = None) -> None:
    intro = _("The days of the period before this date keep their own contract power or power factor.")
    dialog = _ChangeDialog(parent, session, number, _("Change of equipment"), event, intro)
    contract, form = without(dialog.contract, event) if event else dialog.contract, dialog.form
    old = dialog.contract.refits[event.position] if event else Refit(dialog.chosen_day)
    demand = fields.decimal("demand_before", _("Maximum demand before it"), old.demand_before, "kW")
    form.add(demand.optional()).hint(_("Only if it was above the old contract power. Half hours show it."))
    factor = fields.integer("power_factor_before", _("Power factor before it"), old.power_factor_before, "%")
    form.add(factor).hint(_("Enter the new power factor with the month's reading."))
    by_demand, by_factor = refit_splits(dialog.version, contract.service_on(dialog.chosen_day))
    form.set_shown(demand, by_demand)
    form.set_shown(factor, by_factor)

    def refit() -> Refit:
        return Refit(dialog.day.value(), demand.value(), factor.value() if by_factor else None)

    dialog.ask(lambda: with_refit(contract, refit()))


def stop_supply(parent: QWidget, session: Session, number: str) -> None:
    dialog = _ChangeDialog(
        parent, session, number, _("Supply stopped"), None, _("This day counts as stopped.")
    )
    dialog.ask(lambda: with_stop(dialog.contract, dialog.day.value()))


def restart_supply(parent: QWidget, session: Session, number: str) -> None:
    dialog = _ChangeDialog(
        parent, session, number, _("Supply restarted"), None, _("This day counts as supplied.")
    )
    dialog.offer_fee(
        _("Charge the restoration fee"),
        lambda: session.office.contracts.restoration_fee(dialog.contract, dialog.version),
    )
    dialog.ask(lambda: with_restart(dialog.contract, dialog.day.value()))


def charge_restoration(parent: QWidget, session: Session, contract: Contract, fee: Extra) -> None:
    """For an office that wants the fee paid before it lifts the stop."""
    save = partial(session.office.contracts.save_change, contract, fee)
    confirm(
        parent,
        _("Charge the restoration fee"),
        _("Adds {amount} to the next invoice.", amount=yen(fee.amount)),
        _("Add the line"),
        lambda: attempt(parent, save, Aftermath(parent, session).report),
    )


def _move_stop(parent: QWidget, session: Session, number: str, event: Event) -> None:
    title = _("Supply stopped") if event.kind is EventKind.STOP else _("Supply restarted")
    dialog = _ChangeDialog(parent, session, number, title, event)
    dialog.ask(lambda: with_stop_moved(dialog.contract, event, dialog.day.value()))


def swap_meter(parent: QWidget, session: Session, number: str, event: Event | None = None) -> None:
    dialog = _ChangeDialog(parent, session, number, _("Meter swap"), event)
    contract, form = dialog.contract, dialog.form
    old = contract.meters[event.position - 1 if event else -1]
    closing = form.add(FiguresField("closing", _("Index at removal")))
    closing.ask_for(list(old.opening or ()))
    closing.set(old.closing)

    def recall_last_index() -> None:
        closing.hint(index_hint(old, session.office.contracts.index_before(contract, old, dialog.chosen_day)))

    dialog.day.changed.connect(recall_last_index)
    recall_last_index()
    form.set_shown(closing, not old.half_hourly)
    form.section(_("New meter"))
    plan = dialog.version.plan(contract.service_on(dialog.chosen_day).plan)
    new = MeterFields(form, plan, contract.meters[event.position] if event else old)
    if not event:
        new.keep_only_kind()
        place = contract.building, contract.room, contract.commodity
        new.number.set(session.office.room_meters.made_up_number(*place))

    def swapped() -> Contract:
        index, meter = None if old.half_hourly else closing.value(), new.meter(dialog.day.value())
        if event:
            return with_swap_corrected(contract, event.position, index, meter)
        return with_swap(contract, index, meter)

    dialog.ask(swapped)


def change_holder(parent: QWidget, session: Session, number: str, event: Event | None = None) -> None:
    intro = _(
        "The new holder takes over the contract, its debts and its deposit. Check the bank account too."
    )
    dialog = _ChangeDialog(parent, session, number, _("Change of name"), event, intro)
    contract = dialog.contract
    dialog.day.hint(_("Every paper made from now on goes to the new holder, whatever this date."))
    old = holder_after(contract, event.position) if event else None
    name = dialog.form.add(fields.text("name", _("New holder"), old.name if old else ""))
    kana = dialog.form.add(fields.kana("kana", _("Name in kana"), old.kana if old else "").or_else(""))

    def renamed() -> Contract:
        typed = dialog.day.value(), name.value(), kana.value()
        if event:
            return with_holder_corrected(contract, event.position, *typed)
        return with_holder(contract, *typed)

    dialog.ask(renamed)


def correct_change(parent: QWidget, session: Session, contract: Contract, event: Event) -> None:
    is_reduction = (
        event.kind is EventKind.SERVICE and contract.services[event.position].demand_floor is not None
    )
    forms: dict[EventKind, Callable[[QWidget, Session, str, Event], None]] = {
        EventKind.SERVICE: reduce_demand if is_reduction else change_service,
        EventKind.REFIT: change_equipment,
        EventKind.STOP: _move_stop,
        EventKind.RESTART: _move_stop,
        EventKind.SWAP: swap_meter,
        EventKind.HOLDER: change_holder,
    }
    forms[event.kind](parent, session, contract.number, event)
