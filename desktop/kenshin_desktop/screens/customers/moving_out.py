"""The forms that end a contract, or take its end back."""

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.problems import Problem
from kenshin.metering.usage import Dials
from kenshin.office.door import Office
from kenshin.office.door.settlements import Departure, Others
from kenshin.records.customers import Contract
from kenshin_desktop.dialogs.customers.aftermath import Aftermath
from kenshin_desktop.dialogs.customers.figures import FiguresField
from kenshin_desktop.dialogs.customers.wording import index_hint
from kenshin_desktop.screens.customers.final_invoice import FinalInvoiceDialog
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.dialogs import confirm, inform
from kenshin_desktop.widgets.field import Field
from kenshin_desktop.widgets.forms import Form, FormDialog
from kenshin_desktop.work import attempt


def move_out(parent: QWidget, session: Session, number: str) -> None:
    """Records the move-out, or corrects it, and goes on to the final invoice."""
    office, old = session.office, session.office.contracts.get(number)
    meter, reading = old.meters[-1], office.settlements.final_reading(old)
    dialog = FormDialog(
        parent, _("Move-out") + f"　{old.name}", _("Save and go to the final invoice"), width=640
    )
    form = dialog.form
    end = form.add(fields.day("end", _("Day of moving out"), old.end or session.today()))
    end.hint(_("The charge runs to the day before."))
    notified = form.add(fields.day("notified_on", _("Notice received on")).optional())
    settled = form.add(fields.day("settled_end", _("The contract ends on")))
    dials = FiguresField("index", _("Final index"))
    dials.ask_for(list(meter.opening or ()))
    dials.set(reading.dials if reading else None)
    index = form.add(dials.optional())
    last = index_hint(meter, office.contracts.index_before(old, meter, old.life.end))
    index.hint(_("As on the end date. Leave it empty until it is read.") + f"\n{last}")
    form.set_shown(index, not meter.half_hourly)
    together = office.settlements.leaving_together(old)
    along = {other.number: _ask_about_meter(form, office, old, other) for other in together}
    form.section(_("Forwarding address"), _("The final invoice and any notices go there."))
    postal_code = form.add(fields.postal_code("postal_code", _("Postal code"), old.postal_code).or_else(""))
    address = form.add(fields.text("address", _("Address"), old.address).or_else(""))
    phone = form.add(fields.identifier("phone", _("Phone"), old.phone).or_else(""))
    staying = [other for other in office.settlements.staying_on_invoice(number) if other not in together]
    others = _ask_about_others(form, staying)

    def explain_notice() -> None:
        wanted = end.peek() or session.today()
        ends = office.settlements.possible_ends(old, wanted, notified.peek())
        form.set_shown(settled, ends.is_open)
        settled.set(ends.proposed)
        if ends.latest:
            settled.hint(_("The notice came late, so the contract may run until {day}.", day=ends.latest))
        else:
            settled.hint(_("The notice came late. Enter the day that the grid company closed the supply."))
        if ends.is_open or ends.proposed == wanted:
            notified.hint(_("Only if the notice came later than the terms ask."))
        else:
            notified.hint(_("The notice came late, so the contract ends on {day}.", day=ends.proposed))

    def save() -> list[Problem]:
        departure = Departure(
            wanted_end=end.value(),
            notified_on=notified.value(),
            settled_end=settled.value(),
            index=index.value(),
            postal_code=postal_code.value(),
            address=address.value(),
            phone=phone.value(),
            others=others.value() if others else Others.UNCHANGED,
            along={other: final.value() for other, (ends, final) in along.items() if ends.value()},
        )
        return office.settlements.move_out(number, departure)

    def saved(warnings: list[Problem]) -> None:
        settle(parent, session, number)
        if warnings:
            inform(parent, _("Saved. Please check this"), "\n\n".join(each.message for each in warnings))

    end.changed.connect(explain_notice)
    notified.changed.connect(explain_notice)
    explain_notice()
    dialog.on_save(save, saved)
    dialog.present()


def _ask_about_meter(
    form: Form, office: Office, leaver: Contract, other: Contract
) -> tuple[Field[bool], Field[Dials | None]]:
    """Whether another of the household's meters ends too, and its final index."""
    what, meter, reading = (
        other.commodity.words.name,
        other.meters[-1],
        office.settlements.final_reading(other),
    )
    is_main = other.number == leaver.payer
    ends = form.add(
        fields.check("ends", _("End {what} on the same day", what=what), bool(other.end) or not is_main)
    )
    dials = FiguresField(f"along.{other.number}", _("Final index for {what}", what=what))
    dials.ask_for(list(meter.opening or ()))
    dials.set(reading.dials if reading else None)
    index = form.add(dials.optional())
    index.hint(index_hint(meter, office.contracts.index_before(other, meter, other.life.end)))

    def arrange() -> None:
        form.set_shown(index, ends.value() and not meter.half_hourly)

    ends.changed.connect(arrange)
    arrange()
    return ends, index


def _ask_about_others(form: Form, staying: list[Contract]) -> Field[Others] | None:
    if not staying:
        return None
    form.section(_("Contracts paid together"), "、".join(contract.label for contract in staying))
    options = [(Others.SEPARATE, _("Bill each to its own holder"))]
    if len(staying) > 1:
        options.append((Others.TOGETHER, _("Bill them all to {name}", name=staying[0].label)))
    options.append((Others.UNCHANGED, _("Keep billing them to this customer")))
    others = form.add(fields.choice("others", _("From now on"), options))
    return others.hint(_("If they end too, keep them, and record their move-outs before issuing."))


def settle(parent: QWidget, session: Session, number: str) -> None:
    FinalInvoiceDialog(parent, session, number, lambda: move_out(parent, session, number)).present()


def undo_move_out(parent: QWidget, session: Session, contract: Contract) -> None:
    intro = _(
        "The contract goes on, and its final reading is removed. Who pays for other contracts stays as it is."
    )
    dialog = FormDialog(parent, _("Take back the end of the contract"), _("Take it back"), intro)
    clears = dialog.form.add(
        fields.check("address", _("Send mail to the room again"), True).hint(contract.address)
    )
    dialog.form.set_shown(clears, bool(contract.address))
    dialog.on_save(
        lambda: session.office.settlements.undo_move_out(contract.number, clears.value()),
        Aftermath(parent, session).report,
    )
    dialog.present()


def cool_off(parent: QWidget, session: Session, contract: Contract) -> None:
    intro = _("The contract ends and all its invoices are cancelled. Refund what has been paid.")
    dialog = FormDialog(parent, f"{_('Cooling off')}　{contract.name}", _("Cancel every charge"), intro)
    received = dialog.form.add(fields.day("received_on", _("Contract paper received on"), contract.start))
    notified = dialog.form.add(fields.day("notified_on", _("Notice sent on"), session.today()))
    dialog.on_save(
        lambda: session.office.settlements.cool_off(
            contract.number, received.value(), notified.value(), session.today()
        ),
        lambda _nothing: session.notify(_("Saved.")),
    )
    dialog.present()


def remove(parent: QWidget, session: Session, contract: Contract) -> None:
    message = _(
        "{name} is removed from the book. Do this only for a contract registered by mistake.",
        name=contract.label,
    )
    confirm(
        parent,
        _("Remove the contract"),
        message,
        _("Remove"),
        lambda: attempt(parent, lambda: session.office.contracts.remove_contract(contract.number)),
        danger=True,
    )
