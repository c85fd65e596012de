"""Taking, setting off and returning a deposit."""

from functools import partial

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import yen
from kenshin.office.door.ledger import Position
from kenshin.receivables.deposits import last_day_held
from kenshin.receivables.entries import Channel
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.buttons import Button, MenuItem
from kenshin_desktop.widgets.field import Field
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.labels import Value
from kenshin_desktop.widgets.panels import Banner, Details


def deposit_items(parent: QWidget, session: Session, customer: str) -> list[MenuItem]:
    holder = session.office.ledger.account_holder(customer)
    items: list[MenuItem] = [(_("Take a deposit…"), partial(_take, parent, session, holder))]
    if session.office.ledger.holds_deposit(holder):
        items.append((_("Set off the deposit…"), partial(_set_off, parent, session, holder)))
        items.append((_("Return the deposit…"), partial(_give_back, parent, session, holder)))
    return items


def overstay_banner(parent: QWidget, session: Session, customer: str) -> Banner:
    """Hidden unless the deposit is held for longer than the terms allow."""
    holder = session.office.ledger.account_holder(customer)
    if not (last := session.office.ledger.overstayed_since(holder, session.today())):
        return Banner()
    message = _("The terms allow the deposit to be held only until {day}. Return it.", day=last)
    button = Button(_("Return the deposit…"), partial(_give_back, parent, session, holder))
    return Banner(message, Tone.WARNING, button)


def _dialog(parent: QWidget, session: Session, customer: str, title: str, verb: str) -> FormDialog:
    return FormDialog(parent, title, verb, session.office.contracts.get(customer).label, width=640)


def _channel() -> Field[Channel]:
    options = [(Channel.TRANSFER, _("By bank transfer")), (Channel.CASH, _("In cash"))]
    return fields.choice("channel", _("How the money moves"), options)


def _take(parent: QWidget, session: Session, customer: str) -> None:
    office, today = session.office, session.today()
    dialog = _dialog(parent, session, customer, _("Take a deposit"), _("Record the deposit"))
    day = dialog.form.add(fields.day("day", _("Day the deposit came"), today))
    expected = dialog.form.add(
        fields.yen("expected", _("Expected monthly charge"), office.ledger.expected_charge(customer, today))
    ).hint(_("The average of the past year's bills, if there are any."))
    amount = dialog.form.add(fields.yen("amount", _("Amount of the deposit")))
    channel = dialog.form.add(_channel())
    limits = dialog.form.add_widget(Details())

    def show_limits() -> None:
        on, monthly = day.peek() or today, expected.peek()
        room = None if monthly is None else yen(office.ledger.room_for_deposit(customer, on, monthly))
        limits.set(
            [
                (_("Held already"), yen(office.ledger.position(customer, on).deposit.principal)),
                (_("Most that can be taken"), room),
                (_("May be held until"), last_day_held(office.ledger.deposit_rules(customer, on), on)),
            ]
        )

    day.changed.connect(show_limits)
    expected.changed.connect(show_limits)
    show_limits()
    dialog.on_save(
        lambda: office.ledger.take_deposit(
            customer, day.value(), amount.value(), expected.value(), channel.value()
        ),
        lambda entry: session.notify(_("A deposit of {amount:,} yen is recorded.", amount=entry.held)),
    )
    dialog.present()


def _figures(position: Position) -> list[tuple[str, Value]]:
    deposit = position.deposit
    return [
        (_("Held already"), yen(deposit.principal)),
        (_("May be held until"), deposit.held_until),
        (_("Interest on the deposit"), yen(deposit.interest)),
        *([(_("Working of the interest"), deposit.working)] if deposit.working else []),
        (_("Unpaid charges"), yen(position.unpaid)),
    ]


def _set_off(parent: QWidget, session: Session, customer: str) -> None:
    office, today = session.office, session.today()
    dialog = _dialog(parent, session, customer, _("Set off the deposit"), _("Record the set-off"))
    day = dialog.form.add(fields.day("day", _("Day of the set-off"), today))
    amount = dialog.form.add(fields.yen("amount", _("Amount set off"))).hint(_("The interest is used first."))
    figures, obstacle = dialog.form.add_widget(Details()), dialog.form.add_widget(Banner())

    def show() -> None:
        position = office.ledger.position(customer, day.peek() or today)
        figures.set(_figures(position))
        amount.set(position.set_off)
        obstacle.set(position.obstacle, Tone.WARNING)
        dialog.save_button.setEnabled(not position.obstacle)

    day.changed.connect(show)
    show()
    dialog.on_save(
        lambda: office.ledger.set_off(customer, day.value(), amount.value()),
        lambda _none: session.notify(_("The deposit is set off.")),
    )
    dialog.present()


def _give_back(parent: QWidget, session: Session, customer: str) -> None:
    office, today = session.office, session.today()
    dialog = _dialog(parent, session, customer, _("Return the deposit"), _("Record the return"))
    day = dialog.form.add(fields.day("day", _("Day of the return"), today))
    channel = dialog.form.add(_channel())
    offered = dialog.form.add(fields.day("offered_on", _("Day announced for the return")).optional())
    offered.hint(_("Only if the customer let that day pass. Interest then ends the day before it."))
    dialog.form.set_shown(offered, bool(office.ledger.deposit_rules(customer, today).interest_percent))
    figures, obstacle = dialog.form.add_widget(Details()), dialog.form.add_widget(Banner())

    def show() -> None:
        position = office.ledger.position(customer, day.peek() or today, offered.peek())
        obstacle.set(position.obstacle if position.unpaid else "", Tone.WARNING)
        outcome = [
            (_("Amount set off"), yen(position.set_off)),
            (_("Amount to return"), yen(position.returned)),
        ]
        figures.set([*_figures(position), *outcome])

    day.changed.connect(show)
    offered.changed.connect(show)
    show()
    dialog.on_save(
        lambda: office.ledger.return_deposit(customer, day.value(), channel.value(), offered.value()),
        lambda amount: session.notify(_("The return of {amount:,} yen is recorded.", amount=amount)),
    )
    dialog.present()
