"""The form for a plan that came without its prices."""

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from kenshin.base.i18n import _
from kenshin.base.money import ZERO
from kenshin.office.door.terms import AwaitedPlan
from kenshin.terms.plans import Plan
from kenshin_desktop.dialogs.terms.tiers import tiers_field
from kenshin_desktop.session import Session
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.forms import FormDialog


def enter_plan_prices(parent: QWidget, session: Session, awaited: AwaitedPlan) -> None:
    plan, version = awaited.plan, awaited.stored.version
    intro = _(
        "{terms} has no prices for this plan from {day}. Copy them from the utility's price table.",
        terms=awaited.terms,
        day=version.effective,
    )
    dialog = FormDialog(parent, _("Prices of {plan}", plan=plan.name), intro=intro, width=720)
    form = dialog.form
    basic = form.add(fields.decimal("basic_per_unit", _("Basic charge a month"), unit=f"円/{plan.size_unit}"))
    minimum = form.add(fields.decimal("minimum_charge", _("Minimum charge"), unit="円").optional())
    covered = form.add(fields.decimal("minimum_kwh", _("Usage that it covers"), unit="kWh").or_else(ZERO))
    form.set_shown(basic, plan.size_unit is not None)
    for field in (minimum, covered):
        form.set_shown(field, plan.size_unit is None)
    tiers = form.add(tiers_field("tiers", _("Energy charge"), (), version.commodity))

    def priced() -> Plan:
        if plan.size_unit:
            return replace(plan, basic_per_unit=basic.value(), tiers=tiers.value())
        return replace(plan, minimum_charge=minimum.value(), minimum_kwh=covered.value(), tiers=tiers.value())

    dialog.on_save(
        lambda: session.office.terms.price_plan(awaited, priced()),
        lambda _none: session.notify(_("The terms are saved.")),
    )
    dialog.present()
