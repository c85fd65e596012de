"""What a trial calculation asks for, and how its lines are shown."""

from decimal import Decimal
from itertools import pairwise
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLayout, QWidget

from kenshin.base.i18n import _
from kenshin.base.japanese import number, price
from kenshin.base.money import ZERO, Yen
from kenshin.base.periods import Month
from kenshin.base.quantities import Kwh
from kenshin.metering.usage import WHOLE
from kenshin.office.door import Office
from kenshin.rating.bill import Line
from kenshin.rating.trial import STANDARD_POWER_FACTOR, USUAL_USAGE, Trial, usual_size
from kenshin.records.shared_meters import MasterBill
from kenshin.terms.model import Version
from kenshin.terms.plans import BASIC, Plan
from kenshin.terms.rules import AdjustmentKind
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.field import Field
from kenshin_desktop.widgets.forms import Form
from kenshin_desktop.widgets.labels import Label, note, paragraph
from kenshin_desktop.widgets.layout import add, clear, column, row

_SAMPLE_MASTER_BILL = Decimal(300_000), Decimal(10_000)


def shown_line(line: Line) -> QLayout:
    amount = f"{price(line.amount)}円"
    head = row(paragraph(line.label), Label(amount))
    head.setStretch(0, 1)
    return column(head, *([] if line.working in ("", amount) else [note(line.working)]), gap=0)


def _shape(version: Version, plan: Plan) -> tuple[object, ...]:
    """What decides which figures a trial needs."""
    names = plan.energy_names if plan.bands or plan.agreed_prices else None
    flags = plan.agreed_prices, plan.at_cost, plan.power_factor, plan.minimum_charge is None
    return plan.size_unit, names, flags, version.commodity, version.adjustments, version.surcharges


class _Figures(Form):
    """For one shape of plan. It starts from what was `typed` for the last one."""

    def __init__(self, version: Version, plan: Plan, typed: dict[str, Any], part_months: bool) -> None:
        super().__init__()
        self._typed, unit = typed, version.commodity.unit
        bands = [band.name for band in plan.bands] or [WHOLE]
        usual = Decimal(USUAL_USAGE[version.commodity] // len(bands))
        self.kwh = {
            band: self._figure(f"kwh {band}", band or _("Trial usage"), usual, unit) for band in bands
        }
        self.size_ = self.add(fields.decimal("size", _("Trial size"), None, plan.size_unit or "").optional())
        self.set_shown(self.size_, plan.size_unit is not None)
        names = (BASIC, *plan.energy_names) if plan.agreed_prices else ()
        self.agreed = {n: self._figure(f"price {n}", _("{name} price", name=n), ZERO, "円") for n in names}
        self.month = self.add(
            fields.month(
                "month", _("Trial month") if part_months else _("Billing month"), typed["month"]
            ).or_else(typed["month"])
        )
        self.days = self.add(
            fields.integer("days", _("Days if moving in"), typed.get("days"), _("days")).optional()
        )
        self.set_shown(self.days, part_months)

        paid, bought = _SAMPLE_MASTER_BILL
        self.paid = self._figure("paid", _("The building's bill"), paid, "円", plan.at_cost)
        self.bought = self._figure("bought", _("The building's usage"), bought, unit, plan.at_cost)
        fuel, levy = (
            version.uses(k) and not plan.at_cost for k in (AdjustmentKind.FUEL, AdjustmentKind.LEVY)
        )
        self.fuel = self._figure("fuel", _("Trial fuel unit"), None, "円", fuel)
        self.fuel.hint(_("Before relief. If empty, 0."))
        has_block = fuel and plan.minimum_charge is not None
        self.block = self._figure("block", _("For the minimum charge"), None, "円", has_block)
        self.levy = self.add(fields.decimal("levy", _("Trial levy"), typed.get("levy"), "円").optional())
        self.set_shown(self.levy, levy)
        self.surcharges = {
            each.name: self._figure(f"own {each.name} {each.price}", each.name, each.price, "円")
            for each in version.surcharges
        }
        factor = fields.integer("factor", _("Power factor"), STANDARD_POWER_FACTOR, "%")
        self.factor = self.add(factor.or_else(STANDARD_POWER_FACTOR))
        self.set_shown(self.factor, plan.power_factor)

    def _figure(
        self, key: str, label: str, usual: Decimal | None, unit: str, shown: bool = True
    ) -> Field[Decimal]:
        field = self.add(fields.decimal(key, label, self._typed.get(key) or usual, unit).or_else(ZERO))
        self.set_shown(field, shown)
        return field


class TrialFigures(QWidget):
    changed = Signal()

    def __init__(self, office: Office, month: Month, *, part_months: bool) -> None:
        super().__init__()
        self._office, self._usual_month, self._part_months = office, month, part_months
        self._holder = column(on=self)
        self._form: _Figures | None = None
        self._shape: tuple[object, ...] = ()

    @property
    def month(self) -> Month:
        return (self._form.month.peek() if self._form else None) or self._usual_month

    def ask_for(self, version: Version, plan: Plan) -> None:
        if self._form is None or _shape(version, plan) != self._shape:
            typed = {field.key: field.peek() for field in self._form.fields} if self._form else {}
            self._shape = _shape(version, plan)
            self._form = _Figures(version, plan, typed | {"month": self.month}, self._part_months)
            self._form.changed.connect(self.changed)
            clear(self._holder)
            add(self._holder, self._form)
        self._form.size_.editor.setProperty("placeholderText", number(usual_size(plan)))
        self._form.levy.editor.setProperty("placeholderText", number(self._table_levy()))

    def stand_in(self, outer: Form, place: int) -> None:
        """Line up with the form around these figures, and take this place among its fields for Tab."""
        if form := self._form:
            outer.line_up_with(form)
            for earlier, later in pairwise([*outer.fields[:place], *form.fields, *outer.fields[place:]]):
                QWidget.setTabOrder(earlier.editor, later.editor)
            self.setFocusProxy(form.fields[0])

    def _table_levy(self) -> Decimal:
        national = self._office.terms.national_table().get(self.month)
        return (national.levy if national else None) or ZERO

    def trial(self, plan: Plan) -> Trial:
        """Raises `Refused` if a figure cannot be read."""
        form = self._form
        assert form, "`ask_for` comes first"
        month, size, levy, bought = (
            form.month.value(),
            form.size_.value(),
            form.levy.value(),
            form.bought.value(),
        )
        if bought <= 0:
            raise form.bought.refusal(_("Enter a usage above 0."))
        return Trial(
            month=month,
            kwh={band: field.value() for band, field in form.kwh.items()},
            fuel_unit=form.fuel.value(),
            fuel_block=form.block.value(),
            levy=self._table_levy() if levy is None else levy,
            size=usual_size(plan) if size is None else size,
            days=form.days.value(),
            power_factor=form.factor.value(),
            agreed={name: field.value() for name, field in form.agreed.items()},
            cost=MasterBill("", month, Kwh(bought), Yen(int(form.paid.value()))).unit_cost,
            surcharges={name: field.value() for name, field in form.surcharges.items()},
            tax_percent=self._office.terms.tax_percent(month.day(1)),
        )
