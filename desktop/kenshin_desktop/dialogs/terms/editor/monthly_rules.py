"""What a version adds to its plans month by month: fuel adjustment, relief, levy and its own amounts."""

from functools import partial

from PySide6.QtWidgets import QCheckBox

from kenshin.base.i18n import _
from kenshin.terms.commodities import Commodity
from kenshin.terms.model import Version
from kenshin.terms.rules import AdjustmentKind, Per, Surcharge
from kenshin_desktop.dialogs.terms.editor.cards import CardsField
from kenshin_desktop.dialogs.terms.editor.pricing_rules import VersionForm
from kenshin_desktop.dialogs.terms.editor.record_form import RecordForm
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.field import Field
from kenshin_desktop.widgets.layout import STRETCH, boxed, row

_Kinds = tuple[AdjustmentKind, ...] | None


class _AdjustmentsField(Field[_Kinds]):
    def __init__(self, version: Version) -> None:
        names = {
            AdjustmentKind.FUEL: _("Fuel adjustment"),
            AdjustmentKind.RELIEF: _("Government relief"),
            AdjustmentKind.LEVY: _("Renewable energy levy"),
        }
        self.boxes = {kind: QCheckBox(name) for kind, name in names.items()}
        super().__init__("adjustments", _("On the bills"), boxed(row(*self.boxes.values(), STRETCH)))
        self._version = version
        self.or_else(None)
        for kind, box in self.boxes.items():
            box.setAccessibleName(names[kind])
            box.setChecked(version.uses(kind))
            box.toggled.connect(self.changed)

    def _read(self) -> _Kinds:
        """Untouched, it keeps the spelling that the version came with."""
        if all(box.isChecked() is self._version.uses(kind) for kind, box in self.boxes.items()):
            return self._version.adjustments
        return tuple(kind for kind, box in self.boxes.items() if box.isChecked())


def monthly(form: VersionForm) -> None:
    version = form.record
    if version.commodity is Commodity.ELECTRICITY:
        hint = _("With none of them, there are no prices to enter each month.")
        used = _AdjustmentsField(version)
        form.setting(used, hint)
        with form.only_if(used.boxes[AdjustmentKind.FUEL].isChecked):
            hint = _("Without a formula, enter the published unit each month.")
            _formula(form, "fuel", _("The terms give a formula for the fuel adjustment"), hint)
            _formula(form, "island", _("The terms have an island adjustment"))
    remark = _("Such as 容量拠出金相当額. Each has a line of its own, and its price is entered by the month.")
    form.section(_("The office's own amounts"), remark)
    verbs = _("Add an amount"), _("Remove this amount")
    make_form = partial(_surcharge_form, version.commodity)
    form.setting(CardsField("surcharges", "", version.surcharges, make_form, Surcharge(""), verbs))


def _formula(form: VersionForm, path: str, label: str, hint: str = "") -> None:
    with form.optional_part(path, label, hint):
        form.decimal(f"{path}.crude", _("Crude oil factor α"))
        form.decimal(f"{path}.lng", _("LNG factor β"))
        form.decimal(f"{path}.coal", _("Coal factor γ"))
        form.decimal(f"{path}.base_price", _("Base fuel price"), "円")
        form.decimal(f"{path}.cap", _("Cap on the fuel price"), "円", optional=True)
        form.decimal(f"{path}.base_unit", _("Base unit"), "円/kWh", _("In yen: 18銭3厘 is 0.183."))
        form.decimal(f"{path}.block_base_unit", _("Base unit for the minimum charge"), "円", optional=True)


def _surcharge_form(commodity: Commodity, surcharge: Surcharge) -> RecordForm[Surcharge]:
    form = RecordForm(surcharge)
    form.setting(fields.text("name", _("Name on the invoice"), surcharge.name, "容量拠出金相当額"))
    pers = {Per.USAGE: _("Each {unit} used", unit=commodity.unit)}
    if commodity is Commodity.ELECTRICITY:
        pers[Per.KW] = _("Each kW of the contract (10 A or 1 kVA is 1 kW)")
    per = form.choice("per", _("Charged on"), pers)
    hint = _("With tax. If empty, a price has to be entered for every month.")
    form.decimal("price", _("Usual price"), "円", hint, optional=True)
    with form.only_if(lambda: per.value() is Per.KW):
        hint = _("For plans with no contract size, such as 従量電灯A.")
        form.decimal("deemed_kw", _("Deemed size"), "kW", hint, optional=True)
    form.setting(fields.text("clause", _("Clause of the terms"), surcharge.clause).or_else(""))
    return form
