"""The form for one plan: its sizes and its prices."""

from enum import Enum, auto

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.problems import Problem, Refused
from kenshin.base.quantities import SizeUnit
from kenshin.terms.plans import Plan, SizePrice, Sizing, Tier
from kenshin_desktop.screens.terms.editor.bands import BandsField
from kenshin_desktop.screens.terms.editor.record_form import RecordForm
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.rows import InputRow, RowsField


class _Basic(Enum):
    BY_SIZE = auto()
    PER_UNIT = auto()
    FLAT = auto()
    MINIMUM = auto()
    NONE = auto()


def _basic_of(plan: Plan) -> _Basic:
    marks = {
        _Basic.MINIMUM: plan.minimum_charge,
        _Basic.BY_SIZE: plan.basic_by_size or None,
        _Basic.FLAT: plan.basic_flat,
        _Basic.PER_UNIT: plan.basic_per_unit,
    }
    return next((kind for kind, mark in marks.items() if mark is not None), _Basic.NONE)


def _size_row(listed: SizePrice | None) -> InputRow[SizePrice]:
    size = fields.decimal("size", _("Size on offer"), listed.size if listed else None)
    price = fields.decimal("price", _("Basic charge a month"), listed.price if listed else None, "円")
    return InputRow([size, price], lambda: SizePrice(size.value(), price.value()))


def _tier_row(tier: Tier | None) -> InputRow[Tier]:
    up_to = fields.decimal("up_to", _("Up to (kWh)"), tier.up_to if tier else None).optional()
    price = fields.decimal("price", _("Price per kWh"), tier.price if tier else None, "円")
    summer = fields.decimal(
        "summer_price", _("Summer price"), tier.summer_price if tier else None, "円"
    ).optional()
    return InputRow([up_to, price, summer], lambda: Tier(price.value(), up_to.value(), summer.value()))


class PlanForm(RecordForm[Plan]):
    def __init__(self, plan: Plan) -> None:
        super().__init__(plan)
        self.name = self.setting(fields.text("name", _("Plan's name"), plan.name, "従量電灯B"))
        self._add_energy()
        self._add_basic()
        self._add_others()

    def _add_energy(self) -> None:
        plan = self.record
        self.section(_("Energy charge"), _("All prices include consumption tax."))
        ways = [
            ("tiers", _("By tiers of usage")),
            ("bands", _("By time bands")),
            ("at_cost", _("At cost, from the master meter's bill")),
        ]
        chosen = "at_cost" if plan.at_cost else "bands" if plan.bands else "tiers"
        self._energy = self.switch(fields.choice("at_cost", _("How energy is priced"), ways, chosen))
        with self.only_if(lambda: self._energy.value() == "tiers"):
            hint = _(
                "Leave the last tier's limit empty. Enter a summer price only if July to September differs."
            )
            self.setting(RowsField("tiers", _("Tiers"), _tier_row, plan.tiers), hint)
            self.tick("tiers_per_kw", _("Multiply the tiers' limits by the contract size"))
        with self.only_if(lambda: self._energy.value() == "bands"):
            hint = _("Each half hour must fall in exactly one band.")
            self.setting(BandsField("bands", _("Time bands"), plan.bands), hint)

    def _add_basic(self) -> None:
        plan = self.record
        self.section(_("Basic charge and contract size"))
        kinds = {
            _Basic.BY_SIZE: _("A price for each size"),
            _Basic.PER_UNIT: _("A price per unit of size"),
            _Basic.FLAT: _("A flat price, up to some size"),
            _Basic.MINIMUM: _("A minimum charge that covers the first kWh"),
            _Basic.NONE: _("None, or agreed for each contract"),
        }
        basic = self.switch(
            fields.choice("basic", _("How the basic charge is set"), kinds.items(), _basic_of(plan))
        )
        units: dict[SizeUnit | None, str] = {
            None: _("No contract size"),
            **{unit: unit.value for unit in SizeUnit},
        }
        unit = self.choice("size_unit", _("Unit of size"), units)
        with self.only_if(lambda: basic.value() is _Basic.BY_SIZE):
            self.setting(RowsField("basic_by_size", _("Prices by size"), _size_row, plan.basic_by_size))
        with self.only_if(lambda: basic.value() is _Basic.FLAT):
            self.decimal("basic_flat", _("Flat basic charge"), "円")
            self.decimal("basic_flat_up_to", _("Size that it covers"))
        with self.only_if(lambda: basic.value() in (_Basic.PER_UNIT, _Basic.FLAT)):
            hint = _("Beside a flat price, it is charged on the size beyond what that covers.")
            self.decimal("basic_per_unit", _("Price per unit of size"), "円", hint, optional=True)
        with self.only_if(lambda: basic.value() is _Basic.MINIMUM):
            self.decimal("minimum_charge", _("Minimum charge"), "円")
            self.decimal("minimum_kwh", _("Usage that it covers"), "kWh")
        self._basic = basic
        with self.only_if(lambda: unit.value() is not None and basic.value() is not _Basic.BY_SIZE):
            sizings = {
                Sizing.AGREED: _("Agreed in the contract"),
                Sizing.DEMAND: _("By maximum demand of 12 months"),
                Sizing.AGREED_OR_DEMAND: _("Agreed, or else by maximum demand"),
            }
            self.choice("sizing", _("How the size is set"), sizings)
            self.decimal("min_size", _("Smallest size"), optional=True)
            self.decimal("max_size", _("Largest size"), optional=True)
        hint = _("If basic, energy and fuel charges come to less, this is charged.")
        self.decimal("minimum_monthly", _("Least monthly charge"), "円", hint, optional=True)

    def _add_others(self) -> None:
        plan = self.record
        self.section(_("Other conditions"))
        self.tick("power", _("This is a power plan, not lighting"))
        self.tick("agreed_prices", _("Each contract agrees its own prices"))
        self.tick("power_factor", _("Adjust the basic charge by power factor"))
        hint = _("Contracts of this size or more pay for demand beyond their size.")
        self.decimal("excess_from_kw", _("Excess charge from"), "kW", hint, optional=True)
        self.setting(
            fields.month("offered_from", _("First month on offer"), plan.offered_from), optional=True
        )
        hint = _("For a gas-set plan only: the name of the plan that applies once the gas is gone.")
        self.setting(
            fields.text("without_gas", _("Plan without gas"), plan.without_gas or ""), hint, optional=True
        )
        self.setting(fields.text("clause", _("Clause of the terms"), plan.clause, "第15条").or_else(""))

    def read(self) -> Plan:
        plan = replace(super().read(), at_cost=self._energy.value() == "at_cost")
        # A plan may have no basic charge, but not by leaving the chosen kind's price out.
        if self._basic.value() not in (_basic_of(plan), _Basic.NONE):
            key = "basic_by_size" if self._basic.value() is _Basic.BY_SIZE else "basic_per_unit"
            raise Refused(Problem(_("Enter the basic charge."), key))
        return plan
