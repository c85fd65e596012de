"""Entering the supplier's bill for a building's master meter."""

from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import price
from kenshin.base.periods import Month
from kenshin.base.quantities import Kwh
from kenshin.office.door.shared_meters import master_bill_problems
from kenshin.records.shared_meters import MasterBill
from kenshin.terms.commodities import Commodity
from kenshin_desktop.session import Session
from kenshin_desktop.theme import Tone
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.dialogs import confirm
from kenshin_desktop.widgets.forms import FormDialog
from kenshin_desktop.widgets.labels import Label
from kenshin_desktop.widgets.panels import Banner
from kenshin_desktop.work import attempt


def enter_master_bill(
    parent: QWidget, session: Session, building: str, month: Month, commodity: Commodity | None = None
) -> None:
    """Without a `commodity`, the one that invoices wait for."""
    office, meters = session.office, session.office.shared_meters
    kind = commodity or meters.awaited_master(building, month) or meters.master_commodity(building)
    old, name = meters.master_bill(building, month, kind), office.buildings.get(building).name
    if kind is not Commodity.ELECTRICITY:
        name += f"（{kind.words.name}）"
    title = _("Master meter of {building}, {month}", building=name, month=month)
    dialog = FormDialog(parent, title, intro=_("Copy the figures from the supplier's bill for the building."))
    form = dialog.form
    kwh = form.add(fields.decimal("kwh", _("Usage on the bill"), old.kwh if old else None, kind.unit))
    amount = form.add(fields.yen("amount", _("Amount with tax"), old.amount if old else None))
    unit_cost = form.add_widget(Label(), _("Cost of a {unit}", unit=kind.unit))
    note = form.add(fields.text("note", _("Memo"), old.note if old else "").or_else(""))
    doubts = form.add_widget(Banner())

    def show_unit_cost() -> None:
        used, paid = kwh.peek(), amount.peek()
        bill = MasterBill(building, month, Kwh(used), paid, commodity=kind) if used and paid else None
        unit_cost.setText(
            f"{price(bill.unit_cost)}円" if bill and not any(master_bill_problems(bill)) else "—"
        )
        found = meters.master_bill_doubts(bill) if bill else ()
        doubts.set("\n".join(doubt.message for doubt in found), Tone.WARNING)

    def save() -> None:
        office.shared_meters.save_master_bill(
            MasterBill(building, month, Kwh(kwh.value()), amount.value(), note.value(), kind)
        )

    show_unit_cost()
    form.changed.connect(show_unit_cost)
    dialog.on_save(save, lambda _none: session.notify(_("Saved.")))
    dialog.present()


def ask_removal(parent: QWidget, session: Session, bill: MasterBill) -> None:
    confirm(
        parent,
        _("Remove the master meter's bill for {month}?", month=bill.month),
        _("Invoices already issued do not change."),
        _("Remove the bill"),
        lambda: attempt(parent, lambda: session.office.shared_meters.remove_master_bill(bill)),
        danger=True,
    )
