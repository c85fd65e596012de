"""The form for one plan: its sizes and its prices."""

from contextlib import AbstractContextManager
from enum import Enum, auto
from functools import partial

from msgspec.structs import replace

from kenshin.base.i18n import _
from kenshin.base.money import ZERO
from kenshin.base.problems import Problem, Refused
from kenshin.base.quantities import SizeUnit
from kenshin.terms.commodities import Commodity
from kenshin.terms.plans import Plan, PriceTable, SizePrice, SizeTiers, Sizing
from kenshin_desktop.dialogs.terms.editor.bands import bands_field
from kenshin_desktop.dialogs.terms.editor.cards import CardsField
from kenshin_desktop.dialogs.terms.editor.record_form import RecordForm
from kenshin_desktop.dialogs.terms.tiers import tiers_field
from kenshin_desktop.widgets import fields
from kenshin_desktop.widgets.rows import InputRow, RowsField


class _Usage(Enum):
    TIERS = auto()
    BANDS = auto()
    TABLES = auto()
    AT_COST = auto()
    AWAITED = auto()


def _usage_of(plan: Plan) -> _Usage:
    marks = {
        _Usage.AWAITED: plan.awaits_prices,
        _Usage.AT_COST: plan.at_cost,
        _Usage.BANDS: plan.bands,
        _Usage.TABLES: plan.tables,
    }
    return next((way for way, mark in marks.items() if mark), _Usage.TIERS)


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


def _table_row(unit: str, old: PriceTable | None) -> InputRow[PriceTable]:
    up_to = fields.decimal("up_to", _("Up to ({unit})", unit=unit), old.up_to if old else None).optional()
    basic = fields.decimal("basic", _("Basic charge a month"), old.basic if old else None, "円")
    price = fields.decimal("price", _("Price per {unit}", unit=unit), old.price if old else None, "円")
    return InputRow(
        [up_to, basic, price],
        lambda: PriceTable(up_to=up_to.value(), basic=basic.value(), price=price.value()),
    )


def _size_tiers_form(commodity: Commodity, group: SizeTiers) -> RecordForm[SizeTiers]:
    form = RecordForm(group)
    form.decimal("from_size", _("From this size up"))
    form.setting(tiers_field("tiers", _("Tiers"), group.tiers, commodity))
    return form


class PlanForm(RecordForm[Plan]):
    """It offers what plans of its commodity have, and whatever else this plan already uses."""

    def __init__(self, plan: Plan, commodity: Commodity) -> None:
        super().__init__(plan)
        self._commodity, self._is_electric = commodity, commodity is Commodity.ELECTRICITY
        example = "従量電灯B" if self._is_electric else "一般"
        self.name = self.setting(fields.text("name", _("Plan's name"), plan.name, example))
        self._add_usage()
        self._add_basic()
        if commodity is Commodity.WATER or plan.sewer:
            self._add_sewer()
        self._add_others()

    def _add_usage(self) -> None:
        plan, commodity = self.record, self._commodity
        self.section(_("Energy charge") if self._is_electric else _("Charge for usage"))
        ways = {
            _Usage.TIERS: (_("By tiers of usage"), True),
            _Usage.BANDS: (_("By time bands"), self._is_electric),
            _Usage.TABLES: (_("By tables, of which usage picks one"), commodity is Commodity.GAS),
            _Usage.AT_COST: (_("At cost, from the master meter's bill"), True),
            _Usage.AWAITED: (_("Prices not entered yet"), False),
        }
        chosen = _usage_of(plan)
        offered = [(way, name) for way, (name, usual) in ways.items() if usual or way is chosen]
        label = _("How energy is priced") if self._is_electric else _("How usage is priced")
        self._usage = self.switch(fields.choice("at_cost", label, offered, chosen))
        with self._priced(_Usage.TIERS):
            self.setting(tiers_field("tiers", _("Tiers"), plan.tiers, commodity))
            if self._is_electric:
                self.tick("tiers_per_kw", _("Multiply the tiers' limits by the contract size"))
            if commodity is Commodity.WATER or plan.tiers_by_size:
                verbs = _("Add tiers for larger sizes"), _("Remove these tiers")
                make_form, blank = partial(_size_tiers_form, commodity), SizeTiers(ZERO, ())
                label = _("Tiers by size")
                self.setting(CardsField("tiers_by_size", label, plan.tiers_by_size, make_form, blank, verbs))
        with self._priced(_Usage.BANDS):
            self.setting(bands_field(plan.bands), _("Each half hour must fall in exactly one band."))
        with self._priced(_Usage.TABLES):
            hint = _("The first table that the month's usage fits prices all of it. The last has no limit.")
            tables = RowsField("tables", _("Price tables"), partial(_table_row, commodity.unit), plan.tables)
            self.setting(tables.with_first_row(), hint)

    def _priced(self, way: _Usage) -> AbstractContextManager[None]:
        return self.only_if(lambda: self._usage.value() is way)

    def _add_sewer(self) -> None:
        sewer = self.record.sewer
        self.section(_("Sewer charge"))
        hint = _("It is worked out, and taxed, apart from the water charge.")
        with self._priced(_Usage.TIERS), self.optional_part("sewer", _("Sewer is charged too"), hint):
            self.decimal("sewer.basic", _("Sewer's basic charge"), "円", optional=True)
            self.setting(
                tiers_field("sewer.tiers", _("Tiers"), sewer.tiers if sewer else (), self._commodity)
            )

    def _add_basic(self) -> None:
        plan, usage_unit = self.record, self._commodity.unit
        self.section(_("Basic charge and contract size"))
        kinds = {
            _Basic.BY_SIZE: _("A price for each size"),
            _Basic.PER_UNIT: _("A price per unit of size"),
            _Basic.FLAT: _("A flat price, up to some size"),
            _Basic.MINIMUM: _("A minimum charge that covers the first {unit}", unit=usage_unit),
            _Basic.NONE: _("None, or agreed for each contract")
            if self._is_electric
            else _("None of its own"),
        }
        basic = self.switch(
            fields.choice("basic", _("How the basic charge is set"), kinds.items(), _basic_of(plan))
        )
        units: dict[SizeUnit | None, str] = {
            None: _("No contract size"),
            **{
                unit: unit.value
                for unit in SizeUnit
                if (unit is SizeUnit.BORE) is not self._is_electric or unit is plan.size_unit
            },
        }
        unit = self.choice("size_unit", _("Unit of size"), units)
        with self.only_if(lambda: basic.value() is _Basic.BY_SIZE):
            sizes = RowsField("basic_by_size", _("Prices by size"), _size_row, plan.basic_by_size)
            self.setting(sizes.with_first_row())
        with self.only_if(lambda: basic.value() is _Basic.FLAT):
            self.decimal("basic_flat", _("Flat basic charge"), "円")
            self.decimal("basic_flat_up_to", _("Size that it covers"))
        with self.only_if(lambda: basic.value() in (_Basic.PER_UNIT, _Basic.FLAT)):
            hint = _("Beside a flat price, it is charged on the size beyond what that covers.")
            self.decimal("basic_per_unit", _("Price per unit of size"), "円", hint, optional=True)
        with self.only_if(lambda: basic.value() is _Basic.MINIMUM):
            self.decimal("minimum_charge", _("Minimum charge"), "円")
            self.decimal("minimum_kwh", _("Usage that it covers"), usage_unit)
        self._basic = basic
        with self.only_if(lambda: unit.value() is not None and basic.value() is not _Basic.BY_SIZE):
            sizings = {
                Sizing.AGREED: _("Agreed in the contract"),
                Sizing.DEMAND: _("By maximum demand of 12 months"),
                Sizing.AGREED_OR_DEMAND: _("Agreed, or else by maximum demand"),
            }
            if self._is_electric:
                self.choice("sizing", _("How the size is set"), sizings)
            self.decimal("min_size", _("Smallest size"), optional=True)
            self.decimal("max_size", _("Largest size"), optional=True)
        hint = (
            _("If basic, energy and fuel charges come to less, this is charged.") if self._is_electric else ""
        )
        self.decimal("minimum_monthly", _("Least monthly charge"), "円", hint, optional=True)

    def _add_others(self) -> None:
        plan = self.record
        self.section(_("Other conditions"))
        self.tick("agreed_prices", _("Each contract agrees its own prices"))
        self.setting(
            fields.month("offered_from", _("First month on offer"), plan.offered_from), optional=True
        )
        if self._is_electric:
            self._add_electric_conditions()
        self.setting(fields.text("clause", _("Clause of the terms"), plan.clause, "第15条").or_else(""))

    def _add_electric_conditions(self) -> None:
        self.tick("power", _("This is a power plan, not lighting"))
        self.tick("power_factor", _("Adjust the basic charge by power factor"))
        hint = _("Contracts of this size or more pay for demand beyond their size.")
        self.decimal("excess_from_kw", _("Excess charge from"), "kW", hint, optional=True)
        hint = _("For a gas-set plan only: the name of the plan that applies once the gas is gone.")
        without_gas = fields.text("without_gas", _("Plan without gas"), self.record.without_gas or "")
        self.setting(without_gas, hint, optional=True)

    def read(self) -> Plan:
        way = self._usage.value()
        plan = replace(super().read(), at_cost=way is _Usage.AT_COST, awaits_prices=way is _Usage.AWAITED)
        # A plan may have no basic charge, but not by leaving the chosen kind's price out.
        if self._basic.value() not in (_basic_of(plan), _Basic.NONE):
            key = "basic_by_size" if self._basic.value() is _Basic.BY_SIZE else "basic_per_unit"
            raise Refused(Problem(_("Enter the basic charge."), key))
        return plan
